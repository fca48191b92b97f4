#include "report/render/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace besselcert::report {
namespace {

/// 1, 2 or 5 times a power of ten, and no less than `least`.
double round_step(double least) {
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * decade >= least) return multiple * decade;
  }
  return 10 * decade;
}

/// Very small and very large steps take an exponent, so that the label fits beside the axis.
std::string linear_label(double value, double step) {
  if (value == 0 || (step >= 1e-4 && step < 1e6)) return fmt::format("{:.12g}", value);
  const double decades = std::floor(std::log10(std::abs(value)) + 1e-9) - std::floor(std::log10(step) + 1e-9);
  return fmt::format("{:.{}e}", value, static_cast<int>(std::clamp(decades, 0.0, 12.0)));
}

}  // namespace

Axis::Axis(std::span<const double> values, Scale scale, double from_pixel, double to_pixel)
    : from_pixel_(from_pixel), to_pixel_(to_pixel) {
  std::vector<double> sorted;
  std::ranges::copy_if(values, std::back_inserter(sorted), [](double value) { return std::isfinite(value); });
  std::ranges::sort(sorted);
  if (sorted.empty()) return;
  constexpr std::size_t few = 8;
  std::ranges::unique_copy(sorted, std::back_inserter(categories_));
  if (scale == Scale::categorical || (scale == Scale::automatic && categories_.size() <= few)) {
    low_ = -0.5;
    high_ = static_cast<double>(categories_.size()) - 0.5;
    return;
  }
  categories_.clear();
  whole_numbers_ = std::ranges::all_of(sorted, [](double value) { return value == std::floor(value); });
  const auto positive = std::ranges::upper_bound(sorted, 0.0);
  // Most of the values would crowd into a corner of a linear axis.
  const bool crowded = sorted.front() >= 0 && sorted[sorted.size() / 2] < sorted.back() / 8;
  logarithmic_ =
      positive != sorted.end() && (scale == Scale::logarithmic || (scale == Scale::automatic && crowded));
  low_ = logarithmic_ ? std::log10(*positive) : sorted.front();
  high_ = logarithmic_ ? std::log10(sorted.back()) : sorted.back();
  constexpr double largest = std::numeric_limits<double>::max() / 4;
  const double margin = std::max(
      {high_ / 32 - low_ / 32, logarithmic_ ? 0.1 : std::abs(high_) * 1e-9, high_ == low_ ? 1.0 : 1e-300});
  low_ = std::clamp(low_ - margin, -largest, largest / 2);
  high_ = std::clamp(high_ + margin, -largest / 2, largest);
}

double Axis::pixel_of_coordinate(double coordinate) const {
  return std::lerp(from_pixel_, to_pixel_, (std::clamp(coordinate, low_, high_) - low_) / (high_ - low_));
}

double Axis::pixel(double value) const {
  if (!categories_.empty() && std::isfinite(value)) {
    return pixel_of_coordinate(
        static_cast<double>(std::ranges::lower_bound(categories_, value) - categories_.begin()));
  }
  return pixel_of_coordinate(logarithmic_ ? std::log10(std::max(value, 0.0)) : value);
}

bool Axis::covers(double value) const {
  const double coordinate = logarithmic_ ? std::log10(value) : value;
  return categories_.empty() && coordinate >= low_ && coordinate <= high_;
}

double Axis::slot_width() const {
  return categories_.empty() ? 0
                             : std::abs(to_pixel_ - from_pixel_) / static_cast<double>(categories_.size());
}

std::vector<Axis::Tick> Axis::category_ticks() const {
  constexpr double most_ticks = 16;
  const auto step = static_cast<std::size_t>(
      round_step(std::max(1.0, static_cast<double>(categories_.size()) / most_ticks)));
  std::vector<Tick> result;
  for (std::size_t i = step - 1; i < categories_.size(); i += step) {
    result.push_back({pixel(categories_[i]), fmt::format("{:.8g}", categories_[i])});
  }
  return result;
}

std::vector<Axis::Tick> Axis::ticks() const {
  if (!categories_.empty()) return category_ticks();
  constexpr double most_ticks = 9;
  const double step =
      std::max(round_step((high_ - low_) / most_ticks), logarithmic_ || whole_numbers_ ? 1.0 : 0.0);
  std::vector<Tick> result;
  const auto add = [&](double coordinate, std::string label) {
    if (coordinate >= low_ && coordinate <= high_) {
      result.push_back({pixel_of_coordinate(coordinate), std::move(label)});
    }
  };
  for (int k = 0; k <= most_ticks + 1; ++k) {
    const double coordinate = (std::floor(low_ / step) + k) * step + 0.0;
    if (!logarithmic_) {
      add(coordinate, linear_label(coordinate, step));
      continue;
    }
    for (const int multiple : {1, 2, 5}) {
      if (multiple > 1 && high_ - low_ > 2.5) break;
      add(coordinate + std::log10(multiple), std::abs(coordinate) < 4
                                                 ? fmt::format("{:g}", multiple * std::pow(10.0, coordinate))
                                                 : fmt::format("{}e{:.0f}", multiple, coordinate));
    }
  }
  return result;
}

}  // namespace besselcert::report
