#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/true_values.hpp>

#include <algorithm>
#include <cmath>

#include "batches.hpp"
#include "proof.hpp"
#include "rounding.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

constexpr int checking_bits = 24;

/// The size relative to which the library's error is bounded.
BigFloat error_scale(const Point& point, const BigFloat& value) {
  const double x = std::abs(point.x.nearest());
  const FunctionInfo& f = function_info(point.function);
  double envelope = 0;
  if (f.kind == BesselKind::j && f.form == FunctionInfo::Form::plain && x > std::abs(point.order.nearest())) {
    envelope = std::min(1.0, 32 / std::sqrt(x));
  }
  if (f.form == FunctionInfo::Form::logarithm) envelope = 1;
  return std::max(abs(value), BigFloat(envelope));
}

Estimate compare(const Point& point, const BigFloat& rough, BigFloat fine, int rough_bits) {
  const bool on_axis = point.x.nearest() == 0 || (takes_y(point.function) && point.y.nearest() == 0);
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

}  // namespace

void check_digits(int digits) {
  besselcert::detail::require(digits >= 1, "the number of digits must be at least 1");
  besselcert::detail::require_at_most(static_cast<std::size_t>(digits), max_digits, "the number of digits");
}

double relative_cost(const Point& point, Proof proof) {
  // Arb takes a step for each order, and J near x = n the cube root of that.
  const double order = std::abs(point.order.nearest());
  const bool near_turning_point = function_info(point.function).kind == BesselKind::j &&
                                  std::abs(point.x.nearest() - order) < 64 * std::cbrt(order);
  const double own = takes_index(point.function) ? 8 * (1 + std::cbrt(order))
                     : near_turning_point        ? 1 + std::cbrt(order)
                                                 : 1;
  return own + (proof == Proof::arb ? 20 + order / 50 : 0);
}

}  // namespace detail

std::vector<BigFloat> true_values(std::span<const Point> points, int bits, Proof proof) {
  std::vector<BigFloat> values(points.size());
  detail::settle(points, bits, [&](std::size_t i, const Estimate& estimate) {
    if (estimate.radius > ldexp(abs(estimate.value), -bits - 4)) return false;
    if (proof == Proof::arb) detail::prove_value(points[i], estimate.value, bits);
    values[i] = detail::restore_decades(points[i], estimate).value;
    return true;
  });
  return values;
}

std::vector<std::string> correctly_rounded(std::span<const Point> points, int digits, Proof proof) {
  detail::check_digits(digits);
  std::vector<std::string> texts(points.size());
  detail::settle(points, digits_to_bits(digits), [&](std::size_t i, const Estimate& estimate) {
    std::optional<std::string> text = detail::common_rounding(estimate, digits);
    if (!text) return false;
    if (proof == Proof::arb) detail::prove_rounding(points[i], estimate.value, *text, digits);
    texts[i] = detail::with_decades(points[i], std::move(*text));
    return true;
  });
  return texts;
}

}  // namespace besselcert::reference
