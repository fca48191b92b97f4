// What the parser makes of a formula: terms, each made of earlier ones, with equal terms shared. Names that
// are defined by a formula are written out, and so are derivatives, so that few operations need rules.
#pragma once

#include <besselcert/reference/formula.hpp>

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <vector>

namespace besselcert::reference::detail {

/// A place in a Program.
using TermId = std::size_t;
inline constexpr TermId no_term = SIZE_MAX;

/// Variables are numbered. Those from first_bound_variable on belong to a root, or to a definition.
using Variable = unsigned;
inline constexpr Variable variable_n = 0;
inline constexpr Variable variable_x = 1;  ///< r in a source
inline constexpr Variable variable_y = 2;
inline constexpr Variable variable_kappa = 3;
inline constexpr Variable variable_radius = 4;
inline constexpr Variable first_bound_variable = 5;
inline constexpr Variable no_variable = 61;

using VariableSet = std::uint64_t;
[[nodiscard]] constexpr VariableSet only(Variable variable) { return VariableSet{1} << variable; }
/// Two further reasons for a term to be complex: `2j` or Hankel's functions, and Op::widen.
inline constexpr VariableSet always_complex = only(62);
inline constexpr VariableSet widened_to_complex = only(63);

/// The functions of one argument that are analytic but for poles and a cut.
// clang-format off
enum class Analytic {
  exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, erf, atan, log1p, expm1, gamma, lgamma, polygamma,
  ai, ai_prime, bi, bi_prime,
};
// clang-format on

enum class Relation { less, at_most, equal };

enum class Op {
  number,
  pi,
  imaginary_unit,
  variable,
  add,
  subtract,
  multiply,
  divide,
  power,
  negate,
  abs,
  re,
  im,
  conj,
  analytic,
  cylinder,    ///< of an order and an argument
  struve,      ///< likewise: H if the kind is J, and L if it is I
  airy_zero,   ///< of an index
  real,        ///< its operand, which has no value unless it is real
  widen,       ///< its operand as a complex number, until an Op::spherical
  spherical,   ///< its first operand. An order and an argument may follow, which tell its parity.
  where,       ///< of the two sides of the relation, and the values if it holds and if not
  derivative,  ///< of a term, and its derivative written out. The variable is kept where it is still known.
  root,        ///< of an equation in the variable, and two ends
  zero,        ///< of an equation in the variable, and the order, index and y of one of the catalogue's zeros
};

struct Term {
  Op op = Op::number;
  std::array<TermId, 4> operands{no_term, no_term, no_term, no_term};
  Analytic analytic = Analytic::exp;
  BesselKind kind = BesselKind::j;
  Function function = Function::j;
  Relation relation = Relation::less;
  Variable variable = no_variable;
  int in_order = 0;     ///< how often a cylinder or Struve function is differentiated in its order
  int in_argument = 0;  ///< the same in the argument, for a cylinder function or polygamma
  Input number{};

  VariableSet free = 0;        ///< the variables that it depends on
  VariableSet complex_if = 0;  ///< it is complex if one of these is. Otherwise it must be real.

  [[nodiscard]] bool depends_on(Variable v) const { return (free & only(v)) != 0; }
  [[nodiscard]] bool is_complex(VariableSet complex_variables) const {
    return (complex_if & (complex_variables | always_complex | widened_to_complex)) != 0;
  }
};

struct Program {
  std::vector<Term> terms;  ///< the last is the whole formula
  /// Whether every operation was written as such, and not as part of a definition or a derivative.
  bool is_as_written = true;

  [[nodiscard]] TermId whole() const { return terms.size() - 1; }
  [[nodiscard]] const Term& operator[](TermId id) const { return terms[id]; }
};

/// The limits of work. A formula beyond them is refused as it is parsed.
inline constexpr int max_derivative = 4;
inline constexpr int max_nested_derivatives = 8;
inline constexpr std::size_t max_program_terms = 20'000;
inline constexpr double max_program_work = 1e5;
/// In that count, a root evaluates its equation so many times.
inline constexpr double trials_of_a_root = 40;

/// Its functions throw LimitExceeded when there are too many terms.
class ProgramBuilder {
 public:
  /// Derivatives of cylinder functions in the argument can be written as sums over neighbouring orders.
  explicit ProgramBuilder(bool writes_out_neighbours) : writes_out_neighbours_(writes_out_neighbours) {}

  [[nodiscard]] const Term& operator[](TermId id) const { return terms_[id]; }

  TermId make(Term term);
  TermId make(Op op, TermId first, TermId second = no_term) {
    return make({.op = op, .operands = {first, second, no_term, no_term}});
  }
  TermId number(const Input& value) { return make({.number = value}); }
  TermId variable(Variable which) { return make({.op = Op::variable, .variable = which}); }
  TermId apply(Analytic function, TermId argument, int in_argument = 0);
  TermId where(Relation relation, const std::array<TermId, 4>& operands) {
    return make({.op = Op::where, .operands = operands, .relation = relation});
  }

  /// An Op::derivative. Throws std::invalid_argument if there is none.
  TermId differentiate(TermId id, Variable variable);
  TermId substitute(TermId id, Variable variable, TermId value);

  /// The number of special functions that one value takes, with other operations at a fraction of one.
  [[nodiscard]] double work(TermId id) const;
  /// The terms that `id` is made of.
  [[nodiscard]] std::vector<Term> finish(TermId id) const;

 private:
  /// no_term stands for a derivative that is 0, in these and in what they return.
  TermId slope(TermId id, Variable variable);
  TermId slope_by_rule(TermId id, Variable variable);
  TermId analytic_slope(TermId id);
  TermId argument_slope(TermId id);
  TermId root_slope(TermId id, Variable variable);
  TermId plus(TermId a, TermId b);
  TermId times(TermId a, TermId b);
  TermId over(TermId a, TermId b) { return a == no_term ? a : make(Op::divide, a, b); }
  TermId linear(Op op, TermId a) { return a == no_term ? a : make(op, a); }
  TermId or_zero(TermId a) { return a == no_term ? number(0) : a; }

  [[nodiscard]] std::vector<bool> parts_of(TermId id, bool enters_equations) const;
  [[nodiscard]] double work(TermId id, Variable variable, std::map<TermId, double>& roots) const;

  using Key = std::tuple<Op, std::array<TermId, 4>, Analytic, BesselKind, Function, Relation, Variable, int,
                         int, Input>;

  bool writes_out_neighbours_;
  std::vector<Term> terms_;
  std::map<Key, TermId> known_;
  std::map<std::pair<TermId, Variable>, TermId> slopes_;
  std::map<std::tuple<TermId, Variable, TermId>, TermId> substituted_;
};

/// A derivative of a cylinder function in its argument is the sum of weight·C(order + step) over these.
struct Neighbour {
  double step;
  double weight;
};
[[nodiscard]] std::vector<Neighbour> neighbours(BesselKind kind, int derivative);

/// A source is in r, n, kappa and R, and a function in n, x and y.
enum class Dialect { source, function };

/// Numbers are rounded to `number_bits`, or if that is empty are taken as written. Throws FormulaError.
[[nodiscard]] Program parse_program(std::string_view text, Dialect dialect, std::optional<int> number_bits);

/// One of lib/'s functions in n, x and y, or for a zero its equation. Empty for the solutions themselves.
[[nodiscard]] std::string_view formula_for(Function function);

}  // namespace besselcert::reference::detail
