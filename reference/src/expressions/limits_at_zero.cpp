#include "expressions/limits_at_zero.hpp"

#include "expressions/complex_series.hpp"

namespace besselcert::reference::detail {
namespace {

/// ε^(−pole) times a power series in ε, which is a change of the order.
struct OrderWeight {
  ComplexSeries series;
  int pole = 0;
};

/// The m-th derivative in ν of weight·Σ sign^k·half^(μ + 2k + 2·offset)/(Γ(k + 1 + offset)·Γ(μ + k + 1 +
/// offset)), where μ = direction·ν. That is J or I, and with an offset of ½ Struve's H or L.
struct AscendingSeries {
  const OriginSeries& half;
  const Ball& order;
  int m;
  double sign;
  double offset;

  [[nodiscard]] OriginSeries sum(double direction, const OrderWeight& weight) const {
    const int last = m + weight.pole;
    const Ball mu = direction > 0 ? order : negated(order);
    const OriginSeries logarithm = last > 0 ? half.log() * ComplexBall(direction) : OriginSeries();
    const OriginSeries square = half * half * ComplexBall(sign);
    OriginSeries total = OriginSeries::remainder(0);
    for (int k = OriginSeries::depth; k-- > 0;) {
      const ComplexSeries parameter = ComplexSeries::line(shifted(mu, k + 1 + offset), direction);
      const ComplexSeries inverse = ComplexSeries::from(acb_poly_rgamma_series, parameter.get(), last + 1);
      const ComplexSeries product =
          ComplexSeries::from(acb_poly_mullow, inverse.get(), weight.series.get(), last + 1);
      OriginSeries term;
      for (int j = last; j >= 0; --j) {
        term = term * logarithm + ComplexBall(product[last - j].real() / factorial(j));
      }
      total = total * square + term * ComplexBall(Ball::from(arb_rgamma, Ball(k + 1 + offset).get()));
    }
    return total * half.power(shifted(mu, 2 * offset)) * ComplexBall(factorial(m));
  }
};

OrderWeight unit_weight() { return {ComplexSeries::line(1, 0)}; }

/// DLMF 10.2.3 and 10.27.4. At a whole order the poles in ε cancel, and are left out.
OriginSeries cylinder_at_origin(BesselKind kind, int m, const Ball& order, const OriginSeries& half) {
  const bool is_modified = kind == BesselKind::i || kind == BesselKind::k;
  const AscendingSeries series{half, order, m, is_modified ? 1.0 : -1.0, 0};
  if (kind == BesselKind::h1 || kind == BesselKind::h2) {
    return cylinder_at_origin(BesselKind::j, m, order, half) +
           cylinder_at_origin(BesselKind::y, m, order, half) *
               ComplexBall(0, kind == BesselKind::h1 ? 1 : -1);
  }
  if (kind == BesselKind::j || kind == BesselKind::i) {
    if (m > 0 || !is_whole(order) || sign_of(order) >= 0) return series.sum(1, unit_weight());
    const bool changes_sign = !is_modified && !is_whole(ldexp(order, -1));
    return cylinder_at_origin(kind, 0, abs(order), half) * ComplexBall(changes_sign ? -1 : 1);
  }
  const int pole = is_whole(order) ? 1 : 0;
  const long terms = m + pole + 1;
  ComplexSeries sine;
  ComplexSeries cosine;
  acb_poly_sin_cos_pi_series(sine.get(), cosine.get(), ComplexSeries::line(order).get(), terms + 1,
                             WorkingPrecision::bits());
  acb_poly_shift_right(sine.get(), sine.get(), pole);
  const OrderWeight cosecant{ComplexSeries::from(acb_poly_inv_series, sine.get(), terms), pole};
  const OriginSeries mirrored = series.sum(-1, cosecant);
  if (is_modified) {
    return (mirrored + series.sum(1, cosecant) * ComplexBall(-1)) * ComplexBall(ldexp(Ball::pi(), -1));
  }
  const OrderWeight cotangent{ComplexSeries::from(acb_poly_div_series, cosine.get(), sine.get(), terms),
                              pole};
  return series.sum(1, cotangent) + mirrored * ComplexBall(-1);
}

OriginSeries real_part_of(const OriginSeries& z) {
  return z.with_each([](const ComplexBall& c) { return ComplexBall(c.real()); });
}

/// A finite limit that is on no cut, where the side would depend on the later terms.
ComplexBall centre_of(const OriginSeries& z, bool may_be_on_cut) {
  ComplexBall centre = z.limit();
  const bool touches_cut = arb_contains_zero(centre.imag().get()) != 0 && !certainly_less(0, centre.real());
  if (!is_finite(centre) || (may_be_on_cut && touches_cut)) throw NoOriginSeries{};
  return centre;
}

}  // namespace

std::optional<ComplexBall> LimitsAtZero::limit(TermId id) {
  try {
    return series(id).limit(!program_[id].is_complex(complex_variables_));
  } catch (const NoOriginSeries&) {
    return std::nullopt;
  }
}

const OriginSeries& LimitsAtZero::series(TermId id) {
  const auto [place, is_new] = known_.try_emplace(id);
  std::optional<OriginSeries>& known = place->second;
  if (is_new) known = program_[id].depends_on(variable_x) ? by_rule(program_[id]) : evaluator_.value(id);
  if (!known) throw NoOriginSeries{};
  return *known;
}

OriginSeries LimitsAtZero::analytic(Analytic function, int in_argument, const OriginSeries& z) {
  if (function == Analytic::sqrt) return z.power(0.5);
  if (function == Analytic::log) return z.log();
  if (function == Analytic::log1p) return (z + ComplexBall(1)).log();
  const bool has_pole_at_zero = function == Analytic::gamma || function == Analytic::lgamma;
  if (has_pole_at_zero && certainly_less(0, z.least_power())) {
    const OriginSeries next = analytic(function, 0, z + ComplexBall(1));
    return function == Analytic::gamma ? next * z.power(-1) : next + z.log() * ComplexBall(-1);
  }
  const ComplexBall centre = centre_of(z, function == Analytic::lgamma);
  if (function == Analytic::atan && !certainly_less(abs(centre.imag()), 1)) throw NoOriginSeries{};
  return z.composed(analytic_taylor(function, in_argument, centre, OriginSeries::depth));
}

OriginSeries LimitsAtZero::bessel(const Term& term) {
  if (program_[term.operands[0]].depends_on(variable_x)) throw NoOriginSeries{};
  const Ball order = evaluator_.value(term.operands[0]).real();
  const OriginSeries& z = series(term.operands[1]);
  if (!order.is_finite()) throw NoOriginSeries{};
  if (!certainly_less(0, z.least_power())) {
    if (term.op == Op::struve) throw NoOriginSeries{};
    const ComplexBall centre = centre_of(z, true);
    std::vector<ComplexBall> c;
    c.reserve(OriginSeries::depth);
    for (int k = 0; k < OriginSeries::depth; ++k) {
      c.push_back(evaluator_.cylinder(term, term.in_argument + k, order,
                                      {centre, sign_of(centre.imag()) < 0 ? -1 : 1}) /
                  factorial(k));
    }
    return z.composed(c);
  }
  const OriginSeries half = z * ComplexBall(0.5);
  if (term.op == Op::struve) {
    return AscendingSeries{half, order, term.in_order, term.kind == BesselKind::j ? -1.0 : 1.0, 0.5}.sum(
        1, unit_weight());
  }
  OriginSeries sum;
  if (term.kind == BesselKind::k && order.is_zero() && term.in_order % 2 == 1) return sum;
  for (const auto& [step, weight] : neighbours(term.kind, term.in_argument)) {
    sum =
        sum + cylinder_at_origin(term.kind, term.in_order, shifted(order, step), half) * ComplexBall(weight);
  }
  return sum;
}

// NOLINTNEXTLINE(readability-function-size): one case for each operation
OriginSeries LimitsAtZero::by_rule(const Term& term) {
  const TermId a = term.operands[0];
  const TermId b = term.operands[1];
  const auto difference = [&] { return series(a) + series(b) * ComplexBall(-1); };
  switch (term.op) {
    case Op::variable:
      return OriginSeries::x();
    case Op::add:
      return series(a) + series(b);
    case Op::subtract:
      return difference();
    case Op::multiply:
      return series(a) * series(b);
    case Op::divide:
      return series(a) * series(b).power(-1);
    case Op::power:
      if (!program_[b].depends_on(variable_x) && evaluator_.value(b).is_real()) {
        return series(a).power(evaluator_.value(b).real());
      }
      return analytic(Analytic::exp, 0, series(b) * series(a).log());
    case Op::negate:
      return series(a) * ComplexBall(-1);
    case Op::abs:
      if (!program_[a].is_complex(complex_variables_)) return series(a) * ComplexBall(series(a).sign());
      return real_part_of(series(a) * series(a).with_each([](const ComplexBall& c) { return conjugated(c); }))
          .power(0.5);
    case Op::re:
      return real_part_of(series(a));
    case Op::im:
      return real_part_of(series(a) * ComplexBall(0, -1));
    case Op::conj:
      return series(a).with_each([](const ComplexBall& c) { return conjugated(c); });
    case Op::analytic:
      return analytic(term.analytic, term.in_argument, series(a));
    case Op::cylinder:
    case Op::struve:
      return bessel(term);
    case Op::real:
    case Op::widen:
    case Op::spherical:
      return series(a);
    case Op::where: {
      const int side = difference().sign();
      const bool chosen =
          side == 0 ? term.relation != Relation::less : side < 0 && term.relation != Relation::equal;
      return series(term.operands[chosen ? 2 : 3]);
    }
    case Op::derivative:
      return term.variable == variable_x ? series(a).derivative() : series(b);
    case Op::number:
    case Op::pi:
    case Op::imaginary_unit:
    case Op::airy_zero:
    case Op::root:
    case Op::zero:
      break;
  }
  throw NoOriginSeries{};
}

}  // namespace besselcert::reference::detail
