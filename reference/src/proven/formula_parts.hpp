// A formula in r as its real part and, if it may have one, its imaginary part.
#pragma once

#include "formula/expression.hpp"
#include "maybe_complex.hpp"

namespace besselcert::reference::detail {

struct FormulaParts {
  Expression real;
  std::optional<Expression> imag{};

  FormulaParts(const Formula& formula, const Ball& order, const BallParts& kappa, const Ball& radius);

  /// value(part) for each part.
  template <typename Value>
  [[nodiscard]] BallParts each(Value value) const {
    if (!imag) return value(real);
    return {value(real), value(*imag)};
  }

  template <typename Test>
  [[nodiscard]] bool all(Test test) const {
    return test(real) && (!imag || test(*imag));
  }

  /// A bound on the modulus.
  [[nodiscard]] AxisBound bound_near_axis(const Ball& reach) const;
};

}  // namespace besselcert::reference::detail
