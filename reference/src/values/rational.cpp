#include "values/rational.hpp"

#include <cmath>

namespace besselcert::reference::detail {
namespace {

mpq_class power_of_ten(long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  return exponent < 0 ? mpq_class(1, power) : mpq_class(power);
}

mpq_class exactly(const BigFloat& x) {
  mpq_class result;
  mpfr_get_q(result.get_mpq_t(), x.get());
  return result;
}

mpz_class nearest_integer(const mpq_class& positive) {
  const mpz_class below = positive.get_num() / positive.get_den();
  const int side = cmp(positive - below, mpq_class(1, 2));
  return side > 0 || (side == 0 && below % 2 != 0) ? mpz_class(below + 1) : below;
}

/// floor(log10 x), or one more or less.
long rough_decade(const BigFloat& x) {
  return std::lround(static_cast<double>(mpfr_get_exp(x.get()) - 1) * std::log10(2.0));
}

}  // namespace

mpq_class as_rational(const Input& input) {
  const auto length = static_cast<long>(input.decimal_text().size());
  const WorkingPrecision precision(static_cast<int>(4 * length) + 64);
  const BigFloat value = input.value();
  if (input.is_binary()) return exactly(value);
  // A text has fewer digits than characters, so this power of ten makes a whole number of it.
  const mpq_class scale = power_of_ten(length + 1 - rough_decade(value));
  return input.sign() * nearest_integer(exactly(abs(value)) * scale) / scale;
}

std::optional<mpq_class> rational_k_ratio(const Point& point) {
  constexpr double highest_order = 100;
  const double order = point.order.nearest();
  if (!point.order.is_double() || order > highest_order || order - std::floor(order) != 0.5) {
    return std::nullopt;
  }
  if (point.x.sign() == 0 || !point.x.is_finite()) return std::nullopt;
  // DLMF 10.29.1, from K_{1/2} = K_{−1/2}.
  const mpq_class x = as_rational(point.x);
  mpq_class ratio = 1;
  for (int twice = 1; twice <= 2 * order; twice += 2) ratio = twice / x + 1 / ratio;
  return ratio;
}

std::optional<mpq_class> rational_product(const Point& point) {
  if (point.x.sign() != 0 || point.y.sign() != 0 || point.order.sign() == 0) return std::nullopt;
  return 1 / (2 * as_rational(point.order));
}

Estimate as_estimate(const mpq_class& value) {
  BigFloat nearest;
  const bool exact = mpfr_set_q(nearest.get(), value.get_mpq_t(), MPFR_RNDN) == 0;
  BigFloat radius = exact ? BigFloat(0) : ldexp(abs(nearest), 1 - WorkingPrecision::bits());
  return {std::move(nearest), std::move(radius)};
}

std::string rounded_text(const mpq_class& value, int digits) {
  const WorkingPrecision precision(digits_to_bits(digits) + 32);
  long decade = rough_decade(as_estimate(value).value) + 1;
  while (power_of_ten(decade) > value) --decade;
  const mpq_class unit = power_of_ten(decade + 1 - digits);
  return as_estimate(nearest_integer(value / unit) * unit).value.to_string(digits);
}

}  // namespace besselcert::reference::detail
