#include <besselcert/errors.hpp>
#include <besselcert/reference/point.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace besselcert::reference {

Input Input::decimal(std::string_view text) {
  constexpr std::size_t max_length = 2000;
  if (text.size() > max_length) throw LimitExceeded("a decimal input is past the limit of 2000 characters");
  // Enough to tell any number of this length from the double nearest to it.
  const WorkingPrecision precision(static_cast<int>(4 * text.size()) + 1200);
  const BigFloat value(text);
  Input input(static_cast<double>(value));
  if (!isfinite(value) || value == input.nearest_) return input;
  if (input.nearest_ == 0 || std::isinf(input.nearest_)) {
    throw LimitExceeded(std::string(text) + " is outside the range of double");
  }
  input.decimal_ = text;
  return input;
}

std::string Input::to_string() const {
  if (!is_double()) return decimal_;
  std::array<char, 32> buffer{};
  const bool plain = nearest_ == 0 || (std::abs(nearest_) >= 1e-4 && std::abs(nearest_) < 1e16);
  return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), nearest_,
                                       plain ? std::chars_format::fixed : std::chars_format::scientific)
                             .ptr};
}

std::string to_string(const Point& point) {
  const std::string y = takes_y(point.function) ? ", " + point.y.to_string() : "";
  return std::string(name(point.function)) + "(" + point.order.to_string() + ", " + point.x.to_string() + y +
         ")";
}

int detail::input_bits(const Point& point) {
  int bits = 0;
  for (const Input* input : {&point.order, &point.x, &point.y}) {
    // The condition number is at most about the largest argument, or the order times a logarithm.
    if (input->is_double()) continue;
    bits = std::max(bits, 40 + std::max(std::ilogb(input->nearest()), 0) +
                              4 * static_cast<int>(input->decimal_text().size()));
  }
  return bits;
}

void check_domain(const Point& point) {
  const int bits = detail::input_bits(point);
  if (bits == 0) {
    return besselcert::check_domain(point.function, point.order.nearest(), point.x.nearest(),
                                    point.y.nearest());
  }
  const WorkingPrecision precision(bits);
  besselcert::check_domain(point.function, point.order.value(), point.x.value(), point.y.value());
}

}  // namespace besselcert::reference
