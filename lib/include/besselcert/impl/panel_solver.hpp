// With A = ∫₀ʳ s·I·f ds, B = ∫ᵣᴿ s·K·f ds and the Wronskian W = r(I′K − IK′),
//
//   u = −(K·A + I·B)/W   and   u′ = −(K′·A + I′·B)/W,
//
// whatever the scales of I and K.
#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/green_sweep.hpp>
#include <besselcert/detail/radial_kernel.hpp>
#include <besselcert/detail/wall_correction.hpp>
#include <besselcert/impl/radial_grid.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert {
namespace detail {

/// The nodes whose polynomial holds from one stop to the next, and f at them. None where f is zero.
template <Scalar T>
struct Stencil {
  std::span<const T> nodes;
  std::span<const T> values;
};

template <Scalar T>
std::vector<Stencil<T>> stencils_above(std::span<const T> stops, std::span<const RadialGrid<T>> pieces,
                                       std::span<const T> f) {
  std::vector<Stencil<T>> stencils(stops.size());
  std::size_t i = 0;
  for (const RadialGrid<T>& piece : pieces) {
    for (; stops[i] < piece.radius(); ++i) {
      if (stops[i] < piece.inner_radius()) continue;
      const std::size_t first = piece.stencil_start(stops[i]);
      stencils[i] = {piece.nodes().subspan(first, piece.degree() + 1), f.subspan(first, piece.degree() + 1)};
    }
    f = f.subspan(piece.nodes().size());
  }
  return stencils;
}

/// The state of one sweep at every stop. `places` are the stops, with the axis moved just off zero.
template <Scalar T>
std::vector<SweepState<Guard<T>>> sweep(Direction direction, GreenSweep<Guard<T>> marcher,
                                        std::span<const Stencil<T>> stencils,
                                        std::span<const Guard<T>> places) {
  using G = Guard<T>;
  const bool outward = direction == Direction::outward;
  std::vector<SweepState<G>> states(places.size());
  NewtonPolynomial<G> polynomial;
  const T* current = nullptr;
  for (std::size_t count = 0; count < places.size(); ++count) {
    const std::size_t i = outward ? count : places.size() - 1 - count;
    const Stencil<T>& needed = stencils[outward && i > 0 ? i - 1 : i];
    if (needed.nodes.data() != current) {
      current = needed.nodes.data();
      polynomial =
          needed.nodes.empty() ? NewtonPolynomial<G>() : NewtonPolynomial<G>(needed.nodes, needed.values);
    }
    marcher.advance(places[i], polynomial);
    states[i] = marcher.state();
  }
  return states;
}

}  // namespace detail

template <Scalar T>
PanelSolver<T>::PanelSolver(T order, const RadialGrid<T>& grid, const OutputOptions<T>& output)
    : PanelSolver(std::move(order), std::vector<RadialGrid<T>>(1, grid), output) {}

template <Scalar T>
PanelSolver<T>::PanelSolver(T order, std::vector<RadialGrid<T>> pieces, const OutputOptions<T>& output)
    : order_(std::move(order)), pieces_(std::move(pieces)), radii_(output.radii) {
  const detail::DefaultModes modes;
  detail::check_order(order_);
  detail::check_radii<T>(radii_);
  detail::require(!pieces_.empty(), "the source needs at least one piece");
  stops_ = {T(0), pieces_.front().inner_radius()};
  for (const RadialGrid<T>& piece : pieces_) {
    detail::require(piece.inner_radius() == stops_.back(), "each piece must start where the last one ends");
    nodes_.insert(nodes_.end(), piece.nodes().begin(), piece.nodes().end());
    stops_.push_back(piece.radius());
  }
  constexpr double values_per_stop = 26;
  detail::require_memory(
      values_per_stop * static_cast<double>((nodes_.size() + radii_.size()) * detail::bytes_per_value<T>()),
      "the panel solver");
  stops_.insert(stops_.end(), radii_.begin(), radii_.end());
  stops_.insert(stops_.end(), nodes_.begin(), nodes_.end());
  std::ranges::sort(stops_);
  stops_.erase(std::unique(stops_.begin(), stops_.end()), stops_.end());
  if (radii_.empty()) radii_ = nodes_;
}

template <Scalar T>
RadialSolution<T> PanelSolver<T>::solve_with_derivative(const T& kappa, std::span<const T> f,
                                                        const Walls<T>& walls) const {
  return solve_observed(kappa, f, {}, walls);
}

template <Scalar T>
RadialSolution<T> PanelSolver<T>::solve_observed(const T& kappa, std::span<const T> f,
                                                 const detail::Observer<T>& observer,
                                                 const Walls<T>& walls) const {
  const detail::DefaultModes modes;
  using G = detail::Guard<T>;
  using detail::Direction;
  const T& inner_radius = pieces_.front().inner_radius();
  const T& radius = pieces_.back().radius();
  detail::check_kappa(kappa, radius);
  detail::check_one_vector(f.size(), nodes().size());
  detail::check_finite(f);
  const detail::PrecisionScope<T> precision(precision_);
  const detail::GuardScope<T> guard;
  const int bits = walls.any() ? detail::bits_with_walls<G>(guard.bits()) : guard.bits();

  // K is singular on the axis, so a point too close to it for u to differ stands in.
  std::vector<G> places(stops_.begin(), stops_.end());
  places[0] = detail::times_two_to(places[1] / (1 + G(kappa) * places[1]), -bits);
  const std::vector<detail::Stencil<T>> stencils = detail::stencils_above<T>(stops_, pieces_, f);
  std::array<std::vector<detail::SweepState<G>>, 2> sweeps;
  detail::parallel_for_scalar<T>(sweeps.size(), [&](std::size_t half) {
    const Direction direction = half == 0 ? Direction::outward : Direction::inward;
    const G start = half == 0 ? G(0) : places.back();
    sweeps[half] = detail::sweep<T>(direction, {direction, G(order_), G(kappa), start, bits, observer.ratio},
                                    stencils, places);
  });
  const auto open_solution = [&](const T& r) -> detail::ValueSlope<G> {
    const auto stop = static_cast<std::size_t>(std::ranges::lower_bound(stops_, r) - stops_.begin());
    const detail::SweepState<G>& i = sweeps[0][stop];
    const detail::SweepState<G>& k = sweeps[1][stop];
    const G wronskian = i.slope * k.value - i.value * k.slope;
    return {-(k.value * i.integral + i.value * k.integral) / wronskian,
            -(k.slope * i.integral + i.slope * k.integral) / wronskian / places[stop]};
  };

  std::vector<detail::ValueSlope<G>> corrections(radii_.size(), {0, 0});
  if (walls.any()) {
    const detail::WallCorrection<G> correction(G(order_), G(kappa), G(inner_radius), G(radius),
                                               walls.transformed([](const T& x) { return G(x); }), bits,
                                               precision_, observer.ratio);
    const auto amplitudes = correction.fit(open_solution(inner_radius), open_solution(radius));
    detail::parallel_for_scalar<T>(
        radii_.size(), [&](std::size_t i) { corrections[i] = correction(amplitudes, G(radii_[i])); });
  }

  RadialSolution<T> solution;
  for (std::size_t i = 0; i < radii_.size(); ++i) {
    const T& r = radii_[i];
    auto [u, slope] = open_solution(r);
    u += corrections[i].value;
    slope += corrections[i].slope;
    if (r == 0 && order_ != 0) u = 0;
    if (r == 0 && order_ != 1) slope = detail::slope_is_unbounded(order_, r) ? std::nan("") : 0;
    solution.u.push_back(guard.round(u));
    solution.derivative.push_back(guard.round(slope));
  }
  return solution;
}

#define BESSELCERT_PANEL_SOLVER(LEAD, T) LEAD template class PanelSolver<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_PANEL_SOLVER, extern)

}  // namespace besselcert
