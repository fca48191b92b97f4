// With A = ∫₀ʳ s·I·f ds, B = ∫ᵣᴿ s·K·f ds and the Wronskian W = r(I′K − IK′),
//
//   u = −(K·A + I·B)/W   and   u′ = −(K′·A + I′·B)/W,
//
// whatever the scales of I and K.
#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/green_sweep.hpp>
#include <besselcert/detail/radial_kernel.hpp>
#include <besselcert/impl/radial_grid.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert {
namespace detail {

/// The state of one sweep at every stop. `places` are the stops, with the axis moved just off zero.
template <Scalar T>
std::vector<SweepState<Guard<T>>> sweep(Direction direction, GreenSweep<Guard<T>> marcher,
                                        const RadialGrid<T>& grid, std::span<const T> f,
                                        std::span<const T> stops, std::span<const Guard<T>> places) {
  using G = Guard<T>;
  const bool outward = direction == Direction::outward;
  std::vector<SweepState<G>> states(stops.size());
  NewtonPolynomial<G> polynomial;
  std::optional<std::size_t> stencil;
  for (std::size_t count = 0; count < stops.size(); ++count) {
    const std::size_t i = outward ? count : stops.size() - 1 - count;
    const T& interval_start = stops[outward && i > 0 ? i - 1 : i];
    const auto needed =
        interval_start < grid.radius() ? std::optional(grid.stencil_start(interval_start)) : std::nullopt;
    if (needed != stencil) {
      stencil = needed;
      const std::size_t points = grid.degree() + 1;
      polynomial =
          needed ? NewtonPolynomial<G>(grid.nodes().subspan(*needed, points), f.subspan(*needed, points))
                 : NewtonPolynomial<G>();
    }
    marcher.advance(places[i], polynomial);
    states[i] = marcher.state();
  }
  return states;
}

}  // namespace detail

template <Scalar T>
PanelSolver<T>::PanelSolver(T order, RadialGrid<T> grid, const OutputOptions<T>& output)
    : order_(std::move(order)), grid_(std::move(grid)), radii_(output.radii), stops_{0, grid_.radius()} {
  detail::check_order(order_);
  detail::check_radii<T>(radii_);
  constexpr double values_per_stop = 20;
  detail::require_memory(
      values_per_stop * static_cast<double>((nodes().size() + radii_.size()) * detail::bytes_per_value<T>()),
      "the panel solver");
  stops_.insert(stops_.end(), radii_.begin(), radii_.end());
  stops_.insert(stops_.end(), nodes().begin(), nodes().end());
  std::ranges::sort(stops_);
  stops_.erase(std::unique(stops_.begin(), stops_.end()), stops_.end());
  if (radii_.empty()) radii_.assign(nodes().begin(), nodes().end());
}

template <Scalar T>
RadialSolution<T> PanelSolver<T>::solve_with_derivative(const T& kappa, std::span<const T> f) const {
  return solve_observed(kappa, f, {});
}

template <Scalar T>
RadialSolution<T> PanelSolver<T>::solve_observed(const T& kappa, std::span<const T> f,
                                                 const detail::Observer<T>& observer) const {
  using G = detail::Guard<T>;
  using detail::Direction;
  detail::check_kappa(kappa, grid_.radius());
  detail::check_one_vector(f.size(), nodes().size());
  detail::check_finite(f);
  const detail::PrecisionScope<T> precision(precision_);
  const detail::GuardScope<T> guard;

  // K is singular on the axis, so a point too close to it for u to differ stands in.
  std::vector<G> places(stops_.begin(), stops_.end());
  places[0] = detail::times_two_to(places[1] / (1 + G(kappa) * places[1]), -guard.bits());
  std::array<std::vector<detail::SweepState<G>>, 2> sweeps;
  detail::parallel_for_scalar<T>(sweeps.size(), [&](std::size_t half) {
    const Direction direction = half == 0 ? Direction::outward : Direction::inward;
    const G start = half == 0 ? G(0) : places.back();
    sweeps[half] =
        detail::sweep<T>(direction, {direction, G(order_), G(kappa), start, guard.bits(), observer.ratio},
                         grid_, f, stops_, places);
  });

  RadialSolution<T> solution;
  for (const T& r : radii_) {
    const auto stop = static_cast<std::size_t>(std::ranges::lower_bound(stops_, r) - stops_.begin());
    const detail::SweepState<G>& i = sweeps[0][stop];
    const detail::SweepState<G>& k = sweeps[1][stop];
    const G wronskian = i.slope * k.value - i.value * k.slope;
    G u = -(k.value * i.integral + i.value * k.integral) / wronskian;
    G slope = -(k.slope * i.integral + i.slope * k.integral) / wronskian / places[stop];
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
