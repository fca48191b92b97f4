// The rules of differentiation. Every variable moves along the real axis, so re, im, conj and abs have
// derivatives too.
#include <cmath>
#include <stdexcept>

#include "formula/program.hpp"

namespace besselcert::reference::detail {

TermId ProgramBuilder::plus(TermId a, TermId b) {
  return a == no_term ? b : b == no_term ? a : make(Op::add, a, b);
}

TermId ProgramBuilder::times(TermId a, TermId b) {
  if (a == no_term || b == no_term) return no_term;
  const TermId one = number(1);
  return a == one ? b : b == one ? a : make(Op::multiply, a, b);
}

TermId ProgramBuilder::differentiate(TermId id, Variable variable) {
  const TermId written_out = or_zero(slope(id, variable));
  return make({.op = Op::derivative, .operands = {id, written_out, no_term, no_term}, .variable = variable});
}

TermId ProgramBuilder::slope(TermId id, Variable variable) {
  if (!terms_[id].depends_on(variable)) return no_term;
  if (const auto found = slopes_.find({id, variable}); found != slopes_.end()) return found->second;
  const TermId result = slope_by_rule(id, variable);
  return slopes_[{id, variable}] = result;
}

TermId ProgramBuilder::analytic_slope(TermId id) {
  using enum Analytic;
  const Term term = terms_[id];
  const TermId u = term.operands[0];
  const TermId one = number(1);
  const auto square = [&](TermId a) { return make(Op::power, a, number(2)); };
  switch (term.analytic) {
    case exp:
    case expm1:
      return apply(exp, u);
    case log:
      return over(one, u);
    case sqrt:
      return over(number(0.5), id);
    case sin:
      return apply(cos, u);
    case cos:
      return make(Op::negate, apply(sin, u));
    case tan:
      return over(one, square(apply(cos, u)));
    case sinh:
      return apply(cosh, u);
    case cosh:
      return apply(sinh, u);
    case tanh:
      return over(one, square(apply(cosh, u)));
    case erf: {
      const TermId factor = over(number(2), apply(sqrt, make({.op = Op::pi})));
      return times(factor, apply(exp, make(Op::negate, square(u))));
    }
    case atan:
      return over(one, plus(one, square(u)));
    case log1p:
      return over(one, plus(one, u));
    case gamma:
      return times(id, apply(polygamma, u));
    case lgamma:
      return apply(polygamma, u);
    case polygamma:
      return apply(polygamma, u, term.in_argument + 1);
    case ai:
      return apply(ai_prime, u);
    case ai_prime:
      return times(u, apply(ai, u));
    case bi:
      return apply(bi_prime, u);
    case bi_prime:
      return times(u, apply(bi, u));
  }
  throw std::logic_error("a function has no rule for its derivative");
}

/// Of a cylinder or Struve function.
TermId ProgramBuilder::argument_slope(TermId id) {
  Term term = terms_[id];
  const TermId order = term.operands[0];
  const auto at_order = [&](double step) {
    Term other = term;
    other.operands[0] = plus(order, number(step));
    return make(other);
  };
  if (term.op == Op::struve) {
    // DLMF 11.4.27 and 11.4.29, differentiated in the order.
    const TermId below = at_order(-1);
    TermId own = times(order, id);
    if (const int count = term.in_order--; count > 0) {
      const TermId fewer = make(term);
      own = plus(own, times(number(count), fewer));
    }
    return make(Op::subtract, below, over(own, term.operands[1]));
  }
  if (!writes_out_neighbours_) {
    ++term.in_argument;
    return make(term);
  }
  TermId sum = no_term;
  for (const auto& [step, weight] : neighbours(term.kind, 1)) {
    const TermId neighbour = at_order(step);
    sum = plus(sum, times(number(weight), neighbour));
  }
  return sum;
}

/// By the implicit function theorem.
TermId ProgramBuilder::root_slope(TermId id, Variable variable) {
  const Term term = terms_[id];
  if (term.op == Op::zero && terms_[term.operands[2]].depends_on(variable)) {
    throw std::invalid_argument("a zero has no derivative in its index");
  }
  const TermId along = or_zero(slope(term.operands[0], term.variable));
  const TermId across = or_zero(slope(term.operands[0], variable));
  return substitute(make(Op::negate, over(across, along)), term.variable, id);
}

// NOLINTNEXTLINE(readability-function-size): one case for each operation
TermId ProgramBuilder::slope_by_rule(TermId id, Variable variable) {
  Term term = terms_[id];
  const TermId a = term.operands[0];
  const TermId b = term.operands[1];
  const auto d = [&](TermId operand) { return slope(operand, variable); };
  switch (term.op) {
    case Op::number:
    case Op::pi:
    case Op::imaginary_unit:
      return no_term;
    case Op::variable:
      return number(1);
    case Op::add:
      return plus(d(a), d(b));
    case Op::subtract:
      return plus(d(a), linear(Op::negate, d(b)));
    case Op::multiply:
      return plus(times(d(a), b), times(a, d(b)));
    case Op::divide:
      return over(plus(d(a), linear(Op::negate, times(id, d(b)))), b);
    case Op::power: {
      const Input exponent = terms_[b].number;
      const bool is_counted = terms_[b].op == Op::number && exponent.is_double() &&
                              std::abs(exponent.nearest()) < 1e9 && std::fmod(exponent.nearest(), 1) == 0;
      if (is_counted && exponent.sign() == 0) return no_term;
      const TermId lower = is_counted ? number(exponent.nearest() - 1) : make(Op::subtract, b, number(1));
      const TermId in_base = times(times(b, make(Op::power, a, lower)), d(a));
      return plus(in_base, times(times(id, apply(Analytic::log, a)), d(b)));
    }
    case Op::negate:
    case Op::re:
    case Op::im:
    case Op::conj:
    case Op::real:
    case Op::widen:
    case Op::spherical:
      return linear(term.op, d(a));
    case Op::abs:
      // |im x| is 0 all along the real axis, where the quotient would be 0/0.
      if (terms_[a].op == Op::im && terms_[terms_[a].operands[0]].op == Op::variable) return no_term;
      return over(linear(Op::re, times(make(Op::conj, a), d(a))), id);
    case Op::analytic:
      return times(analytic_slope(id), d(a));
    case Op::cylinder:
    case Op::struve: {
      const TermId in_argument = d(b) == no_term ? no_term : times(argument_slope(id), d(b));
      ++term.in_order;
      return plus(in_argument, times(make(term), d(a)));
    }
    case Op::airy_zero:
      throw std::invalid_argument("a zero has no derivative in its index");
    case Op::where: {
      // The value at a single point says nothing of the slope there.
      const bool is_single_point = term.relation == Relation::equal && (d(a) != no_term || d(b) != no_term);
      const TermId if_true =
          is_single_point ? make(Op::divide, number(0), number(0)) : or_zero(d(term.operands[2]));
      return where(term.relation, {a, b, if_true, or_zero(d(term.operands[3]))});
    }
    case Op::derivative:
      term.operands = {or_zero(d(a)), or_zero(d(b)), no_term, no_term};
      return make(term);
    case Op::root:
    case Op::zero:
      return root_slope(id, variable);
  }
  throw std::logic_error("an operation has no rule for its derivative");
}

}  // namespace besselcert::reference::detail
