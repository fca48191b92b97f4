#include "expressions/evaluator.hpp"

#include <besselcert/detail/evaluation.hpp>
#include <besselcert/limits.hpp>

#include "balls/catalogue.hpp"
#include "expressions/limits_at_zero.hpp"
#include "expressions/roots.hpp"
#include "formula/series.hpp"

namespace besselcert::reference::detail {
namespace {

/// Throws NoValue if it is certainly not real.
ComplexBall as_real_value(ComplexBall z) {
  if (z.is_real()) return z;
  if (arb_is_nonzero(z.imag().get()) == 0) return indeterminate();
  throw NoValue("a part of it has no real value");
}

/// An index that may only seem not to be whole is left open.
bool is_known_index(const Ball& index) {
  if (index.is_finite() && (arb_contains_int(index.get()) == 0 || certainly_less(index, 1))) {
    throw NoValue("a zero needs a whole index of at least 1");
  }
  return is_whole(index);
}

double effort_of_order(const Ball& order) {
  constexpr double of_any_value = 50;
  besselcert::detail::require_order_within_limit(order.is_finite() ? order.approximately() : 0);
  return of_any_value + (order.is_finite() ? std::abs(order.approximately()) / 2 : 0);
}

}  // namespace

std::optional<bool> holds(Relation relation, const ComplexBall& left, const ComplexBall& right) {
  if (!is_finite(left) || !is_finite(right)) return std::nullopt;
  if (relation == Relation::equal) {
    if (acb_eq(left.get(), right.get()) != 0) return true;
    return acb_ne(left.get(), right.get()) != 0 ? std::optional(false) : std::nullopt;
  }
  const Ball a = as_real_value(left).real();
  const Ball b = as_real_value(right).real();
  if (relation == Relation::less ? certainly_less(a, b) : certainly_at_most(a, b)) return true;
  if (relation == Relation::less ? certainly_at_most(b, a) : certainly_less(b, a)) return false;
  return std::nullopt;
}

Evaluator::Evaluator(const Program& program, Scope& scope)
    : program_(program), scope_(scope), values_(program.terms.size()) {}

Evaluator::Evaluator(Evaluator& outer, Variable unknown, const Ball& value)
    : program_(outer.program_),
      scope_(outer.scope_),
      outer_(&outer),
      unknown_(unknown),
      unknown_value_(value),
      values_(program_.terms.size()) {}

Evaluator::~Evaluator() = default;

void Evaluator::forget(VariableSet changed) {
  limits_.reset();
  for (TermId id = 0; id < values_.size(); ++id) {
    if ((program_[id].free & changed) != 0) values_[id].reset();
  }
}

const ComplexBall& Evaluator::value(TermId id) {
  const Term& term = program_[id];
  if (outer_ != nullptr && !term.depends_on(unknown_)) return outer_->value(id);
  if (term.op == Op::variable) {
    return term.variable == unknown_ ? unknown_value_ : scope_.variables.at(term.variable);
  }
  std::optional<ComplexBall>& known = values_[id];
  if (!known) {
    scope_.effort += 0.25;
    ComplexBall result = by_rule_or_limit(id);
    known = term.is_complex(scope_.complex_variables) ? std::move(result) : as_real_value(std::move(result));
  }
  return *known;
}

ComplexBall Evaluator::by_rule_or_limit(TermId id) {
  const Term& term = program_[id];
  if (outer_ != nullptr || !term.depends_on(variable_x) || !is_zero(scope_.variables[variable_x])) {
    return by_rule(term);
  }
  if (!limits_) limits_ = std::make_unique<LimitsAtZero>(program_, *this, scope_.complex_variables);
  const bool is_derivative = term.op == Op::derivative && term.variable == variable_x;
  if (is_derivative) {
    if (std::optional<ComplexBall> limit = limits_->limit(id)) return std::move(*limit);
  }
  ComplexBall plain = by_rule(term);
  return is_finite(plain) ? plain : limits_->limit(id).value_or(plain);
}

/// On a cut, the side is that to which the term moves when x leaves the real axis on its own side.
Place Evaluator::place(TermId id, double branch_point) {
  const ComplexBall& z = value(id);
  if (!z.is_real()) return {z, sign_of(z.imag()) < 0 ? -1 : 1};
  const ComplexBall& x = scope_.variables[variable_x];
  const bool follows_x = (program_[id].complex_if & scope_.complex_variables & only(variable_x)) != 0;
  if (!follows_x || !x.is_real() || outer_ != nullptr || !certainly_less(z.real(), branch_point)) return {z};
  if (program_[id].op == Op::variable) return {z, scope_.side};
  Scope beside{scope_.variables, scope_.complex_variables, scope_.side};
  const Ball size = is_zero(x) ? Ball(1) : abs(x.real().without_radius());
  beside.variables[variable_x] = {x.real(), ldexp(size, -WorkingPrecision::bits() / 4) * scope_.side};
  const Ball moved = Evaluator(program_, beside).value(id).imag();
  if (!moved.is_zero() && arb_contains_zero(moved.get()) != 0) return {indeterminate()};
  return {z, sign_of(moved) < 0 ? -1 : 1};
}

ComplexBall Evaluator::analytic(const Term& term) {
  scope_.effort += term.analytic >= Analytic::gamma || term.analytic == Analytic::erf ? 20 : 1;
  const bool has_cut = term.analytic == Analytic::log || term.analytic == Analytic::sqrt ||
                       term.analytic == Analytic::log1p || term.analytic == Analytic::lgamma;
  if (!has_cut) return analytic_value(term.analytic, term.in_argument, value(term.operands[0]));
  const Place at = place(term.operands[0], term.analytic == Analytic::log1p ? -1 : 0);
  ComplexBall result = analytic_value(term.analytic, 0, at.z);
  // Of a real number, lgamma is the logarithm of |Γ|, as in C.
  if (term.analytic == Analytic::lgamma && !term.is_complex(scope_.complex_variables)) return result.real();
  return at.z.is_real() && at.side < 0 ? conjugated(std::move(result)) : result;
}

ComplexBall Evaluator::cylinder(const Term& term, int in_argument, const Ball& order, const Place& at) {
  // K is even in its order, so these are exactly 0.
  if (term.kind == BesselKind::k && order.is_zero() && term.in_order % 2 == 1) {
    if (!is_finite(at.z) || arb_contains_zero(at.z.modulus().get()) != 0) return indeterminate();
    return 0;
  }
  const auto at_order = [&](const Ball& nu) {
    scope_.effort += effort_of_order(nu) * (1 + term.in_order) * (1 + term.in_order);
    std::optional<ComplexBall> quick =
        scope_.shortcut ? scope_.shortcut(term.kind, term.in_order, nu, at) : std::nullopt;
    return quick ? std::move(*quick) : cylinder_value(term.kind, term.in_order, nu, at);
  };
  if (in_argument == 0) return at_order(order);
  ComplexBall sum;
  for (const auto& [step, weight] : neighbours(term.kind, in_argument)) {
    sum = sum + at_order(shifted(order, step)) * weight;
  }
  return sum;
}

/// At a whole order all but k are real or imaginary on the imaginary axis (DLMF 10.49).
ComplexBall Evaluator::spherical(const Term& term) {
  const ComplexBall& result = value(term.operands[0]);
  if (term.operands[1] == no_term || term.kind == BesselKind::k || !is_finite(result)) return result;
  const Ball order = value(term.operands[1]).real();
  const ComplexBall& z = value(term.operands[2]);
  if (!z.is_imaginary() || is_zero(z) || !is_whole(order)) return result;
  const bool is_even = is_whole(ldexp(order, -1)) != (term.kind == BesselKind::y);
  return is_even ? ComplexBall(result.real()) : ComplexBall(0, result.imag());
}

ComplexBall Evaluator::root(const Term& term) {
  return enclose_root(
      [&](const Ball& t) { return Evaluator(*this, term.variable, t).value(term.operands[0]).real(); },
      value(term.operands[1]).real(), value(term.operands[2]).real());
}

ComplexBall Evaluator::zero(const Term& term) {
  const Ball order = value(term.operands[1]).real();
  const Ball index = value(term.operands[2]).real();
  const Ball y = term.operands[3] == no_term ? index : value(term.operands[3]).real();
  if (!is_known_index(index) || !order.is_finite() || !y.is_finite()) return indeterminate();
  scope_.effort += 8 * effort_of_order(order);
  try {
    besselcert::detail::require_defined(term.function, order.midpoint(), index.midpoint(), y.midpoint());
  } catch (const std::domain_error& error) {
    throw NoValue(error.what());
  }
  // The signs on either side of the zero need some bits, and an inexact order takes more.
  const int bits = WorkingPrecision::bits();
  const bool is_exact = arb_is_exact(order.get()) != 0 && arb_is_exact(y.get()) != 0;
  const WorkingPrecision precision(bits + 48);
  return definition(term.function)
      .enclosure({order, {index}, y, 0, is_exact ? bits : bits / 2, std::nullopt});
}

// NOLINTNEXTLINE(readability-function-size): one case for each operation
ComplexBall Evaluator::by_rule(const Term& term) {
  const TermId a = term.operands[0];
  const TermId b = term.operands[1];
  // Arb's rules for infinities are not those of limits.
  const auto if_finite = [&](auto rule) -> ComplexBall {
    const bool has_first = is_finite(value(a));
    const bool has_second = b == no_term || is_finite(value(b));
    return has_first && has_second ? ComplexBall(rule()) : indeterminate();
  };
  switch (term.op) {
    case Op::number:
      return Ball(term.number);
    case Op::pi:
      return Ball::pi();
    case Op::imaginary_unit:
      return {0, 1};
    case Op::variable:
      break;
    case Op::add:
      return if_finite([&] { return value(a) + value(b); });
    case Op::subtract:
      return if_finite([&] { return a == b ? ComplexBall() : value(a) - value(b); });
    case Op::multiply:
      return if_finite([&] { return value(a) * value(b); });
    case Op::divide:
      return if_finite(
          [&] { return acb_contains_zero(value(b).get()) != 0 ? indeterminate() : value(a) / value(b); });
    case Op::power: {
      const Place at = place(a);
      const bool is_below = at.z.is_real() && at.side < 0;
      return is_below ? conjugated(power_value(at.z, conjugated(value(b)))) : power_value(at.z, value(b));
    }
    case Op::negate:
      return -value(a);
    case Op::abs:
      return if_finite([&] { return value(a).modulus(); });
    case Op::re:
      return if_finite([&] { return value(a).real(); });
    case Op::im:
      return if_finite([&] { return value(a).imag(); });
    case Op::conj:
      return conjugated(value(a));
    case Op::analytic:
      return analytic(term);
    case Op::cylinder:
      return cylinder(term, term.in_argument, value(a).real(), place(b));
    case Op::struve:
      scope_.effort += 4 * effort_of_order(value(a).real());
      return struve_value(term.kind, term.in_order, value(a).real(), place(b));
    case Op::airy_zero:
      scope_.effort += 200;
      return is_known_index(value(a).real()) ? airy_zero_value(term.analytic, value(a).real())
                                             : indeterminate();
    case Op::real:
    case Op::widen:
      return value(a);
    case Op::spherical:
      return spherical(term);
    case Op::where: {
      const std::optional<bool> chosen = holds(term.relation, value(a), value(b));
      return chosen ? value(term.operands[*chosen ? 2 : 3]) : indeterminate();
    }
    case Op::derivative:
      return if_finite([&] { return value(b); });
    case Op::root:
      return root(term);
    case Op::zero:
      return zero(term);
  }
  throw std::logic_error("a term of the formula has no rule");
}

}  // namespace besselcert::reference::detail
