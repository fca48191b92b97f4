// The cases whose problem is stated by a formula, and whose exact solution is therefore a proven one.
#pragma once

#include <besselcert/verify/cases.hpp>

#include "certificate/conversions.hpp"

namespace besselcert::verify::detail {

/// The edges of the blocks of each smooth piece.
using Mesh = std::vector<Values>;

[[nodiscard]] inline bool is_stated(const Case& c) {
  using enum reference::Problem;
  switch (c.problem) {
    case wall:
    case annulus:
    case formula:
      return true;
    case paper:
    case gaussian:
    case mode:
    case power:
    case cylinder:
      break;
  }
  return false;
}

class StatedCase {
 public:
  /// `own_problem` has the formula for Problem::formula.
  StatedCase(const Case& c, SolverType type, const std::optional<reference::FormulaProblem>& own_problem);

  /// Empty if the case has the equal blocks of any other.
  [[nodiscard]] Mesh mesh() const;

  /// f at ascending nodes, in which a repeated one ends a piece.
  [[nodiscard]] Values source(const Values& nodes) const;
  [[nodiscard]] reference::ProvenSolution solution(const Values& radii) const;

 private:
  [[nodiscard]] Values source_on_piece(std::span<const BigFloat> nodes, const BigFloat& inside) const;
  /// Bisects the blocks on which f is not yet its interpolant, to the last bit of the type.
  void refine(Mesh& mesh) const;

  Case case_;
  SolverType type_;
  reference::FormulaProblem problem_;
};

}  // namespace besselcert::verify::detail
