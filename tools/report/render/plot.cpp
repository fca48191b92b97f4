#include "report/render/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "report/render/document.hpp"

namespace besselcert::report {
namespace {

constexpr double width = 880;
constexpr double height = 320;
constexpr double left = 72;
constexpr double right = width - 16;
constexpr double top = 32;
constexpr double bottom = height - 44;

/// From the palette of Okabe and Ito, which colour-blind readers can tell apart.
constexpr std::array<std::string_view, 6> colours{"#0072b2", "#d55e00", "#009e73",
                                                  "#cc79a7", "#e69f00", "#444444"};

std::string frame(std::span<const Axis::Tick> x_ticks, std::span<const Axis::Tick> y_ticks,
                  const std::string& x_label, const std::string& y_label) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" role="img" aria-label="{3} against {2}" )"
      R"(font-family="system-ui, sans-serif" font-size="12"><rect width="{0}" height="{1}" fill="#fff"/>)",
      width, height, escape_markup(x_label), escape_markup(y_label));
  for (const auto& [pixel, label] : x_ticks) {
    svg += fmt::format(
        R"(<path d="M{0:.1f} {1}V{2}" stroke="#e6e9ed"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
        pixel, top, bottom, bottom + 16, label);
  }
  for (const auto& [pixel, label] : y_ticks) {
    svg += fmt::format(
        R"(<path d="M{1} {0:.1f}H{2}" stroke="#e6e9ed"/><text x="{3}" y="{0:.1f}" dy="4" text-anchor="end">{4}</text>)",
        pixel, left, right, left - 6, label);
  }
  svg += fmt::format(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#57606a"/>)", left, top, bottom, right);
  svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)", (left + right) / 2, height - 8,
                     escape_markup(x_label));
  return svg +
         fmt::format(R"svg(<text transform="translate(13 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
                     (top + bottom) / 2, escape_markup(y_label)) +
         "\n";
}

class Legend {
 public:
  void add(std::string_view colour, std::string_view text, Mark mark = Mark::dots) {
    constexpr double character_width = 6.8;
    svg_ += fmt::format(
        R"(<path d="M{:.0f} 14h16" stroke="{}" stroke-width="{}"{}/><text x="{:.0f}" y="18">{}</text>)", x_,
        colour, mark == Mark::dots ? 10 : 2, mark == Mark::dashed_line ? R"( stroke-dasharray="4 2")" : "",
        x_ + 21, escape_markup(text));
    x_ += 36 + character_width * static_cast<double>(text.size());
  }
  [[nodiscard]] const std::string& svg() const { return svg_; }

 private:
  double x_ = left;
  std::string svg_;
};

/// A cell fills its category's slot. On a numeric axis it reaches halfway to its neighbours in the row, but
/// stays visible and claims no wide gap.
std::pair<double, double> cell_extent(const Axis& axis, const std::set<double>& row, double x) {
  const double pixel = axis.pixel(x);
  if (const double slot = axis.slot_width(); slot > 0) {
    return {std::max(left, pixel - slot / 2 + 0.5), std::min(right, pixel + slot / 2 - 0.5)};
  }
  constexpr double least = 1.5;
  constexpr double most = 24;
  const auto here = row.find(pixel);
  const double before = here == row.begin() ? most : (pixel - *std::prev(here)) / 2;
  const double after = std::next(here) == row.end() ? most : (*std::next(here) - pixel) / 2;
  return {std::max(left, pixel - std::clamp(before + 0.3, least, most)),
          std::min(right, pixel + std::clamp(after + 0.3, least, most))};
}

std::string series_markup(const Series& series, const Axis& x_axis, const Axis& y_axis, double floor) {
  std::string dots;
  std::string line;
  std::string triangles;
  bool joined = false;
  for (const auto& [x, y] : series.points) {
    if (std::isnan(y)) {
      joined = false;
      continue;
    }
    const std::string place = fmt::format("{:.1f} {:.1f}", x_axis.pixel(x), y_axis.pixel(std::max(y, floor)));
    if (std::isinf(y)) {
      triangles += "M" + place + "m0-4l4 8h-8z";
    } else {
      if (series.mark != Mark::curve) dots += "M" + place + "h0";
      line += (joined ? "L" : "M") + place;
      joined = true;
    }
  }
  const std::string_view colour = colours.at(series.colour % colours.size());
  std::string svg = fmt::format(
      R"(<path d="{1}" stroke="{0}" stroke-width="{2}" stroke-linecap="round"/><path d="{3}" fill="{0}"/>)",
      colour, dots, series.points.size() > 300 ? 3.5 : 5.5, triangles);
  if (series.mark == Mark::dots) return svg + "\n";
  return svg + fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\"{}/>\n", line,
                           colour, series.mark == Mark::dashed_line ? R"( stroke-dasharray="5 3")" : "");
}

}  // namespace

std::string to_svg(const Plot& plot) {
  const bool linear = plot.y_scale == Scale::linear;
  const double floor = linear ? -HUGE_VAL : plot.floor;
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Series& series : plot.series) {
    for (const auto& [x, y] : series.points) {
      xs.push_back(x);
      ys.push_back(std::max(y, floor));
    }
  }
  if (plot.limit) ys.insert(ys.end(), {*plot.limit, 2 * *plot.limit});
  const Axis x_axis(xs, plot.x_scale, left, right);
  const Axis y_axis(ys, plot.y_scale, bottom, top);
  std::string svg = frame(x_axis.ticks(), y_axis.ticks(), plot.x_label, plot.y_label);
  if (linear && y_axis.covers(0)) {
    svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#8c959f"/>)", left, y_axis.pixel(0), right);
  }
  Legend legend;
  for (const Series& series : plot.series) {
    if (series.points.empty()) continue;
    svg += series_markup(series, x_axis, y_axis, floor);
    if (!series.name.empty()) {
      legend.add(colours.at(series.colour % colours.size()), series.name, series.mark);
    }
  }
  if (plot.limit) {
    svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#1c2128" stroke-dasharray="5 3"/>)", left,
                       y_axis.pixel(*plot.limit), right);
    legend.add("#1c2128", fmt::format("limit, {:g}", *plot.limit), Mark::dashed_line);
  }
  return svg + legend.svg() + "</svg>\n";
}

std::string error_plot(std::span<const verify::ErrorPoint> errors, double limit, std::string x_label,
                       std::string y_label) {
  Plot plot{std::move(x_label),
            std::move(y_label),
            {{"within the limit"}, {"over the limit", alarm_colour}},
            Scale::automatic,
            limit,
            0.01};
  for (const verify::ErrorPoint& point : errors) {
    plot.series[point.error <= limit ? 0 : 1].points.emplace_back(point.x, point.error);
  }
  return to_svg(plot);
}

std::string error_map(std::span<const verify::ErrorPoint> errors, double limit, const std::string& x_label) {
  struct Band {
    double up_to;
    std::string_view colour;
    std::string name;
  };
  const double over = std::max(limit, 0.5);
  const std::array<Band, 6> bands{
      {{std::min(limit, 0.5), "#c6dbef", fmt::format("up to {:g}", std::min(limit, 0.5))},
       {limit, "#4292c6", fmt::format("up to {:g}", limit)},
       {16 * over, "#fdbe85", fmt::format("up to {:g}", 16 * over)},
       {1000 * over, "#f16913", fmt::format("up to {:g}", 1000 * over)},
       {std::numeric_limits<double>::max(), "#a50f15", "more"},
       {HUGE_VAL, "#1c2128", "infinite or NaN"}}};
  // Orders get a row each, evenly spaced, while they are few enough to tell apart.
  std::set<double> distinct;
  std::vector<double> xs;
  for (const verify::ErrorPoint& point : errors) {
    distinct.insert(point.order);
    xs.push_back(point.x);
  }
  const std::vector<double> orders(distinct.begin(), distinct.end());
  constexpr std::size_t most_rows = 48;
  const std::size_t rows = std::clamp<std::size_t>(orders.size(), 1, most_rows);
  const double row_height = (bottom - top) / static_cast<double>(rows);
  const auto row_top = [&](std::size_t rank) {
    return bottom -
           row_height * static_cast<double>(1 + static_cast<std::size_t>(rank * rows / orders.size()));
  };
  std::vector<Axis::Tick> order_ticks;
  for (std::size_t rank = 0; rank < orders.size(); rank += orders.size() / 13 + 1) {
    order_ticks.push_back({row_top(rank) + row_height / 2, fmt::format("{:.6g}", orders[rank])});
  }

  const Axis x_axis(xs, Scale::automatic, left, right);
  const auto rank_of = [&](const verify::ErrorPoint& point) {
    return static_cast<std::size_t>(std::ranges::lower_bound(orders, point.order) - orders.begin());
  };
  std::map<double, std::set<double>> pixels_by_row;
  for (const verify::ErrorPoint& point : errors) {
    pixels_by_row[row_top(rank_of(point))].insert(x_axis.pixel(point.x));
  }
  std::array<std::string, bands.size()> cells;
  for (const verify::ErrorPoint& point : errors) {
    const auto band =
        std::ranges::find_if(bands, [&](const Band& candidate) { return point.error <= candidate.up_to; }) -
        bands.begin();
    const double y = row_top(rank_of(point));
    const auto [from, to] = cell_extent(x_axis, pixels_by_row[y], point.x);
    cells.at(static_cast<std::size_t>(band)) +=
        fmt::format("M{:.1f} {:.1f}H{:.1f}", from, y + row_height / 2, to);
  }
  std::string svg = frame(x_axis.ticks(), order_ticks, x_label, "order");
  Legend legend;
  // The worse bands are drawn last, so nothing hides them.
  for (std::size_t band = 0; band < bands.size(); ++band) {
    if (cells.at(band).empty()) continue;
    svg += fmt::format("<path d=\"{}\" stroke=\"{}\" stroke-width=\"{:.1f}\"/>\n", cells.at(band),
                       bands.at(band).colour, row_height - 1);
    legend.add(bands.at(band).colour, bands.at(band).name);
  }
  return svg + legend.svg() + "</svg>\n";
}

}  // namespace besselcert::report
