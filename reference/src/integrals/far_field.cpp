#include "far_field.hpp"

#include <algorithm>

namespace besselcert::reference::detail {
namespace {

/// (θ + shift)·q, where θ = r·d/dr = (offset + t)·d/dt.
Series euler_operator(const Series& q, const Ball& offset, const Ball& shift) {
  Series result;
  for (long i = arb_poly_length(q.get()); i-- > 0;) {
    const auto n = static_cast<double>(i);
    result.set(i, (shift + n) * q[i] + offset * (n + 1) * q[i + 1]);
  }
  return result;
}

struct FarPlace {
  Ball r;
  Ball t;
  FarEdge* edge;
};

/// Fills in the edges, and returns the last q. Each (−D)ʲg is r^(w − 2j) times a polynomial q of the same
/// degree, since r²·D = (θ + ν)(θ − ν).
Series integrate_by_parts(const Integrand& integrand, Series q, const Ball& offset, long steps,
                          std::initializer_list<FarPlace> places) {
  for (long j = 0; j < steps; ++j) {
    const Ball power = integrand.weight - static_cast<double>(2 * j);
    const Series lowered = euler_operator(q, offset, power - integrand.order);
    for (const auto& [r, t, edge] : places) {
      const Ball scale = pow(r, power);
      edge->of_j.set(j + 1, scale * Ball::from(arb_poly_evaluate_horner, lowered.get(), t.get()));
      edge->of_next.set(j + 1, scale * r * Ball::from(arb_poly_evaluate_horner, q.get(), t.get()));
    }
    q = euler_operator(lowered, offset, power + integrand.order);
    arb_poly_neg(q.get(), q.get());
  }
  return q;
}

}  // namespace

EdgeTerm FarEdge::at(const Kernel& kernel) const {
  const Ball x = 1 / (kernel.k * kernel.k);
  return {Ball::from(arb_poly_evaluate_horner, of_j.get(), x.get()),
          Ball::from(arb_poly_evaluate_horner, of_next.get(), x.get())};
}

FarField far_field(const Integrand& integrand, const PolynomialBlock& block, long steps) {
  FarField far;
  const Series last =
      integrate_by_parts(integrand, block.polynomial, block.centre() / block.half_width(), steps,
                         {{block.low, -1, &far.at_low}, {block.high, 1, &far.at_high}});
  far.residual = bound_on_block(last) * block.measure(integrand.weight - static_cast<double>(2 * steps));
  return far;
}

FarEdge start_of_tail(const Integrand& integrand, const SourceTail& tail) {
  // At t = 0, the 2m − 1 derivatives that are taken reach only the first 2m terms of the series.
  const Expansion f = integrand.f.expand(tail.edge, tail.edge, 2 * tail.steps, {tail.edge, 2 * tail.edge});
  if (!f.smooth) return {{unbounded()}, {unbounded()}};
  FarEdge edge;
  integrate_by_parts(integrand, f.series, 1, tail.steps, {{tail.edge, 0, &edge}});
  return edge;
}

FarJump::FarJump(const FarEdge& left, const FarEdge& right) {
  const auto length = [](const FarEdge& edge) {
    return std::max(arb_poly_length(edge.of_j.get()), arb_poly_length(edge.of_next.get()));
  };
  for (long j = std::max(length(left), length(right)); j-- > 0;) {
    sizes_.emplace_back(left.of_j[j] - right.of_j[j], left.of_next[j] - right.of_next[j]);
  }
}

Magnitude FarJump::bound(const Magnitude& k, const Magnitude& inverse_square) const {
  Magnitude sum;
  for (const auto& [of_j, of_next] : sizes_) sum = sum * inverse_square + of_j + k * of_next;
  return sum;
}

}  // namespace besselcert::reference::detail
