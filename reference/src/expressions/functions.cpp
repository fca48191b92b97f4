// Making functions of formulas, and what can be told of them without a true value.
#include "expressions/functions.hpp"

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <algorithm>
#include <map>
#include <mutex>

namespace besselcert::reference::detail {
namespace {

constexpr int double_bits = std::numeric_limits<double>::digits;

std::string formula_name(std::string_view text) {
  std::string name(text);
  std::ranges::replace_if(
      name, [](char c) { return c == '\t' || c == '\r' || c == '\n'; }, ' ');
  name.erase(name.find_last_not_of(' ') + 1).erase(0, name.find_first_not_of(' '));
  return name.starts_with('-') || name.starts_with('+') ? '(' + name + ')' : name;
}

/// Such as "K(n, x)", or a formula itself.
std::string as_formula(Function function) {
  if (is_formula(function)) return std::string(name(function));
  return std::string(name(function)) + (takes_order(function) ? "(n, x" : "(x") +
         (takes_y(function) ? ", y)" : ")");
}

std::unique_ptr<FormulaFunction> parsed_function(std::string_view text, std::optional<int> number_bits) {
  auto made = std::make_unique<FormulaFunction>();
  made->name = formula_name(text);
  made->number_bits = number_bits;
  const auto entry = std::ranges::find(named_formulas(), made->name, &NamedFormula::name);
  if (entry != named_formulas().end()) {
    made->entry = &*entry;
    made->takes_complex = entry->arguments == NamedFormula::Arguments::complex;
    made->takes_index = entry->arguments == NamedFormula::Arguments::index;
    made->program =
        parse_program(made->name + (entry->takes_order ? "(n, x)" : "(x)"), Dialect::function, number_bits);
  } else {
    made->program = parse_program(text, Dialect::function, number_bits);
    // The name has to read back, and its brackets count toward the limits.
    if (made->name != text) static_cast<void>(parse_program(made->name, Dialect::function, number_bits));
  }
  made->takes_order = made->program.terms.back().depends_on(variable_n);
  made->takes_y = made->program.terms.back().depends_on(variable_y);
  return made;
}

Function interned(std::string_view text, std::optional<int> number_bits) {
  static std::mutex mutex;
  static std::map<std::pair<std::string, std::optional<int>>, Function> known;
  const std::scoped_lock lock(mutex);
  std::pair key{formula_name(text), number_bits};
  if (const auto found = known.find(key); found != known.end()) return found->second;
  const Function function = besselcert::detail::add_function(parsed_function(text, number_bits));
  return known[std::move(key)] = function;
}

[[noreturn]] void refuse_point(const Point& point, const std::string& need) {
  const std::string subject = is_formula(point.function) ? "a formula" : std::string(name(point.function));
  throw std::domain_error(subject + " needs " + need + ", so there is no " + to_string(point));
}

void require_in_domain(const NamedFormula& entry, const Point& point) {
  const WorkingPrecision precision(std::max(input_bits(point), 64));
  if (const BigFloat order = point.order.value();
      order < entry.least_order || (entry.excludes_least_order && order == entry.least_order)) {
    refuse_point(point, (entry.excludes_least_order ? "an order above " : "an order of at least ") +
                            Input(entry.least_order).to_string());
  }
  const BigFloat x = point.x.value();
  if (entry.arguments == NamedFormula::Arguments::index && !(x >= 1 && floor(x) == x)) {
    refuse_point(point, "a whole index of at least 1");
  }
  if (entry.arguments == NamedFormula::Arguments::unit_interval && !(x >= 0 && x <= 1)) {
    refuse_point(point, "x from 0 to 1");
  }
}

}  // namespace

const FormulaFunction& formula_function(Function function) {
  return dynamic_cast<const FormulaFunction&>(besselcert::detail::added_function(function));
}

const NamedFormula* named_formula(Function function) {
  return is_added(function) ? formula_function(function).entry : nullptr;
}

Function function_from(std::string_view text) { return interned(text, double_bits); }

Function with_numbers_in(Function function, std::optional<int> bits) {
  if (!is_formula(function) || formula_function(function).number_bits == bits) return function;
  return interned(name(function), bits);
}

std::optional<Function> derivative_in_x(Function function) {
  if (takes_index(function)) return std::nullopt;
  try {
    return interned("diff(" + as_formula(function) + ", x)",
                    is_added(function) ? formula_function(function).number_bits : double_bits);
  } catch (const FormulaError&) {
    return std::nullopt;
  }
}

Scope scope_at(const Point& point) {
  return {.variables = {Ball(point.order), {Ball(point.x), Ball(point.x_imag.value_or(0))}, Ball(point.y)},
          .complex_variables = point.x_imag ? only(variable_x) : 0,
          .side = point.below_axis() ? -1 : 1};
}

ValueKind formula_kind(const Point& point) {
  const FormulaFunction& f = formula_function(point.function);
  if (!point.order.is_finite()) refuse_point(point, "a finite order");
  besselcert::detail::require_order_within_limit(point.order.nearest());
  if (point.x_imag && !f.takes_complex) refuse_point(point, "a real x");
  const bool has_limit = f.entry != nullptr && f.entry->at_infinity && point.x.sign() > 0 && !point.x_imag;
  if ((!point.x.is_finite() && !has_limit) || !point.x_imag.value_or(0).is_finite()) {
    refuse_point(point, "a finite x");
  }
  if (f.takes_y && !point.y.is_finite()) refuse_point(point, "a finite y");
  if (f.entry != nullptr) require_in_domain(*f.entry, point);
  return point.x_imag || f.program.terms.back().is_complex(0) ? ValueKind::complex : ValueKind::real;
}

Ingredients ingredients(Function function, double order) {
  const besselcert::detail::DefaultModes default_modes;
  const Program& program = formula_function(function).program;
  const WorkingPrecision precision(64);
  const auto at = [&](TermId id, double x, bool size) {
    if (program[id].free >= only(first_bound_variable)) return std::nan("");
    try {
      Scope scope = scope_at({function, order, x});
      const ComplexBall value = Evaluator(program, scope).value(id);
      return (size ? value.modulus() : value.real()).approximately();
    } catch (const std::exception&) {
      return std::nan("");
    }
  };
  Ingredients found;
  const auto add = [&](Function of, double nu, TermId argument, double factor, double power) {
    const double at_one = at(argument, 1, true);
    const double growth = std::log2(at(argument, 2, true) / at_one);
    if (!(std::abs(nu) <= max_order) || !std::isfinite(growth) || growth == 0) return;
    found.functions.push_back({of, nu, factor * std::pow(at_one, power), growth * power});
  };
  for (const Term& term : program.terms) {
    const TermId a = term.operands[0];
    const TermId b = term.operands[1];
    if (!term.depends_on(variable_x)) continue;
    if (term.op == Op::cylinder || term.op == Op::struve) {
      const bool is_y = term.kind == BesselKind::y || (term.op == Op::struve && term.kind == BesselKind::j);
      const Function of = is_y                         ? Function::y
                          : term.kind == BesselKind::i ? Function::i
                          : term.kind == BesselKind::k ? Function::k
                                                       : Function::j;
      add(term.in_argument % 2 == 1 && of == Function::j ? Function::j_prime : of, at(a, 1, false), b, 1, 1);
    }
    // Airy's functions are Bessel's of order 1/3, at (2/3)·|x|^(3/2) (DLMF 9.6).
    if (term.op == Op::analytic && term.analytic >= Analytic::ai) add(Function::k, 1.0 / 3, a, 2.0 / 3, 1.5);
    if (term.op == Op::where) {
      const double at_one = at(a, 1, false) - at(b, 1, false);
      const double slope = at(a, 2, false) - at(b, 2, false) - at_one;
      const bool is_plain = program[a].op == Op::variable && !program[b].depends_on(variable_x);
      found.thresholds.push_back(is_plain ? at(b, 1, false) : 1 - at_one / slope);
    }
  }
  return found;
}

}  // namespace besselcert::reference::detail
