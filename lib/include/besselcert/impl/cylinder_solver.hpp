#pragma once

#include <besselcert/cylinder_solver.hpp>
#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/axial_transform.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/impl/hankel_solver.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert {
namespace detail {

template <Scalar T>
const CylinderOptions<T>& checked(const CylinderOptions<T>& options) {
  check_length(options.length, "the length");
  check_length(options.radius, "the radius");
  require(options.angles >= 1 && options.levels >= 1, "the mesh needs at least one angle and one level");
  const double points = (static_cast<double>(options.blocks) * block_degree + 1) *
                        static_cast<double>(options.angles) * static_cast<double>(options.levels);
  require_memory(points * static_cast<double>(bytes_per_value<T>()), "the mesh");
  return options;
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

/// Whether `frequency` is among the highest of a mesh with this many points.
inline bool in_tail(double frequency, std::size_t points) {
  const double highest = std::floor(static_cast<double>(points) / 2);
  return points > 2 && frequency > highest - std::max(highest > 8 ? 1.5 : 0.5, highest / 32);
}

}  // namespace detail

template <Scalar T>
class CylinderSolver<T>::Plan {
 public:
  explicit Plan(const CylinderOptions<T>& options)
      : options_(detail::checked(options)),
        grid_(RadialGrid<T>::chebyshev(options.radius, options.blocks)),
        axial_(options) {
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
    CylinderDiagnostics found{.wall = peaks.back(), .ends = largest_on_ends(field)};

    detail::parallel_for_scalar<T>(
        radii(), [&](std::size_t i) { detail::to_spectra(rings(field, i), rings(field, i)); });
    std::vector<CylinderDiagnostics> by_order(orders());
    detail::parallel_for_scalar<T>(orders(), [&](std::size_t order) {
      by_order[order] = order < kept_.size() ? solve_order(order, *kept_[order], field)
                                             : solve_order(order, radial_plan(order), field);
    });
    detail::parallel_for_scalar<T>(
        radii(), [&](std::size_t i) { detail::from_spectra(rings(field, i), rings(field, i)); });

    const double peak = std::ranges::max(peaks);
    using Found = CylinderDiagnostics;
    for (const auto figure :
         {&Found::radial_tail, &Found::angular_tail, &Found::axial_tail, &Found::wall, &Found::ends}) {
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

  [[nodiscard]] std::size_t radii() const { return grid_.nodes().size(); }
  [[nodiscard]] std::size_t slab() const { return options_.angles * options_.levels; }
  [[nodiscard]] std::size_t orders() const { return options_.angles / 2 + 1; }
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

  [[nodiscard]] RadialPlan radial_plan(std::size_t order) const {
    RadialPlan plan{
        {{.order = static_cast<T>(order), .radius = options_.radius, .modes = modes(order)}, grid_}, {}};
    for (const T& kappa : axial_.wavenumbers()) plan.wavenumbers.push_back(plan.solver.prepare(kappa));
    return plan;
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

  /// Solves in place for the cosine and sine of one order, given the spectra in θ.
  CylinderDiagnostics solve_order(std::size_t order, const RadialPlan& plan, std::span<T> field) const {
    const std::size_t levels = options_.levels;
    const std::size_t first_part = order == 0 ? 0 : 2 * order - 1;
    const std::size_t parts = order == 0 || 2 * order == options_.angles ? 1 : 2;
    const auto in_field = [&](std::size_t row) {
      return &field[row % radii() * slab() + (first_part + row / radii()) * levels];
    };
    const std::size_t count = parts * radii();
    std::vector<T> rows(count * levels);
    for (std::size_t row = 0; row < count; ++row) std::copy_n(in_field(row), levels, &rows[row * levels]);

    const std::vector<T> amplitudes = axial_.forward(rows);
    const std::vector<T> coefficients = plan.solver.transform().forward(plan.solver.resample(amplitudes));
    CylinderDiagnostics found = tails(amplitudes, coefficients, plan.solver.transform());
    if (detail::in_tail(static_cast<double>(order), options_.angles)) {
      found.angular_tail = detail::largest<T>(rows);
    }

    axial_.backward(plan.solver.solve_modes(plan.wavenumbers, coefficients).u, rows);
    for (std::size_t row = 0; row < count; ++row) std::copy_n(&rows[row * levels], levels, in_field(row));
    return found;
  }

  [[nodiscard]] CylinderDiagnostics tails(std::span<const T> amplitudes, std::span<const T> coefficients,
                                          const HankelTransform<T>& transform) const {
    const std::size_t wavenumbers = axial_.wavenumbers().size();
    const std::size_t values = amplitudes.size() / wavenumbers;
    const std::size_t vectors = values / radii();
    const std::size_t modes = transform.modes();
    const std::size_t last_modes = modes / 32 + 1;
    const double mode_size = 1 / std::sqrt(detail::to_double(transform.zeros().back()));
    CylinderDiagnostics found;
    for (std::size_t q = 0; q < wavenumbers; ++q) {
      const double scale = axial_.amplitude_scale(q);
      if (detail::in_tail(
              detail::to_double(T(axial_.wavenumbers()[q] * options_.length)) / (2 * std::numbers::pi),
              options_.levels)) {
        found.axial_tail =
            std::max(found.axial_tail, scale * detail::largest(amplitudes.subspan(q * values, values)));
      }
      for (std::size_t v = q * vectors; v < (q + 1) * vectors; ++v) {
        found.radial_tail = std::max(
            found.radial_tail,
            scale * mode_size * detail::largest(coefficients.subspan(v * modes, modes).last(last_modes)));
      }
    }
    return found;
  }

  int precision_ = precision_bits<T>();
  CylinderOptions<T> options_;
  RadialGrid<T> grid_;
  detail::AxialTransform<T> axial_;
  std::vector<std::optional<RadialPlan>> kept_;
};

template <Scalar T>
CylinderSolver<T>::CylinderSolver(const CylinderOptions<T>& options)
    : plan_(std::make_shared<const Plan>(options)) {}

template <Scalar T>
std::size_t CylinderSolver<T>::size() const {
  return plan_->size();
}

template <Scalar T>
CylinderDiagnostics CylinderSolver<T>::solve_in_place(std::span<T> field) const {
  return plan_->solve(field);
}

#define BESSELCERT_CYLINDER_SOLVER(LEAD, T) LEAD template class CylinderSolver<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_CYLINDER_SOLVER, extern)

}  // namespace besselcert
