// Placing values and ticks along one side of a plot.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace besselcert::report {

enum class Scale {
  automatic,  ///< categorical for a few distinct values, and otherwise whichever spreads them better
  linear,
  logarithmic,
  categorical,  ///< each distinct value gets an equal slot, and ticks name only values that occur
};

class Axis {
 public:
  /// Covers the finite values, between two pixel positions. On a logarithmic axis, zero sits at the low end.
  Axis(std::span<const double> values, Scale scale, double from_pixel, double to_pixel);

  /// An infinity sits at its end.
  [[nodiscard]] double pixel(double value) const;

  /// Whether the value lies between the ends of a numeric axis.
  [[nodiscard]] bool covers(double value) const;

  /// The pixels that each category has to itself, or 0 on a numeric axis.
  [[nodiscard]] double slot_width() const;

  struct Tick {
    double pixel;
    std::string label;
  };
  [[nodiscard]] std::vector<Tick> ticks() const;

 private:
  [[nodiscard]] double pixel_of_coordinate(double coordinate) const;

  [[nodiscard]] std::vector<Tick> category_ticks() const;

  std::vector<double> categories_;  ///< ascending
  bool whole_numbers_ = false;
  bool logarithmic_ = false;
  double low_ = 0;
  double high_ = 1;
  double from_pixel_;
  double to_pixel_;
};

}  // namespace besselcert::report
