// The limits of a formula's terms as x falls to 0, from their series there. A derivative in x is taken term
// by term, so that poles which would cancel in its formula never arise.
#pragma once

#include <map>
#include <optional>

#include "expressions/evaluator.hpp"
#include "expressions/origin_series.hpp"

namespace besselcert::reference::detail {

class LimitsAtZero {
 public:
  /// The evaluator gives the terms that do not depend on x.
  LimitsAtZero(const Program& program, Evaluator& evaluator, VariableSet complex_variables)
      : program_(program), evaluator_(evaluator), complex_variables_(complex_variables) {}

  /// Empty if it cannot be found.
  [[nodiscard]] std::optional<ComplexBall> limit(TermId id);

 private:
  /// These throw NoOriginSeries.
  [[nodiscard]] const OriginSeries& series(TermId id);
  [[nodiscard]] OriginSeries by_rule(const Term& term);
  [[nodiscard]] static OriginSeries analytic(Analytic function, int in_argument, const OriginSeries& z);
  [[nodiscard]] OriginSeries bessel(const Term& term);

  const Program& program_;
  Evaluator& evaluator_;
  VariableSet complex_variables_;
  std::map<TermId, std::optional<OriginSeries>> known_;
};

}  // namespace besselcert::reference::detail
