#include "expression.hpp"

#include "complex_parts.hpp"
#include "tail.hpp"

namespace besselcert::reference::detail {
namespace {

std::optional<Unary> as_unary(Analytic function) {
  static const std::map<Analytic, Unary> same{{Analytic::exp, Unary::exp},   {Analytic::log, Unary::log},
                                              {Analytic::sqrt, Unary::sqrt}, {Analytic::sin, Unary::sin},
                                              {Analytic::cos, Unary::cos},   {Analytic::tan, Unary::tan},
                                              {Analytic::sinh, Unary::sinh}, {Analytic::cosh, Unary::cosh},
                                              {Analytic::tanh, Unary::tanh}, {Analytic::erf, Unary::erf}};
  const auto found = same.find(function);
  return found == same.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

/// One evaluation of the terms that depend on r. A real term uses the algebra's own rules.
template <typename Algebra>
class Expression::Walk {
 public:
  using Value = Parts<typename Algebra::Value>;

  Walk(const Expression& expression, Algebra& algebra)
      : of_(expression), program_(expression.formula_.program()), algebra_(algebra), parts_{algebra} {}

  Value value(TermId id) {
    if (!program_[id].depends_on(variable_x)) {
      const ComplexBall& constant = of_.constants_[id];
      return is_complex(id) ? parts_.constant(constant) : Value{algebra_.constant(constant.real())};
    }
    if (of_.uses_[id] < 2 || program_[id].op == Op::variable) return by_rule(id);
    auto found = shared_.find(id);
    if (found == shared_.end()) found = shared_.emplace(id, by_rule(id)).first;
    return found->second;
  }

 private:
  [[nodiscard]] bool is_complex(TermId id) const { return program_[id].is_complex(of_.complex_variables_); }
  auto real(TermId id) { return parts_.or_zero(value(id).real); }

  Value power(TermId base, TermId exponent) {
    const ComplexBall& constant = of_.constants_[exponent];
    if (program_[exponent].depends_on(variable_x) || (is_complex(exponent) && !constant.is_real())) {
      return parts_.exp(parts_.multiply(value(exponent), analytic(Analytic::log, 0, base)));
    }
    if (is_complex(base)) return parts_.power(value(base), constant.real());
    return {algebra_.power(real(base), constant.real())};
  }

  Value analytic(Analytic function, int in_argument, TermId argument) {
    if (!is_complex(argument)) {
      if (const std::optional<Unary> same = as_unary(function)) {
        return {algebra_.unary(*same, real(argument))};
      }
      if constexpr (std::same_as<Algebra, TailAlgebra>) {
        if (function == Analytic::expm1) return {algebra_.expm1(real(argument))};
        if (function == Analytic::atan) return {algebra_.atan(real(argument))};
      }
      if (function == Analytic::log1p) {
        return {algebra_.unary(Unary::log, algebra_.add(real(argument), algebra_.constant(1)))};
      }
    }
    if (function == Analytic::exp) return parts_.exp(value(argument));
    if (function == Analytic::sqrt) return parts_.power(value(argument), 0.5);
    Value result = parts_.through(value(argument), [=](const ComplexBall& z, long terms) {
      return analytic_taylor(function, in_argument, z, terms);
    });
    if (!is_complex(argument)) result.imag.reset();
    return result;
  }

  Value choice(const Term& term) {
    const auto [left, right, if_true, if_false] = term.operands;
    if (!program_[left].depends_on(variable_x)) {
      const std::optional<bool> chosen = holds(term.relation, of_.constants_[left], of_.constants_[right]);
      return chosen ? value(*chosen ? if_true : if_false) : parts_.constant(indeterminate());
    }
    const Branch branch = algebra_.branch(of_.constants_[right].real(), term.relation == Relation::at_most);
    if (branch == Branch::either) return parts_.either(value(if_true), value(if_false));
    return value(branch == Branch::below ? if_true : if_false);
  }

  Value by_rule(TermId id) {
    const Term& term = program_[id];
    const TermId a = term.operands[0];
    const TermId b = term.operands[1];
    switch (term.op) {
      case Op::variable:
        return {algebra_.variable()};
      case Op::add:
        return parts_.add(value(a), value(b));
      case Op::subtract:
        return parts_.add(value(a), parts_.negate(value(b)));
      case Op::multiply:
        return parts_.multiply(value(a), value(b));
      case Op::divide:
        return parts_.divide(value(a), value(b));
      case Op::power:
        return power(a, b);
      case Op::negate:
        return parts_.negate(value(a));
      case Op::abs:
        return {parts_.modulus(value(a))};
      case Op::re:
        return {parts_.part(value(a), Part::real)};
      case Op::im:
        return {parts_.part(value(a), Part::imag)};
      case Op::conj:
        return parts_.conjugate(value(a));
      case Op::real:
        return is_complex(a) ? parts_.constant(indeterminate()) : value(a);
      case Op::analytic:
        return analytic(term.analytic, term.in_argument, a);
      case Op::cylinder:
        if (is_complex(b)) return parts_.cylinder(term.kind, of_.constants_[a].real(), value(b));
        return parts_.cylinder_of_real(term.kind, of_.constants_[a].real(), real(b));
      case Op::where:
        return choice(term);
      case Op::derivative:
        return value(b);
      case Op::number:
      case Op::pi:
      case Op::imaginary_unit:
      case Op::struve:
      case Op::airy_zero:
      case Op::widen:
      case Op::spherical:
      case Op::root:
      case Op::zero:
        break;  // the parser lets none of these depend on r
    }
    throw std::logic_error("a term of the source has no rule");
  }

  const Expression& of_;
  const Program& program_;
  Algebra& algebra_;
  PartsAlgebra<Algebra> parts_;
  std::map<TermId, Value> shared_;
};

template <typename Algebra>
typename Algebra::Value Expression::evaluate(Algebra& algebra) const {
  return PartsAlgebra<Algebra>{algebra}.part(Walk<Algebra>(*this, algebra).value(formula_.program().whole()),
                                             part_);
}

Scope source_scope(const FormulaParameters<Ball>& parameters, const Ball& kappa_imag) {
  Scope scope{.complex_variables = kappa_imag.is_zero() ? 0 : only(variable_kappa)};
  scope.variables[variable_n] = parameters.order;
  scope.variables[variable_kappa] = {parameters.kappa, kappa_imag};
  scope.variables[variable_radius] = parameters.radius;
  return scope;
}

Expression::Expression(const Formula& formula, const FormulaParameters<Ball>& parameters)
    : Expression(formula, parameters, 0, Part::real) {
  if (formula.can_be_complex()) {
    throw std::invalid_argument(
        "the formula is complex, and only a real one will do here; take its re or im");
  }
}

Expression::Expression(const Formula& formula, const FormulaParameters<Ball>& parameters,
                       const Ball& kappa_imag, Part part)
    : formula_(formula),
      part_(part),
      complex_variables_(kappa_imag.is_zero() ? 0 : only(variable_kappa)),
      constants_(formula.program().terms.size()),
      uses_(constants_.size()) {
  const Program& program = formula.program();
  uses_.back() = 1;
  for (const Term& term : program.terms) {
    for (const TermId operand : term.operands) {
      if (operand != no_term && term.depends_on(variable_x)) ++uses_[operand];
    }
  }
  Scope scope = source_scope(parameters, kappa_imag);
  Evaluator evaluator(program, scope);
  for (TermId id = 0; id < constants_.size(); ++id) {
    if (uses_[id] == 0 || program[id].depends_on(variable_x)) continue;
    try {
      constants_[id] = evaluator.value(id);
    } catch (const NoValue&) {
      constants_[id] = indeterminate();
    }
  }
  for (const Term& term : program.terms) {
    if (term.op != Op::where || !program[term.operands[0]].depends_on(variable_x)) continue;
    const ComplexBall& threshold = constants_[term.operands[1]];
    if (!threshold.is_real() || !threshold.real().is_finite()) {
      throw std::invalid_argument("the C in r < C has no finite, real value");
    }
  }
}

Expansion Expression::expand(const Ball& centre, const Ball& scale, long terms,
                             const Segment& segment) const {
  SeriesAlgebra algebra{terms, {centre, terms > 1 ? scale : Ball(0)}, segment};
  Series series = evaluate(algebra);
  return {std::move(series), algebra.smooth};
}

Ball Expression::range(const Segment& segment) const {
  IntervalAlgebra algebra{segment};
  return evaluate(algebra).ball();
}

AxisForm Expression::near_axis(const Ball& reach) const {
  AxisAlgebra algebra{reach};
  return evaluate(algebra);
}

AxisBound Expression::bound_near_axis(const Ball& reach) const {
  const AxisForm form = near_axis(reach).reduced();
  if (form.exponent.is_finite() && form.nearby[0].is_finite()) {
    const Ball exponent = lower_end(form.exponent);
    return {exponent, upper_end(abs(form.nearby[0]) * pow(reach + 1, upper_end(form.exponent) - exponent))};
  }
  return {0, upper_end(abs(range({0, reach})))};
}

TailBound Expression::bound_tail(const Ball& edge, const Ball& opening) const {
  TailAlgebra algebra(edge, opening);
  return algebra.bound(evaluate(algebra));
}

std::vector<Ball> Expression::thresholds() const {
  const Program& program = formula_.program();
  std::vector<Ball> found;
  for (const Term& term : program.terms) {
    if (term.op == Op::where && program[term.operands[0]].depends_on(variable_x)) {
      found.push_back(constants_[term.operands[1]].real());
    }
  }
  return found;
}

}  // namespace besselcert::reference::detail
