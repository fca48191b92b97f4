#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/true_values.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "balls/catalogue.hpp"
#include "expressions/functions.hpp"
#include "values/batches.hpp"
#include "values/proof.hpp"
#include "values/rounding.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

constexpr int checking_bits = 24;

/// One part of one point's value, as it is offered to those who round it.
struct Offer {
  std::size_t index;
  Reduced value;
  bool imaginary = false;
  bool proven = false;
  const mpq_class* exactly = nullptr;
};

using Accept = std::function<bool(const Offer&)>;

Estimate compare(const BigFloat& rough, BigFloat fine, int rough_bits) {
  // The library gives a zero or an infinity only where that is exact.
  if (rough == fine && (fine == 0 || isinf(fine))) return {std::move(fine), 0};
  BigFloat radius = abs(fine - rough) + ldexp(abs(fine), -rough_bits);
  return {std::move(fine), std::move(radius)};
}

[[noreturn]] void give_up(const Point& point) {
  throw Undecided("could not settle " + to_string(point) +
                  "; it may lie very nearly halfway between two roundings, so try another number of digits");
}

/// No precision settles an exact tie. Such a value is rational, and is offered as that.
bool accepted_as_rational(const Point& point, Offer offer, const Accept& accept) {
  const auto rational = definition(point.function).rational;
  const std::optional<mpq_class> value = rational == nullptr ? std::nullopt : rational(point);
  if (!value) return false;
  const Estimate library = std::exchange(offer.value.estimate, as_estimate(*value));
  offer.proven = true;
  offer.exactly = &*value;
  return abs(offer.value.estimate.value - library.value) <= library.radius && accept(offer);
}

void settle_batch(std::span<const Point> points, Batch batch, int bits, const Accept& accept) {
  int for_inputs = 0;
  for (const std::size_t i : batch.members) for_inputs = std::max(for_inputs, input_bits(points[i]));
  for (int margin = first_margin; !batch.members.empty(); margin *= 4) {
    if (margin > last_margin) give_up(points[batch.members.front()]);
    const WorkingPrecision rough_precision(bits + margin + for_inputs);
    const std::vector<BigFloat> rough = evaluate_batch(points, batch);
    const WorkingPrecision fine_precision(WorkingPrecision::bits() + checking_bits);
    std::vector<BigFloat> fine = evaluate_batch(points, batch);
    Batch unsettled;
    for (std::size_t k = 0; k < fine.size(); ++k) {
      const std::size_t i = batch.members[k];
      const Offer offer{i, {compare(rough[k], std::move(fine[k]), bits + margin), decades(points[i])}};
      const bool taken = isfinite(offer.value.estimate.radius) &&
                         (accept(offer) || accepted_as_rational(points[i], offer, accept));
      if (!taken) unsettled.members.push_back(i);
    }
    batch = std::move(unsettled);
  }
}

void settle_complex(const Point& point, std::size_t index, int bits, const Accept& accept) {
  for (int margin = first_margin; margin <= last_margin; margin *= 4) {
    const WorkingPrecision precision(bits + margin + checking_bits);
    auto [real, imag] = enclose_parts(point, bits + margin);
    if (accept({index, std::move(real), false, true}) && accept({index, std::move(imag), true, true})) return;
  }
  give_up(point);
}

/// What values_to_judge_by() allows a formula.
struct Allowances {
  bool nan = false;
  std::optional<long> negligible_twos{};
};

/// `shared` is a first enclosure, if a recursion gave one.
void settle_formula(const Point& point, std::size_t index, std::optional<ComplexBall> shared, int bits,
                    const Allowances& allowed, const Accept& accept) {
  const bool is_real = value_kind(point) == ValueKind::real;
  try {
    for (int margin = first_margin; margin <= last_margin; margin *= 4) {
      const WorkingPrecision precision(bits + margin + checking_bits);
      auto [real, imag] =
          reduced_parts(shared ? *shared : enclose_formula(point, {bits + margin, allowed.negligible_twos}));
      shared.reset();
      if (accept({index, std::move(real), false, true}) &&
          (is_real || accept({index, std::move(imag), true, true}))) {
        return;
      }
    }
  } catch (const NoValue&) {
    if (!allowed.nan || !is_real) throw;
    accept({index, {{std::nan(""), 0}}, false, true});
    return;
  }
  give_up(point);
}

void settle_formulas(std::span<const Point> points, const Batch& batch, int bits, const Allowances& allowed,
                     const Accept& accept) {
  std::vector<std::optional<ComplexBall>> shared(batch.members.size());
  if (batch.sharing == Sharing::recursion) {
    std::vector<const Point*> run;
    run.reserve(batch.members.size());
    for (const std::size_t i : batch.members) run.push_back(&points[i]);
    shared = enclose_over_orders(run, {bits + first_margin, allowed.negligible_twos});
  }
  for (std::size_t k = 0; k < shared.size(); ++k) {
    settle_formula(points[batch.members[k]], batch.members[k], std::move(shared[k]), bits, allowed, accept);
  }
}

/// Offers each part of each value to `accept`, at a higher precision each time, until it is taken.
void settle(std::span<const Point> points, int bits, const Accept& accept, const Allowances& allowed = {}) {
  std::vector<std::size_t> added;
  std::vector<std::size_t> real;
  std::vector<std::size_t> complex;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ValueKind kind = value_kind(points[i]);
    if (kind == ValueKind::not_real) check_domain(points[i]);
    (is_added(points[i].function) ? added : kind == ValueKind::real ? real : complex).push_back(i);
  }
  const std::vector<Batch> batches = make_batches(points, std::move(real));
  besselcert::detail::parallel_for(batches.size() + complex.size(), [&](std::size_t task) {
    if (task < batches.size()) return settle_batch(points, batches[task], bits, accept);
    const std::size_t i = complex[task - batches.size()];
    settle_complex(points[i], i, bits, accept);
  });
  if (added.empty()) return;
  const std::vector<Batch> formulas = make_formula_batches(points, std::move(added));
  besselcert::detail::parallel_for(formulas.size(), [&](std::size_t task) {
    settle_formulas(points, formulas[task], bits, allowed, accept);
  });
}

template <typename Value>
auto& part_of(std::vector<Value>& values, const Offer& offer) {
  return offer.imaginary ? values[offer.index].imag : values[offer.index].real;
}

template <typename Value>
auto real_parts(std::vector<Value> values) {
  std::vector<decltype(Value::real)> parts;
  parts.reserve(values.size());
  for (Value& value : values) parts.push_back(std::move(value.real));
  return parts;
}

void require_real(std::span<const Point> points) {
  for (const Point& point : points) {
    const BesselKind kind = function_info(point.function).kind;
    if (point.x_imag || kind == BesselKind::h1 || kind == BesselKind::h2 ||
        (is_added(point.function) && value_kind(point) == ValueKind::complex)) {
      throw std::domain_error(to_string(point) + " is complex, and only a real value will do here");
    }
  }
}

/// What `round` makes of every number in the interval, if that is one number.
std::optional<BigFloat> common_result(const Reduced& value,
                                      const std::function<BigFloat(const BigFloat&)>& round) {
  const auto [low, high] = ends(restore_decades(value));
  BigFloat result = round(low);
  return result == round(high) ? std::optional(std::move(result)) : std::nullopt;
}

std::vector<ComplexValue> values_to_bits(std::span<const Point> points, int bits, Proof proof,
                                         const Allowances& allowed) {
  const besselcert::detail::DefaultModes default_modes;
  std::vector<ComplexValue> values(points.size());
  const auto accept = [&](const Offer& offer) {
    const Estimate& estimate = offer.value.estimate;
    if (estimate.radius > ldexp(abs(estimate.value), -bits - 4)) return false;
    if (proof == Proof::arb && !offer.proven) prove_value(points[offer.index], estimate.value, bits);
    part_of(values, offer) = restore_decades(offer.value).value;
    return true;
  };
  settle(points, bits, accept, allowed);
  return values;
}

}  // namespace

std::vector<ComplexValue> values_to_judge_by(std::span<const Point> points, int bits, Proof proof,
                                             std::optional<long> negligible_twos) {
  return values_to_bits(points, bits, proof, {true, negligible_twos});
}

void check_digits(int digits) {
  besselcert::detail::require(digits >= 1, "the number of digits must be at least 1");
  besselcert::detail::require_at_most(static_cast<std::size_t>(digits), max_digits, "the number of digits");
}

double relative_cost(const Point& point, Proof proof) {
  // Arb takes a step for each order, and J and Y near x = n the cube root of that.
  const double order = std::abs(point.order.nearest());
  const BesselKind kind = function_info(point.function).kind;
  const bool near_turning_point = (kind == BesselKind::j || kind == BesselKind::y) &&
                                  std::abs(point.x.nearest() - order) < 64 * std::cbrt(order);
  const double own = takes_index(point.function) ? 8 * (1 + std::cbrt(order))
                     : near_turning_point        ? 1 + std::cbrt(order)
                                                 : 1;
  return own + (proof == Proof::arb || point.x_imag || is_added(point.function) ? 20 + order / 50 : 0);
}

}  // namespace detail

std::vector<ComplexValue> complex_true_values(std::span<const Point> points, int bits, Proof proof) {
  return detail::values_to_bits(points, bits, proof, {});
}

std::vector<ComplexText> complex_correctly_rounded(std::span<const Point> points, int digits, Proof proof) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_digits(digits);
  std::vector<ComplexText> texts(points.size());
  detail::settle(points, digits_to_bits(digits), [&](const detail::Offer& offer) {
    const Estimate& estimate = offer.value.estimate;
    std::optional<std::string> text = offer.exactly != nullptr ? detail::rounded_text(*offer.exactly, digits)
                                                               : detail::common_rounding(estimate, digits);
    if (!text) return false;
    if (proof == Proof::arb && !offer.proven) {
      detail::prove_rounding(points[offer.index], estimate.value, *text, digits);
    }
    part_of(texts, offer) = detail::with_decades(offer.value.decades, std::move(*text));
    return true;
  });
  return texts;
}

std::vector<ComplexValue> rounded_by(std::span<const Point> points, int bits,
                                     const std::function<BigFloat(const BigFloat&)>& round, Proof proof) {
  const besselcert::detail::DefaultModes default_modes;
  std::vector<ComplexValue> values(points.size());
  detail::settle(points, bits, [&](const detail::Offer& offer) {
    std::optional<BigFloat> result = detail::common_result(offer.value, round);
    if (!result) return false;
    const Estimate& estimate = offer.value.estimate;
    if (proof == Proof::arb && !offer.proven) detail::prove_interval(points[offer.index], estimate);
    part_of(values, offer) = std::move(*result);
    return true;
  });
  return values;
}

std::vector<BigFloat> true_values(std::span<const Point> points, int bits, Proof proof) {
  detail::require_real(points);
  return detail::real_parts(complex_true_values(points, bits, proof));
}

std::vector<std::string> correctly_rounded(std::span<const Point> points, int digits, Proof proof) {
  detail::require_real(points);
  return detail::real_parts(complex_correctly_rounded(points, digits, proof));
}

}  // namespace besselcert::reference
