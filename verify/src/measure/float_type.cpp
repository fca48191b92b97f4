#include <besselcert/detail/default_modes.hpp>
#include <besselcert/reference/true_values.hpp>
#include <besselcert/verify/float_type.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "measure/ulp.hpp"

namespace besselcert::verify {
namespace {

/// In the order of the enumerators.
constexpr std::array<Format, all_float_types.size()> formats{{
    {"double", 53, -1021, 1024},
    {"float", 24, -125, 128},
    {"half", 11, -13, 16},
    {"bfloat16", 8, -125, 128},
    {"long-double", 64, -16381, 16384},
    {"float128", 113, -16381, 16384},
}};

}  // namespace

long detail::spacing_exponent(const Format& format, const BigFloat& x) {
  const long exponent = mpfr_regular_p(x.get()) ? mpfr_get_exp(x.get()) : format.min_exponent;
  return std::max(exponent, format.min_exponent) - format.precision;
}

const Format& layout_of(FloatType type) { return formats.at(static_cast<std::size_t>(type)); }

std::string_view name(FloatType type) { return layout_of(type).name; }

double epsilon(FloatType type) { return std::ldexp(1.0, 1 - layout_of(type).precision); }

bool fits_in_double(FloatType type) {
  return layout_of(type).precision <= std::numeric_limits<double>::digits;
}

int round_trip_digits(FloatType type) {
  return static_cast<int>(layout_of(type).precision * 0.30102999566398120) + 2;
}

BigFloat spacing(FloatType type, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  return ldexp(BigFloat(1), detail::spacing_exponent(layout_of(type), x));
}

BigFloat nearest_in(FloatType type, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::nearest_of(layout_of(type), x);
}

BigFloat detail::nearest_of(const Format& format, const BigFloat& x) {
  if (!mpfr_regular_p(x.get())) return x;
  const WorkingPrecision precision(std::max(x.precision(), format.precision + 1));
  const long twos = spacing_exponent(format, x);
  BigFloat result = ldexp(x, -twos);
  mpfr_roundeven(result.get(), result.get());
  result = ldexp(result, twos);
  const bool overflows = result != 0 && mpfr_get_exp(result.get()) > format.max_exponent;
  if (overflows) mpfr_set_inf(result.get(), mpfr_sgn(x.get()));
  return result;
}

BigFloat read_in(FloatType type, const std::string& text) {
  const besselcert::detail::DefaultModes default_modes;
  // Rounding to odd, with bits to spare, leaves the second rounding as if it were the only one.
  const WorkingPrecision precision(layout_of(type).precision + 8);
  BigFloat value;
  char* end = nullptr;
  const bool inexact = mpfr_strtofr(value.get(), text.c_str(), &end, 0, MPFR_RNDZ) != 0;
  if (text.empty() || end != text.c_str() + text.size()) {
    throw std::invalid_argument("'" + text + "' is not a number");
  }
  if (inexact && value != 0 && mpfr_min_prec(value.get()) < value.precision()) {
    (value > 0 ? mpfr_nextabove : mpfr_nextbelow)(value.get());
  }
  return nearest_in(type, value);
}

double round_to(FloatType type, double x) {
  const besselcert::detail::DefaultModes default_modes;
  if (type == FloatType::binary32) return static_cast<float>(x);
  return layout_of(type).precision >= std::numeric_limits<double>::digits ? x : round_to(type, BigFloat(x));
}

double round_to(FloatType type, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  return static_cast<double>(type == FloatType::binary64 ? x : nearest_in(type, x));
}

std::string round_trip_text(FloatType type, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  const auto nearest = static_cast<double>(x);
  std::string as_double = reference::Input(nearest).to_string();
  if (fits_in_double(type) || !isfinite(x) || (x == nearest && read_in(type, as_double) == x)) {
    return as_double;
  }
  return reference::decimal_text(x, round_trip_digits(type));
}

}  // namespace besselcert::verify
