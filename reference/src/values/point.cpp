#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/reference/point.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "expressions/functions.hpp"

namespace besselcert::reference {
namespace {

/// Those of binary128, subnormals included, and with room for what rounds to them.
void require_within_range(const BigFloat& value, std::string_view text) {
  constexpr long min_exponent = -16494;
  constexpr long max_exponent = 16384;
  if (mpfr_get_exp(value.get()) < min_exponent || mpfr_get_exp(value.get()) > max_exponent) {
    throw LimitExceeded(std::string(text) + " is outside the range of inputs, 6e-4966 to 1e4932");
  }
}

/// Calls `check` with the inputs in a type that is exact enough to tell their domain.
template <typename Check>
auto with_inputs(const Point& point, Check check) {
  const int bits = detail::input_bits(point);
  if (bits == 0) return check(point.order.nearest(), point.x.nearest(), point.y.nearest());
  const WorkingPrecision precision(bits);
  return check(point.order.value(), point.x.value(), point.y.value());
}

bool has_nan(const Point& point) {
  return std::isnan(point.order.nearest()) || std::isnan(point.x.nearest()) ||
         (takes_y(point.function) && std::isnan(point.y.nearest())) ||
         (point.x_imag && std::isnan(point.x_imag->nearest()));
}

[[noreturn]] void refuse(const Point& point, const std::string& reason, const std::string& advice = "") {
  throw std::domain_error(reason + ", so there is no " + to_string(point) + advice);
}

/// 1 − tanh x leaves MPFR's range, and unlike I and K has no scaled form that could stand in for it.
void require_value_within_range(const Point& point) {
  constexpr double largest_x = 1e17;
  if (point.function == Function::i_ratio_complement && point.order.nearest() == -0.5 &&
      point.order.value() == -0.5 && point.x.is_finite() && point.x.nearest() > largest_x) {
    throw LimitExceeded(to_string(point) + " is too small to hold: at this order, x may be 1e17 at most");
  }
}

/// The only limits that do not depend on a direction are those along the real axis.
void check_complex(const Point& point, bool real_on_axis) {
  const std::string function(name(point.function));
  if (!takes_complex(point.function)) refuse(point, function + " needs a real x");
  const Input imag = point.x_imag.value_or(0);
  if (!imag.is_finite()) refuse(point, function + " needs a finite imaginary part");
  if (point.x.is_finite()) return;
  const FunctionInfo& f = function_info(point.function);
  const bool grows = f.form == FunctionInfo::Form::plain &&
                     (f.kind == BesselKind::i || (f.kind == BesselKind::k && point.x.sign() < 0));
  if (grows && (imag.sign() != 0 || !real_on_axis)) {
    refuse(point, function + " has no limit in that direction");
  }
}

}  // namespace

Input Input::decimal(std::string_view text) {
  const besselcert::detail::DefaultModes modes;
  constexpr std::size_t max_length = 2000;
  if (text.size() > max_length) throw LimitExceeded("a decimal input is past the limit of 2000 characters");
  // Enough to tell any number of this length from the double nearest to it.
  const WorkingPrecision precision(static_cast<int>(4 * text.size()) + 1200);
  const BigFloat value(text);
  Input input(static_cast<double>(value));
  const bool spelt_as_word = text.find_first_of("0123456789") == std::string_view::npos;
  if (isinf(value) && !spelt_as_word) {
    throw LimitExceeded(std::string(text) + " is outside the range of inputs");
  }
  if (!isfinite(value) || value == input.nearest_) return input;
  require_within_range(value, text);
  input.text_ = text;
  return input;
}

Input Input::exact(const BigFloat& value, std::string shown) {
  const besselcert::detail::DefaultModes modes;
  Input input(static_cast<double>(value));
  input.shown_ = std::move(shown);
  if (!isfinite(value) || value == input.nearest_) return input;
  const auto bits = static_cast<int>(mpfr_min_prec(value.get()));
  constexpr int binary128_digits = 36;
  if (input.shown_.empty()) input.shown_ = value.to_string(std::max(binary128_digits, bits * 31 / 100 + 1));
  require_within_range(value, input.shown_);
  mpfr_exp_t exponent = 0;
  std::string digits(static_cast<std::size_t>(bits / 4) + 8, '\0');
  mpfr_get_str(digits.data(), &exponent, 16, static_cast<std::size_t>(bits / 4) + 2, value.get(), MPFR_RNDN);
  digits.resize(digits.find('\0'));
  input.text_ = digits.insert(value < 0 ? 1 : 0, "0x0.") + "p" + std::to_string(4 * exponent);
  return input;
}

bool Input::is_binary() const { return is_double() || text_.find_first_of("xX") != std::string::npos; }

BigFloat Input::value() const {
  const besselcert::detail::DefaultModes modes;
  if (is_double()) return nearest_;
  const int bits = WorkingPrecision::bits();
  const WorkingPrecision precision(is_binary() ? std::max(bits, 4 * static_cast<int>(text_.size())) : bits);
  return BigFloat(text_);
}

std::string Input::to_string() const {
  const besselcert::detail::DefaultModes modes;
  if (!shown_.empty()) return shown_;
  if (!is_double()) return text_;
  if (std::isnan(nearest_)) return "nan";  // whatever its sign bit
  std::array<char, 32> buffer{};
  const bool plain = nearest_ == 0 || (std::abs(nearest_) >= 1e-4 && std::abs(nearest_) < 1e16);
  return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), nearest_,
                                       plain ? std::chars_format::fixed : std::chars_format::scientific)
                             .ptr};
}

std::string to_string(const Point& point) {
  std::string x = point.x.to_string();
  if (point.x_imag) x += (std::signbit(point.x_imag->nearest()) ? "" : "+") + point.x_imag->to_string() + "j";
  const std::string y = takes_y(point.function) ? ", " + point.y.to_string() : "";
  const std::string order = detail::takes_order(point.function) ? point.order.to_string() + ", " : "";
  const std::string function(name(point.function));
  return (detail::is_formula(point.function) ? "[" + function + "]" : function) + "(" + order + x + y + ")";
}

int detail::input_bits(const Point& point) {
  int bits = 0;
  for (const Input* input : {&point.order, &point.x, &point.y, point.x_imag ? &*point.x_imag : &point.x}) {
    // The condition number is at most about the largest argument, or the order times a logarithm.
    if (input->is_double()) continue;
    const long size = std::isinf(input->nearest()) ? mpfr_get_exp(input->value().get())
                                                   : std::ilogb(std::max(std::abs(input->nearest()), 1.0));
    const bool rounded = !input->is_binary();
    bits = std::max(bits, (rounded ? 40 + static_cast<int>(size) : 0) +
                              4 * static_cast<int>(input->decimal_text().size()));
  }
  return bits;
}

ValueKind value_kind(const Point& point) {
  const besselcert::detail::DefaultModes modes;
  if (has_nan(point)) return ValueKind::not_real;  // for which the right result is NaN
  if (detail::is_added(point.function)) return detail::formula_kind(point);
  bool real = false;
  try {
    real = with_inputs(point, [&](const auto& order, const auto& x, const auto& y) {
      besselcert::detail::require_defined(point.function, order, x, y);
      return besselcert::detail::has_real_value(point.function, order, x);
    });
  } catch (const std::domain_error& error) {
    refuse(point, error.what());
  }
  require_value_within_range(point);
  using besselcert::detail::KindPair;
  if (!point.x_imag && besselcert::detail::pair_of(function_info(point.function).kind) != KindPair::hankel) {
    return real ? ValueKind::real : ValueKind::not_real;
  }
  check_complex(point, real);
  return ValueKind::complex;
}

void check_domain(const Point& point) {
  const besselcert::detail::DefaultModes modes;
  if (value_kind(point) != ValueKind::not_real) return;
  if (has_nan(point)) refuse(point, "an input is NaN");
  try {
    with_inputs(point, [&](const auto& order, const auto& x, const auto& y) {
      besselcert::detail::require_domain(point.function, order, x, y);
    });
  } catch (const std::domain_error& error) {
    const bool has_complex = takes_complex(point.function) && point.x.is_finite();
    refuse(point, error.what(),
           (has_complex ? "; for the complex one, write x as " + point.x.to_string() + "+0j" : ""));
  }
}

}  // namespace besselcert::reference
