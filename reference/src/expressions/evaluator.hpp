// The value of a formula at one point, as a complex ball at the working precision. The ball is always right,
// but may be wide or not finite: callers check it and raise the precision.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>

#include "expressions/special.hpp"

namespace besselcert::reference::detail {

/// A part of the formula is outside its domain, as sqrt(-1) is among real numbers.
class NoValue : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

/// A quicker way to some of the values of cylinder_value().
using CylinderShortcut =
    std::function<std::optional<ComplexBall>(BesselKind, int in_order, const Ball& order, const Place&)>;

struct Scope {
  std::array<ComplexBall, first_bound_variable> variables{};
  VariableSet complex_variables = 0;
  int side = 1;  ///< the sign of the imaginary part of x, even of a zero one
  CylinderShortcut shortcut{};
  /// Grows with the work done, by about the microseconds that it would take at 128 bits.
  double effort = 0;
};

/// Empty if the balls do not tell. Throws NoValue if they are compared in size, and one is not real.
[[nodiscard]] std::optional<bool> holds(Relation relation, const ComplexBall& left, const ComplexBall& right);

class LimitsAtZero;

/// At x = 0, a term that has no finite value means its limit from above, and so does a derivative in x.
class Evaluator {
 public:
  Evaluator(const Program& program, Scope& scope);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  ~Evaluator();

  /// A part that is exactly infinite is a limit. Throws NoValue, Undecided and LimitExceeded.
  [[nodiscard]] const ComplexBall& value(TermId id);
  [[nodiscard]] ComplexBall whole() { return value(program_.whole()); }
  /// Call it after these variables of the scope have changed. The other terms keep their values.
  void forget(VariableSet changed);

  /// The function of a term of Op::cylinder at any order and place, differentiated so often in its argument.
  [[nodiscard]] ComplexBall cylinder(const Term& term, int in_argument, const Ball& order, const Place& at);

 private:
  /// For the terms that depend on the unknown of a root.
  Evaluator(Evaluator& outer, Variable unknown, const Ball& value);

  [[nodiscard]] ComplexBall by_rule(const Term& term);
  [[nodiscard]] ComplexBall by_rule_or_limit(TermId id);
  [[nodiscard]] Place place(TermId id, double branch_point = 0);
  [[nodiscard]] ComplexBall analytic(const Term& term);
  [[nodiscard]] ComplexBall spherical(const Term& term);
  [[nodiscard]] ComplexBall root(const Term& term);
  [[nodiscard]] ComplexBall zero(const Term& term);

  const Program& program_;
  Scope& scope_;
  Evaluator* outer_ = nullptr;
  Variable unknown_ = no_variable;
  ComplexBall unknown_value_;
  std::vector<std::optional<ComplexBall>> values_;
  std::unique_ptr<LimitsAtZero> limits_;
};

}  // namespace besselcert::reference::detail
