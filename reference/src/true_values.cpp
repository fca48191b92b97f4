#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/true_values.hpp>

#include <algorithm>
#include <cmath>

#include "batches.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

/// The first attempt has this many bits to spare, so few values need a second.
constexpr int first_margin = 24;
constexpr int checking_bits = 24;
/// log I₀ of the smallest double is 2^−2150 of its envelope, and nothing needs more.
constexpr int last_margin = 6144;

/// The size relative to which the library's error is bounded.
BigFloat error_scale(const Point& point, const BigFloat& value) {
  const double x = std::abs(point.x.nearest());
  double envelope = 0;
  if (point.function == Function::j && x > std::abs(point.order.nearest())) {
    envelope = std::min(1.0, 32 / std::sqrt(x));
  }
  if (point.function == Function::log_i || point.function == Function::log_k) envelope = 1;
  return std::max(abs(value), BigFloat(envelope));
}

Estimate compare(const Point& point, const BigFloat& rough, BigFloat fine, int rough_bits) {
  const bool on_axis = point.x.nearest() == 0 || (point.function == Function::ik && point.y.nearest() == 0);
  if (on_axis && rough == fine && (fine == 0 || isinf(fine))) return {std::move(fine), 0};
  BigFloat radius = abs(fine - rough) + ldexp(error_scale(point, fine), -rough_bits);
  return {std::move(fine), std::move(radius)};
}

/// Offers each point's estimate to `accept`, at a higher precision each time, until it is taken.
template <typename Accept>
void settle(std::span<const Point> points, int bits, Accept accept) {
  for (const Point& point : points) check_domain(point);
  const std::vector<Batch> batches = make_batches(points);
  besselcert::detail::parallel_for(batches.size(), [&](std::size_t b) {
    Batch batch = batches[b];
    int for_inputs = 0;
    for (const std::size_t i : batch.members) for_inputs = std::max(for_inputs, input_bits(points[i]));
    for (int margin = first_margin; !batch.members.empty(); margin *= 4) {
      if (margin > last_margin) {
        throw Undecided(
            "could not settle " + to_string(points[batch.members.front()]) +
            "; it may lie exactly halfway between two roundings, so try another number of digits");
      }
      const WorkingPrecision rough_precision(bits + margin + for_inputs);
      const std::vector<BigFloat> rough = evaluate_batch(points, batch);
      const WorkingPrecision fine_precision(WorkingPrecision::bits() + checking_bits);
      std::vector<BigFloat> fine = evaluate_batch(points, batch);
      Batch unsettled;
      for (std::size_t k = 0; k < fine.size(); ++k) {
        const std::size_t i = batch.members[k];
        const Estimate estimate = compare(points[i], rough[k], std::move(fine[k]), bits + margin);
        if (!isfinite(estimate.radius) || !accept(i, estimate)) unsettled.members.push_back(i);
      }
      batch = std::move(unsettled);
    }
  });
}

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

/// The scientific text that every number in the interval rounds to, if there is one.
std::optional<std::string> common_rounding(const Estimate& estimate, int digits) {
  if (estimate.radius == 0) return estimate.value.to_string(digits);
  if (std::optional<std::string> text = clear_rounding(estimate, digits)) return text;
  const WorkingPrecision precision(estimate.value.precision());
  BigFloat low;
  BigFloat high;
  mpfr_sub(low.get(), estimate.value.get(), estimate.radius.get(), MPFR_RNDD);
  mpfr_add(high.get(), estimate.value.get(), estimate.radius.get(), MPFR_RNDU);
  std::string text = low.to_string(digits);
  return text == high.to_string(digits) ? std::optional(std::move(text)) : std::nullopt;
}

[[noreturn]] void report_disagreement(const Point& point, const std::string& ours, const std::string& arb) {
  throw Undecided("for " + to_string(point) + " the library gives " + ours + " but Arb gives " + arb +
                  "; please report this");
}

void prove_rounding(const Point& point, const Estimate& estimate, const std::string& text, int digits) {
  for (int margin = first_margin / 2; margin <= last_margin; margin *= 2) {
    const std::optional<std::string> proven =
        common_rounding(enclose_reduced(point, digits_to_bits(digits) + margin, estimate.value), digits);
    if (proven == text) return;
    if (proven) report_disagreement(point, text, *proven);
  }
  throw Undecided("Arb could not confirm the rounding of " + to_string(point));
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

std::string with_decades(const Point& point, std::string text) {
  const std::optional<BigFloat> shift = decades(point);
  const std::size_t mark = text.find('e');
  if (!shift || *shift == 0 || mark == std::string::npos) return in_plain_form(std::move(text));
  const WorkingPrecision precision(shift->precision());
  std::array<char, 400> exponent{};
  mpfr_snprintf(exponent.data(), exponent.size(), "%+.0Rf",
                (*shift + std::stol(text.substr(mark + 1))).get());
  return text.substr(0, mark + 1) + exponent.data();
}

}  // namespace
}  // namespace detail

void check_digits(int digits) {
  if (digits < 1) throw std::invalid_argument("the number of digits must be at least 1");
  if (digits > max_digits) {
    throw LimitExceeded("the number of digits is past the limit of " + std::to_string(max_digits));
  }
}

std::string decimal_text(const BigFloat& x, int digits) { return detail::in_plain_form(x.to_string(digits)); }

std::vector<BigFloat> true_values(std::span<const Point> points, int bits, Proof proof) {
  std::vector<BigFloat> values(points.size());
  detail::settle(points, bits, [&](std::size_t i, const Estimate& estimate) {
    const BigFloat tolerance = ldexp(abs(estimate.value), -bits);
    if (estimate.radius > ldexp(tolerance, -4)) return false;
    if (proof == Proof::arb) {
      const Estimate proven = detail::enclose_reduced(points[i], bits + 2, estimate.value);
      const bool confirmed = (proven.value == estimate.value && proven.radius == 0) ||
                             abs(proven.value - estimate.value) + proven.radius <= tolerance;
      if (!confirmed) {
        detail::report_disagreement(points[i], estimate.value.to_string(30), proven.value.to_string(30));
      }
    }
    values[i] = detail::restore_decades(points[i], estimate).value;
    return true;
  });
  return values;
}

std::vector<std::string> correctly_rounded(std::span<const Point> points, int digits, Proof proof) {
  check_digits(digits);
  std::vector<std::string> texts(points.size());
  detail::settle(points, digits_to_bits(digits), [&](std::size_t i, const Estimate& estimate) {
    std::optional<std::string> text = detail::common_rounding(estimate, digits);
    if (!text) return false;
    if (proof == Proof::arb) detail::prove_rounding(points[i], estimate, *text, digits);
    texts[i] = detail::with_decades(points[i], std::move(*text));
    return true;
  });
  return texts;
}

}  // namespace besselcert::reference
