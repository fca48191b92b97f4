#include "io/number.hpp"

#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "io/text.hpp"

namespace besselcert::io {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Consumes `prefix` if the text starts with it.
bool skip(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

/// "-" or nothing.
std::string_view take_sign(std::string_view& text) {
  if (skip(text, "-") || skip(text, "\u2212")) return "-";
  skip(text, "+");
  return "";
}

std::optional<Number> parse_special(std::string_view sign, std::string_view text) {
  const std::string word = lowercase(text);
  if (word == "inf" || word == "infinity" || word == ".inf" || word == "\u221e" ||
      word.starts_with("1.#inf")) {
    return Number{std::string(sign) + "inf", sign.empty() ? HUGE_VAL : -HUGE_VAL};
  }
  const bool nan = word == "nan" || word == "nanq" || word == "nans" || word == "qnan" || word == "snan" ||
                   word == ".nan" || text == "NA" || (word.starts_with("nan(") && word.ends_with(')')) ||
                   word.starts_with("1.#qnan") || word.starts_with("1.#snan") || word.starts_with("1.#ind");
  if (nan) return Number{"nan", std::nan("")};
  if (!word.starts_with("0x")) return std::nullopt;
  Number number{std::string(sign) + word};
  char* end = nullptr;
  number.nearest = std::strtod(number.text.c_str(), &end);
  return end == number.text.c_str() + number.text.size() ? std::optional(number) : std::nullopt;
}

std::optional<Number> parse_decimal(std::string_view sign, std::string_view text) {
  Number number;
  const std::string_view whole = take_digits(text);
  if (skip(text, ".")) {
    number.decimal_mark = '.';
  } else if (text.size() > 1 && is_digit(text[1]) && skip(text, ",")) {
    number.decimal_mark = ',';
  }
  const std::string_view fraction = take_digits(text);
  if (whole.empty() && fraction.empty()) return std::nullopt;

  long exponent = 0;
  const bool has_exponent = !text.empty();
  if (has_exponent) {
    const bool has_letter = std::string_view("eEdDqQ").find(text.front()) != std::string_view::npos;
    text.remove_prefix(has_letter ? 1 : 0);
    const std::size_t before_sign = text.size();
    const bool negative = !take_sign(text).empty();
    // Fortran drops the letter to make room for a third digit.
    const bool fortran = number.decimal_mark != 0 && text.size() < before_sign && text.size() >= 3;
    const std::string_view digits = take_digits(text);
    if (!(has_letter || fortran) || digits.empty() || !text.empty()) return std::nullopt;
    constexpr long beyond_any_range = std::numeric_limits<long>::max() / 4;
    if (std::from_chars(digits.begin(), digits.end(), exponent).ec != std::errc() ||
        exponent > beyond_any_range) {
      exponent = beyond_any_range;
    }
    if (negative) exponent = -exponent;
  }

  number.text.append(sign).append(whole.empty() ? "0" : whole);
  if (!fraction.empty()) number.text.append(".").append(fraction);
  const std::size_t first = std::min(number.text.find_first_of("123456789"), number.text.size());
  const auto digits =
      std::count_if(number.text.begin() + static_cast<std::ptrdiff_t>(first), number.text.end(), is_digit);
  number.printing = {static_cast<int>(digits), exponent - std::ssize(fraction)};
  if (has_exponent) number.text.append("e").append(std::to_string(exponent));
  if (std::from_chars(number.text.data(), number.text.data() + number.text.size(), number.nearest).ec !=
      std::errc()) {
    number.nearest = std::strtod(number.text.c_str(), nullptr);  // which rounds where from_chars gives up
  }
  return number;
}

}  // namespace

std::string_view name(InputMode mode) {
  return mode == InputMode::nearest_double  ? "double"
         : mode == InputMode::nearest_float ? "float"
                                            : "decimal";
}

std::optional<Number> parse_number(std::string_view text) {
  text = trimmed(text);
  // What repr() makes of a NumPy scalar.
  if (text.ends_with(')') &&
      (skip(text, "np.float64(") || skip(text, "np.float32(") || skip(text, "np.int64("))) {
    text.remove_suffix(1);
  }
  const std::string_view sign = take_sign(text);
  std::optional<Number> number = parse_decimal(sign, text);
  return number ? number : parse_special(sign, text);
}

Number finite_number(std::string_view text) {
  const std::optional<Number> number = parse_number(text);
  if (!number || number->decimal_mark == ',') throw std::invalid_argument(excerpt(text) + " is not a number");
  if (!std::isfinite(number->nearest)) throw std::invalid_argument(excerpt(text) + " is not a finite double");
  return *number;
}

std::size_t whole_number(std::string_view text) {
  const double value = finite_number(text).nearest;
  if (value < 0 || value != std::floor(value)) {
    throw std::invalid_argument(excerpt(text) + " is not a whole number of at least 0");
  }
  if (value > 0x1p53) throw LimitExceeded(excerpt(text) + " is past the limit of 2^53");
  return static_cast<std::size_t>(value);
}

std::string why_not_a_number(std::string_view text) {
  if (text.empty()) return "the cell is empty (if it stands for NaN, write NaN)";
  std::string complaint = excerpt(text) + " is not a number";
  if (text.starts_with("**")) return complaint + ": Fortran prints stars when a value overflows its format";
  std::string bare(text);
  std::erase_if(bare, [](unsigned char c) {
    return c == ',' || c == '.' || c == ' ' || c == '\'' || c == '_' || c >= 0x80;
  });
  if (bare.size() < text.size() && parse_number(bare)) {
    return complaint + ": write it with one decimal mark and no thousands separators";
  }
  return complaint;
}

bool Number::may_be_grouped() const {
  return printing && printing->last_place == -3 && printing->digits >= 4 && printing->digits <= 6 &&
         text.find('e') == std::string::npos;
}

double Number::rounded_to(verify::FloatType type) const {
  return type == verify::FloatType::binary32 ? std::strtof(text.c_str(), nullptr) : nearest;
}

reference::Input Number::as_input(InputMode mode) const {
  if (mode == InputMode::decimal && printing) return reference::Input::decimal(text);
  const double value = rounded_to(mode == InputMode::nearest_float ? verify::FloatType::binary32
                                                                   : verify::FloatType::binary64);
  if (printing && std::isinf(value)) {
    throw std::invalid_argument(fmt::format("{} is too large for a {}", excerpt(text), name(mode)));
  }
  return value;
}

BigFloat Number::as_written(verify::FloatType type) const {
  const auto in_full = [&] {
    const WorkingPrecision precision(4 * static_cast<int>(text.size()) + 128);
    return BigFloat(text);
  };
  const double value = rounded_to(type);
  if (!printing || !std::isfinite(value) || value == 0 || printing->digits > longest_print) return in_full();
  if (printing->digits <= (type == verify::FloatType::binary32 ? 9 : 17) && std::isnormal(value)) {
    return value;
  }
  const WorkingPrecision precision(128);
  return BigFloat(fmt::format("{:.{}e}", value, printing->digits - 1)) == BigFloat(text) ? BigFloat(value)
                                                                                         : in_full();
}

}  // namespace besselcert::io
