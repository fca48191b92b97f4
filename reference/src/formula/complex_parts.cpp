#include "complex_parts.hpp"

#include "expressions/complex_series.hpp"

namespace besselcert::reference::detail {
namespace {

Parts<Series> composed_series(const Series& real, const Series& imag, long terms, const TaylorRule& rule) {
  const ComplexBall centre(real[0], imag[0]);
  const std::vector<ComplexBall> c =
      is_finite(centre) ? rule(centre, terms) : std::vector(static_cast<std::size_t>(terms), indeterminate());
  if (!is_finite(c.front())) {
    const Series undefined = SeriesAlgebra{.terms = terms}.undefined();
    return {undefined, undefined};
  }
  ComplexSeries inner;
  acb_poly_set2_arb_poly(inner.get(), real.get(), imag.get());
  inner.set(0, 0);
  const ComplexSeries both =
      ComplexSeries::from(acb_poly_compose_series, ComplexSeries(c).get(), inner.get(), terms);
  Series real_part;
  Series imag_part;
  for (long k = 0; k < terms; ++k) {
    real_part.set(k, both[k].real());
    imag_part.set(k, both[k].imag());
  }
  return {std::move(real_part), std::move(imag_part)};
}

}  // namespace

Parts<Series> composed(const SeriesAlgebra& algebra, const Series& real, const Series& imag,
                       const TaylorRule& rule) {
  return composed_series(real, imag, algebra.terms, rule);
}

Parts<Interval> composed(const IntervalAlgebra& /*algebra*/, const Interval& real, const Interval& imag,
                         const TaylorRule& rule) {
  const Parts<Series> value = composed_series({real.ball()}, {imag.ball()}, 1, rule);
  return {Interval::around(value.real.value()[0]), Interval::around(value.imag.value()[0])};
}

Parts<AxisForm> composed(const AxisAlgebra& algebra, const AxisForm& real, const AxisForm& imag,
                         const TaylorRule& rule) {
  const AxisForm a = algebra.plain(real);
  const AxisForm b = algebra.plain(imag);
  const long terms = std::min(a.terms, b.terms);
  const Parts<Series> at_axis = composed_series(a.at_axis, b.at_axis, terms, rule);
  const Parts<Series> nearby = composed_series(a.nearby, b.nearby, terms, rule);
  return {AxisForm{0, at_axis.real.value(), nearby.real.value(), terms},
          AxisForm{0, at_axis.imag.value(), nearby.imag.value(), terms}};
}

Ball take_out_power_of_r(Parts<AxisForm>& z) {
  std::optional<Ball> least;
  for (std::optional<AxisForm>* part : {&z.real, &z.imag}) {
    if (!*part) continue;
    *part = (*part)->reduced();
    if (!least || certainly_less((*part)->exponent, *least)) least = (*part)->exponent;
  }
  for (std::optional<AxisForm>* part : {&z.real, &z.imag}) {
    if (*part) (*part)->exponent = (*part)->exponent - least.value();
  }
  return least.value_or(0);
}

}  // namespace besselcert::reference::detail
