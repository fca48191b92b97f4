// A function of r, as someone would type it:
//
//   numbers, r, n, kappa, R, pi;   + - * /, ^ or **, brackets;   -r^2 is −(r²), and 2^3^2 is 2⁹
//   exp log sqrt sin cos tan sinh cosh tanh erf abs
//   J(order, x), Y, I and K, whose order does not depend on r
//   where(r < C, a, b), whose C does not either; also with <=, >, >= and ==
//
// docs/expressions.md has the rest: complex numbers, the other functions, diff and root.
#pragma once

#include <besselcert/reference/point.hpp>

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace besselcert::reference {
namespace detail {
struct Program;
}  // namespace detail

class FormulaError : public std::invalid_argument {
 public:
  FormulaError(std::size_t column, const std::string& cause)
      : std::invalid_argument("column " + std::to_string(column) + ": " + cause), column_(column) {}

  /// From 1.
  [[nodiscard]] std::size_t column() const { return column_; }

 private:
  std::size_t column_;
};

class Formula {
 public:
  static constexpr std::size_t max_length = 4096;
  static constexpr int max_nesting = 64;

  /// What the text of a number stands for.
  enum class Numbers { nearest_double, decimal };

  // clang-format off
  enum class Operation {
    number, r, order, kappa, radius, pi,
    add, subtract, multiply, divide, power, negate,
    exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, erf, abs,
    bessel_j, bessel_y, bessel_i, bessel_k,  ///< of an order and an argument
    below, up_to,                            ///< of C, the value for r < C or r ≤ C, and the value elsewhere
    other,                                   ///< any other part of the language
  };
  // clang-format on

  struct Node {
    Operation operation = Operation::number;
    std::array<std::size_t, 3> operands{};  ///< earlier nodes
    bool varies = false;                    ///< with r
    Input number{};
  };

  /// Throws FormulaError.
  explicit Formula(std::string_view text, Numbers numbers = Numbers::nearest_double);

  [[nodiscard]] const std::string& text() const { return text_; }
  /// The last is the whole formula.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }

  /// Whether its value may have an imaginary part.
  [[nodiscard]] bool can_be_complex(bool kappa_is_complex = false) const;
  /// Whether each node is an operation that was written in the text, and none is Operation::other.
  [[nodiscard]] bool is_elementary() const;
  [[nodiscard]] const detail::Program& program() const { return *program_; }

 private:
  std::string text_;
  std::shared_ptr<const detail::Program> program_;
  std::vector<Node> nodes_;
};

/// The values of n, kappa and R.
template <typename T>
struct FormulaParameters {
  T order;
  T kappa;
  T radius;
};

namespace detail {

enum class Branch { below, above, either };

/// value_of() alone reads a Formula::Operation, and hands each kind of arithmetic one of these. No switch
/// over any of the three has a default, so the compiler names every place that lacks a new enumerator.
enum class Unary { negate, exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, erf, abs };
enum class Cylinder { j, y, i, k };

[[nodiscard]] constexpr bool is_where(Formula::Operation operation) {
  return operation == Formula::Operation::below || operation == Formula::Operation::up_to;
}

/// One node's value in some kind of arithmetic. `constants` holds those of the earlier nodes that do not
/// vary.
template <typename Algebra, typename Constant>
typename Algebra::Value value_of(std::span<const Formula::Node> nodes, std::size_t index,
                                 std::span<const Constant> constants, Algebra& algebra) {
  using enum Formula::Operation;
  const Formula::Node& node = nodes[index];
  if (!node.varies && index < constants.size()) return algebra.constant(constants[index]);
  const auto operand = [&](std::size_t k) { return value_of(nodes, node.operands[k], constants, algebra); };
  const auto unary = [&](Unary function) { return algebra.unary(function, operand(0)); };
  const auto bessel = [&](Cylinder kind) {
    return algebra.bessel(kind, constants[node.operands[0]], operand(1));
  };
  switch (node.operation) {
    case r:
      return algebra.variable();
    case add:
      return algebra.add(operand(0), operand(1));
    case subtract:
      return algebra.add(operand(0), algebra.unary(Unary::negate, operand(1)));
    case multiply:
      return algebra.multiply(operand(0), operand(1));
    case divide:
      return algebra.divide(operand(0), operand(1));
    case power:
      if (!nodes[node.operands[1]].varies) return algebra.power(operand(0), constants[node.operands[1]]);
      return algebra.unary(Unary::exp, algebra.multiply(operand(1), algebra.unary(Unary::log, operand(0))));
    case negate:
      return unary(Unary::negate);
    case exp:
      return unary(Unary::exp);
    case log:
      return unary(Unary::log);
    case sqrt:
      return unary(Unary::sqrt);
    case sin:
      return unary(Unary::sin);
    case cos:
      return unary(Unary::cos);
    case tan:
      return unary(Unary::tan);
    case sinh:
      return unary(Unary::sinh);
    case cosh:
      return unary(Unary::cosh);
    case tanh:
      return unary(Unary::tanh);
    case erf:
      return unary(Unary::erf);
    case abs:
      return unary(Unary::abs);
    case bessel_j:
      return bessel(Cylinder::j);
    case bessel_y:
      return bessel(Cylinder::y);
    case bessel_i:
      return bessel(Cylinder::i);
    case bessel_k:
      return bessel(Cylinder::k);
    case below:
    case up_to: {
      const Branch branch = algebra.branch(constants[node.operands[0]], node.operation == up_to);
      if (branch == Branch::either) return algebra.either(operand(1), operand(2));
      return operand(branch == Branch::below ? 1 : 2);
    }
    case other:
      throw std::invalid_argument("only real, elementary and Bessel functions will do in this formula");
    case number:
    case order:
    case kappa:
    case radius:
    case pi:
      break;  // constants_of() gives these their values
  }
  throw std::logic_error("a node of the formula has no rule");
}

/// The value of each node that does not vary. `of_input` converts a number, and `of_value` a result.
template <typename Algebra, typename Constant, typename OfInput, typename OfValue>
std::vector<Constant> constants_of(const Formula& formula, const FormulaParameters<Constant>& parameters,
                                   const Constant& pi_value, Algebra& algebra, OfInput of_input,
                                   OfValue of_value) {
  using enum Formula::Operation;
  std::vector<Constant> constants;
  for (const Formula::Node& node : formula.nodes()) {
    const auto constant = [&]() -> Constant {
      if (node.varies) return Constant(0);
      if (node.operation == number) return of_input(node.number);
      if (node.operation == order) return parameters.order;
      if (node.operation == kappa) return parameters.kappa;
      if (node.operation == radius) return parameters.radius;
      if (node.operation == pi) return pi_value;
      return of_value(value_of<Algebra, Constant>(formula.nodes(), constants.size(), constants, algebra));
    };
    constants.push_back(constant());
  }
  return constants;
}

}  // namespace detail
}  // namespace besselcert::reference
