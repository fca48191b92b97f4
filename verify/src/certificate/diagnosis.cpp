// Why MPFR misses the exact solution: a fault that both precisions share, or a problem left unresolved.
#include <besselcert/parallel.hpp>
#include <besselcert/reference/enclosure.hpp>

#include "certificate/case_runners.hpp"

namespace besselcert::verify::detail {
namespace {

/// MPFR carries at least 14 more bits, so only a wrong formula puts it this many ulps from Arb.
constexpr double most_mpfr_error_ulp = 0.01;

int oracle_bits(SolverType type) { return significand_bits(type) + 19; }

/// Each zero is Arb's starting guess, so confirming a right one costs only two values of J.
bool zeros_are_right(SolverType type, double order, const Values& zeros) {
  std::vector<char> right(zeros.size());
  besselcert::detail::parallel_for(zeros.size(), [&](std::size_t k) {
    const BigFloat truth =
        reference::detail::enclose_reduced({Function::j_zero, order, static_cast<double>(k + 1)},
                                           oracle_bits(type), zeros[k])
            .value;
    right[k] = static_cast<char>(ulp_error(type, zeros[k], truth) <= most_mpfr_error_ulp);
  });
  return std::ranges::find(right, 0) == right.end();
}

/// The boundary factor at the outermost radii, where it is largest.
bool products_are_right(SolverType type, const Case& c, const Values& radii, const Values& products) {
  constexpr std::size_t samples = 4;
  constexpr int exact_digits = 80;
  const auto times_kappa = [&](const BigFloat& r) {
    return reference::Input::decimal((c.kappa * r).to_string(exact_digits));
  };
  const WorkingPrecision precision(digits_to_bits(exact_digits));
  for (std::size_t i = radii.size() - std::min(samples, radii.size()); i < radii.size(); ++i) {
    BigFloat truth;
    if (c.kappa > 0) {
      truth = reference::enclose({Function::ik, c.order, times_kappa(radii[i]), times_kappa(c.radius)},
                                 oracle_bits(type))
                  .value;
    } else {
      truth = c.order > 0 ? pow(radii[i] / c.radius, c.order) / (2 * c.order) : -log(BigFloat(c.radius));
    }
    if (ulp_error(type, products[i], truth) > most_mpfr_error_ulp) return false;
  }
  return true;
}

}  // namespace

void RadialRunner::explain_discretisation(const Case& c, const Trace& trace, const Values& f,
                                          Diagnosis& diagnosis) const {
  using reference::Problem;
  const bool hankel = c.method == Method::hankel;
  const SolverType strictest = type_ == SolverType::binary32 ? SolverType::binary64 : type_;
  if (hankel && !zeros_are_right(strictest, c.order, trace.stage(Stage::zeros))) {
    diagnosis.stage = Stage::zeros;
    return;
  }
  if (hankel && !c.walls.any() && !products_are_right(strictest, c, radii_, trace.stage(Stage::products))) {
    diagnosis.stage = Stage::products;
    return;
  }
  if (f.empty()) return;
  const bool must_vanish = hankel || c.problem == Problem::paper || c.problem == Problem::gaussian;
  // Whether f is still above the type's epsilon in the outermost hundredth of the radius.
  diagnosis.source_reaches_edge =
      must_vanish && peak(exact_source(c, {c.radius * 0.99, c.radius})) > peak(f) * epsilon(type_);
  if (c.problem == Problem::formula && !hankel) {
    // Probes could miss a feature that the proof has seen.
    diagnosis.too_few_blocks = true;
    return;
  }

  Values probes;  // radii off the grid
  if (hankel) {
    probes = widened(reference_hankel_->transform().nodes());
  } else {
    for (std::size_t i = 1; i < nodes_.size(); ++i) probes.push_back((nodes_[i - 1] + nodes_[i]) / 2);
  }
  const Values true_f = exact_source(c, probes);
  const BigFloat scale = std::max(peak(f), peak(true_f));
  constexpr double unresolved_eps = 0.25;
  if (!pieces_.empty()) {
    diagnosis.too_few_blocks =
        eps_error(type_, pieces_.front().interpolate(f, probes), true_f, scale) > unresolved_eps;
  }
  if (hankel) {
    const Values coefficients = reference_hankel_->transform().forward(true_f);
    const auto tail = std::span(coefficients).last(coefficients.size() / 32 + 1);
    diagnosis.too_few_modes = peak(tail) >= peak(coefficients) * epsilon(type_) * unresolved_eps;
  }
  if (!hankel || diagnosis.source_reaches_edge || diagnosis.too_few_blocks || diagnosis.too_few_modes) return;

  // All is resolved, so each remaining stage has to reproduce f.
  if (!pieces_.empty() && eps_error(type_, trace.stage(Stage::interpolation), true_f, scale) > 1) {
    diagnosis.stage = Stage::interpolation;
  } else if (eps_error(type_, reference_hankel_->transform().inverse(trace.stage(Stage::transform)), true_f,
                       scale) > 1) {
    diagnosis.stage = Stage::transform;
  } else if (!trace.stage(Stage::interpolation).empty()) {
    // Where f cancels in u, the lowest mode can magnify what is lost far below the last bit of f.
    const BigFloat lowest = trace.stage(Stage::zeros).front() / c.radius;
    const BigFloat source_scale = peak(trace.u) * (lowest * lowest + c.kappa * c.kappa);
    diagnosis.too_few_blocks = eps_error(type_, trace.stage(Stage::interpolation), true_f, source_scale) > 1;
  }
}

}  // namespace besselcert::verify::detail
