// A formula in the arithmetic of any scalar type, as a source for the solvers:
//
//   solver.solve(kappa, ScalarFormula<double>(Formula("r^n * exp(-r^2)"), {order, kappa, radius}));
//
// Each operation is rounded once, as in code that spells the formula out. So it cancels where that would, and
// 0/0 is NaN. source_values() of <besselcert/reference/formula_problem.hpp> gives true values instead. A
// formula that is not is_elementary() is rounded once as a whole, and is NaN unless its value is real.
#pragma once

#include <besselcert/reference/formula.hpp>

namespace besselcert::reference {
namespace detail {

/// At the working precision. NaN where there is no real value.
[[nodiscard]] BigFloat apply(Unary operation, const BigFloat& x);
[[nodiscard]] BigFloat apply_bessel(Cylinder kind, const BigFloat& order, const BigFloat& x);
[[nodiscard]] BigFloat enclosed_value(const Formula& formula, const FormulaParameters<BigFloat>& parameters,
                                      const BigFloat& r);

template <Scalar T>
struct ScalarAlgebra {
  using Value = T;

  T r;

  [[nodiscard]] T variable() const { return r; }
  [[nodiscard]] static T constant(const T& x) { return x; }
  [[nodiscard]] static T add(const T& a, const T& b) { return a + b; }
  [[nodiscard]] static T multiply(const T& a, const T& b) { return a * b; }
  [[nodiscard]] static T divide(const T& a, const T& b) { return a / b; }
  [[nodiscard]] static T either(const T& a, const T& /*b*/) { return a; }
  [[nodiscard]] Branch branch(const T& threshold, bool inclusive) const {
    return r < threshold || (inclusive && r == threshold) ? Branch::below : Branch::above;
  }
  [[nodiscard]] static T power(const T& a, const T& b) {
    return rounded_once([&] { return pow(BigFloat(a), BigFloat(b)); });
  }
  [[nodiscard]] static T unary(Unary operation, const T& x) {
    return rounded_once([&] { return apply(operation, BigFloat(x)); });
  }
  [[nodiscard]] static T bessel(Cylinder kind, const T& order, const T& x) {
    return rounded_once([&] { return apply_bessel(kind, BigFloat(order), BigFloat(x)); });
  }

  template <typename Compute>
  [[nodiscard]] static T rounded_once(Compute compute) {
    const BigFloat value = [&] {
      const WorkingPrecision guard(precision_bits<T>() + 32);
      return compute();
    }();
    return round_to<T>(value);
  }
};

}  // namespace detail

template <Scalar T>
class ScalarFormula {
 public:
  ScalarFormula(Formula formula, const FormulaParameters<T>& parameters)
      : formula_(std::move(formula)), parameters_(parameters) {
    if (!formula_.is_elementary()) return;
    Algebra algebra{T(0)};
    constants_ = detail::constants_of(
        formula_, parameters, Algebra::rounded_once([] { return acos(BigFloat(-1)); }), algebra,
        [](const Input& x) { return Algebra::rounded_once([&] { return x.value(); }); },
        [](const T& x) { return x; });
  }

  [[nodiscard]] T operator()(const T& r) const {
    if (constants_.empty()) {
      return Algebra::rounded_once([&] {
        const auto& [order, kappa, radius] = parameters_;
        return detail::enclosed_value(formula_, {BigFloat(order), BigFloat(kappa), BigFloat(radius)},
                                      BigFloat(r));
      });
    }
    Algebra algebra{r};
    return detail::value_of<Algebra, T>(formula_.nodes(), constants_.size() - 1, constants_, algebra);
  }

 private:
  using Algebra = detail::ScalarAlgebra<T>;

  Formula formula_;
  FormulaParameters<T> parameters_;
  std::vector<T> constants_;  ///< empty unless the formula is elementary
};

}  // namespace besselcert::reference
