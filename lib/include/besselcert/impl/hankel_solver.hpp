#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/detail/interpolation.hpp>
#include <besselcert/detail/radial_kernel.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/impl/hankel_transform.hpp>
#include <besselcert/impl/radial_grid.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert {
namespace detail {

/// A row for each radius, of the table's function at αₘr. Beyond R it is zero.
template <Scalar T>
Matrix<T> mode_matrix(const HankelBasis<T>& basis, const JTable<T>& table, std::span<const T> radii) {
  using G = Guard<T>;
  std::vector<G> fractions;
  {
    const GuardScope<T> guard;
    for (const T& r : radii) {
      fractions.push_back(r > basis.options.radius ? G(0) : G(r) / G(basis.options.radius));
    }
  }
  return {radii.size(), basis.options.modes, [&](std::size_t m, std::size_t first_row, std::span<T> entries) {
            const GuardScope<T> guard;
            table.evaluate(basis.zeros[m], std::span(fractions).subspan(first_row, entries.size()), entries);
            for (std::size_t i = 0; i < entries.size(); ++i) {
              if (radii[first_row + i] > basis.options.radius) round_into(entries[i], G(0));
            }
          }};
}

/// The amplitude of the boundary term, Σ f̂ₘ·jₘ·J′(jₘ)/(αₘ² + κ²). At small κ its first few terms are each
/// larger than the sum, and no averaging over many modes would hide their roundings.
template <Scalar T>
BESSELCERT_FMA_CLONES T edge_amplitude(std::span<const T> coefficients, std::span<const T> damping,
                                       std::span<const Guard<T>> edge_slopes) {
  using G = Guard<T>;
  const GuardScope<T> guard;
  G sum = 0;
  for (std::size_t m = 0; m < coefficients.size(); ++m) {
    sum += G(coefficients[m]) * G(damping[m]) * edge_slopes[m];
  }
  return guard.round(sum);
}

/// u += amplitude·factor.
template <Scalar T>
BESSELCERT_FMA_CLONES void add_multiple(std::span<T> u, const T& amplitude, std::span<const T> factor) {
  for (std::size_t i = 0; i < u.size(); ++i) add_product(u[i], amplitude, factor[i]);
}

template <Scalar T>
std::size_t matrix_rows(std::size_t modes, const RadialGrid<T>* grid, const OutputOptions<T>& output) {
  const std::size_t nodes = grid != nullptr ? grid->nodes().size() : modes;
  const std::size_t radii = output.radii.empty() ? nodes : output.radii.size();
  return modes * (grid != nullptr ? 1 : 2) + radii * (output.derivative ? 2 : 1);
}

/// 1 / (α² + κ²), without forming a square that could overflow.
template <Real G>
G damping(const G& alpha, const G& kappa) {
  const G inverse = 1 / std::max(alpha, kappa);
  const G ratio = std::min(alpha, kappa) * inverse;
  return inverse / (1 + ratio * ratio) * inverse;
}

}  // namespace detail

template <Scalar T>
struct HankelSolver<T>::Plan {
  using G = detail::Guard<T>;

  Plan(const detail::HankelBasis<T>& basis, const RadialGrid<T>* grid, const OutputOptions<T>& output)
      : options(basis.options), transform(basis), derivative(output.derivative) {
    detail::require(grid == nullptr || grid->radius() == options.radius,
                    "the grid and the solver must have the same radius");
    detail::check_radii<T>(output.radii);
    const std::span<const T> source_nodes = grid != nullptr ? grid->nodes() : transform.nodes();
    nodes.assign(source_nodes.begin(), source_nodes.end());
    radii = output.radii.empty() ? nodes : output.radii;
    std::vector<G> true_nodes;
    {
      const detail::GuardScope<T> guard;
      true_nodes = basis.nodes();
      for (std::size_t m = 0; m < options.modes; ++m) {
        exact_alphas.push_back(basis.zeros[m] / G(options.radius));
        alphas.push_back(guard.round(exact_alphas.back()));
        edge_slopes.push_back(basis.zeros[m] * basis.slopes[m]);
      }
    }
    values = detail::mode_matrix<T>(basis, basis.values, radii);
    if (grid != nullptr) interpolation.emplace(*grid, true_nodes);
    if (grid != nullptr && !derivative) return;
    const detail::JTable<T> slope_table = basis.slope_table();
    if (grid == nullptr) node_slopes = basis.node_matrix(slope_table);
    if (derivative) slopes = detail::mode_matrix<T>(basis, slope_table, radii);
  }

  int precision = precision_bits<T>();
  HankelOptions<T> options;
  HankelTransform<T> transform;
  bool derivative;
  std::vector<T> nodes;
  std::vector<T> radii;
  std::vector<G> exact_alphas;
  std::vector<T> alphas;
  std::vector<G> edge_slopes;  ///< jₘ·J′(jₘ)
  std::optional<detail::Interpolation<T>> interpolation;
  detail::Matrix<T> node_slopes;  ///< without a grid: for moving f from the rounded nodes to the true ones
  detail::Matrix<T> values;
  detail::Matrix<T> slopes;
};

template <Scalar T>
HankelSolver<T>::HankelSolver(const HankelOptions<T>& options, const OutputOptions<T>& output)
    : HankelSolver(detail::HankelBasis<T>(options, detail::matrix_rows<T>(options.modes, nullptr, output)),
                   nullptr, output) {}

template <Scalar T>
HankelSolver<T>::HankelSolver(const HankelOptions<T>& options, const RadialGrid<T>& grid,
                              const OutputOptions<T>& output)
    : HankelSolver(detail::HankelBasis<T>(options, detail::matrix_rows(options.modes, &grid, output)), &grid,
                   output) {}

template <Scalar T>
HankelSolver<T>::HankelSolver(const detail::HankelBasis<T>& basis, const RadialGrid<T>* grid,
                              const OutputOptions<T>& output)
    : plan_(std::make_shared<const Plan>(basis, grid, output)) {}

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
std::vector<T> HankelSolver<T>::solve(const T& kappa, std::span<const T> f) const {
  return solve_modes(prepare(kappa), transform().forward(resample(f))).u;
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::solve_with_derivative(const T& kappa, std::span<const T> f) const {
  detail::require(plan_->derivative, "the derivative needs a solver made with OutputOptions::derivative");
  return solve_modes(prepare(kappa), transform().forward(resample(f)));
}

template <Scalar T>
std::vector<T> HankelSolver<T>::resample(std::span<const T> f) const {
  detail::check_finite(f);
  const detail::PrecisionScope<T> precision(plan_->precision);
  if (plan_->interpolation) return (*plan_->interpolation)(f);
  // f + f′·remainder, with f′ from the uncorrected series. What is left is of second order in epsilon.
  std::vector<T> moved(f.size());
  plan_->node_slopes.multiply(transform().forward(f), moved, plan_->alphas);
  const std::span<const T> remainders = transform().node_remainders();
  for (std::size_t i = 0; i < f.size(); ++i) moved[i] = f[i] + moved[i] * remainders[i % remainders.size()];
  return moved;
}

template <Scalar T>
auto HankelSolver<T>::prepare(const T& kappa) const -> Wavenumber {
  using G = detail::Guard<T>;
  const Plan& plan = *plan_;
  detail::check_kappa(kappa, plan.options.radius);
  const detail::PrecisionScope<T> precision(plan.precision);
  const std::size_t count = plan.radii.size();
  Wavenumber result{{}, std::vector<T>(count), std::vector<T>(plan.derivative ? count : 0)};
  const detail::GuardScope<T> guard;
  for (const G& alpha : plan.exact_alphas) {
    result.damping.push_back(guard.round(detail::damping(alpha, G(kappa))));
  }
  const detail::BoundaryFactor<G> factor(G(plan.options.order), G(kappa), G(plan.options.radius),
                                         guard.bits());
  detail::parallel_for_scalar<T>(count, [&](std::size_t i) {
    const G r(plan.radii[i]);
    const G value = factor.value(r);
    detail::round_into(result.boundary[i], value);
    if (!plan.derivative) return;
    const bool unbounded = detail::slope_is_unbounded(plan.options.order, plan.radii[i]);
    detail::round_into(result.boundary_slope[i], unbounded ? G(std::nan("")) : factor.slope(r, value));
  });
  return result;
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::solve_modes(std::span<const Wavenumber> wavenumbers,
                                               std::span<const T> coefficients) const {
  const Plan& plan = *plan_;
  const std::size_t modes = plan.options.modes;
  const std::size_t count = plan.radii.size();
  const std::size_t vectors = detail::vector_count(coefficients.size(), modes);
  detail::require(!wavenumbers.empty() && vectors % wavenumbers.size() == 0,
                  "each wavenumber needs the same number of vectors");
  for (const Wavenumber& wavenumber : wavenumbers) {
    detail::require(wavenumber.damping.size() == modes && wavenumber.boundary.size() == count &&
                        wavenumber.boundary_slope.size() == (plan.derivative ? count : 0),
                    "the wavenumber was prepared by another solver");
  }
  const auto wavenumber_of = [&](std::size_t v) -> const Wavenumber& {
    return wavenumbers[v / (vectors / wavenumbers.size())];
  };

  const detail::PrecisionScope<T> precision(plan.precision);
  std::vector<T> amplitudes(coefficients.size());
  for (std::size_t v = 0; v < vectors; ++v) {
    const std::vector<T>& damping = wavenumber_of(v).damping;
    for (std::size_t m = 0; m < modes; ++m) {
      amplitudes[v * modes + m] = -coefficients[v * modes + m] * damping[m];
    }
  }
  RadialSolution<T> solution{std::vector<T>(vectors * count),
                             std::vector<T>(plan.derivative ? vectors * count : 0)};
  plan.values.multiply(amplitudes, solution.u);
  if (plan.derivative) plan.slopes.multiply(amplitudes, solution.derivative, plan.alphas);
  for (std::size_t v = 0; v < vectors; ++v) {
    const Wavenumber& wavenumber = wavenumber_of(v);
    const T edge = detail::edge_amplitude<T>(coefficients.subspan(v * modes, modes), wavenumber.damping,
                                             plan.edge_slopes);
    detail::add_multiple<T>(std::span(solution.u).subspan(v * count, count), edge, wavenumber.boundary);
    if (plan.derivative) {
      detail::add_multiple<T>(std::span(solution.derivative).subspan(v * count, count), edge,
                              wavenumber.boundary_slope);
    }
  }
  return solution;
}

#define BESSELCERT_HANKEL_SOLVER(LEAD, T) LEAD template class HankelSolver<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_SOLVER, extern)

}  // namespace besselcert
