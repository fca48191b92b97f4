#include <stdexcept>

#include "case_runners.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Wanted;

template <std::floating_point T>
RadialGrid<T> make_grid(const Case& c) {
  RadialGrid<T> equal = RadialGrid<T>::chebyshev(static_cast<T>(c.radius), c.blocks);
  if (c.graded_blocks == 0) return equal;
  // On a block from 3a/4 to a, r^ν is a polynomial of degree 16 to the last bit.
  const std::size_t replaced = std::min<std::size_t>(c.blocks, 3);
  std::vector<T> edges{0};
  for (std::size_t k = c.graded_blocks; k > 0; --k) {
    edges.push_back(equal.nodes()[replaced * block_degree] * static_cast<T>(std::pow(0.75, k)));
  }
  for (std::size_t b = replaced; b <= c.blocks; ++b) edges.push_back(equal.nodes()[b * block_degree]);
  return RadialGrid<T>::chebyshev(edges);
}

double worst_ulp(FloatType type, const Values& values, const Values& truth) {
  double worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    worst = std::max(worst, ulp_error(type, values[i], truth[i]));
  }
  return worst;
}

/// Both ratios, at κR, where the Hankel solver takes them, and at a spread of radii, for the panel solver.
double worst_ratio(FloatType type, const Case& c, const Values& radii, const Probe& probe) {
  constexpr std::size_t samples = 16;
  Values tested;
  Values truth;
  for (std::size_t k = 1; k <= samples; ++k) {
    const double r = k == samples ? c.radius : static_cast<double>(radii[k * radii.size() / samples]);
    const double x = round_to(type, c.kappa * r);
    for (const Function ratio : {Function::i_ratio, Function::k_ratio}) {
      tested.emplace_back(evaluate_in(type, {ratio, c.order, x}));
      truth.push_back(evaluate(ratio, c.order, BigFloat(x)));
    }
  }
  if (probe) probe(Stage::ratios, Run::under_test, tested);
  return worst_ulp(type, tested, truth);
}

Values rounded_to(FloatType type, const Values& values) {
  Values result;
  for (const BigFloat& value : values) result.emplace_back(round_to(type, value));
  return result;
}

}  // namespace

RadialRunner::RadialRunner(const Case& c, FloatType type, Probe probe)
    : type_(type), probe_(std::move(probe)) {
  if (type == FloatType::binary32) {
    make_plans<float>(c);
  } else {
    make_plans<double>(c);
  }
}

// Both runs return u at the same radii: the nodes of the type under test, taken as exact numbers.
template <std::floating_point T>
void RadialRunner::make_plans(const Case& c) {
  std::optional<RadialGrid<T>> grid;
  if (c.nodes == Nodes::chebyshev) {
    grid = make_grid<T>(c);
    grid_ = RadialGrid<BigFloat>::from_block_nodes(widened(grid->nodes()));
  }
  if (c.method == Method::panel) {
    under_test_ = std::make_unique<TracedPanel<T>>(c, grid.value(), Run::under_test, probe_);
    reference_ = std::make_unique<TracedPanel<BigFloat>>(c, grid_.value(), Run::reference, probe_);
    radii_ = under_test_->nodes();
    return;
  }
  under_test_ = std::make_unique<TracedHankel<T>>(
      c, grid ? &*grid : nullptr, OutputOptions<T>{.derivative = c.derivative}, Run::under_test, probe_);
  radii_ = under_test_->nodes();
  auto reference = std::make_unique<TracedHankel<BigFloat>>(
      c, grid_ ? &*grid_ : nullptr, OutputOptions<BigFloat>{.radii = radii_}, Run::reference, probe_);
  reference_hankel_ = &reference->solver();
  reference_ = std::move(reference);
}

CaseResult RadialRunner::run(const Case& c, double limit_eps) const {
  const reference::ExactValues exact =
      exact_values(problem_of(c), radii_, c.derivative ? Wanted::derivative : Wanted::solution);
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
      reference_f[0] = exact_values(problem_of(c), reference_->nodes(), Wanted::source).f;
      for (std::size_t k = 0; k < radii_.size(); ++k) {
        reference_f[1][k] = reference_f[0][k] + (rounded_f[k] - exact.f[k]);
      }
    }
  }
  const Trace tested = under_test_->run(c.kappa, {&rounded_f, 1}).front();
  const std::vector<Trace> references = reference_->run(c.kappa, reference_f);

  CaseResult result{.tested = c, .limit_eps = limit_eps};
  for (const Stage stage : all_stages) {
    const Values& values = tested.stage(stage);
    const Values& truth = references[1].stage(stage);
    if (!values.empty()) {
      result.stage(stage) =
          measured_in_ulps(stage) ? worst_ulp(type_, values, truth) : eps_error(type_, values, truth);
    }
  }
  if (c.kappa > 0) result.stage(Stage::ratios) = worst_ratio(type_, c, radii_, probe_);
  if (c.derivative) {
    result.derivative_eps = eps_error(type_, tested.derivative, exact.derivative,
                                      std::max(peak(exact.derivative), c.kappa * peak(exact.u)));
  }
  judge(type_, {tested.u, references[1].u, references[0].u, exact.u}, result);
  if (result.diagnosis.cause == Cause::discretisation) {
    explain_discretisation(c, references[0], reference_f[0], result.diagnosis);
  }
  return result;
}

}  // namespace besselcert::verify::detail
