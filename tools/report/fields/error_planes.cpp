#include "report/fields/error_planes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace besselcert::report {
namespace plane_drawing {
namespace {

using verify::fields::ErrorPlane;

constexpr double plane_top = 24;
constexpr double plane_bottom = 324;

/// The cells of a plane, gathered into one path for each colour.
class Canvas {
 public:
  explicit Canvas(const ErrorPlane& plane) {
    for (const double error : plane.errors) {
      if (std::isfinite(error)) peak_ = std::max(peak_, std::abs(error));
      has_infinite_ = has_infinite_ || std::isinf(error);
    }
  }

  void fill(double error, const std::string& outline) { paths_[colour(error)] += outline; }

  [[nodiscard]] std::string svg(std::string_view title, const std::string& frame) const {
    std::string markup = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 880 368" role="img" aria-label="{}" )"
        R"(font-family="system-ui, sans-serif" font-size="12"><rect width="880" height="368" fill="#fff"/>)",
        title);
    // The thin stroke closes the seams between cells.
    for (const auto& [colour, outlines] : paths_) {
      markup += fmt::format("<path fill=\"{0}\" stroke=\"{0}\" stroke-width=\".6\" d=\"{1}\"/>\n", colour,
                            outlines);
    }
    return markup + frame + key() + "</svg>\n";
  }

 private:
  static constexpr int shades = 12;

  /// From white to blue for a negative error, and to red for a positive one.
  [[nodiscard]] std::string colour(double error) const {
    if (std::isnan(error)) return "#d0d4d9";
    if (std::isinf(error)) return "#1c2128";
    const double depth = peak_ > 0 ? std::round(shades * std::abs(error) / peak_) / shades : 0;
    const auto mixed = [&](double negative, double positive) {
      return std::lround(std::lerp(252.0, error < 0 ? negative : positive, depth));
    };
    return fmt::format("#{:02x}{:02x}{:02x}", mixed(8, 178), mixed(81, 24), mixed(156, 20));
  }

  [[nodiscard]] std::string key() const {
    constexpr double step = (plane_bottom - plane_top) / (2 * shades + 1);
    std::string markup;
    for (int shade = shades; shade >= -shades; --shade) {
      const double error = peak_ * shade / shades;
      const double y = plane_top + step * (shades - shade);
      markup += fmt::format(R"(<rect x="776" y="{:.1f}" width="16" height="{:.1f}" fill="{}"/>)", y,
                            step + 0.5, colour(error));
      if (shade % (shades / 2) != 0 || (peak_ == 0 && shade != 0)) continue;
      markup += fmt::format(R"(<text x="798" y="{:.1f}" dy="4">{:.2g}</text>)", y + step / 2, error);
    }
    return markup + (has_infinite_ ? R"(<text x="776" y="346">black: not finite</text>)" : "");
  }

  double peak_ = 0;
  bool has_infinite_ = false;
  std::map<std::string, std::string> paths_;
};

std::string label_at(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" dy="4" text-anchor="{}">{}</text>)", x, y, anchor, text);
}

}  // namespace
}  // namespace plane_drawing

std::string meridian_svg(const verify::fields::ErrorPlane& plane) {
  using plane_drawing::label_at;
  using plane_drawing::plane_bottom;
  using plane_drawing::plane_top;
  constexpr double from = 72;
  constexpr double to = 752;
  const auto x_of = [&](double z) {
    return std::lerp(from, to, (z - plane.edges.front()) / (plane.edges.back() - plane.edges.front()));
  };
  const auto y_of = [&](double r) { return std::lerp(plane_bottom, plane_top, r / plane.r_edges.back()); };
  plane_drawing::Canvas canvas(plane);
  const std::size_t columns = plane.edges.size() - 1;
  for (std::size_t cell = 0; cell < plane.errors.size(); ++cell) {
    const std::size_t i = cell / columns;
    const std::size_t l = cell % columns;
    canvas.fill(plane.errors[cell],
                fmt::format("M{0:.1f} {2:.1f}H{1:.1f}V{3:.1f}H{0:.1f}z", x_of(plane.edges[l]),
                            x_of(plane.edges[l + 1]), y_of(plane.r_edges[i]), y_of(plane.r_edges[i + 1])));
  }
  std::string frame = fmt::format(R"(<path d="M{0} {2}H{1}V{3}H{0}z" fill="none" stroke="#57606a"/>)", from,
                                  to, plane_top, plane_bottom);
  for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    const double z = share * (plane.edges.back() - plane.edges.front());
    const double r = share * plane.r_edges.back();
    if (x_of(z) <= to + 1) frame += label_at(x_of(z), plane_bottom + 12, "middle", fmt::format("{:.3g}", z));
    frame += label_at(from - 6, y_of(r), "end", fmt::format("{:.3g}", r));
  }
  frame += label_at((from + to) / 2, plane_bottom + 30, "middle", "z") +
           label_at(14, (plane_top + plane_bottom) / 2, "middle", "r");
  return canvas.svg("The error against z and r", frame);
}

std::string section_svg(const verify::fields::ErrorPlane& plane) {
  using plane_drawing::label_at;
  constexpr double centre_x = 412;
  constexpr double centre_y = (plane_drawing::plane_top + plane_drawing::plane_bottom) / 2;
  constexpr double rim = centre_y - plane_drawing::plane_top;
  const auto at = [&](double r, double theta) {
    return fmt::format("{:.1f} {:.1f}", centre_x + r * std::cos(theta), centre_y - r * std::sin(theta));
  };
  plane_drawing::Canvas canvas(plane);
  const std::size_t sectors = plane.edges.size() - 1;
  for (std::size_t cell = 0; cell < plane.errors.size(); ++cell) {
    const double inner = rim * plane.r_edges[cell / sectors] / plane.r_edges.back();
    const double outer = rim * plane.r_edges[cell / sectors + 1] / plane.r_edges.back();
    const double first = plane.edges[cell % sectors];
    const double sweep = plane.edges[cell % sectors + 1] - first;
    // An arc of SVG is fixed by its ends, which fails for half a circle or more.
    const int arcs = static_cast<int>(std::clamp(std::ceil(sweep / 2), 1.0, 8.0));
    std::string outline = "M" + at(inner, first) + "L" + at(outer, first);
    for (int arc = 1; arc <= arcs; ++arc) {
      outline += fmt::format("A{0:.1f} {0:.1f} 0 0 0 {1}", outer, at(outer, first + sweep * arc / arcs));
    }
    outline += "L" + at(inner, first + sweep);
    for (int arc = arcs - 1; arc >= 0; --arc) {
      outline += fmt::format("A{0:.1f} {0:.1f} 0 0 1 {1}", inner, at(inner, first + sweep * arc / arcs));
    }
    canvas.fill(plane.errors[cell], outline + "z");
  }
  return canvas.svg("The error against r and theta",
                    fmt::format(R"(<circle cx="{}" cy="{}" r="{}" fill="none" stroke="#57606a"/>)", centre_x,
                                centre_y, rim) +
                        label_at(centre_x + rim + 6, centre_y, "start",
                                 fmt::format("θ = 0, r = {:.3g}", plane.r_edges.back())) +
                        label_at(centre_x, centre_y - rim - 12, "middle", "π/2") +
                        label_at(centre_x - rim - 6, centre_y, "end", "π") +
                        label_at(centre_x, centre_y + rim + 12, "middle", "3π/2"));
}

}  // namespace besselcert::report
