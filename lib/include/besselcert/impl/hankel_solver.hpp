#pragma once

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/impl/hankel_plan.hpp>

#include <memory>

namespace besselcert {
namespace detail {

/// The rows of all matrices of a plan. Without a grid, the radii may be the transform's own nodes.
template <Scalar T>
std::size_t matrix_rows(const HankelOptions<T>& options, const RadialGrid<T>* grid,
                        const OutputOptions<T>& output) {
  std::size_t radii = options.modes;
  if (!output.radii.empty()) {
    radii = live_rows<T>(options, output.radii).size();
  } else if (grid != nullptr) {
    radii = live_rows(options, grid->nodes()).size();
  }
  return options.modes * (grid != nullptr ? 1 : 2) + radii * (output.derivative ? 2 : 1);
}

}  // namespace detail

template <Scalar T>
HankelSolver<T>::HankelSolver(const HankelOptions<T>& options, const OutputOptions<T>& output)
    : HankelSolver(detail::in_default_modes([&] {
                     return detail::HankelBasis<T>(options, detail::matrix_rows<T>(options, nullptr, output));
                   }),
                   nullptr, output) {}

template <Scalar T>
HankelSolver<T>::HankelSolver(const HankelOptions<T>& options, const RadialGrid<T>& grid,
                              const OutputOptions<T>& output)
    : HankelSolver(detail::in_default_modes([&] {
                     return detail::HankelBasis<T>(options, detail::matrix_rows(options, &grid, output));
                   }),
                   &grid, output) {}

template <Scalar T>
HankelSolver<T>::HankelSolver(const detail::HankelBasis<T>& basis, const RadialGrid<T>* grid,
                              const OutputOptions<T>& output)
    : plan_(detail::in_default_modes([&] { return std::make_shared<const Plan>(basis, grid, output); })) {}

template <Scalar T>
std::span<const T> HankelSolver<T>::nodes() const {
  return plan_->nodes;
}

template <Scalar T>
std::span<const T> HankelSolver<T>::radii() const {
  return plan_->radii;
}

template <Scalar T>
const HankelTransform<T>& HankelSolver<T>::transform() const {
  return plan_->transform;
}

template <Scalar T>
std::vector<T> HankelSolver<T>::solve(const T& kappa, std::span<const T> f, const Walls<T>& walls) const {
  return solve_prepared(prepare(kappa, walls), f).u;
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::solve_with_derivative(const T& kappa, std::span<const T> f,
                                                         const Walls<T>& walls) const {
  detail::require(plan_->derivative, "the derivative needs a solver made with OutputOptions::derivative");
  return solve_prepared(prepare(kappa, walls), f);
}

template <Scalar T>
std::vector<T> HankelSolver<T>::resample(std::span<const T> f) const {
  const detail::DefaultModes modes;
  detail::check_finite(f);
  const detail::PrecisionScope<T> precision(plan_->precision);
  if (plan_->interpolation) return (*plan_->interpolation)(f);
  std::vector<T> moved = plan_->node_corrections(f);
  for (std::size_t i = 0; i < f.size(); ++i) moved[i] += f[i];
  return moved;
}

template <Scalar T>
auto HankelSolver<T>::prepare(const T& kappa, const Walls<T>& walls) const -> Wavenumber {
  const detail::DefaultModes modes;
  return plan_->prepare(kappa, walls, {});
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::solve_prepared(const Wavenumber& wavenumber, std::span<const T> f) const {
  const detail::DefaultModes modes;
  return plan_->solve(wavenumber, f, {});
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::solve_observed(const T& kappa, std::span<const T> f,
                                                  const detail::Observer<T>& observer,
                                                  const Walls<T>& walls) const {
  const detail::DefaultModes modes;
  Wavenumber wavenumber = plan_->prepare(kappa, walls, observer.ratio);
  if (observer.step) observer.step(detail::Step::boundary_factors, wavenumber.boundary);
  return plan_->solve(wavenumber, f, observer);
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::solve_modes(std::span<const Wavenumber> wavenumbers,
                                               std::span<const T> coefficients) const {
  const detail::DefaultModes default_modes;
  const std::size_t modes = plan_->options.modes;
  const std::size_t vectors = detail::vector_count(coefficients.size(), modes);
  detail::require(!wavenumbers.empty() && vectors % wavenumbers.size() == 0,
                  "each wavenumber needs the same number of vectors");
  for (const Wavenumber& wavenumber : wavenumbers) plan_->check(wavenumber);
  const detail::PrecisionScope<T> precision(plan_->precision);
  detail::Amplitudes<T> amplitudes{std::vector<T>(coefficients.size()), {}};
  for (std::size_t v = 0; v < vectors; ++v) {
    plan_->damp(wavenumbers[v / (vectors / wavenumbers.size())], coefficients.subspan(v * modes, modes),
                amplitudes);
  }
  return plan_->synthesise(wavenumbers, amplitudes);
}

#define BESSELCERT_HANKEL_SOLVER(LEAD, T) LEAD template class HankelSolver<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_SOLVER, extern)

}  // namespace besselcert
