// Running the cases of a certificate, at the working precision of its MPFR runs.
#pragma once

#include <besselcert/verify/certificate.hpp>

#include "certificate/solver_measures.hpp"
#include "certificate/traced_solvers.hpp"

namespace besselcert::verify::detail {

struct Limit {
  double eps;
  /// Whether it is on the solver alone. Otherwise it is on the whole error, the rounding of f included.
  bool on_solver_alone;
};

/// The two plans that a group of radial cases share.
class RadialRunner {
 public:
  RadialRunner(const Case& c, SolverType type, const std::optional<reference::FormulaProblem>& formula,
               const Probe& probe);

  [[nodiscard]] CaseResult run(const Case& c, const Limit& limit) const;

 private:
  /// u and du/dr at the radii, and the walls as they should be. f may be left empty.
  [[nodiscard]] std::pair<reference::ExactValues, Walls<BigFloat>> exact_solution(const Case& c) const;
  [[nodiscard]] Values exact_source(const Case& c, const Values& radii) const;

  /// Whether MPFR's own stages are wrong, or else what the case fails to resolve.
  void explain_discretisation(const Case& c, const Trace& trace, const Values& f, Diagnosis& diagnosis) const;

  SolverType type_;
  std::optional<reference::FormulaProblem> formula_;
  std::unique_ptr<TracedSolver> under_test_;
  std::unique_ptr<TracedSolver> reference_;
  const HankelSolver<BigFloat>* reference_hankel_ = nullptr;
  std::vector<RadialGrid<BigFloat>> pieces_;  ///< none on DHT nodes
  Values nodes_;
  Values radii_;
};

[[nodiscard]] CaseResult run_cylinder(const Case& c, SolverType type, const Limit& limit, const Probe& probe);

/// The points of the cylinder's mesh.
[[nodiscard]] std::size_t cylinder_points(const Case& c);

struct Solutions {
  const Values& under_test;
  const Values& on_rounded_inputs;
  const Values& on_exact_inputs;
  const Values& exact;
  bool source_underflows = false;
};

/// Whether numbers of this size neither overflow nor lose bits to underflow in the type.
[[nodiscard]] bool holds_to_last_bit(SolverType type, const BigFloat& size);

/// Fills in the errors, and from them and the figures already in `result`, the verdict and its cause.
void judge(SolverType type, const Solutions& u, const Limit& limit, CaseResult& result);

[[nodiscard]] inline reference::RadialProblem problem_of(const Case& c) {
  return {c.problem, c.order, c.kappa, c.beta, c.radius};
}

}  // namespace besselcert::verify::detail
