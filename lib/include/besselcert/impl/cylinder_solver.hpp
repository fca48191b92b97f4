#pragma once

#include <besselcert/cylinder_solver.hpp>
#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/axial_transform.hpp>
#include <besselcert/detail/cap_tail.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/element_solver.hpp>
#include <besselcert/detail/fourier_tail.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/impl/hankel_solver.hpp>
#include <besselcert/impl/panel_solver.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert {
namespace detail {

template <Scalar T>
CylinderOptions<T> checked(const CylinderOptions<T>& options) {
  check_length(options.length, "the length");
  check_length(options.radius, "the radius");
  require(options.angles >= 1 && options.levels >= 1, "the mesh needs at least one angle and one level");
  require(!has_caps(options.z) || options.levels_at == Placement::centres || options.levels >= 3,
          "nodes between caps need at least three levels");
  require(options.mesh.empty() || options.mesh.back().radius() == options.radius,
          "the mesh must end at the radius");
  require(options.panels || options.mesh.size() <= 1, "a mesh in several pieces needs the panel solver");
  require(!options.wall || options.wall->value == 0, "the wall of a cylinder must have the value 0");
  if (options.wall && options.wall->alpha == 0 && options.z == AxialBoundary::free_space) {
    throw NoUniqueSolution(
        "the problem has no unique solution: inside a Neumann wall with free ends, u grows along z and any "
        "a + bz can be added to it; take z periodic, or give it caps");
  }
  double radii = options.mesh.empty() ? static_cast<double>(options.blocks) * block_degree + 1 : 0;
  for (const RadialGrid<T>& piece : options.mesh) radii += static_cast<double>(piece.nodes().size());
  const double points = radii * static_cast<double>(options.angles) * static_cast<double>(options.levels);
  require_memory(points * static_cast<double>(bytes_per_value<T>()), "the mesh");
  return options;
}

/// How many Chebyshev blocks resolve as much as this grid does where it is fine.
template <Scalar T>
std::size_t equivalent_blocks(const RadialGrid<T>& grid) {
  const std::span<const T> r = grid.nodes();
  const std::size_t blocks = (r.size() + block_degree - 2) / block_degree;
  double finest = to_double(grid.radius());
  for (std::size_t i = block_degree; i < r.size(); i += block_degree) {
    finest = std::min(finest, to_double(r[i]) - to_double(r[i - block_degree]));
  }
  constexpr double most_refinement = 4;
  const double fitting =
      std::min(to_double(grid.radius()) / finest, most_refinement * static_cast<double>(blocks));
  return std::max(blocks, static_cast<std::size_t>(fitting));
}

/// The modes of up to three waves to a block: a source that the blocks resolve has nothing beyond.
inline std::size_t default_modes(std::size_t order, std::size_t blocks) {
  constexpr std::size_t margin = 16;
  const double last_zero = 6 * std::numbers::pi * static_cast<double>(blocks);
  const auto nu = static_cast<double>(order);
  const double modes = nu < last_zero ? leading_phase(nu, last_zero) / std::numbers::pi : 0;
  return std::min(static_cast<std::size_t>(modes) + margin, max_modes);
}

template <Scalar T>
double largest(std::span<const T> values) {
  double size = 0;
  for (const T& value : values) size = std::max(size, std::abs(to_double(value)));
  return size;
}

/// Which of these sizes come near the largest.
inline std::vector<bool> leading(std::span<const double> sizes) {
  const double threshold = largest(sizes) / 16;
  std::vector<bool> leads;
  for (const double size : sizes) leads.push_back(size > threshold);
  return leads;
}

}  // namespace detail

template <Scalar T>
class CylinderSolver<T>::Plan {
 public:
  explicit Plan(const CylinderOptions<T>& options) : options_(detail::checked(options)), axial_(options_) {
    if (options_.mesh.empty()) {
      options_.mesh.push_back(RadialGrid<T>::chebyshev(options.radius, options.blocks));
    }
    for (const RadialGrid<T>& piece : options_.mesh) radii_ += piece.nodes().size();
    options_.blocks = detail::equivalent_blocks(options_.mesh.front());
    if (has_caps(options.z)) cap_tail_.emplace(options.z, options.levels_at, options.levels);
    if (options_.panels) {
      plan_elements();
      return;
    }
    const auto array_bytes = static_cast<double>(size() * detail::bytes_per_value<T>());
    double budget = options.plan_bytes ? static_cast<double>(*options.plan_bytes)
                                       : std::min(std::max(4 * array_bytes, 0x1p28),
                                                  (detail::memory_limit() - array_bytes) / 2);
    std::size_t kept = 0;
    for (; kept < orders() && plan_bytes(kept) <= budget; ++kept) budget -= plan_bytes(kept);
    const double busy = static_cast<double>(std::min(orders(), static_cast<std::size_t>(thread_count())));
    detail::require_memory(array_bytes + busy * (plan_bytes(0) + scratch_bytes()), "the cylinder");
    kept_.resize(kept);
    detail::parallel_for_scalar<T>(kept,
                                   [&](std::size_t order) { kept_[order].emplace(radial_plan(order)); });
  }

  [[nodiscard]] std::size_t size() const { return radii() * slab(); }

  CylinderDiagnostics solve(std::span<T> field) const {
    detail::check_one_vector(field.size(), size());
    const detail::PrecisionScope<T> precision(precision_);
    std::vector<double> peaks(radii());
    detail::parallel_for_scalar<T>(radii(), [&](std::size_t i) {
      detail::check_finite<T>(field.subspan(i * slab(), slab()));
      peaks[i] = detail::largest<T>(field.subspan(i * slab(), slab()));
    });
    CylinderDiagnostics found{.wall = options_.panels ? 0 : peaks.back(), .ends = largest_on_ends(field)};
    const detail::CapFit fit = cap_tail_ && elements_
                                   ? detail::fit_for_rows<T>(axial_.caps().value(), *cap_tail_, field)
                                   : detail::CapFit();

    detail::parallel_for_scalar<T>(
        radii(), [&](std::size_t i) { detail::to_spectra(rings(field, i), rings(field, i)); });
    std::vector<CylinderDiagnostics> by_order(orders());
    const std::vector<double> by_angle = sizes_by_order(field);
    std::vector<double> responses(orders());
    for (std::size_t order = 0; order < orders(); ++order) {
      responses[order] = response(by_angle[order], order, T(0));
    }
    const std::vector<bool> leads = detail::leading(responses);
    detail::parallel_for_scalar<T>(orders(), [&](std::size_t order) {
      if (options_.angles == 1) {
        by_order[order] = solve_order(order, leads[order], fit, field);
        return;
      }
      std::vector<T> rows(parts(order) * radii() * options_.levels);
      for_each_row(order, field, rows,
                   [&](T* in_field, T* row) { std::copy_n(in_field, options_.levels, row); });
      by_order[order] = solve_order(order, leads[order], fit, rows);
      for_each_row(order, field, rows,
                   [&](T* in_field, T* row) { std::copy_n(row, options_.levels, in_field); });
    });
    found.angular_tail = detail::fourier_tail(by_angle, options_.angles);
    detail::parallel_for_scalar<T>(
        radii(), [&](std::size_t i) { detail::from_spectra(rings(field, i), rings(field, i)); });

    const double peak = std::ranges::max(peaks);
    using Found = CylinderDiagnostics;
    for (const auto figure : {&Found::radial_tail, &Found::angular_tail, &Found::axial_tail, &Found::wall,
                              &Found::ends, &Found::imbalance}) {
      for (const Found& part : by_order) found.*figure = std::max(found.*figure, part.*figure);
      if (peak > 0) found.*figure /= peak;
    }
    return found;
  }

 private:
  struct RadialPlan {
    HankelSolver<T> solver;
    std::vector<typename HankelSolver<T>::Wavenumber> wavenumbers;
  };

  [[nodiscard]] std::size_t radii() const { return radii_; }
  [[nodiscard]] std::size_t slab() const { return options_.angles * options_.levels; }
  [[nodiscard]] std::size_t orders() const { return options_.angles / 2 + 1; }
  /// A cosine, and most often a sine.
  [[nodiscard]] std::size_t parts(std::size_t order) const {
    return order == 0 || 2 * order == options_.angles ? 1 : 2;
  }
  [[nodiscard]] static std::size_t first_part(std::size_t order) { return order == 0 ? 0 : 2 * order - 1; }
  [[nodiscard]] std::size_t modes(std::size_t order) const {
    return options_.modes.value_or(detail::default_modes(order, options_.blocks));
  }

  [[nodiscard]] double plan_bytes(std::size_t order) const {
    return detail::Matrix<T>::bytes(radii() + modes(order), modes(order) + axial_.wavenumbers().size());
  }
  [[nodiscard]] double scratch_bytes() const {
    constexpr std::size_t copies = 5;
    return detail::Matrix<T>::bytes(copies * radii(), 4 * axial_.wavenumbers().size());
  }

  void plan_elements() {
    T top = std::ranges::max(axial_.wavenumbers());
    for (const double k : cap_tail_ ? cap_tail_->nodes() : std::span<const double>()) {
      top = static_cast<T>(std::numbers::pi * k) / options_.length;
      cap_wavenumbers_.push_back(top);
    }
    detail::check_kappa(top, options_.radius);
    elements_.emplace(options_.mesh, orders() - 1, top);
  }

  [[nodiscard]] RadialPlan radial_plan(std::size_t order) const {
    RadialPlan plan{{{.order = static_cast<T>(order), .radius = options_.radius, .modes = modes(order)},
                     options_.mesh.front()},
                    {}};
    for (const T& kappa : axial_.wavenumbers()) {
      plan.wavenumbers.push_back(plan.solver.prepare(kappa, walls(order, kappa)));
    }
    return plan;
  }

  [[nodiscard]] bool up_to_constant() const {
    return options_.wall && options_.wall->alpha == 0 && options_.z != AxialBoundary::dirichlet;
  }

  /// The mean of u inside a Neumann wall has no slope there anyway, if the mean of f is zero.
  [[nodiscard]] Walls<T> walls(std::size_t order, const T& kappa) const {
    return {order == 0 && kappa == 0 && up_to_constant() ? Wall<T>::dirichlet() : options_.wall};
  }

  /// The sequences in θ at radius i, one for each level.
  [[nodiscard]] detail::Sequences<T> rings(std::span<T> field, std::size_t i) const {
    return {&field[i * slab()], options_.levels, options_.angles, 1, options_.levels};
  }

  [[nodiscard]] double largest_on_ends(std::span<const T> field) const {
    double size = 0;
    for (std::size_t i = 0; options_.z == AxialBoundary::free_space && i < field.size();
         i += options_.levels) {
      size = std::max({size, std::abs(detail::to_double(field[i])),
                       std::abs(detail::to_double(field[i + options_.levels - 1]))});
    }
    return size;
  }

  /// Pairs each row in z of one order's cosine and sine, among the spectra in θ, with its place in `rows`.
  template <typename Visit>
  void for_each_row(std::size_t order, std::span<T> field, std::span<T> rows, Visit visit) const {
    const std::size_t levels = options_.levels;
    for (std::size_t row = 0; row < parts(order) * radii(); ++row) {
      visit(&field[row % radii() * slab() + (first_part(order) + row / radii()) * levels],
            &rows[row * levels]);
    }
  }

  /// The largest amplitude of each order, once the field is transformed in θ.
  [[nodiscard]] std::vector<double> sizes_by_order(std::span<const T> field) const {
    std::vector<double> sizes(orders());
    detail::parallel_for_scalar<T>(orders(), [&](std::size_t order) {
      for (std::size_t i = 0; i < radii(); ++i) {
        const std::size_t first = i * slab() + first_part(order) * options_.levels;
        sizes[order] =
            std::max(sizes[order], detail::largest<T>(field.subspan(first, parts(order) * options_.levels)));
      }
    });
    return sizes;
  }

  /// Roughly how much of u a source of this size makes, in units of R², if it does not cancel.
  [[nodiscard]] double response(double size, std::size_t order, const T& kappa) const {
    const auto n = static_cast<double>(order);
    const double layers = detail::to_double(T(kappa * options_.radius));
    return size / (4 + n * n + layers * layers);
  }

  /// The wavenumbers that make the most of u, or would if f did not cancel. Their rounding matters most, and
  /// they are few, so they get extra bits.
  [[nodiscard]] std::vector<bool> leading_wavenumbers(std::size_t order,
                                                      std::span<const T> amplitudes) const {
    const std::span<const T> kappas = axial_.wavenumbers();
    const std::size_t group = amplitudes.size() / kappas.size();
    std::vector<double> responses;
    for (std::size_t q = 0; q < kappas.size(); ++q) {
      const double size = axial_.amplitude_scale(q) * detail::largest(amplitudes.subspan(q * group, group));
      responses.push_back(response(size, order, kappas[q]));
    }
    return detail::leading(responses);
  }

  CylinderDiagnostics solve_order(std::size_t order, bool leads, detail::CapFit fit,
                                  std::span<T> rows) const {
    const std::size_t levels = options_.levels;
    CylinderDiagnostics found;
    if (!cap_tail_) {
      const detail::Sequences<T> sequences{rows.data(), rows.size() / levels, levels, levels};
      found.axial_tail = detail::fourier_tail(detail::largest_amplitudes(sequences, levels), levels);
    }
    std::vector<T> amplitudes = axial_.forward(rows);
    std::vector<double> beyond;
    if (cap_tail_) {
      const std::vector<double> unexplained =
          cap_tail_->unexplained(fit, detail::to_doubles(std::span<const T>(amplitudes)));
      found.axial_tail = detail::fourier_tail(unexplained, cap_tail_->points());
      if (fit.terms > 0) beyond = separate_cap_tail(*cap_tail_, fit, amplitudes);
    }
    if (order == 0 && up_to_constant()) {
      found.imbalance = std::abs(mean_over_disc(std::span(amplitudes).first(radii())));
    }
    const std::vector<bool> extra_bits =
        leads ? leading_wavenumbers(order, amplitudes) : std::vector<bool>(axial_.wavenumbers().size());
    if (elements_) {
      solve_by_elements(order, axial_.wavenumbers(), extra_bits, amplitudes);
      if (!beyond.empty()) add_cap_tail(order, beyond, amplitudes);
    } else {
      found.radial_tail = solve_by_series(order, rows, extra_bits, amplitudes);
    }
    axial_.backward(std::move(amplitudes), rows);
    return found;
  }

  /// Returns the radial tail.
  double solve_by_series(std::size_t order, std::span<const T> rows, const std::vector<bool>& extra_bits,
                         std::vector<T>& amplitudes) const {
    const std::optional<RadialPlan> made =
        order < kept_.size() ? std::nullopt : std::optional(radial_plan(order));
    const RadialPlan& plan = made ? *made : kept_[order].value();
    const std::vector<T> coefficients = plan.solver.transform().forward(plan.solver.resample(amplitudes));
    std::vector<T> u = plan.solver.solve_modes(plan.wavenumbers, coefficients).u;
    const std::size_t group = amplitudes.size() / extra_bits.size();
    for (std::size_t q = 0; q < extra_bits.size(); ++q) {
      if (!extra_bits[q]) continue;
      const std::span<const T> f = std::span(amplitudes).subspan(q * group, group);
      std::ranges::copy(plan.solver.solve_prepared(plan.wavenumbers[q], f).u, &u[q * group]);
    }
    amplitudes = std::move(u);
    return std::max(last_modes(coefficients, plan.solver.transform()), missed_by_series(rows, plan.solver));
  }

  void solve_by_elements(std::size_t order, std::span<const T> kappas, const std::vector<bool>& extra_bits,
                         std::span<T> amplitudes) const {
    const std::size_t group = amplitudes.size() / kappas.size();
    detail::parallel_for_scalar<T>(kappas.size(), [&](std::size_t q) {
      elements_.value().solve(order, kappas[q], walls(order, kappas[q]).outer,
                              amplitudes.subspan(q * group, group), extra_bits[q]);
    });
  }

  /// Takes the aliases out of the amplitudes, and returns the sources of the terms beyond the mesh.
  static std::vector<double> separate_cap_tail(const detail::CapTail& tail, detail::CapFit fit,
                                               std::span<T> amplitudes) {
    detail::CapTail::Terms terms = tail.terms(fit, detail::to_doubles(std::span<const T>(amplitudes)));
    for (std::size_t i = 0; i < amplitudes.size(); ++i) amplitudes[i] += static_cast<T>(-terms.aliases[i]);
    return std::move(terms.sources);
  }

  void add_cap_tail(std::size_t order, std::span<const double> sources, std::span<T> amplitudes) const {
    std::vector<T> solutions(sources.size());
    std::ranges::transform(sources, solutions.begin(), [](double value) { return static_cast<T>(value); });
    solve_by_elements(order, cap_wavenumbers_, std::vector<bool>(cap_wavenumbers_.size()), solutions);
    const std::vector<double> folded =
        cap_tail_.value().folded(detail::to_doubles(std::span<const T>(solutions)));
    for (std::size_t i = 0; i < amplitudes.size(); ++i) amplitudes[i] += static_cast<T>(folded[i]);
  }

  /// At n = κ = 0, R·u′(R) is the integral of r·f.
  [[nodiscard]] double mean_over_disc(std::span<const T> f) const {
    const PanelSolver<T> solver(T(0), options_.mesh, {std::vector<T>(1, options_.radius)});
    return 2 * detail::to_double(solver.solve_with_derivative(T(0), f).derivative.front()) /
           detail::to_double(options_.radius);
  }

  [[nodiscard]] double last_modes(std::span<const T> coefficients,
                                  const HankelTransform<T>& transform) const {
    const std::size_t modes = transform.modes();
    const std::size_t vectors = coefficients.size() / modes;
    const double mode_size = 1 / std::sqrt(detail::to_double(transform.zeros().back()));
    double size = 0;
    for (std::size_t v = 0; v < vectors; ++v) {
      const double scale = axial_.amplitude_scale(v / (vectors / axial_.wavenumbers().size()));
      size = std::max(size,
                      scale * detail::largest(coefficients.subspan(v * modes, modes).last(modes / 32 + 1)));
    }
    return mode_size * size;
  }

  /// How far the series is from f on the mesh. That shows a feature between the transform's nodes, and a poor
  /// interpolant, which the last modes do not. The series is linear, so sums of the levels with random signs
  /// test all of them at once.
  [[nodiscard]] double missed_by_series(std::span<const T> rows, const HankelSolver<T>& solver) const {
    constexpr std::size_t trials = 3;
    const std::size_t levels = options_.levels;
    const std::size_t count = rows.size() / levels;
    detail::RandomSigns random_sign;
    std::vector<T> sums(trials * count, T(0));
    std::vector<T> signs(levels);
    for (std::size_t trial = 0; trial < trials; ++trial) {
      for (T& sign : signs) sign = static_cast<T>(random_sign());
      for (std::size_t row = 0; row < count; ++row) {
        T sum = 0;
        for (std::size_t l = 0; l < levels; ++l) sum += signs[l] * rows[row * levels + l];
        sums[trial * count + row] = sum;
      }
    }
    // With every mode damped by −1 and no boundary term, a solve sums the series.
    const typename HankelSolver<T>::Wavenumber summing{
        std::vector<T>(solver.transform().modes(), T(-1)), std::vector<T>(radii(), T(0)), {}};
    std::vector<T> missed = solver.solve_modes(summing, solver.transform().forward(solver.resample(sums))).u;
    for (std::size_t i = 0; i < missed.size(); ++i) missed[i] = missed[i] - sums[i];
    return detail::largest<T>(missed) / std::sqrt(static_cast<double>(levels));
  }

  int precision_ = precision_bits<T>();
  CylinderOptions<T> options_;
  std::size_t radii_ = 0;
  detail::AxialTransform<T> axial_;
  std::vector<std::optional<RadialPlan>> kept_;
  std::optional<detail::ElementSolver<T>> elements_;  ///< with panels
  std::optional<detail::CapTail> cap_tail_;
  std::vector<T> cap_wavenumbers_;
};

template <Scalar T>
CylinderSolver<T>::CylinderSolver(const CylinderOptions<T>& options)
    : plan_(detail::in_default_modes([&] { return std::make_shared<const Plan>(options); })) {}

template <Scalar T>
std::size_t CylinderSolver<T>::size() const {
  return plan_->size();
}

template <Scalar T>
CylinderDiagnostics CylinderSolver<T>::solve_in_place(std::span<T> field) const {
  return detail::in_default_modes([&] { return plan_->solve(field); });
}

#define BESSELCERT_CYLINDER_SOLVER(LEAD, T) LEAD template class CylinderSolver<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_CYLINDER_SOLVER, extern)

}  // namespace besselcert
