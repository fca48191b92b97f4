#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/hard_points.hpp>
#include <besselcert/verify/inputs.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <set>
#include <stdexcept>
#include <string>
#include <tuple>

#include "search/hard_places.hpp"

namespace besselcert::verify::detail {
namespace {

class HardPointSet {
 public:
  HardPointSet(const HuntOptions& options, std::size_t count)
      : type_(fits_in_double(options.check.yardstick.type) ? options.check.yardstick.type
                                                           : FloatType::binary64),
        whole_(takes_index(options.function)),
        low_(options.x_low),
        high_(options.x_high),
        count_(count) {}

  [[nodiscard]] bool is_full() const { return points_.size() == count_; }
  [[nodiscard]] std::vector<double> points() const { return {points_.begin(), points_.end()}; }

  void add(double x) {
    x = round_to(type_, whole_ ? std::round(x) : x);
    if (!is_full() && x >= low_ && x <= high_) points_.insert(x == 0 ? 0.0 : x);
  }

  /// The gap to the neighbour of x that is further from zero.
  [[nodiscard]] double gap(double x) const {
    return std::max(static_cast<double>(spacing(type_, x)), whole_ ? 1.0 : 0.0);
  }

  /// Takes every number from the lower end on, for a range so short that draws mostly repeat.
  void fill_in_order() {
    for (double x = low_; x <= high_ && !is_full();) {
      add(x);
      // Above a negative power of two the gap is half as wide.
      x += gap(x < 0 ? std::nextafter(x, 0.0) : x);
    }
  }

 private:
  FloatType type_;
  bool whole_;
  double low_;
  double high_;
  std::size_t count_;
  std::set<double> points_;
};

/// In an order of which every beginning is spread over the whole: the first, the middle, the quarters, …
std::vector<double> spread_out(std::vector<double> places) {
  std::ranges::sort(places);
  std::vector<double> spread{places.front()};
  for (std::size_t stride = std::bit_ceil(places.size()); stride > 1; stride /= 2) {
    for (std::size_t i = stride / 2; i < places.size(); i += stride) spread.push_back(places[i]);
  }
  return spread;
}

/// One from each family in turn.
std::vector<double> interleaved(std::vector<std::vector<double>> families) {
  std::size_t longest = 0;
  for (std::vector<double>& family : families) {
    family = spread_out(family);
    longest = std::max(longest, family.size());
  }
  std::vector<double> places;
  for (std::size_t i = 0; i < longest; ++i) {
    for (const std::vector<double>& family : families) {
      if (i < family.size()) places.push_back(family[i]);
    }
  }
  return places;
}

}  // namespace

std::vector<double> hard_points(HuntOptions options, double order, std::size_t count) {
  const besselcert::detail::DefaultModes default_modes;
  const WorkingPrecision precision(64);
  std::tie(options.x_low, options.x_high) =
      range_in(options.check.yardstick.type, options.x_low, options.x_high);
  const double low = options.x_low;
  const double high = options.x_high;
  HardPointSet chosen(options, count);
  chosen.add(low);
  chosen.add(high);
  const std::vector<double> places = interleaved(hard_places(options, order));
  for (const double place : places) chosen.add(place);

  const int precision_bits = std::min(layout_of(options.check.yardstick.type).precision, 53);
  for (std::size_t i = 0; !chosen.is_full() && i < 4 * count; ++i) {
    const double place = places[i % places.size()];
    const double share = seeded_fraction(i);
    // The next numbers first, since a threshold often lies between them; then any distance.
    const double distance =
        chosen.gap(place) *
        (i < places.size() ? 1 : std::ldexp(1 + share, static_cast<int>(share * precision_bits) - 1));
    chosen.add(place - distance);
    chosen.add(place + distance);
    const auto span = static_cast<double>(ordinal(high) - ordinal(low));
    chosen.add(i % 2 == 0 ? std::lerp(low, high, share)
                          : from_ordinal(ordinal(low) + static_cast<std::uint64_t>(share * span)));
  }
  chosen.fill_in_order();
  if (!chosen.is_full()) {
    throw std::invalid_argument("the range of a hard grid holds only " +
                                std::to_string(chosen.points().size()) + " inputs, and not " +
                                std::to_string(count));
  }
  return chosen.points();
}

}  // namespace besselcert::verify::detail
