// Plots as SVG, for a page or a file of their own.
#pragma once

#include <besselcert/verify/error_bins.hpp>

#include <optional>

#include "report/render/axis.hpp"

namespace besselcert::report {

enum class Mark {
  dots,
  line,         ///< through dots
  dashed_line,  ///< through dots
  curve,        ///< a line alone, for a function that is known at many points
};

struct Series {
  std::string name;  ///< for the legend, if not empty
  std::size_t colour = 0;
  Mark mark = Mark::dots;
  std::vector<std::pair<double, double>> points{};
};

inline constexpr std::size_t alarm_colour = 1;

/// Infinite values are drawn as triangles along the edge. A NaN is left out, and breaks a line.
struct Plot {
  std::string x_label;
  std::string y_label;
  std::vector<Series> series{};
  Scale x_scale = Scale::automatic;
  std::optional<double> limit{};       ///< drawn as a line
  double floor = 0;                    ///< on a logarithmic y axis, smaller values are drawn here
  Scale y_scale = Scale::logarithmic;  ///< or linear, for values of either sign
};

[[nodiscard]] std::string to_svg(const Plot& plot);

/// Errors against x, with those over the limit picked out.
[[nodiscard]] std::string error_plot(std::span<const verify::ErrorPoint> errors, double limit,
                                     std::string x_label, std::string y_label);

/// A cell for each error, over x and the order, coloured by its size against the limit.
[[nodiscard]] std::string error_map(std::span<const verify::ErrorPoint> errors, double limit,
                                    const std::string& x_label);

}  // namespace besselcert::report
