#include <besselcert/reference/comparison.hpp>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "balls/catalogue.hpp"
#include "expressions/functions.hpp"
#include "values/rounding.hpp"

namespace besselcert::reference::detail {
namespace {

/// The bits that show the second term of a series in x² or 1/x², or in a tiny order.
int bits_for_second_term(const Point& point) {
  constexpr int spare_bits = 64;
  long twos = 0;
  for (const Input& input : {point.order, point.x, point.y, point.x_imag.value_or(0)}) {
    const BigFloat value = input.value();
    if (mpfr_regular_p(value.get())) twos = std::max(twos, std::abs(mpfr_get_exp(value.get())));
  }
  return 2 * static_cast<int>(twos) + spare_bits;
}

std::optional<ComplexEstimate> enclosure_if_any(const Point& point, int bits) {
  try {
    return enclose_complex(point, bits);
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

std::partial_ordering compare_interval(const Estimate& estimate, const BigFloat& threshold) {
  const auto [low, high] = ends(estimate);
  const std::partial_ordering side = low <=> threshold;
  return side == (high <=> threshold) ? side : std::partial_ordering::unordered;
}

}  // namespace

std::partial_ordering compare_true_value(const Point& point, Part part, const BigFloat& threshold, int bits) {
  if (const auto rational = definition(point.function).rational; rational != nullptr && !point.x_imag) {
    if (const std::optional<mpq_class> value = rational(point)) {
      return 0 <=> mpfr_cmp_q(threshold.get(), value->get_mpq_t());
    }
  }
  const int margin = bits_for_second_term(point);
  for (const int extra : {margin, margin + last_margin}) {
    const std::optional<ComplexEstimate> value = enclosure_if_any(point, bits + extra);
    if (!value) break;
    const std::partial_ordering side =
        compare_interval(part == Part::real ? value->real : value->imag, threshold);
    // A formula that comes this near to a round number is most likely an identity.
    if (side != std::partial_ordering::unordered || is_added(point.function)) return side;
  }
  return std::partial_ordering::unordered;
}

std::partial_ordering compare_true_modulus(std::span<const Point> points, const BigFloat& threshold,
                                           int bits) {
  const int needed = bits + bits_for_second_term(points.front());
  const WorkingPrecision precision(needed + first_margin);
  BigFloat modulus = 0;
  for (const Point& point : points) {
    const std::optional<ComplexEstimate> value = enclosure_if_any(point, needed);
    if (!value) return std::partial_ordering::unordered;
    modulus = hypot(modulus, hypot(value->real.value, value->imag.value));
  }
  // Each part is right to `needed` bits. One bit less covers the rounding here too.
  return compare_interval({modulus, ldexp(modulus, 1 - needed)}, threshold);
}

}  // namespace besselcert::reference::detail
