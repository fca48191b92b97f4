#include <besselcert/verify/error_bins.hpp>

#include <bit>
#include <cstdint>

namespace besselcert::verify::detail {
namespace {

constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

}  // namespace

std::uint64_t ordinal(double x) {
  const auto bits = std::bit_cast<std::uint64_t>(x);
  return bits >= sign_bit ? sign_bit - (bits - sign_bit) : sign_bit + bits;
}

double from_ordinal(std::uint64_t ordinal) {
  return std::bit_cast<double>(ordinal >= sign_bit ? ordinal - sign_bit : sign_bit + (sign_bit - ordinal));
}

std::uint64_t ErrorBins::Axis::cell(double value) const {
  return max_cells <= 1 ? 0 : ordinal(value) >> shift;
}

void ErrorBins::insert(const ErrorPoint& point) {
  const auto [place, is_new] = worst_.try_emplace({orders_.cell(point.order), xs_.cell(point.x)}, point);
  if (point.error > place->second.error) place->second = point;
  if (!is_new) return;
  orders_.cells.insert(place->first.first);
  xs_.cells.insert(place->first.second);
}

void ErrorBins::add(const ErrorPoint& point) {
  insert(point);
  for (Axis* axis : {&orders_, &xs_}) {
    while (axis->cells.size() > axis->max_cells) {
      ++axis->shift;
      orders_.cells.clear();
      xs_.cells.clear();
      for (const auto& entry : std::exchange(worst_, {})) insert(entry.second);
    }
  }
}

std::vector<ErrorPoint> ErrorBins::points() const {
  std::vector<ErrorPoint> result;
  result.reserve(worst_.size());
  for (const auto& entry : worst_) result.push_back(entry.second);
  return result;
}

}  // namespace besselcert::verify::detail
