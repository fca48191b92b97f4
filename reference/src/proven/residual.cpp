#include "residual.hpp"

#include <besselcert/parallel.hpp>

namespace besselcert::reference::detail {
namespace {

/// With x = r/h, r²·(Lv − f) = x·(x·v′)′ + (a − 1)·x·v′ − n(n + a − 1)·v − h²x²·(κ²v + f) in t, and its mass
/// is the integral of that over r. This is for one part, real or imaginary, and `rest` is that of κ²v + f.
Ball residual_mass(const Equation& equation, const SourceModel& block, const Legendre<Ball>& v,
                   const Legendre<Ball>& rest) {
  const Ball h = block.half_width();
  const Ball offset = block.centre() / h;
  const Legendre<Ball> slope = derivative_of(v);
  Legendre<Ball> outer = derivative_of(times_linear(offset, slope));
  if (equation.geometry == Geometry::spherical) add_multiple<Ball>(outer, 1, slope);
  add_multiple(outer, -(h * h), times_linear(offset, rest));
  Legendre<Ball> residual = times_linear(offset, outer);
  add_multiple(residual, -equation.order_term(), v);
  return size_of(sum_of_sizes(residual) * log(block.high / block.low));
}

/// `imag` is empty only if the whole problem is real.
Ball complex_residual_mass(const Equation& equation, const SourceModel& block, const Legendre<Ball>& real,
                           const Legendre<Ball>& imag) {
  const BallParts square = equation.kappa_square();
  Legendre<Ball> rest = block.polynomial;
  add_multiple(rest, square.real, real);
  if (imag.empty()) return residual_mass(equation, block, real, rest);
  Legendre<Ball> rest_imag = block.imag;
  add_multiple(rest_imag, square.real, imag);
  if (square.imag) {
    add_multiple(rest, -*square.imag, imag);
    add_multiple(rest_imag, *square.imag, real);
  }
  return size_of(residual_mass(equation, block, real, rest) +
                 residual_mass(equation, block, imag, rest_imag));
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
      is_complex_(equation.has_complex_kappa() || !blocks.front().imag.empty() || ends.added.regular.imag ||
                  ends.added.decaying.imag),
      regular_at_start_(ends.regular_at_start),
      pieces_(blocks.size()),
      residuals_(blocks.size()) {
  besselcert::detail::parallel_for(blocks.size(), [&](std::size_t b) {
    const auto polynomial = [&](auto part) {
      Legendre<Ball> form{part(approximation.edge_values[b]), part(approximation.edge_values[b + 1])};
      for (const FloatParts& bubble : approximation.bubbles[b]) form.push_back(part(bubble));
      return from_ends_and_bubbles(std::move(form));
    };
    const Legendre<Ball> real = polynomial([](const FloatParts& z) { return Ball(z.real); });
    const Legendre<Ball> imag =
        is_complex_ ? polynomial([](const FloatParts& z) { return z.imag ? Ball(*z.imag) : Ball(); })
                    : Legendre<Ball>();
    pieces_[b] = Piece(blocks[b].low, blocks[b].high, real, imag);
    residuals_[b] = complex_residual_mass(equation, blocks[b], real, imag);
  });

  BallParts slope_before = ends.slope_at_start(pieces_.front().at(-1).value);
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const Ball jump = blocks[b].low * modulus(pieces_[b].at(-1).slope - slope_before);
    slope_before = pieces_[b].at(1).slope;
    add_mass(size_of(jump + residuals_[b] + blocks[b].missed), blocks[b].low);
  }
  if (core && !core->size.is_zero()) {
    // The logarithm in green_bound() averages to 1/(exponent + 2) more than its value at the core's edge.
    const Ball& start = blocks.front().low;
    const Ball mass = core_mass(*core, start);
    error_ = error_ + mass * (equation.green_bound(start) + equation.green_growth() / (core->exponent + 2));
    mass_ = mass_ + mass;
    mass_over_radius_ = mass_over_radius_ + core_moment(*core, start, 1);
  }

  // What v misses of the open condition at the far end adds a multiple of I to the error.
  const Ball& end = blocks.back().high;
  const ValueAndSlope& decaying = ends.decaying_at_end;
  const Ball defect = modulus(equation.wronskian(end, pieces_.back().at(1), decaying) + ends.added.regular);
  if (equation.has_complex_kappa()) {
    // That is a point source. For κ = 0 the far end has another, since its condition differs.
    add_mass(defect * end / (ends.area_at_end * modulus(decaying.value)), end);
    const Ball spread = modulus(equation.kappa_square()) * error_ * end;
    const Ball at_end = error_ * (modulus(decaying.slope / decaying.value) + (equation.order + 1) / end);
    mass_ = mass_ + (spread / 2 + at_end) * end;
    mass_over_radius_ = mass_over_radius_ + spread + at_end;
  } else {
    error_ = error_ + defect * ends.regular_at_end.value.real;
    mass_ = mass_ + defect * ends.regular_at_end.slope.real * end;
    mass_over_radius_ = mass_over_radius_ + defect * ends.regular_at_end.slope.real;
  }
  error_ = size_of(error_);
  mass_over_radius_ = size_of(equation.is_steep_at_axis() ? Ball(1) / 0 : mass_over_radius_);
}

/// A mass that lies at r or beyond.
void OpenEnclosure::add_mass(const Ball& mass, const Ball& r) {
  mass_ = mass_ + mass;
  mass_over_radius_ = mass_over_radius_ + mass / r;
  error_ = error_ + mass * equation_->green_bound(r);
}

ValueAndSlope OpenEnclosure::approximation_at(const Ball& r) const {
  std::optional<ValueAndSlope> found;
  const auto include = [&](ValueAndSlope y) {
    found =
        found ? ValueAndSlope{hull_of(found->value, y.value), hull_of(found->slope, y.slope)} : std::move(y);
  };
  if (equation_->reaches_axis() && !certainly_at_most(pieces_.front().low, r)) {
    const BallParts scale = pieces_.front().at(-1).value / regular_at_start_.value;
    const ValueAndSlope regular = equation_->regular(r);
    include({scale * regular.value, scale * regular.slope});
  }
  // An r that is not exact may straddle an edge.
  for (auto piece =
           std::ranges::partition_point(pieces_, [&](const Piece& p) { return certainly_less(p.high, r); });
       piece != pieces_.end() && !certainly_less(r, piece->low); ++piece) {
    include(piece->at(piece->t_of(r)));
  }
  return found ? std::move(*found) : ValueAndSlope{Ball(1) / 0, Ball(1) / 0};
}

ValueAndSlope OpenEnclosure::operator()(const Ball& r) const {
  const ValueAndSlope v = approximation_at(r);
  const Ball& anywhere = mass_over_radius_;
  if (r.is_zero()) {
    const bool is_first_order = (equation_->order - 1).is_zero();
    return {equation_->order.is_zero() ? widened(v.value, error_) : BallParts(),
            is_first_order || !anywhere.is_finite() ? widened(v.slope, anywhere) : BallParts()};
  }
  const Ball here = size_of(mass_ / r);
  return {widened(v.value, error_), widened(v.slope, smaller(here, anywhere))};
}

std::vector<BallParts> OpenEnclosure::averages(std::span<const Ball> faces) const {
  std::vector<Remainder> core;
  if (equation_->reaches_axis()) {
    // While |κ|r ≤ 1, the power series keeps |I| below twice any later value.
    const Ball& start = pieces_.front().low;
    const Ball size = certainly_at_most(modulus(equation_->kappa) * start, 1)
                          ? 2 * modulus(pieces_.front().at(-1).value)
                          : unbounded();
    core.push_back({0, start, size * volume_between(*equation_, 0, start)});
  }
  std::vector<BallParts> cells = cell_averages(*equation_, pieces_, core, faces);
  for (BallParts& cell : cells) cell = widened(cell, error_, is_complex_);
  return cells;
}

}  // namespace besselcert::reference::detail
