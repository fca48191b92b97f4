#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/reference/parameters.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <algorithm>
#include <stdexcept>

#include "certificate/conversions.hpp"
#include "sampled/sampled_grid.hpp"
#include "sampled/source_uncertainty.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

/// Truncation is estimated from the last terms kept. For a rough f, the terms left out are several times
/// larger.
constexpr double safety = 4;

bool is_up_to_constant(const SampledOptions& options) {
  const auto& [outer, inner] = options.walls;
  return options.order == 0 && options.kappa == 0 && outer && outer->alpha.sign() == 0 &&
         (!inner || inner->alpha.sign() == 0);
}

/// Where the walls leave a constant open, u(R) = 0 stands in for the outer one.
SampledOptions with_unique_solution(SampledOptions options) {
  if (is_up_to_constant(options)) options.walls.outer = Wall<reference::Input>::dirichlet();
  return options;
}

/// A real problem. If it is one part of a complex one, `source_peak` is max|f| of the whole.
template <Scalar T>
class SampledProblem {
 public:
  SampledProblem(std::span<const T> r, std::span<const T> f, const SampledOptions& options,
                 const T& source_peak)
      : r_(r),
        f_(f),
        options_(with_unique_solution(options)),
        order_(parameter<T>(options.order, options.exact_order)),
        kappa_(parameter<T>(options.kappa, options.exact_kappa)),
        walls_(walls_in<T>(options_.walls)),
        sampled_(recognise_grid(r, f, options)),
        source_uncertainty_(sampled_, options_),
        output_{{r.begin(), r.end()}, options.derivative},
        panels_(by_panels()) {
    if (is_up_to_constant(options)) balance_fluxes(walls_in<T>(options.walls).outer.value(), source_peak);
  }

  [[nodiscard]] const SampledSolution<T>& panels() const { return panels_; }

  /// Unless `required`, empty if no affordable series fits f to the accuracy of the samples.
  [[nodiscard]] std::optional<SampledSolution<T>> by_series(bool required) const {
    if (options_.geometry == reference::Geometry::spherical) {
      if (!required) return std::nullopt;
      throw std::invalid_argument("a sphere needs the panel method");
    }
    if (sampled_.kind == GridKind::dht) return on_dht_nodes(required);
    const RadialGrid<T>& grid = sampled_.pieces.front();
    if (grid.nodes().size() != r_.size() || grid.inner_radius() > 0) {
      if (!required) return std::nullopt;
      throw std::invalid_argument("a source with a jump or an inner radius needs the panel method");
    }
    const double tolerance = 16 * std::max(options_.sample_precision, sampled_.interpolation_error);
    if (!required && (panels_.notes.edge > tolerance || panels_.notes.rough_at)) return std::nullopt;
    constexpr std::size_t most_entries = std::floating_point<T> ? 1U << 25U : 1U << 22U;
    const std::size_t most_modes =
        std::clamp<std::size_t>(std::min(most_entries / r_.size(), r_.size()), 32, 2048);
    for (std::size_t modes = options_.modes.value_or(32);; modes = std::min(modes * 2, most_modes)) {
      const HankelSolver<T> solver({order_, grid.radius(), modes}, grid, output_);
      const std::vector<T> coefficients = solver.transform().forward(solver.resample(f_));
      // The tail alone could be fooled by a feature that falls between the transform's nodes.
      const bool fits = relative_distance<T>(series_at_radii(solver, coefficients), f_, f_) <= tolerance;
      if (!fits && !options_.modes && modes < most_modes) continue;
      if (!fits && !required) return std::nullopt;
      SampledSolution<T> solution =
          with_notes(solver.solve_prepared(solver.prepare(kappa_, walls_), f_), modes);
      solution.notes.uncertainty = uncertainty_from_panels(solution);
      solution.notes.cross_checked = true;
      return solution;
    }
  }

 private:
  [[nodiscard]] RadialSolution<T> on_panels(const std::vector<RadialGrid<T>>& pieces, std::span<const T> f,
                                            const OutputOptions<T>& output) const {
    return RadialPanels<T>({order_, kappa_, options_.geometry}, pieces, output).solve(f, walls_);
  }

  /// Between Neumann walls the source and the inner wall fix the slope at R. If the outer wall gives another,
  /// by more than the samples leave open, there is no solution.
  void balance_fluxes(const Wall<T>& outer, const T& source_peak) {
    using std::abs;
    const T& radius = sampled_.pieces.back().radius();
    const T length = radius - sampled_.pieces.front().inner_radius();
    const OutputOptions<T> at_wall{{radius}, true};
    const T slope = on_panels(sampled_.pieces, sampled_.f, at_wall).derivative.front();
    const T rougher = on_panels(sampled_.rougher_pieces, sampled_.rougher_f, at_wall).derivative.front();
    const T given = outer.value / outer.beta;
    const T open = safety * abs(slope - rougher) + largest(f_) * source_uncertainty_.roughness_integral();
    const double rounding = std::max(1e-12, 16 * options_.sample_precision);
    if (abs(given - slope) > open + rounding * (source_peak * length + abs(given))) {
      throw reference::detail::unbalanced_fluxes(static_cast<double>(slope), static_cast<double>(given));
    }
    panels_.notes.up_to_constant = true;
    const T size = largest<T>(panels_.u);
    if (size > 0) panels_.notes.uncertainty += static_cast<double>(abs(given - slope) * length / (2 * size));
  }

  [[nodiscard]] SampledSolution<T> by_panels() const {
    SampledSolution<T> solution{
        on_panels(sampled_.pieces, sampled_.f, output_),
        {.grid = sampled_.kind,
         .radius = static_cast<double>(sampled_.pieces.back().radius()),
         .degree = std::ranges::max(sampled_.pieces, {}, &RadialGrid<T>::degree).degree(),
         .edge = relative_distance<T>(f_.last(1), {}, f_),
         .extent = sampled_.extent,
         .walled = walls_.outer.has_value(),
         .geometry = options_.geometry}};
    const std::vector<T> rougher = on_panels(sampled_.rougher_pieces, sampled_.rougher_f, {output_.radii}).u;
    // On Chebyshev blocks the tail falls geometrically, and its last terms already exceed all the rest.
    const double margin = sampled_.kind == GridKind::chebyshev ? 1 : safety;
    const double smooth = margin * relative_distance<T>(solution.u, rougher, solution.u);
    const double rough = relative_to(solution, source_uncertainty_.of_roughness());
    solution.notes.uncertainty =
        smooth + rough + (options_.geometry == reference::Geometry::spherical ? sphere_resampling_error : 0);
    solution.notes.rounding = relative_to(solution, source_uncertainty_.of_noise());
    if (rough > smooth + options_.sample_precision) {
      solution.notes.rough_at = source_uncertainty_.isolated_roughness();
    }
    return solution;
  }

  /// Turns a change in u per unit of max|f| into a fraction of max|u|.
  [[nodiscard]] double relative_to(const SampledSolution<T>& solution, double change) const {
    return change == 0 ? 0 : static_cast<double>(change * (largest(f_) / largest<T>(solution.u)));
  }

  [[nodiscard]] double uncertainty_from_panels(const SampledSolution<T>& solution) const {
    const double size = std::max(1.0, relative_distance<T>(panels_.u, {}, solution.u));
    return size * panels_.notes.uncertainty + 2 * relative_distance<T>(solution.u, panels_.u, solution.u);
  }

  /// Σ f̂ₘ·J(αₘr): a solve in which every mode is damped by −1 and there is no boundary term.
  [[nodiscard]] std::vector<T> series_at_radii(const HankelSolver<T>& solver,
                                               std::span<const T> coefficients) const {
    const std::vector<T> none(r_.size());
    return solver
        .solve_modes(
            {std::vector<T>(coefficients.size(), -1), none, options_.derivative ? none : std::vector<T>()},
            coefficients)
        .u;
  }

  [[nodiscard]] SampledSolution<T> with_notes(RadialSolution<T> by_series, std::size_t modes) const {
    SampledSolution<T> solution{std::move(by_series), panels_.notes};
    solution.notes.method = Method::hankel;
    solution.notes.modes = modes;
    return solution;
  }

  /// The error of a series on the DHT nodes, estimated from its last terms.
  [[nodiscard]] double uncertainty_from_tail(const HankelSolver<T>& solver, std::vector<T> tail,
                                             const SampledSolution<T>& solution) const {
    std::fill_n(tail.begin(), tail.size() * 7 / 8, T(0));
    const std::vector<T> left_out = solver.solve_modes(solver.prepare(kappa_, walls_.homogeneous()), tail).u;
    // Modes beyond the last also alias into the first, which are hardly damped.
    constexpr std::size_t share = 16;
    std::fill_n(tail.begin(), tail.size() - std::max<std::size_t>(tail.size() / share, 4), T(0));
    std::vector<double> aliased;
    const T peak = largest(f_);
    for (const T& value : solver.transform().inverse(tail)) {
      const double size = value == 0 ? 0 : std::abs(static_cast<double>(value / peak));
      aliased.push_back(safety * share * std::max(size - 16 * options_.sample_precision, 0.0));
    }
    return safety * relative_distance<T>(left_out, {}, solution.u) +
           relative_to(solution, source_uncertainty_.of_errors_around_nodes(aliased));
  }

  [[nodiscard]] std::optional<SampledSolution<T>> on_dht_nodes(bool required) const {
    if (options_.modes.value_or(r_.size()) != r_.size()) {
      throw std::invalid_argument("on DHT nodes the number of modes is the number of rows");
    }
    const HankelSolver<T> solver({order_, sampled_.pieces.front().radius(), r_.size()}, output_);
    const HankelTransform<T>& transform = solver.transform();
    std::vector<T> samples = solver.resample(f_);
    // The radii may be further from the true nodes than the solver allows for. The series corrects f.
    const bool on_true_nodes = std::ranges::equal(r_, solver.nodes());
    for (int pass = 0; pass < 2 && !on_true_nodes; ++pass) {
      const std::vector<T> coefficients = transform.forward(samples);
      const std::vector<T> as_given = series_at_radii(solver, coefficients);
      samples = transform.inverse(coefficients);
      for (std::size_t k = 0; k < samples.size(); ++k) samples[k] = f_[k] + (samples[k] - as_given[k]);
    }
    const std::vector<T> coefficients = transform.forward(samples);
    const auto wavenumber = solver.prepare(kappa_, walls_);
    SampledSolution<T> solution = with_notes(
        on_true_nodes ? solver.solve_prepared(wavenumber, f_) : solver.solve_modes(wavenumber, coefficients),
        r_.size());
    solution.notes.degree = 0;
    solution.notes.uncertainty =
        std::min(uncertainty_from_tail(solver, coefficients, solution), uncertainty_from_panels(solution));
    const bool fits = solution.notes.uncertainty <= 16 * options_.sample_precision;
    if (fits) solution.notes.rough_at.reset();
    if (!required && !fits && panels_.notes.uncertainty < solution.notes.uncertainty) return std::nullopt;
    return solution;
  }

  std::span<const T> r_;
  std::span<const T> f_;
  SampledOptions options_;
  T order_;
  T kappa_;
  Walls<T> walls_;
  SampledGrid<T> sampled_;
  SourceUncertainty source_uncertainty_;
  OutputOptions<T> output_;
  SampledSolution<T> panels_;
};

/// The uncertainty is known as a fraction of the computed peak, and the true one may be lower by as much.
template <Scalar T>
SampledSolution<T> relative_to_true_peak(SampledSolution<T> solution) {
  double& uncertainty = solution.notes.uncertainty;
  uncertainty /= std::max(1 - uncertainty, std::numeric_limits<double>::epsilon());
  return solution;
}

SampledOptions with_nonnegative_order(SampledOptions options) {
  if (!(options.order < 0)) return options;
  options.order = reference::detail::nonnegative_order(options.order, options.geometry);
  if (options.exact_order) {
    const int shift = options.geometry == reference::Geometry::spherical ? 1 : 0;
    options.exact_order = reference::Input::exact(-options.exact_order->value() - shift);
  }
  return options;
}

SampledOptions for_imaginary_part(SampledOptions options) {
  for (const auto end : {&Walls<reference::Input>::outer, &Walls<reference::Input>::inner}) {
    const Wall<reference::Input> imag = (options.walls_imag.*end).value_or(Wall<reference::Input>{0, 0, 0});
    besselcert::detail::require(imag.alpha.sign() == 0 && imag.beta.sign() == 0,
                                "with samples of f, only the value at a wall may be complex");
    if (auto& wall = options.walls.*end) wall->value = imag.value;
  }
  return options;
}

/// solve(problem) for the real part and for any imaginary one. The notes are those of the larger part, with
/// the errors of both.
template <Scalar T, typename Solve>
SampledSolution<T> solve_each_part(std::span<const T> r, std::span<const T> f, std::span<const T> f_imag,
                                   const SampledOptions& given, Solve solve) {
  const SampledOptions options = with_nonnegative_order(given);
  const T source_peak = std::max(largest(f), largest(f_imag));
  SampledSolution<T> real = solve(SampledProblem<T>(r, f, options, source_peak));
  if (f_imag.empty() && !options.walls_imag.any()) return relative_to_true_peak(std::move(real));
  const std::vector<T> zeros(f.size(), T(0));
  SampledSolution<T> imag =
      solve(SampledProblem<T>(r, f_imag.empty() ? zeros : f_imag, for_imaginary_part(options), source_peak));
  const T real_peak = largest<T>(real.u);
  const T imag_peak = largest<T>(imag.u);
  SolveNotes notes = real_peak < imag_peak ? imag.notes : real.notes;
  const SolveNotes& lesser = real_peak < imag_peak ? real.notes : imag.notes;
  if (std::min(real_peak, imag_peak) > 0) {
    const auto share = static_cast<double>(std::min(real_peak, imag_peak) / std::max(real_peak, imag_peak));
    if (share * lesser.uncertainty > notes.uncertainty) notes.rough_at = lesser.rough_at;
    notes.uncertainty = std::hypot(notes.uncertainty, share * lesser.uncertainty);
    notes.rounding = std::hypot(notes.rounding, share * lesser.rounding);
    notes.edge = std::max(notes.edge, share * lesser.edge);
    notes.cross_checked = notes.cross_checked && lesser.cross_checked;
  }
  real.notes = notes;
  real.imag = {std::move(imag.u), std::move(imag.derivative)};
  return relative_to_true_peak(std::move(real));
}

/// In a sphere a slope is a difference, which doubles would lose near the centre, or at a wall if κ is small.
bool needs_slope_in_sphere(const SampledOptions& options) {
  const auto has_slope = [](const std::optional<Wall<reference::Input>>& wall) {
    return wall && wall->beta.sign() != 0;
  };
  return options.geometry == reference::Geometry::spherical &&
         (options.derivative || has_slope(options.walls.outer) || has_slope(options.walls.inner));
}

SampledSolution<double> solve_sphere_in_big_floats(std::span<const double> r, std::span<const double> f,
                                                   std::span<const double> f_imag, SampledOptions options) {
  const WorkingPrecision precision(WorkingPrecision::min_bits);
  options.exact_order = options.exact_kappa = options.exact_radius = std::nullopt;
  const SampledSolution<BigFloat> wide =
      solve_sampled<BigFloat>(widened(r), widened(f), widened(f_imag), options);
  const auto in_doubles = [](const RadialSolution<BigFloat>& part) {
    return RadialSolution<double>{narrowed<double>(part.u), narrowed<double>(part.derivative)};
  };
  return {in_doubles(wide), wide.notes, in_doubles(wide.imag)};
}

SampledSolution<BigFloat> by_more_certain_solver(const SampledProblem<BigFloat>& problem) {
  SampledSolution<BigFloat> best = problem.panels();
  std::optional<SampledSolution<BigFloat>> other = problem.by_series(best.notes.grid == GridKind::dht);
  if (!other) return best;
  if (other->notes.uncertainty < best.notes.uncertainty) std::swap(best, *other);
  const double difference = relative_distance<BigFloat>(best.u, other->u, best.u);
  // Off the DHT nodes the series' uncertainty is derived from this difference, so each is charged half.
  const double explained = best.notes.grid == GridKind::dht
                               ? other->notes.uncertainty * relative_distance<BigFloat>(other->u, {}, best.u)
                               : difference / 2;
  best.notes.uncertainty = std::max(best.notes.uncertainty, difference - explained);
  best.notes.cross_checked = true;
  return best;
}

}  // namespace

SampledSolution<BigFloat> reference_solution(std::span<const BigFloat> r, std::span<const BigFloat> f,
                                             const SampledOptions& options,
                                             std::span<const BigFloat> f_imag) {
  return solve_each_part(r, f, f_imag, options, by_more_certain_solver);
}

}  // namespace detail

std::string_view name(GridKind kind) {
  return kind == GridKind::chebyshev ? "chebyshev" : kind == GridKind::dht ? "dht" : "other";
}

template <Scalar T>
SampledSolution<T> solve_sampled(std::span<const T> r, std::span<const T> f, std::span<const T> f_imag,
                                 const SampledOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  if (options.method == Method::panel && options.modes) {
    throw std::invalid_argument("the panel method has no modes");
  }
  if constexpr (std::floating_point<T>) {
    if (detail::needs_slope_in_sphere(options)) {
      return detail::solve_sphere_in_big_floats(r, f, f_imag, options);
    }
  }
  return detail::solve_each_part(r, f, f_imag, options, [&](const detail::SampledProblem<T>& problem) {
    if (options.method == Method::panel) return problem.panels();
    return problem.by_series(options.method || options.modes).value_or(problem.panels());
  });
}

template <Scalar T>
SampledSolution<T> solve_sampled(std::span<const T> r, std::span<const T> f, const SampledOptions& options) {
  return solve_sampled<T>(r, f, {}, options);
}

template SampledSolution<double> solve_sampled(std::span<const double>, std::span<const double>,
                                               std::span<const double>, const SampledOptions&);
template SampledSolution<BigFloat> solve_sampled(std::span<const BigFloat>, std::span<const BigFloat>,
                                                 std::span<const BigFloat>, const SampledOptions&);
template SampledSolution<double> solve_sampled(std::span<const double>, std::span<const double>,
                                               const SampledOptions&);
template SampledSolution<BigFloat> solve_sampled(std::span<const BigFloat>, std::span<const BigFloat>,
                                                 const SampledOptions&);

}  // namespace besselcert::verify
