#include <stdexcept>

#include "certificate/case_runners.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Wanted;

double worst_ulp(SolverType type, const Values& values, const Values& truth) {
  double worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    worst = std::max(worst, ulp_error(type, values[i], truth[i]));
  }
  return worst;
}

/// The first and the last of each kind of ratio that the solve used, and a spread of those between.
double worst_ratio(SolverType type, double order, std::vector<UsedRatio> used) {
  constexpr std::size_t samples = 16;
  std::ranges::sort(used, std::less<>(),
                    [](const UsedRatio& ratio) { return std::tie(ratio.function, ratio.x); });
  const auto starts_kind = [&](std::size_t i) {
    return i == 0 || i == used.size() || used[i - 1].function != used[i].function;
  };
  double worst = 0;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (i % (used.size() / samples + 1) != 0 && !starts_kind(i) && !starts_kind(i + 1)) continue;
    const auto& [function, x, times_x] = used[i];
    worst = std::max(worst, ulp_error(type, times_x, x * evaluate(function, order, x)));
  }
  return worst;
}

Values rounded_to(SolverType type, const Values& values) {
  Values result;
  result.reserve(values.size());
  for (const BigFloat& value : values) result.push_back(nearest_in(type, value));
  return result;
}

std::unique_ptr<TracedSolver> make_solver(SolverType type, const Case& c, const Mesh& mesh,
                                          const Probe& probe) {
  if (type == SolverType::binary32) return make_solver_under_test<float>(c, mesh, probe);
  if (type == SolverType::binary64) return make_solver_under_test<double>(c, mesh, probe);
  return make_wide_solver(type, c, mesh, probe);
}

}  // namespace

Values graded_edges(const Case& c, const Values& equal) {
  // On a block from 3a/4 to a, r^ν is a polynomial of degree 16 to the last bit of double.
  const double shrinkage = 1 - 0.25 / c.refinement;
  const auto replaced = std::min(c.blocks, static_cast<std::size_t>(std::ceil(4 * c.refinement)) - 1);
  Values edges{0};
  for (std::size_t k = c.graded_blocks; k > 0; --k) {
    edges.push_back(equal[replaced * block_degree] * std::pow(shrinkage, k));
  }
  for (std::size_t b = replaced; b <= c.blocks; ++b) edges.push_back(equal[b * block_degree]);
  return edges;
}

std::size_t measuring_stride(const Case& c) {
  constexpr std::size_t fewest_radii = 2048;
  const std::size_t stride =
      std::min(static_cast<std::size_t>(c.refinement), c.blocks * block_degree / fewest_radii);
  return stride | 1U;  // so that every place in a block has its turn
}

// Both runs return u at the same radii: nodes of the type under test, taken as exact numbers.
RadialRunner::RadialRunner(const Case& c, SolverType type,
                           const std::optional<reference::FormulaProblem>& formula, const Probe& probe)
    : type_(type),
      formula_(formula),
      under_test_(make_solver(type, c, is_stated(c) ? StatedCase(c, type, formula).mesh() : Mesh(), probe)),
      nodes_(under_test_->nodes()),
      radii_(under_test_->radii()) {
  for (auto first = nodes_.begin(); c.nodes == Nodes::chebyshev && first != nodes_.end();) {
    const auto repeated = std::adjacent_find(first, nodes_.end());
    const auto end = repeated == nodes_.end() ? repeated : repeated + 1;
    pieces_.push_back(RadialGrid<BigFloat>::from_block_nodes({first, end}));
    first = end;
  }
  const OutputOptions<BigFloat> output{.radii = radii_};
  if (c.method == Method::panel) {
    reference_ = std::make_unique<TracedPanel<BigFloat>>(c, pieces_, output, Run::reference, probe);
    return;
  }
  auto reference = std::make_unique<TracedHankel<BigFloat>>(c, pieces_.empty() ? nullptr : pieces_.data(),
                                                            output, Run::reference, probe);
  reference_hankel_ = &reference->solver();
  reference_ = std::move(reference);
}

std::pair<reference::ExactValues, Walls<BigFloat>> RadialRunner::exact_solution(const Case& c) const {
  if (!is_stated(c)) {
    return {exact_values(problem_of(c), radii_, c.derivative ? Wanted::derivative : Wanted::solution), {}};
  }
  reference::ProvenSolution proven = StatedCase(c, type_, formula_).solution(radii_);
  // Where the slope on the axis is unbounded, the solvers give NaN too.
  if (c.derivative && radii_.front() == 0 && c.order > 0 && c.order < 1) {
    proven.derivative.values.front() = std::nan("");
  }
  return {{{}, std::move(proven.u.values), std::move(proven.derivative.values)}, proven.walls};
}

Values RadialRunner::exact_source(const Case& c, const Values& radii) const {
  return is_stated(c) ? StatedCase(c, type_, formula_).source(radii)
                      : exact_values(problem_of(c), radii, Wanted::source).f;
}

CaseResult RadialRunner::run(const Case& c, const Limit& limit) const {
  auto [exact, walls] = exact_solution(c);
  if (exact.f.size() != nodes_.size()) exact.f = exact_source(c, nodes_);
  Values rounded_f;
  std::array<Values, 2> reference_f;  // exact, and with the rounding errors of rounded_f
  if (c.problem != reference::Problem::mode || c.method == Method::panel) {
    rounded_f = rounded_to(type_, exact.f);
    if (!isfinite(peak(rounded_f))) {
      throw std::invalid_argument("kappa or beta is so large that f overflows a " + std::string(name(type_)));
    }
    reference_f = {exact.f, rounded_f};
    if (c.nodes == Nodes::dht) {
      // MPFR rounds the DHT nodes differently, so it needs f at its own.
      reference_f[0] = exact_source(c, reference_->nodes());
      for (std::size_t k = 0; k < nodes_.size(); ++k) {
        reference_f[1][k] = reference_f[0][k] + (rounded_f[k] - exact.f[k]);
      }
    }
  }
  // A wall's value is an input like f.
  const Walls<BigFloat> rounded_walls =
      walls.transformed([&](const BigFloat& x) { return nearest_in(type_, x); });
  const Trace tested = under_test_->run(c.kappa, rounded_walls, {&rounded_f, 1}).front();
  std::vector<Trace> references =
      reference_->run(c.kappa, rounded_walls, std::span(reference_f).last(walls.any() ? 1 : 2));
  if (walls.any()) {
    references.insert(references.begin(),
                      reference_->run(c.kappa, walls, std::span(reference_f).first(1)).front());
  }

  CaseResult result{.tested = c};
  for (const Stage stage : all_stages) {
    const Values& values = tested.stage(stage);
    const Values& truth = references[1].stage(stage);
    if (!values.empty()) {
      result.stage(stage) = measured_in_ulps(stage) ? worst_ulp(type_, values, truth)
                                                    : eps_error(type_, values, truth, peak(truth));
    }
  }
  if (!tested.ratios.empty()) result.stage(Stage::ratios) = worst_ratio(type_, c.order, tested.ratios);
  if (c.derivative) {
    result.derivative_eps = eps_error(type_, tested.derivative, exact.derivative,
                                      std::max(peak(exact.derivative), c.kappa * peak(exact.u)));
  }
  judge(type_,
        {tested.u, references[1].u, references[0].u, exact.u, !holds_to_last_bit(type_, peak(exact.f))},
        limit, result);
  if (result.diagnosis.cause == Cause::discretisation) {
    explain_discretisation(c, references[0], reference_f[0], result.diagnosis);
  }
  return result;
}

}  // namespace besselcert::verify::detail
