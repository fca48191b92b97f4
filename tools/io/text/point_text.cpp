#include "io/text/point_text.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/text.hpp"

namespace besselcert::io {

ComplexNumber parse_argument(std::string_view text) {
  const auto is_valid = [](const Number& part) {
    return part.decimal_mark != ',' && !std::isnan(part.nearest);
  };
  std::optional<ComplexNumber> number = parse_complex(text);
  if (!number || !is_valid(number->real) || (number->imag && !is_valid(*number->imag))) {
    throw std::invalid_argument(excerpt(text) + " is not a number");
  }
  return std::move(*number);
}

reference::Input parse_input(std::string_view text, InputMode mode) {
  const ComplexNumber number = parse_argument(text);
  if (number.imag) throw std::invalid_argument(excerpt(text) + " is not a real number");
  reference::Input input = number.real.as_input(mode);
  if (!input.is_finite()) throw std::invalid_argument(excerpt(text) + " is not finite");
  return input;
}

void set_argument(reference::Point& point, reference::Input x, std::optional<reference::Input> x_imag) {
  point.y = point.x = std::move(x);
  if (x_imag && x_imag->sign() == 0 && !takes_complex(point.function)) x_imag.reset();
  point.x_imag = std::move(x_imag);
}

void set_argument(reference::Point& point, const ComplexNumber& x, InputMode mode) {
  set_argument(point, x.real.as_input(mode), x.imag ? std::optional(x.imag->as_input(mode)) : std::nullopt);
}

std::string complex_text(std::string_view real, std::string_view imag) {
  return imag.empty() ? std::string(real)
                      : fmt::format("{}{}{}j", real, imag.starts_with('-') ? "" : "+", imag);
}

std::string imag_text(const reference::Point& point) {
  if (!point.x_imag) return "";
  return point.x_imag->sign() == 0 && point.below_axis() ? "-0.0" : point.x_imag->to_string();
}

}  // namespace besselcert::io
