// A source as the nodes that Formula offers, and its value in any scalar type.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/reference/scalar_formula.hpp>

#include <limits>

#include "expressions/evaluator.hpp"
#include "formula/expression.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

using Operation = Formula::Operation;

Operation operation_of(const Program& program, const Term& term) {
  static const std::map<Op, Operation> arithmetic{{Op::number, Operation::number},
                                                  {Op::pi, Operation::pi},
                                                  {Op::add, Operation::add},
                                                  {Op::subtract, Operation::subtract},
                                                  {Op::multiply, Operation::multiply},
                                                  {Op::divide, Operation::divide},
                                                  {Op::power, Operation::power},
                                                  {Op::negate, Operation::negate},
                                                  {Op::abs, Operation::abs}};
  static const std::map<Variable, Operation> variables{{variable_x, Operation::r},
                                                       {variable_n, Operation::order},
                                                       {variable_kappa, Operation::kappa},
                                                       {variable_radius, Operation::radius}};
  static const std::map<Analytic, Operation> functions{
      {Analytic::exp, Operation::exp},   {Analytic::log, Operation::log},   {Analytic::sqrt, Operation::sqrt},
      {Analytic::sin, Operation::sin},   {Analytic::cos, Operation::cos},   {Analytic::tan, Operation::tan},
      {Analytic::sinh, Operation::sinh}, {Analytic::cosh, Operation::cosh}, {Analytic::tanh, Operation::tanh},
      {Analytic::erf, Operation::erf}};
  static const std::map<BesselKind, Operation> cylinders{{BesselKind::j, Operation::bessel_j},
                                                         {BesselKind::y, Operation::bessel_y},
                                                         {BesselKind::i, Operation::bessel_i},
                                                         {BesselKind::k, Operation::bessel_k}};
  const auto in = [](const auto& table, auto key) {
    return table.contains(key) ? table.at(key) : Operation::other;
  };
  if (term.op == Op::variable) return in(variables, term.variable);
  if (term.op == Op::analytic) return in(functions, term.analytic);
  if (term.op == Op::cylinder && term.in_order == 0) return in(cylinders, term.kind);
  if (term.op == Op::where && program[term.operands[0]].depends_on(variable_x)) {
    return term.relation == Relation::less ? Operation::below : Operation::up_to;
  }
  return in(arithmetic, term.op);
}

std::vector<Formula::Node> nodes_of(const Program& program) {
  std::vector<Formula::Node> nodes;
  std::vector<std::size_t> places;
  for (const Term& term : program.terms) {
    // Among real numbers these change nothing.
    const bool is_idle =
        term.op == Op::derivative || (term.op == Op::real && !program[term.operands[0]].is_complex(0));
    if (is_idle) {
      const std::size_t same = places[term.operands[term.op == Op::derivative ? 1 : 0]];
      places.push_back(same);
      continue;
    }
    Formula::Node node{operation_of(program, term), {}, term.depends_on(variable_x), term.number};
    const std::size_t first = is_where(node.operation) ? 1 : 0;
    for (std::size_t k = 0; k < node.operands.size() && term.operands[first + k] != no_term; ++k) {
      node.operands[k] = places[term.operands[first + k]];
    }
    places.push_back(nodes.size());
    nodes.push_back(std::move(node));
  }
  if (places.back() + 1 != nodes.size()) nodes.push_back(nodes[places.back()]);
  return nodes;
}

}  // namespace

BigFloat enclosed_value(const Formula& formula, const FormulaParameters<BigFloat>& parameters,
                        const BigFloat& r) {
  const besselcert::detail::DefaultModes default_modes;
  constexpr int attempts = 5;
  const int bits = WorkingPrecision::bits();
  ComplexBall value;
  try {
    for (int attempt = 0; attempt < attempts; ++attempt) {
      const WorkingPrecision precision((bits + 32) << attempt);
      Scope scope =
          source_scope({Ball(parameters.order), Ball(parameters.kappa), Ball(parameters.radius)}, 0);
      scope.variables[variable_x] = Ball(r);
      value = Evaluator(formula.program(), scope).whole();
      if (acb_rel_accuracy_bits(value.get()) >= bits) break;
    }
  } catch (const std::logic_error&) {
    return std::nan("");
  } catch (const Undecided&) {
    return std::nan("");
  }
  return value.is_real() && value.real().is_finite() ? value.real().midpoint() : BigFloat(std::nan(""));
}

}  // namespace detail

Formula::Formula(std::string_view text, Numbers numbers)
    : text_(text),
      program_(std::make_shared<const detail::Program>(detail::parse_program(
          text, detail::Dialect::source,
          numbers == Numbers::decimal ? std::nullopt : std::optional(std::numeric_limits<double>::digits)))),
      nodes_(detail::nodes_of(*program_)) {}

bool Formula::can_be_complex(bool kappa_is_complex) const {
  return program_->terms.back().is_complex(kappa_is_complex ? detail::only(detail::variable_kappa) : 0);
}

bool Formula::is_elementary() const {
  return program_->is_as_written &&
         std::ranges::none_of(nodes_, [](const Node& node) { return node.operation == Operation::other; });
}

}  // namespace besselcert::reference
