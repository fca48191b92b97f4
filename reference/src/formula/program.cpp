#include "formula/program.hpp"

#include <besselcert/errors.hpp>

#include <string>

namespace besselcert::reference::detail {
namespace {

bool binds_variable(const Term& term) { return term.op == Op::root || term.op == Op::zero; }

/// Takes what its operands are complex by.
VariableSet complexity_of(const Term& term, VariableSet of_operands) {
  if (term.op == Op::variable) return only(term.variable);
  const bool is_hankel =
      term.op == Op::cylinder && (term.kind == BesselKind::h1 || term.kind == BesselKind::h2);
  if (term.op == Op::imaginary_unit || is_hankel) return of_operands | always_complex;
  if (term.op == Op::widen) return of_operands | widened_to_complex;
  if (term.op == Op::spherical) return of_operands & ~widened_to_complex;
  const bool is_real = term.op == Op::abs || term.op == Op::re || term.op == Op::im || term.op == Op::real ||
                       term.op == Op::airy_zero || binds_variable(term);
  return is_real ? 0 : of_operands;
}

}  // namespace

// DLMF 10.6.7 and 10.29.5.
std::vector<Neighbour> neighbours(BesselKind kind, int derivative) {
  const bool alternates = kind != BesselKind::i && kind != BesselKind::k;
  double weight = std::pow(kind == BesselKind::k ? -0.5 : 0.5, derivative);
  std::vector<Neighbour> all;
  for (int k = 0; k <= derivative; ++k) {
    all.push_back({static_cast<double>(2 * k - derivative), weight});
    weight = weight * (alternates ? k - derivative : derivative - k) / (k + 1);
  }
  return all;
}

TermId ProgramBuilder::make(Term term) {
  if (term.op == Op::real && terms_[term.operands[0]].complex_if == 0) return term.operands[0];
  Key key{term.op,       term.operands, term.analytic, term.kind,        term.function,
          term.relation, term.variable, term.in_order, term.in_argument, term.number};
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  if (terms_.size() == max_program_terms) {
    throw LimitExceeded("written out, the formula is past the limit of " + std::to_string(max_program_terms) +
                        " operations");
  }
  term.free = term.op == Op::variable ? only(term.variable) : 0;
  VariableSet complex_if = 0;
  for (std::size_t k = 0; k < term.operands.size() && term.operands[k] != no_term; ++k) {
    const Term& operand = terms_[term.operands[k]];
    term.free |= k == 0 && binds_variable(term) ? operand.free & ~only(term.variable) : operand.free;
    if (term.op != Op::where || k >= 2) complex_if |= operand.complex_if;
  }
  term.complex_if = complexity_of(term, complex_if);
  terms_.push_back(std::move(term));
  return known_[std::move(key)] = terms_.size() - 1;
}

TermId ProgramBuilder::apply(Analytic function, TermId argument, int in_argument) {
  return make({.op = Op::analytic,
               .operands = {argument, no_term, no_term, no_term},
               .analytic = function,
               .in_argument = in_argument});
}

TermId ProgramBuilder::substitute(TermId id, Variable variable, TermId value) {
  if (id == no_term || !terms_[id].depends_on(variable)) return id;
  if (terms_[id].op == Op::variable) return value;
  if (const auto found = substituted_.find({id, variable, value}); found != substituted_.end()) {
    return found->second;
  }
  Term term = terms_[id];
  if (term.op == Op::derivative) {
    // It stays a derivative only where one variable takes the place of another.
    const Term& other = terms_[value];
    if (term.variable == variable) {
      const Term& bare = other.op == Op::real ? terms_[other.operands[0]] : other;
      const bool renames = bare.op == Op::variable && !term.depends_on(bare.variable);
      term.variable = renames ? bare.variable : no_variable;
    } else if (other.depends_on(term.variable)) {
      term.variable = no_variable;
    }
  }
  for (TermId& operand : term.operands) operand = substitute(operand, variable, value);
  return substituted_[{id, variable, value}] = make(std::move(term));
}

std::vector<bool> ProgramBuilder::parts_of(TermId id, bool enters_equations) const {
  std::vector<bool> used(id + 1);
  used[id] = true;
  for (TermId i = id + 1; i-- > 0;) {
    const Term& term = terms_[i];
    for (std::size_t k = term.op == Op::zero && !enters_equations ? 1 : 0; k < term.operands.size(); ++k) {
      if (used[i] && term.operands[k] != no_term) used[term.operands[k]] = true;
    }
  }
  return used;
}

double ProgramBuilder::work(TermId id) const {
  std::map<TermId, double> roots;
  return work(id, no_variable, roots);
}

/// That of the parts which depend on the variable, or of all if there is none.
double ProgramBuilder::work(TermId id, Variable variable, std::map<TermId, double>& roots) const {
  constexpr double of_arithmetic = 1.0 / 32;
  const std::vector<bool> used = parts_of(id, false);
  double sum = 0;
  for (TermId i = 0; i <= id; ++i) {
    const Term& term = terms_[i];
    if (!used[i] || (variable != no_variable && !term.depends_on(variable))) continue;
    if (term.op == Op::root && !roots.contains(i)) {
      const double of_equation = work(term.operands[0], term.variable, roots);
      roots[i] = trials_of_a_root * of_equation;
    }
    const bool is_special = term.op == Op::cylinder || term.op == Op::struve;
    sum += term.op == Op::root   ? roots[i]
           : term.op == Op::zero ? 8
           : is_special          ? (1 + term.in_argument) * (1 + term.in_order) * (1 + term.in_order)
                                 : of_arithmetic;
  }
  return sum;
}

std::vector<Term> ProgramBuilder::finish(TermId id) const {
  const std::vector<bool> used = parts_of(id, true);
  std::vector<TermId> places(used.size());
  std::vector<Term> kept;
  for (TermId i = 0; i <= id; ++i) {
    if (!used[i]) continue;
    places[i] = kept.size();
    for (TermId& operand : kept.emplace_back(terms_[i]).operands) {
      if (operand != no_term) operand = places[operand];
    }
  }
  return kept;
}

}  // namespace besselcert::reference::detail
