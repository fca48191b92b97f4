#include <besselcert/hankel_solver.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/verify/sampled_solve.hpp>

#include <algorithm>
#include <stdexcept>

#include "conversions.hpp"
#include "sampled_grid.hpp"
#include "worst_list.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

/// The last terms stand for all those left out, which for a rough f do several times more.
constexpr double safety = 4;

template <Scalar T>
class SampledProblem {
 public:
  SampledProblem(std::span<const T> r, std::span<const T> f, const SampledOptions& options)
      : r_(r),
        f_(f),
        options_(options),
        sampled_(recognise_grid(r, f, options)),
        output_{{r.begin(), r.end()}, options.derivative} {}

  [[nodiscard]] SampledSolution<T> by_panels() const {
    SampledSolution<T> solution{
        PanelSolver<T>(options_.order, sampled_.grid).solve_with_derivative(options_.kappa, f_),
        notes(Method::panel)};
    const std::vector<T> rougher =
        PanelSolver<T>(options_.order, sampled_.rougher_grid).solve(options_.kappa, sampled_.rougher_f);
    // On Chebyshev blocks the tail falls geometrically, and its last terms already exceed all the rest.
    const double margin = sampled_.kind == GridKind::chebyshev ? 1 : safety;
    solution.notes.uncertainty = margin * relative_distance<T>(solution.u, rougher, solution.u);
    return solution;
  }

  /// Unless `insist`, empty if no affordable series fits f as well as the samples know it.
  [[nodiscard]] std::optional<SampledSolution<T>> by_series(bool insist) const {
    if (sampled_.kind == GridKind::dht) return on_dht_nodes(insist);
    const double tolerance = 16 * std::max(options_.sample_precision, sampled_.interpolation_error);
    if (!insist && notes(Method::hankel).edge > tolerance) return std::nullopt;
    constexpr std::size_t most_entries = std::floating_point<T> ? 1U << 25U : 1U << 22U;
    const std::size_t most_modes =
        std::clamp<std::size_t>(std::min(most_entries / r_.size(), r_.size()), 32, 2048);
    for (std::size_t modes = options_.modes.value_or(32);; modes = std::min(modes * 2, most_modes)) {
      const HankelSolver<T> solver({options_.order, sampled_.grid.radius(), modes}, sampled_.grid, output_);
      const std::vector<T> coefficients = solver.transform().forward(solver.resample(f_));
      // The tail alone could be fooled by a feature that falls between the transform's nodes.
      const bool fits = relative_distance<T>(series_at_radii(solver, coefficients), f_, f_) <= tolerance;
      if (!fits && !options_.modes && modes < most_modes) continue;
      if (!fits && !insist) return std::nullopt;
      SampledSolution<T> solution = from_coefficients(solver, coefficients);
      const SampledSolution<T> panels = by_panels();
      solution.notes.uncertainty =
          panels.notes.uncertainty + relative_distance<T>(solution.u, panels.u, panels.u);
      solution.notes.cross_checked = true;
      return solution;
    }
  }

 private:
  [[nodiscard]] SolveNotes notes(Method method) const {
    return {.grid = sampled_.kind,
            .method = method,
            .radius = static_cast<double>(sampled_.grid.radius()),
            .degree = method == Method::hankel && sampled_.kind == GridKind::dht ? 0 : sampled_.grid.degree(),
            .edge = relative_distance<T>(f_.last(1), {}, f_)};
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

  [[nodiscard]] SampledSolution<T> from_coefficients(const HankelSolver<T>& solver,
                                                     std::vector<T> coefficients) const {
    const auto wavenumber = solver.prepare(options_.kappa);
    SampledSolution<T> solution{solver.solve_modes(wavenumber, coefficients), notes(Method::hankel)};
    solution.notes.modes = coefficients.size();
    std::fill_n(coefficients.begin(), coefficients.size() * 7 / 8, T(0));
    solution.notes.uncertainty =
        safety * relative_distance<T>(solver.solve_modes(wavenumber, coefficients).u, {}, solution.u);
    return solution;
  }

  [[nodiscard]] std::optional<SampledSolution<T>> on_dht_nodes(bool insist) const {
    if (options_.modes.value_or(r_.size()) != r_.size()) {
      throw std::invalid_argument("on DHT nodes the number of modes is the number of rows");
    }
    const HankelSolver<T> solver({options_.order, sampled_.grid.radius(), r_.size()}, output_);
    const HankelTransform<T>& transform = solver.transform();
    std::vector<T> samples = solver.resample(f_);
    // The radii may be further from the true nodes than the solver allows for. The series corrects f.
    for (int pass = 0; pass < 2 && !std::ranges::equal(r_, solver.nodes()); ++pass) {
      const std::vector<T> coefficients = transform.forward(samples);
      const std::vector<T> as_given = series_at_radii(solver, coefficients);
      samples = transform.inverse(coefficients);
      for (std::size_t k = 0; k < samples.size(); ++k) samples[k] = f_[k] + (samples[k] - as_given[k]);
    }
    SampledSolution<T> solution = from_coefficients(solver, transform.forward(samples));
    const bool fits = solution.notes.uncertainty <= 16 * options_.sample_precision;
    if (!insist && !fits && by_panels().notes.uncertainty < solution.notes.uncertainty) return std::nullopt;
    return solution;
  }

  std::span<const T> r_;
  std::span<const T> f_;
  SampledOptions options_;
  SampledGrid<T> sampled_;
  OutputOptions<T> output_;
};

/// The more certain of the two solutions, charged with any difference that the other cannot explain.
SampledSolution<BigFloat> reference_solution(const SampledProblem<BigFloat>& problem) {
  SampledSolution<BigFloat> best = problem.by_panels();
  std::optional<SampledSolution<BigFloat>> other = problem.by_series(best.notes.grid == GridKind::dht);
  if (!other) return best;
  if (other->notes.uncertainty < best.notes.uncertainty) std::swap(best, *other);
  const double difference = relative_distance<BigFloat>(best.u, other->u, best.u);
  // Off the DHT nodes the figure for the series is this very difference, so the two share the blame.
  const double explained = best.notes.grid == GridKind::dht ? other->notes.uncertainty : difference / 2;
  best.notes.uncertainty = std::max(best.notes.uncertainty, difference - explained);
  best.notes.cross_checked = true;
  return best;
}

}  // namespace
}  // namespace detail

std::string_view name(GridKind kind) {
  return kind == GridKind::chebyshev ? "chebyshev" : kind == GridKind::dht ? "dht" : "other";
}

template <Scalar T>
SampledSolution<T> solve_sampled(std::span<const T> r, std::span<const T> f, const SampledOptions& options) {
  if (options.method == Method::panel && options.modes) {
    throw std::invalid_argument("the panel method has no modes");
  }
  const detail::SampledProblem<T> problem(r, f, options);
  if (options.method != Method::panel) {
    if (auto solution = problem.by_series(options.method || options.modes)) return std::move(*solution);
  }
  return problem.by_panels();
}

template SampledSolution<double> solve_sampled(std::span<const double>, std::span<const double>,
                                               const SampledOptions&);
template SampledSolution<BigFloat> solve_sampled(std::span<const BigFloat>, std::span<const BigFloat>,
                                                 const SampledOptions&);

SolutionCheck check_solution(std::span<const double> r, std::span<const double> f, std::span<const double> u,
                             const SampledOptions& options, double max_eps) {
  constexpr FloatType type = FloatType::binary64;
  detail::check_limit(max_eps, "the limit in eps");
  if (u.size() != r.size()) throw std::invalid_argument("each r needs one value of u");
  const WorkingPrecision precision(digits_to_bits(28));
  const detail::Values radii = detail::widened(r);
  const detail::Values source = detail::widened(f);
  const SampledSolution<BigFloat> reference = detail::reference_solution({radii, source, options});

  SolutionCheck check{.limit_eps = max_eps,
                      .reference_eps = reference.notes.uncertainty / epsilon(type),
                      .notes = reference.notes};
  const BigFloat scale = peak(reference.u);
  detail::ErrorBins bins(1, 1500);
  for (std::size_t i = 0; i < u.size(); ++i) {
    const BigFloat value = u[i];
    const double eps = eps_error(type, {&value, 1}, {&reference.u[i], 1}, scale);
    bins.add({options.order, r[i], eps});
    detail::offer(check.worst, eps, &SolutionCheck::Row::eps, [&] {
      return SolutionCheck::Row{i, r[i], u[i], reference.u[i], eps};
    });
  }
  check.by_r = bins.points();
  check.error_eps = check.worst.front().eps;
  if (check.error_eps + check.reference_eps <= max_eps) check.verdict = Verdict::pass;
  // Where f is far from resolved the estimate is rough, and a right solution must not fail for that.
  if (check.error_eps - detail::safety * check.reference_eps > max_eps || std::isinf(check.error_eps)) {
    check.verdict = Verdict::fail;
  }
  return check;
}

}  // namespace besselcert::verify
