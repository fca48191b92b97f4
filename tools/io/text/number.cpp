// What a Number means in each format.
#include "io/text/number.hpp"

#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "io/text/text.hpp"

namespace besselcert::io {

using verify::FloatType;

std::string_view name(InputMode mode) { return mode.format ? name(*mode.format) : "decimal"; }

Number Number::exactly(double value) { return {fmt::format("{:a}", value), value}; }

Number Number::exactly(const BigFloat& value) {
  std::string text(static_cast<std::size_t>(value.precision()) / 4 + 32, '\0');
  text.resize(static_cast<std::size_t>(mpfr_snprintf(text.data(), text.size(), "%Ra", value.get())));
  return {std::move(text), static_cast<double>(value)};
}

bool Number::may_be_grouped() const {
  return decimal_mark != 0 && printing && printing->last_place == -3 && printing->digits >= 4 &&
         printing->digits <= 6 && !printing->has_exponent;
}

BigFloat Number::in_full() const {
  const WorkingPrecision precision(4 * static_cast<int>(text.size()) + 128);
  return BigFloat(text);
}

BigFloat Number::nearest_in(FloatType type) const {
  if (type == FloatType::binary64) return nearest;
  if (type == FloatType::binary32) return static_cast<double>(std::strtof(text.c_str(), nullptr));
  return read_in(type, text);
}

double Number::rounded_to(FloatType type) const {
  return type == FloatType::binary64 ? nearest : static_cast<double>(nearest_in(type));
}

bool Number::is_beyond(FloatType type) const {
  if (std::abs(nearest) > 1e-7 && std::abs(nearest) < 6e4) return false;  // every format reaches that far
  const BigFloat value = nearest_in(type);
  if (isnan(value) || mpfr_regular_p(value.get())) return false;
  return printing ? printing->digits > 0 : mpfr_regular_p(in_full().get());
}

bool Number::has_more_digits_than(FloatType type) const {
  if (!printing) {
    return !recurring && !std::isnan(nearest) && text.starts_with(nearest < 0 ? "-0x" : "0x") &&
           nearest_in(type) != in_full();
  }
  const int digits = printing->digits - printing->zeros;
  if (digits <= round_trip_digits(type)) return false;
  const WorkingPrecision precision(4 * static_cast<int>(text.size()) + 128);
  const BigFloat written = in_full();
  const BigFloat value = nearest_in(type);
  // The shortest digits of a double are not its first digits, and a narrower number may be printed so.
  if (fits_in_double(type) && digits <= round_trip_digits(FloatType::binary64)) {
    return value != nearest && BigFloat(value.to_string(digits)) != written;
  }
  return BigFloat(value.to_string(digits)) != written;
}

reference::Input Number::as_input(InputMode mode) const {
  if (!mode.format && recurring) {
    throw std::invalid_argument("no decimal equals the fraction " + shortest(nearest) + "...");
  }
  if (!mode.format && text.find('x') == std::string::npos) return reference::Input::decimal(text);
  if (!mode.format) return reference::Input::exact(in_full());
  const FloatType format = *mode.format;
  reference::Input input = fits_in_double(format) ? rounded_to(format) : input_in(format, nearest_in(format));
  if (!input.is_finite() && is_beyond(format)) {
    throw LimitExceeded(fmt::format("{} is too large for a {}", excerpt(text), name(mode)));
  }
  return input;
}

BigFloat Number::as_written(FloatType type) const {
  const int longest = std::max(longest_print, round_trip_digits(type) + 4);
  if (!printing || printing->digits > longest || printing->digits == 0 || is_beyond(type)) return in_full();
  BigFloat value = nearest_in(type);
  const bool normal = mpfr_get_exp(value.get()) >= layout_of(type).min_exponent;
  if (printing->digits <= round_trip_digits(type) && normal) return value;
  const WorkingPrecision precision(256);
  return BigFloat(value.to_string(printing->digits)) == BigFloat(text) ? value : in_full();
}

}  // namespace besselcert::io
