#include "values/rounding.hpp"

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/reference/true_values.hpp>

#include <algorithm>

namespace besselcert::reference {
namespace detail {
namespace {

/// A shortcut that converts once, with four more digits: they show whether a narrow interval nears a tie.
std::optional<std::string> clear_rounding(const Estimate& estimate, int digits) {
  constexpr std::size_t extra = 4;
  const int bits = digits_to_bits(digits + int{extra}) + 1;
  if (!mpfr_regular_p(estimate.value.get()) || digits < 2 ||
      mpfr_get_exp(estimate.radius.get()) > mpfr_get_exp(estimate.value.get()) - bits) {
    return std::nullopt;
  }
  std::string text = estimate.value.to_string(digits + int{extra});
  const std::size_t end = text.find('e') - extra;
  const std::string_view tail = std::string_view(text).substr(end, extra);
  const bool up = tail > "5002";
  if (up ? text[end - 1] == '9' : tail >= "4998") return std::nullopt;
  if (up) ++text[end - 1];
  return text.erase(end, extra);
}

/// Rewrites scientific text without its exponent, if that is between −5 and the number of digits.
std::string in_plain_form(std::string text) {
  const std::size_t mark = text.find('e');
  if (mark == std::string::npos) return text;
  const long exponent = std::stol(text.substr(mark + 1));
  const std::size_t first = text.front() == '-' ? 1 : 0;
  const auto digits = static_cast<long>(std::max<std::size_t>(mark - first - 1, 1));
  if (exponent < -4 || exponent >= digits) return text;
  text.resize(mark);
  std::erase(text, '.');
  if (exponent < 0) {
    return text.insert(first, "0." + std::string(static_cast<std::size_t>(-exponent - 1), '0'));
  }
  return exponent + 1 == digits ? text : text.insert(first + static_cast<std::size_t>(exponent) + 1, ".");
}

}  // namespace

std::pair<BigFloat, BigFloat> ends(const Estimate& estimate) {
  if (estimate.radius == 0) return {estimate.value, estimate.value};
  const WorkingPrecision precision(estimate.value.precision());
  BigFloat low;
  BigFloat high;
  mpfr_sub(low.get(), estimate.value.get(), estimate.radius.get(), MPFR_RNDD);
  mpfr_add(high.get(), estimate.value.get(), estimate.radius.get(), MPFR_RNDU);
  return {std::move(low), std::move(high)};
}

std::optional<std::string> common_rounding(const Estimate& estimate, int digits) {
  if (estimate.radius == 0) return estimate.value.to_string(digits);
  if (std::optional<std::string> text = clear_rounding(estimate, digits)) return text;
  const auto [low, high] = ends(estimate);
  std::string text = low.to_string(digits);
  return text == high.to_string(digits) ? std::optional(std::move(text)) : std::nullopt;
}

std::string with_decades(const std::optional<BigFloat>& decades, std::string text) {
  const std::size_t mark = text.find('e');
  if (!decades || *decades == 0 || mark == std::string::npos) return in_plain_form(std::move(text));
  const WorkingPrecision precision(decades->precision());
  const BigFloat exponent = *decades + std::stol(text.substr(mark + 1));
  std::string digits(static_cast<std::size_t>(precision_bits<BigFloat>()), '\0');
  digits.resize(
      static_cast<std::size_t>(mpfr_snprintf(digits.data(), digits.size(), "%+.0Rf", exponent.get())));
  return text.substr(0, mark + 1) + digits;
}

}  // namespace detail

std::string decimal_text(const BigFloat& x, int digits) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::in_plain_form(x.to_string(digits));
}

}  // namespace besselcert::reference
