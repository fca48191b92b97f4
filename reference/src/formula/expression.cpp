#include "expression.hpp"

#include "interval.hpp"

namespace besselcert::reference::detail {

Expression::Expression(const Formula& formula, const FormulaParameters<Ball>& parameters)
    : nodes_(formula.nodes().begin(), formula.nodes().end()) {
  SeriesAlgebra balls;
  constants_ = constants_of(
      formula, parameters, Ball::pi(), balls, [](const Input& x) { return Ball(x); },
      [](const Series& x) { return x[0]; });
  for (const Ball& threshold : thresholds()) {
    if (!threshold.is_finite()) throw std::invalid_argument("the C in r < C has no finite, real value");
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

std::vector<Ball> Expression::thresholds() const {
  std::vector<Ball> found;
  for (const Formula::Node& node : nodes_) {
    if (is_where(node.operation)) found.push_back(constants_[node.operands[0]]);
  }
  return found;
}

}  // namespace besselcert::reference::detail
