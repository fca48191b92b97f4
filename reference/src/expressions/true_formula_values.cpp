// The value of a formula to a given accuracy: alone, over many orders at once, and as a quick estimate.
#include <besselcert/detail/interruption.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <algorithm>
#include <cmath>

#include "expressions/functions.hpp"
#include "formula/series.hpp"

namespace besselcert::reference::detail {
namespace {

/// Most formulas lose fewer bits than this, and so need one attempt.
constexpr int first_guard_bits = 32;

std::string reason_unsettled(const ComplexBall& value, int bits) {
  const std::string at = " at " + std::to_string(bits) + " bits";
  if (!is_finite(value)) {
    return "it has no finite enclosure" + at +
           ", as at a pole, at 0/0, or where a comparison cannot be decided";
  }
  const bool in_real = arb_contains_zero(value.real().get()) != 0 && !value.real().is_zero();
  if (!in_real && (value.is_real() || arb_contains_zero(value.imag().get()) == 0)) {
    return "its terms cancel too far" + at;
  }
  const std::string part = value.is_real() ? "it" : in_real ? "its real part" : "its imaginary part";
  const WorkingPrecision precision(64);
  return part + " may be exactly zero, which no precision can prove;" + at + " its size is below " +
         upper_end(abs(in_real ? value.real() : value.imag())).midpoint().to_string(2) +
         ", so only an absolute tolerance can judge it";
}

/// One kind of cylinder function at one place, at the orders lowest, lowest + 1, …
struct OrderLadder {
  BesselKind kind;
  Place at;
  Ball lowest;
  std::vector<ComplexBall> values;
};

/// J and I recur downward and the rest upward. A recurrence widens balls by up to two bits a step, so it runs
/// on exact starting values with that many more, and the true ones join in afterwards.
OrderLadder make_ladder(BesselKind kind, const Place& at, const Ball& lowest, long count) {
  const bool downward = kind == BesselKind::j || kind == BesselKind::i;
  const auto order = [&](long k) {
    return shifted(lowest, static_cast<double>(downward ? count - 1 - k : k));
  };
  const ComplexBall first = cylinder_value(kind, 0, order(0), at);
  const ComplexBall second = cylinder_value(kind, 0, order(1), at);
  OrderLadder ladder{kind, at, lowest, {first, second}};
  const bool adds = kind == BesselKind::i || kind == BesselKind::k;
  const int bits = WorkingPrecision::bits();
  const WorkingPrecision all_steps(bits + 2 * static_cast<int>(count));
  const ComplexBall two_over_z = 2 / at.z;
  std::array<ComplexBall, 2> before{1, 0};
  std::array<ComplexBall, 2> here{0, 1};
  for (long k = 1; k + 1 < count; ++k) {
    const WorkingPrecision remaining_steps(bits + 2 * static_cast<int>(count - k));
    const ComplexBall factor = two_over_z * order(k);
    for (std::size_t i = 0; i < 2; ++i) {
      before[i] = adds ? factor * here[i] + before[i] : factor * here[i] - before[i];
    }
    std::swap(before, here);
    const WorkingPrecision own(bits);
    ladder.values.push_back(here[0] * first + here[1] * second);
  }
  if (downward) std::ranges::reverse(ladder.values);
  return ladder;
}

Ball estimated_value(Function function, double order, double x, int bits) {
  const std::optional<QuickValue> quick = quick_value(function, order, x, x, bits);
  if (!quick || quick->relative_error >= 1) return unbounded();
  return ldexp((Ball(quick->high) + quick->low).widened(2 * quick->relative_error), quick->twos);
}

/// The slope of Newton's polynomial through eight orders about this one. Its last two terms stand for its
/// error.
Ball estimated_order_slope(Function function, double order, double x) {
  constexpr std::array steps{1, -1, 2, -2, 3, -3, 4, -4};
  constexpr double step = 0x1p-14;
  constexpr int bits_of_pairs = 100;
  const WorkingPrecision precision(128);
  std::array<Ball, steps.size()> offsets;
  std::array<Ball, steps.size()> differences;
  Ball product = 1;
  Ball product_slope;
  Ball slope;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const double node = order + steps[k] * step;
    offsets[k] = Ball(node) - order;
    differences[k] = estimated_value(function, node, x, bits_of_pairs);
    for (std::size_t j = k; j-- > 0;) {
      differences[j] = (differences[j + 1] - differences[j]) / (offsets[k] - offsets[j]);
    }
    const Ball term = differences[0] * product_slope;
    slope = k + 2 < steps.size() ? slope + term : (slope + term).widened(term);
    product_slope = product - product_slope * offsets[k];
    product = -product * offsets[k];
  }
  return slope;
}

/// What lib/ gives, as a ball whose radius is an estimate.
std::optional<ComplexBall> estimated_cylinder(BesselKind kind, int in_order, const Ball& order,
                                              const Place& at) {
  if (kind == BesselKind::h1 || kind == BesselKind::h2 || in_order > 1 || acb_is_exact(at.z.get()) == 0 ||
      arb_is_exact(order.get()) == 0 || !at.z.is_real() || !certainly_less(1e-300, at.z.real()) ||
      !certainly_less(at.z.real(), 1e15) || !certainly_less(abs(order), max_order - 1)) {
    return std::nullopt;
  }
  const Function function = kind == BesselKind::j   ? Function::j
                            : kind == BesselKind::y ? Function::y
                            : kind == BesselKind::i ? Function::i
                                                    : Function::k;
  const Ball x = at.z.real();
  if (std::max(arb_bits(order.get()), arb_bits(x.get())) > std::numeric_limits<double>::digits) {
    return std::nullopt;
  }
  const Ball value = in_order == 0
                         ? estimated_value(function, order.approximately(), x.approximately(),
                                           WorkingPrecision::bits() - first_guard_bits / 2)
                         : estimated_order_slope(function, order.approximately(), x.approximately());
  return value.is_finite() ? std::optional<ComplexBall>(value) : std::nullopt;
}

}  // namespace

bool meets(ComplexBall& value, const FormulaAccuracy& accuracy) {
  const auto part_meets = [&](arb_ptr part) {
    // An exact ball may be a zero or a pole.
    if (arb_is_exact(part) != 0) return arf_is_nan(arb_midref(part)) == 0;
    if (accuracy.negligible_twos && arb_is_finite(part) != 0 && arb_contains_zero(part) != 0 &&
        mag_cmp_2exp_si(arb_radref(part), *accuracy.negligible_twos - 1) < 0) {
      arb_zero(part);
      return true;
    }
    return arb_is_finite(part) != 0 && arb_rel_accuracy_bits(part) > accuracy.bits;
  };
  return part_meets(acb_realref(value.get())) && part_meets(acb_imagref(value.get()));
}

ComplexBall enclose_formula(const Point& point, const FormulaAccuracy& accuracy) {
  constexpr double most_effort = 3e6;
  const FormulaFunction& f = formula_function(point.function);
  if (!point.x.is_finite()) return f.entry->at_infinity.value();
  const int start = accuracy.bits + input_bits(point) + first_guard_bits;
  const int most_bits = 4 * start + 16384;
  try {
    for (int bits = start;; bits *= 2) {
      besselcert::detail::stop_if_asked();
      const WorkingPrecision precision(bits);
      Scope scope = scope_at(point);
      ComplexBall value = Evaluator(f.program, scope).whole();
      if (meets(value, accuracy)) return value;
      const double next_effort = scope.effort * std::pow(2 * bits / 128.0, 1.6);
      if (2 * bits > most_bits || (bits > start && next_effort > most_effort)) {
        throw Undecided(reason_unsettled(value, bits));
      }
    }
  } catch (const Undecided& error) {
    throw Undecided("could not settle " + to_string(point) + ": " + error.what());
  } catch (const NoValue& error) {
    const bool has_complex = f.takes_complex && !point.x_imag && point.x.sign() < 0;
    throw NoValue(error.what() + (", so there is no " + to_string(point)) +
                  (has_complex ? "; for the complex one, write x as " + point.x.to_string() + "+0j" : ""));
  }
}

std::vector<std::optional<ComplexBall>> enclose_over_orders(std::span<const Point* const> points,
                                                            const FormulaAccuracy& accuracy) {
  constexpr std::size_t most_ladders = 8;
  constexpr long overhang = 2;  // for the neighbouring orders that a formula may use too
  const WorkingPrecision precision(accuracy.bits + input_bits(*points.front()) + 2 * first_guard_bits);
  const double least = points.front()->order.nearest();
  const long count = std::lround(points.back()->order.nearest() - least) + 1 + 2 * overhang;
  std::vector<OrderLadder> ladders;
  double n = least;
  const CylinderShortcut shortcut = [&](BesselKind kind, int in_order, const Ball& order,
                                        const Place& at) -> std::optional<ComplexBall> {
    if (in_order > 0 || arb_is_exact(order.get()) == 0 || acb_is_exact(at.z.get()) == 0 || is_zero(at.z) ||
        !is_finite(at.z)) {
      return std::nullopt;
    }
    for (const OrderLadder& ladder : ladders) {
      const Ball rung = order - ladder.lowest;
      if (ladder.kind == kind && ladder.at.side == at.side && acb_equal(ladder.at.z.get(), at.z.get()) != 0 &&
          is_whole(rung) && sign_of(rung) >= 0 && certainly_less(rung, static_cast<double>(count))) {
        return ladder.values[static_cast<std::size_t>(rung.approximately())];
      }
    }
    if (n != least || ladders.size() == most_ladders) return std::nullopt;
    ladders.push_back(make_ladder(kind, at, shifted(order, -overhang), count));
    return ladders.back().values[overhang];
  };
  std::vector<std::optional<ComplexBall>> values(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    besselcert::detail::stop_if_asked();
    n = points[k]->order.nearest();
    Scope scope = scope_at(*points[k]);
    scope.shortcut = shortcut;
    try {
      ComplexBall value = Evaluator(formula_function(points[k]->function).program, scope).whole();
      if (meets(value, accuracy)) values[k] = std::move(value);
    } catch (const std::exception&) {
      break;  // enclose_formula() says why
    }
  }
  return values;
}

std::optional<QuickValue> quick_formula_value(const Point& point, int bits) {
  if (!point.x.is_finite() || point.x.sign() == 0) return std::nullopt;
  const Program& program = formula_function(point.function).program;
  if (program.terms.back().is_complex(0) ||
      std::ranges::any_of(program.terms, [](const Term& term) { return term.op == Op::root; })) {
    return std::nullopt;
  }
  const WorkingPrecision precision(bits + first_guard_bits / 2);
  Scope scope = scope_at(point);
  scope.shortcut = estimated_cylinder;
  Ball value;
  try {
    value = Evaluator(program, scope).whole().real();
  } catch (const std::exception&) {
    return std::nullopt;
  }
  constexpr long fewest_useful_bits = 30;
  if (!value.is_finite() || value.is_zero() || value.accurate_bits() < fewest_useful_bits) {
    return std::nullopt;
  }
  const long twos = arf_abs_bound_lt_2exp_si(arb_midref(value.get())) - 1;
  if (std::abs(twos) >= QuickValue::farthest) {
    return QuickValue{static_cast<double>(sign_of(value)), 0,
                      twos > 0 ? QuickValue::farthest : -QuickValue::farthest, 1};
  }
  value = ldexp(value, -twos);
  const double high = arf_get_d(arb_midref(value.get()), ARF_RND_DOWN);
  const Ball rest = value - high;
  return QuickValue{high, rest.approximately(), static_cast<int>(twos),
                    mag_get_d(arb_radref(rest.get())) + 0x1p-103};
}

}  // namespace besselcert::reference::detail
