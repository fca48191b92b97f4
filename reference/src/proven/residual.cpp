#include "residual.hpp"

#include <besselcert/parallel.hpp>

namespace besselcert::reference::detail {
namespace {

/// With x = r/h, r²·(Lv − f) = x·(x·v′)′ − (n² + κ²h²x²)·v − h²x²·f in t, and its mass is the integral of
/// that over r.
Ball residual_mass(const Equation& equation, const SourceModel& block, const Legendre<Ball>& v) {
  const Ball h = block.half_width();
  const Ball offset = block.centre() / h;
  Legendre<Ball> inner;
  add_multiple(inner, -(equation.kappa * equation.kappa * h * h), v);
  add_multiple(inner, -(h * h), block.polynomial);
  Legendre<Ball> outer = derivative_of(times_linear(offset, derivative_of(v)));
  add_multiple<Ball>(outer, 1, times_linear(offset, inner));
  Legendre<Ball> residual = times_linear(offset, outer);
  add_multiple(residual, -(equation.order * equation.order), v);
  return size_of(sum_of_sizes(residual) * log(block.high / block.low));
}

/// The same polynomial in powers of t, which Arb sums far faster. Radii grow by up to 1.3 bits a term.
/// By DLMF 18.5.10, tʲ has the factor (2j − 1)!!/j! in Pⱼ, and in Pₖ₊₂ −(k + j + 1)/(k − j + 2) of that in
/// Pₖ.
Series in_powers(const Legendre<Ball>& p) {
  const slong bits = WorkingPrecision::bits();
  Series powers;
  Ball leading = 1;
  for (ulong j = 0; j < p.size(); ++j) {
    ulong k = p.size() - 1 - (p.size() - 1 - j) % 2;
    Ball sum = p[k];
    while (k > j) {
      k -= 2;
      arb_mul_ui(sum.get(), sum.get(), k + j + 1, bits);
      arb_div_ui(sum.get(), sum.get(), k - j + 2, bits);
      arb_sub(sum.get(), p[k].get(), sum.get(), bits);
    }
    powers.set(static_cast<long>(j), leading * sum);
    leading = leading * static_cast<double>(2 * j + 1) / static_cast<double>(j + 1);
  }
  return powers;
}

/// ∫ s^(power − 1)·|f| ds over the core.
Ball core_moment(const AxisBound& f, const Ball& reach, double power) {
  if (f.size.is_zero()) return 0;
  const Ball exponent = f.exponent + power;
  return certainly_less(0, exponent) ? size_of(f.size * pow(reach, exponent) / exponent)
                                     : size_of(Ball(1) / 0);
}

}  // namespace

Ball core_mass(const AxisBound& f, const Ball& reach) { return core_moment(f, reach, 2); }

OpenEnclosure::OpenEnclosure(const Equation& equation, std::span<const SourceModel> blocks,
                             const OpenEnds& ends, const std::optional<AxisBound>& core,
                             const Approximation& approximation)
    : equation_(&equation),
      regular_at_start_(ends.regular_at_start),
      pieces_(blocks.size()),
      residuals_(blocks.size()) {
  besselcert::detail::parallel_for(blocks.size(), [&](std::size_t b) {
    Legendre<Ball> form{Ball(approximation.edge_values[b]), Ball(approximation.edge_values[b + 1])};
    for (const BigFloat& bubble : approximation.bubbles[b]) form.emplace_back(bubble);
    const Legendre<Ball> v = from_ends_and_bubbles(std::move(form));
    pieces_[b] = {blocks[b].low, blocks[b].high, in_powers(v)};
    residuals_[b] = residual_mass(equation, blocks[b], v);
  });

  const Ball& start = blocks.front().low;
  Ball slope_before =
      Ball(approximation.edge_values.front()) * ends.regular_at_start.slope / ends.regular_at_start.value;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const Ball jump = blocks[b].low * (pieces_[b].at(-1).slope - slope_before);
    slope_before = pieces_[b].at(1).slope;
    const Ball mass = size_of(abs(jump) + residuals_[b] + blocks[b].missed);
    mass_ = mass_ + mass;
    mass_over_radius_ = mass_over_radius_ + mass / blocks[b].low;
    error_ = error_ + mass * equation.green_bound(blocks[b].low);
  }
  // What v misses of the open condition at the far end adds a multiple of I to the error.
  const ValueAndSlope last{Ball(approximation.edge_values.back()), slope_before};
  const Ball defect = abs(wronskian(blocks.back().high, last, ends.decaying_at_end));
  error_ = error_ + defect * ends.regular_at_end.value;
  mass_ = mass_ + defect * ends.regular_at_end.slope * blocks.back().high;
  mass_over_radius_ = mass_over_radius_ + defect * ends.regular_at_end.slope;
  if (core && !core->size.is_zero()) {
    // The logarithm in green_bound() averages to 1/(a + 2) more than its value at the core's edge.
    const Ball mass = core_mass(*core, start);
    error_ = error_ + mass * (equation.green_bound(start) + 1 / (core->exponent + 2));
    mass_ = mass_ + mass;
    mass_over_radius_ = mass_over_radius_ + core_moment(*core, start, 1);
  }
  error_ = size_of(error_);
}

ValueAndSlope OpenEnclosure::Piece::at(const Ball& t) const {
  ValueAndSlope y;
  arb_poly_evaluate2_rectangular(y.value.get(), y.slope.get(), powers.get(), t.get(),
                                 WorkingPrecision::bits());
  y.slope = ldexp(y.slope, 1) / (high - low);
  return y;
}

ValueAndSlope OpenEnclosure::approximation_at(const Ball& r) const {
  std::optional<ValueAndSlope> found;
  const auto include = [&](const ValueAndSlope& y) {
    found = found ? ValueAndSlope{hull(found->value, y.value), hull(found->slope, y.slope)} : y;
  };
  if (equation_->reaches_axis() && !certainly_at_most(pieces_.front().low, r)) {
    const Ball scale = pieces_.front().at(-1).value / regular_at_start_.value;
    const ValueAndSlope regular = equation_->regular(r);
    include({scale * regular.value, scale * regular.slope});
  }
  // An r that is not exact may straddle an edge.
  for (auto piece =
           std::ranges::partition_point(pieces_, [&](const Piece& p) { return certainly_less(p.high, r); });
       piece != pieces_.end() && !certainly_less(r, piece->low); ++piece) {
    const Ball t = (2 * r - piece->low - piece->high) / (piece->high - piece->low);
    include(piece->at(t));
  }
  return found.value_or(ValueAndSlope{Ball(1) / 0, Ball(1) / 0});
}

ValueAndSlope OpenEnclosure::operator()(const Ball& r) const {
  const ValueAndSlope v = approximation_at(r);
  const Ball anywhere = size_of(equation_->is_steep_at_axis() ? Ball(1) / 0 : mass_over_radius_);
  if (r.is_zero()) {
    const bool is_first_order = (equation_->order - 1).is_zero();
    return {equation_->order.is_zero() ? v.value.widened(error_) : Ball(0),
            is_first_order || !anywhere.is_finite() ? v.slope.widened(anywhere) : Ball(0)};
  }
  const Ball here = size_of(mass_ / r);
  return {v.value.widened(error_), v.slope.widened(smaller(here, anywhere))};
}

}  // namespace besselcert::reference::detail
