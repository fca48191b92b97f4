// Running the cases of a certificate, at the working precision of its MPFR runs.
#pragma once

#include <besselcert/verify/certificate.hpp>

#include "traced_solvers.hpp"

namespace besselcert::verify::detail {

/// The two plans that a group of radial cases share.
class RadialRunner {
 public:
  RadialRunner(const Case& c, FloatType type, Probe probe);

  [[nodiscard]] CaseResult run(const Case& c, double limit_eps) const;

 private:
  template <std::floating_point T>
  void make_plans(const Case& c);

  /// Whether MPFR's own stages are wrong, or else what the case fails to resolve.
  void explain_discretisation(const Case& c, const Trace& trace, const Values& f, Diagnosis& diagnosis) const;

  FloatType type_;
  Probe probe_;
  std::unique_ptr<TracedSolver> under_test_;
  std::unique_ptr<TracedSolver> reference_;
  const HankelSolver<BigFloat>* reference_hankel_ = nullptr;
  std::optional<RadialGrid<BigFloat>> grid_;
  Values radii_;
};

[[nodiscard]] CaseResult run_cylinder(const Case& c, FloatType type, double limit_eps, const Probe& probe);

/// The points of the cylinder's mesh.
[[nodiscard]] std::size_t cylinder_points(const Case& c);

struct Solutions {
  const Values& under_test;
  const Values& on_rounded_inputs;
  const Values& on_exact_inputs;
  const Values& exact;
};

/// Fills in the four errors, and from them and the figures already in `result`, the verdict and its cause.
void judge(FloatType type, const Solutions& u, CaseResult& result);

[[nodiscard]] inline reference::RadialProblem problem_of(const Case& c) {
  return {c.problem, c.order, c.kappa, c.beta, c.radius};
}

}  // namespace besselcert::verify::detail
