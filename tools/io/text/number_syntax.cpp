// From text to a Number.
#include <besselcert/errors.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::array<std::string_view, 8> exponent_marks{"e", "E", "d", "D", "q", "Q", "*^", "*10^"};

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

/// The number within what Python's repr() prints, such as np.float64(1.5) or np.longdouble('1.5').
std::string_view without_python_type(std::string_view text) {
  constexpr std::array<std::string_view, 8> types{"np.float",      "np.complex",     "np.int", "np.uint",
                                                  "np.longdouble", "np.clongdouble", "mpf",    "Decimal"};
  if (!text.ends_with(')')) return text;
  std::string_view inside = text.substr(0, text.size() - 1);
  if (std::ranges::none_of(types, [&](std::string_view type) { return skip(inside, type); })) return text;
  take_digits(inside);
  if (!skip(inside, "(")) return text;
  const bool quoted = inside.size() > 2 && inside.starts_with('\'') && inside.ends_with('\'');
  return quoted ? inside.substr(1, inside.size() - 2) : inside;
}

std::optional<Number> parse_special(std::string_view sign, std::string_view text) {
  const std::string word = lowercase(text);
  if (word == "inf" || word == "infinity" || word == ".inf" || word == "\u221e" ||
      word.starts_with("1.#inf")) {
    return Number{std::string(sign) + "inf", sign.empty() ? HUGE_VAL : -HUGE_VAL};
  }
  const bool nan = word == "nan" || word == "nanq" || word == "nans" || word == "qnan" || word == "snan" ||
                   word == ".nan" || text == "NA" || word == "indeterminate" ||
                   (word.starts_with("nan(") && word.ends_with(')')) || word.starts_with("1.#qnan") ||
                   word.starts_with("1.#snan") || word.starts_with("1.#ind");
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

  // Mathematica's mark of precision. With no figure after it, the number is a double.
  const bool marked = skip(text, "`");
  const std::size_t figure = marked ? std::min(text.find_first_not_of("`.0123456789"), text.size()) : 0;
  text.remove_prefix(figure);

  long exponent = 0;
  const bool has_exponent = !text.empty();
  if (has_exponent) {
    const bool has_letter =
        std::ranges::any_of(exponent_marks, [&](std::string_view mark) { return skip(text, mark); });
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
  const std::string_view tail =
      std::string_view(number.text).substr(digits == 0 ? first : number.text.find_last_not_of("0."));
  number.printing = {static_cast<int>(digits), exponent - std::ssize(fraction),
                     static_cast<int>(std::ranges::count(tail, '0')), has_exponent};
  if (has_exponent) number.text.append("e").append(std::to_string(exponent));
  if (std::from_chars(number.text.data(), number.text.data() + number.text.size(), number.nearest).ec !=
      std::errc()) {
    number.nearest = std::strtod(number.text.c_str(), nullptr);  // which rounds where from_chars gives up
  }
  return marked && figure == 0 ? Number::exactly(number.nearest) : number;
}

std::optional<Number> parse_fraction(std::string_view sign, std::string_view text) {
  // With such parts, a decimal that ends does so within 80 digits, and no other comes near a rounding tie.
  constexpr std::size_t longest_part = 18;
  constexpr int digits = 80;
  const std::string_view above = take_digits(text);
  const std::string_view below = skip(text, "/") ? take_digits(text) : "";
  if (above.empty() || below.find_first_not_of('0') == std::string_view::npos || !text.empty() ||
      std::max(above.size(), below.size()) > longest_part) {
    return std::nullopt;
  }
  const WorkingPrecision precision(digits_to_bits(2 * digits));
  const BigFloat value = BigFloat(above) / BigFloat(below);
  Number number{std::string(sign) + value.to_string(digits)};
  number.nearest = std::strtod(number.text.c_str(), nullptr);
  number.recurring = abs(abs(BigFloat(number.text)) - value) > ldexp(value, 8 - WorkingPrecision::bits());
  return number;
}

/// Consumes the imaginary unit, if the text ends in one.
bool skip_unit(std::string_view& text) {
  const std::size_t unit = text.ends_with("im") ? 2 : text.find_last_of("ijIJ") + 1 == text.size() ? 1 : 0;
  if (unit == 0 || text.empty()) return false;
  text = trimmed(text.substr(0, text.size() - unit));
  if (text.ends_with('*')) text.remove_suffix(1);
  return true;
}

std::optional<ComplexNumber> from_parts(std::string_view real_text, std::string_view imag_text) {
  std::optional<Number> real = parse_number(real_text);
  std::optional<Number> imag = parse_number(imag_text);
  if (!real || !imag) return std::nullopt;
  return ComplexNumber{std::move(*real), std::move(imag)};
}

}  // namespace

std::optional<Number> parse_number(std::string_view text) {
  text = without_python_type(trimmed(text));
  const std::string_view sign = take_sign(text);
  std::optional<Number> number = parse_decimal(sign, text);
  if (!number) number = parse_fraction(sign, text);
  return number ? number : parse_special(sign, text);
}

std::optional<ComplexNumber> parse_complex(std::string_view text) {
  if (std::optional<Number> real = parse_number(text)) return ComplexNumber{std::move(*real)};
  text = without_python_type(trimmed(text));
  // Mathematica's infinity of unknown direction, which C writes in this way.
  if (text == "ComplexInfinity") return from_parts("inf", "nan");
  if (text.starts_with('(') && text.ends_with(')')) {
    text = trimmed(text.substr(1, text.size() - 2));
    const std::vector<std::string_view> pair = split(text, ',');
    if (std::optional<ComplexNumber> number =
            pair.size() == 2 ? from_parts(pair[0], pair[1]) : std::nullopt) {
      return number;
    }
  }
  if (!skip_unit(text)) return std::nullopt;
  // The sign between the parts is the last that belongs to no exponent.
  std::size_t sign = text.find_last_of("+-");
  while (sign != std::string_view::npos && sign > 0 &&
         std::string_view("eEdDpP^").find(text[sign - 1]) != std::string_view::npos) {
    sign = text.find_last_of("+-", sign - 1);
  }
  if (sign == std::string_view::npos || sign == 0) return from_parts("0x0", text);
  const std::string_view size = trimmed(text.substr(sign + 1));
  return from_parts(text.substr(0, sign), text[sign] + std::string(size.empty() ? "1" : size));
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
  if (text.empty()) return "the cell is empty";
  std::string complaint = excerpt(text) + " is not a number";
  if (text.ends_with("**")) return complaint + ": Fortran prints stars when a value overflows its format";
  std::string bare(text);
  std::erase_if(bare, [](unsigned char c) {
    return c == ',' || c == '.' || c == ' ' || c == '\'' || c == '_' || c >= 0x80;
  });
  if (bare.size() < text.size() && parse_number(bare)) {
    return complaint + ": write it with one decimal mark and no thousands separators";
  }
  return complaint;
}

}  // namespace besselcert::io
