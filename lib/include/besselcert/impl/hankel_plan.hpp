// What a HankelSolver keeps, and the steps of a solve.
#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/interpolation.hpp>
#include <besselcert/detail/mode_matrix.hpp>
#include <besselcert/detail/radial_kernel.hpp>
#include <besselcert/detail/split_transform.hpp>
#include <besselcert/detail/wall_correction.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/impl/hankel_transform.hpp>
#include <besselcert/impl/radial_grid.hpp>
#include <besselcert/parallel.hpp>

#include <mutex>

namespace besselcert {
namespace detail {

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

/// 1 / (α² + κ²), without forming a square that could overflow.
template <Real G>
BESSELCERT_INLINE G damping(const G& alpha, const G& kappa) {
  const G inverse = 1 / std::max(alpha, kappa);
  const G ratio = std::min(alpha, kappa) * inverse;
  return inverse / (1 + ratio * ratio) * inverse;
}

/// The weights of the modes in u, and of the boundary term, for each vector of a batch.
template <Scalar T>
struct Amplitudes {
  std::vector<T> modes;
  std::vector<T> edges;
};

}  // namespace detail

template <Scalar T>
struct HankelSolver<T>::Plan {
  using G = detail::Guard<T>;

  Plan(const detail::HankelBasis<T>& basis, const RadialGrid<T>* grid, const OutputOptions<T>& output)
      : options(basis.options),
        transform(basis),
        derivative(output.derivative),
        zeros(basis.zeros),
        zero_slopes(basis.slopes) {
    detail::require(grid == nullptr || grid->radius() == options.radius,
                    "the grid and the solver must have the same radius");
    detail::require(grid == nullptr || grid->inner_radius() == 0, "an inner radius needs the panel solver");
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
    values = {basis, basis.values, radii};
    if (grid != nullptr) interpolation.emplace(*grid, true_nodes);
    if (grid != nullptr && !derivative) return;
    const detail::JTable<T> slope_table = basis.slope_table();
    if (grid == nullptr) node_slopes = basis.node_matrix(slope_table);
    if (derivative) slopes = {basis, slope_table, radii};
  }

  [[nodiscard]] Wavenumber prepare(const T& kappa, const Walls<T>& walls,
                                   const detail::RatioTap<G>& tap) const;
  void prepare_wall(Wavenumber& wavenumber, const Walls<G>& walls, int bits,
                    const detail::RatioTap<G>& tap) const;
  void check(const Wavenumber& wavenumber) const;

  /// f′·(true node − rounded node), with f′ from the uncorrected series. What is left is of second order.
  [[nodiscard]] std::vector<T> node_corrections(std::span<const T> f) const;
  [[nodiscard]] detail::Compensated<T> resample(std::span<const T> f) const;

  /// Whether the transform's rounding, once damped, would show in u.
  [[nodiscard]] bool needs_more_bits(const Wavenumber& wavenumber, std::span<const T> coefficients) const;
  [[nodiscard]] const detail::SplitTransform<T>& split_transform() const;

  /// Both append the amplitudes of one vector of coefficients.
  void damp(const Wavenumber& wavenumber, std::span<const T> coefficients,
            detail::Amplitudes<T>& amplitudes) const;
  void damp_exactly(const T& kappa, const detail::Compensated<T>& coefficients, std::size_t first,
                    detail::Amplitudes<T>& amplitudes) const;

  [[nodiscard]] RadialSolution<T> synthesise(std::span<const Wavenumber> wavenumbers,
                                             const detail::Amplitudes<T>& amplitudes) const;
  [[nodiscard]] RadialSolution<T> solve(const Wavenumber& wavenumber, std::span<const T> f,
                                        const detail::Observer<T>& observer) const;

  int precision = precision_bits<T>();
  HankelOptions<T> options;
  HankelTransform<T> transform;
  bool derivative;
  std::vector<G> zeros;
  std::vector<G> zero_slopes;
  std::vector<T> nodes;
  std::vector<T> radii;
  std::vector<G> exact_alphas;
  std::vector<T> alphas;
  std::vector<G> edge_slopes;  ///< jₘ·J′(jₘ)
  std::optional<detail::Interpolation<T>> interpolation;
  detail::Matrix<T> node_slopes;  ///< without a grid: for moving f from the rounded nodes to the true ones
  detail::ModeMatrix<T> values;
  detail::ModeMatrix<T> slopes;
  mutable std::once_flag split_made;
  mutable std::optional<detail::SplitTransform<T>> split;
};

template <Scalar T>
auto HankelSolver<T>::Plan::prepare(const T& kappa, const Walls<T>& walls,
                                    const detail::RatioTap<G>& tap) const -> Wavenumber {
  detail::check_kappa(kappa, options.radius);
  const detail::PrecisionScope<T> scope(precision);
  Wavenumber result{{}, std::vector<T>(radii.size()), std::vector<T>(derivative ? radii.size() : 0), kappa};
  const detail::GuardScope<T> guard;
  for (const G& alpha : exact_alphas) result.damping.push_back(guard.round(detail::damping(alpha, G(kappa))));
  if (walls.any()) {
    prepare_wall(result, walls.transformed([](const T& x) { return G(x); }), guard.bits(), tap);
    return result;
  }
  const detail::BoundaryFactor<G> factor(G(options.order), G(kappa), G(options.radius), guard.bits(), tap);
  result.boundary_at_radius = detail::to_double(factor.at_radius());
  // At κ = 0 a factor costs less than a task does.
  constexpr std::size_t radii_per_task = 32;
  detail::parallel_for_scalar<T>((radii.size() + radii_per_task - 1) / radii_per_task, [&](std::size_t task) {
    for (std::size_t i = task * radii_per_task; i < std::min(radii.size(), (task + 1) * radii_per_task);
         ++i) {
      const G r(radii[i]);
      const G value = factor.value(r);
      detail::round_into(result.boundary[i], value);
      if (!derivative) continue;
      const bool unbounded = detail::slope_is_unbounded(options.order, radii[i]);
      detail::round_into(result.boundary_slope[i], unbounded ? G(std::nan("")) : factor.slope(r, value));
    }
  });
  return result;
}

template <Scalar T>
void HankelSolver<T>::Plan::prepare_wall(Wavenumber& wavenumber, const Walls<G>& walls, int bits,
                                         const detail::RatioTap<G>& tap) const {
  detail::require(!walls.inner, "an inner wall needs the panel solver");
  // The correction for a solution that vanishes at R with this slope. It returns its value there.
  const auto tabulate = [&](const Walls<G>& which, const G& slope, std::span<T> u, std::span<T> du_dr) {
    const detail::WallCorrection<G> correction(G(options.order), G(wavenumber.kappa), 0, G(options.radius),
                                               which, bits, precision, tap);
    const auto amplitudes = correction.fit({0, 0}, {0, slope});
    detail::parallel_for_scalar<T>(radii.size(), [&](std::size_t i) {
      const detail::ValueSlope<G> y = correction(amplitudes, G(radii[i]));
      detail::round_into(u[i], y.value);
      if (!derivative) return;
      const bool unbounded = detail::slope_is_unbounded(options.order, radii[i]);
      detail::round_into(du_dr[i], unbounded ? G(std::nan("")) : y.slope);
    });
    return detail::to_double(amplitudes.regular);
  };
  // Each unit of the edge amplitude gives the series the slope −1/R.
  wavenumber.boundary_at_radius =
      tabulate(walls.homogeneous(), -1 / G(options.radius), wavenumber.boundary, wavenumber.boundary_slope);
  if (walls.outer && walls.outer->value != 0) {
    wavenumber.wall_part = {wavenumber.boundary, wavenumber.boundary_slope};
    tabulate(walls, 0, wavenumber.wall_part.u, wavenumber.wall_part.derivative);
  }
}

template <Scalar T>
void HankelSolver<T>::Plan::check(const Wavenumber& wavenumber) const {
  detail::require(wavenumber.damping.size() == options.modes && wavenumber.boundary.size() == radii.size() &&
                      wavenumber.boundary_slope.size() == (derivative ? radii.size() : 0) &&
                      wavenumber.wall_part.u.size() <= radii.size() &&
                      wavenumber.wall_part.derivative.size() <= wavenumber.boundary_slope.size(),
                  "the wavenumber was prepared by another solver");
}

template <Scalar T>
std::vector<T> HankelSolver<T>::Plan::node_corrections(std::span<const T> f) const {
  std::vector<T> corrections(f.size());
  node_slopes.multiply(transform.forward(f), corrections, alphas);
  const std::span<const T> remainders = transform.node_remainders();
  for (std::size_t first = 0; first < f.size(); first += options.modes) {
    for (std::size_t k = 0; k < options.modes; ++k) corrections[first + k] *= remainders[k];
  }
  return corrections;
}

template <Scalar T>
detail::Compensated<T> HankelSolver<T>::Plan::resample(std::span<const T> f) const {
  if (interpolation) return interpolation->compensated(f);
  const std::vector<T> corrections = node_corrections(f);
  detail::Compensated<T> samples(f.size());
  const detail::GuardScope<T> guard;
  for (std::size_t i = 0; i < f.size(); ++i) samples.set(i, G(f[i]) + detail::widen(corrections[i]));
  return samples;
}

// In the norm in which the modes are orthonormal, rounding spreads noise of about eps·‖f‖ evenly over them.
// Each mode's share reaches u through its damping, both directly and by way of the boundary term.
template <Scalar T>
bool HankelSolver<T>::Plan::needs_more_bits(const Wavenumber& wavenumber,
                                            std::span<const T> coefficients) const {
  // Of 2,490 random solves, those under both limits stayed within 3 epsilons without it.
  constexpr double tolerated_growth = 1.3;
  // Where one mode is this much of u, its roundings meet no others to average with.
  constexpr double dominant_share = 0.2;
  const auto [least, greatest] = std::minmax_element(coefficients.begin(), coefficients.end());
  const T peak = std::max<T>(-*least, *greatest);
  if (peak == 0) return false;
  double source = 0;
  double solution = 0;
  double largest_mode = 0;
  double noise = 0;
  for (std::size_t m = 0; m < options.modes; ++m) {
    const double size = detail::to_double(T(coefficients[m] / peak)) * detail::to_double(zero_slopes[m]);
    const double damping = detail::to_double(T(wavenumber.damping[m] / wavenumber.damping[0]));
    const double reach =
        damping * (1 + detail::to_double(zeros[m]) * std::abs(wavenumber.boundary_at_radius));
    source += size * size;
    solution += size * size * damping * damping;
    largest_mode = std::max(largest_mode, size * size * damping * damping);
    noise += reach * reach;
  }
  return noise / static_cast<double>(options.modes) * source >
             tolerated_growth * tolerated_growth * solution ||
         largest_mode > dominant_share * solution;
}

/// Most sources never need it, so it is made on first use.
template <Scalar T>
const detail::SplitTransform<T>& HankelSolver<T>::Plan::split_transform() const {
  std::call_once(split_made, [&] { split.emplace(options.order, zeros, zero_slopes); });
  return split.value();
}

template <Scalar T>
void HankelSolver<T>::Plan::damp(const Wavenumber& wavenumber, std::span<const T> coefficients,
                                 detail::Amplitudes<T>& amplitudes) const {
  const std::size_t first = amplitudes.edges.size() * options.modes;
  for (std::size_t m = 0; m < options.modes; ++m) {
    amplitudes.modes[first + m] = -coefficients[m] * wavenumber.damping[m];
  }
  amplitudes.edges.push_back(detail::edge_amplitude<T>(coefficients, wavenumber.damping, edge_slopes));
}

template <Scalar T>
BESSELCERT_FMA_CLONES void HankelSolver<T>::Plan::damp_exactly(const T& kappa,
                                                               const detail::Compensated<T>& coefficients,
                                                               std::size_t first,
                                                               detail::Amplitudes<T>& amplitudes) const {
  const detail::GuardScope<T> guard;
  const auto wavenumber = static_cast<G>(kappa);
  G edge = 0;
  for (std::size_t m = 0; m < options.modes; ++m) {
    const G damped = coefficients.get(first + m) * detail::damping(exact_alphas[m], wavenumber);
    detail::round_into(amplitudes.modes[first + m], -damped);
    edge += damped * edge_slopes[m];
  }
  amplitudes.edges.push_back(guard.round(edge));
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::Plan::synthesise(std::span<const Wavenumber> wavenumbers,
                                                    const detail::Amplitudes<T>& amplitudes) const {
  RadialSolution<T> solution{values.sum(amplitudes.modes), {}};
  if (derivative) solution.derivative = slopes.sum(amplitudes.modes, alphas);
  const std::size_t count = radii.size();
  const std::size_t vectors = amplitudes.edges.size();
  for (std::size_t v = 0; v < vectors; ++v) {
    const Wavenumber& wavenumber = wavenumbers[v / (vectors / wavenumbers.size())];
    const T& edge = amplitudes.edges[v];
    detail::add_multiple<T>(std::span(solution.u).subspan(v * count, count), edge, wavenumber.boundary);
    if (derivative) {
      detail::add_multiple<T>(std::span(solution.derivative).subspan(v * count, count), edge,
                              wavenumber.boundary_slope);
    }
    const RadialSolution<T>& wall_part = wavenumber.wall_part;
    for (std::size_t i = 0; i < wall_part.u.size(); ++i) solution.u[v * count + i] += wall_part.u[i];
    for (std::size_t i = 0; i < wall_part.derivative.size(); ++i) {
      solution.derivative[v * count + i] += wall_part.derivative[i];
    }
  }
  return solution;
}

template <Scalar T>
RadialSolution<T> HankelSolver<T>::Plan::solve(const Wavenumber& wavenumber, std::span<const T> f,
                                               const detail::Observer<T>& observer) const {
  check(wavenumber);
  detail::check_finite(f);
  const detail::PrecisionScope<T> scope(precision);
  detail::Compensated<T> samples = resample(f);
  if (observer.step) observer.step(detail::Step::samples, samples.values);

  detail::Compensated<T> coefficients(samples.values.size());
  transform.forward(samples.values, coefficients.values);
  const auto vector_at = [&](std::size_t v) {
    return std::span<const T>(coefficients.values).subspan(v * options.modes, options.modes);
  };
  std::vector<bool> refined(coefficients.values.size() / options.modes);
  for (std::size_t v = 0; v < refined.size(); ++v) {
    refined[v] = needs_more_bits(wavenumber, vector_at(v));
    if (refined[v]) split_transform().forward(samples, v * options.modes, coefficients);
  }
  if (observer.step) observer.step(detail::Step::coefficients, coefficients.values);

  detail::Amplitudes<T> amplitudes{std::vector<T>(coefficients.values.size()), {}};
  for (std::size_t v = 0; v < refined.size(); ++v) {
    if (refined[v]) {
      damp_exactly(wavenumber.kappa, coefficients, v * options.modes, amplitudes);
    } else {
      damp(wavenumber, vector_at(v), amplitudes);
    }
  }
  return synthesise({&wavenumber, 1}, amplitudes);
}

}  // namespace besselcert
