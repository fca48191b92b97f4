// Recursive descent, with one function for each level of precedence.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>

#include <algorithm>
#include <charconv>
#include <limits>
#include <optional>
#include <utility>

#include "formula/field_parser.hpp"
#include "formula/names.hpp"

namespace besselcert::reference::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

struct Binding {
  std::string_view name;
  Variable variable;
};

struct ParserContext {
  Dialect dialect = Dialect::function;
  std::optional<int> number_bits{};
  std::vector<Binding> bindings{};
  Variable next_variable = first_bound_variable;
  bool is_definition = false;  ///< of one of our own names
  Shorthands shorthands{};
};

class Parser {
 public:
  Parser(std::string_view text, ProgramBuilder& terms, ParserContext context)
      : text_(text), terms_(terms), context_(std::move(context)) {}

  TermId parse() {
    if (text_.size() > Formula::max_length) {
      fail(Formula::max_length,
           "a formula is limited to " + std::to_string(Formula::max_length) + " characters");
    }
    const TermId whole = sum();
    if (next() != '\0' || at_ < text_.size()) unexpected("an operator");
    require_bounded_work(0, whole);
    return whole;
  }

  [[nodiscard]] bool is_as_written() const { return is_as_written_; }

 private:
  [[noreturn]] static void fail(std::size_t at, const std::string& cause) {
    throw FormulaError(at + 1, cause);
  }

  [[noreturn]] void unexpected(const std::string& wanted) {
    const char c = next();
    if (at_ == text_.size()) fail(at_, "expected " + wanted + ", but the formula ends");
    if (c < ' ' || c > '~') {
      fail(at_, "expected " + wanted + ", but found a character that is not plain ASCII");
    }
    const bool starts_factor = is_letter(c) || is_digit(c) || c == '(';
    fail(at_,
         "expected " + wanted + ", but found '" + c + (starts_factor ? "'; a product needs its *" : "'"));
  }

  char next() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool accept(std::string_view token) {
    next();
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) unexpected("'" + std::string(token) + "'");
  }

  /// Where the next token starts.
  std::size_t place() {
    next();
    return at_;
  }

  void require_bounded_work(std::size_t start, TermId id) const {
    if (terms_.work(id) <= max_program_work) return;
    fail(start, "with its roots and derivatives, one value of this is past the limit of " +
                    std::to_string(std::lround(max_program_work)) + " evaluations of a function");
  }

  [[nodiscard]] bool varies_with_r(TermId id) const {
    return context_.dialect == Dialect::source && terms_[id].depends_on(variable_x);
  }

  TermId sum() {
    TermId left = product();
    while (next() == '+' || next() == '-') {
      const Op op = text_[at_++] == '+' ? Op::add : Op::subtract;
      left = terms_.make(op, left, product());
    }
    return left;
  }

  TermId product() {
    TermId left = factor();
    while (next() == '*' || next() == '/') {
      const Op op = text_[at_++] == '*' ? Op::multiply : Op::divide;
      left = terms_.make(op, left, factor());
    }
    return left;
  }

  /// Every cycle of the grammar passes through here, so this is where nesting is counted.
  TermId factor() {
    if (depth_++ > Formula::max_nesting) {
      fail(at_, "a formula is limited to " + std::to_string(Formula::max_nesting) + " levels of nesting");
    }
    TermId result = 0;
    if (accept("-")) {
      result = terms_.make(Op::negate, factor());
    } else if (accept("+")) {
      result = factor();
    } else {
      result = primary();
      if (accept("^") || accept("**")) result = terms_.make(Op::power, result, factor());
    }
    --depth_;
    return result;
  }

  TermId primary() {
    if (is_digit(next()) || next() == '.') return number();
    if (is_letter(next())) return named();
    if (!accept("(")) unexpected("a number, a name or '('");
    const TermId inside = sum();
    expect(")");
    return inside;
  }

  [[nodiscard]] Input number_from(std::string_view digits, double nearest) const {
    if (nearest == 0 || context_.number_bits == std::numeric_limits<double>::digits) return nearest;
    if (!context_.number_bits) return Input::decimal(digits);
    const WorkingPrecision precision(*context_.number_bits);
    return Input::exact(BigFloat(digits));
  }

  TermId number() {
    const std::size_t start = at_;
    double nearest = 0;
    const auto [end, error] = std::from_chars(text_.data() + start, text_.data() + text_.size(), nearest);
    if (error == std::errc::result_out_of_range) fail(start, "the number is beyond the range of a double");
    if (error != std::errc()) fail(start, "expected a number");
    at_ = static_cast<std::size_t>(end - text_.data());
    const TermId value = terms_.number(number_from(text_.substr(start, at_ - start), nearest));
    if (!text_.substr(at_).starts_with('j')) return value;
    ++at_;
    return terms_.make(Op::multiply, value, terms_.make({.op = Op::imaginary_unit}));
  }

  std::string_view word() {
    next();
    const std::size_t start = at_;
    while (at_ < text_.size() && (is_letter(text_[at_]) || is_digit(text_[at_]))) ++at_;
    return text_.substr(start, at_ - start);
  }

  [[nodiscard]] std::optional<Variable> variable_named(std::string_view name) const {
    const auto found = std::ranges::find(context_.bindings, name, &Binding::name);
    return found == context_.bindings.end() ? std::nullopt : std::optional(found->variable);
  }

  [[nodiscard]] std::string variable_names() const {
    std::string names;
    for (const Binding& binding : context_.bindings) {
      names += (names.empty() ? "" : ", ") + std::string(binding.name);
    }
    return names;
  }

  [[noreturn]] void unknown(std::size_t start, std::string_view given) {
    given = given.substr(0, 32);
    const bool is_called = next() == '(';
    std::vector<std::string_view> others{"where", "diff", "root"};
    if (!is_called) {
      others.clear();
      for (const Binding& binding : context_.bindings) others.push_back(binding.name);
      others.emplace_back("pi");
    }
    fail(start, "'" + std::string(given) + "' is not a known " + (is_called ? "function" : "name") +
                    "; the nearest is '" + std::string(nearest_name(given, others)) + "'" +
                    (is_called ? "" : ", and the variables are " + variable_names()));
  }

  TermId named() {
    const std::size_t start = at_;
    const std::string_view given = word();
    const std::optional<Variable> variable = variable_named(given);
    // y(0, x) is a slip for Y(0, x).
    if (variable && !(given == "y" && next() == '(')) return terms_.variable(*variable);
    if (context_.shorthands.contains(given) && next() != '(') return context_.shorthands.at(given);
    if (given == "pi") return terms_.make({.op = Op::pi});
    if (given == "inf" && context_.is_definition) {
      return terms_.number(std::numeric_limits<double>::infinity());
    }
    const Callable* callable = find_callable(given);
    if (callable == nullptr && given != "where" && given != "diff" && given != "root") unknown(start, given);
    expect("(");
    const TermId result = callable != nullptr ? call(*callable)
                          : given == "where"  ? choice()
                          : given == "diff"   ? derivative(start)
                                              : root(start);
    expect(")");
    if (varies_with_r(result)) require_enclosable(start, given, result);
    return result;
  }

  /// The proofs need a source's Taylor series on whole intervals of r.
  void require_enclosable(std::size_t start, std::string_view name, TermId id) const {
    for (const Term& term : terms_.finish(id)) {
      const bool has_no_series = term.op == Op::struve || term.op == Op::root || term.op == Op::zero ||
                                 term.op == Op::airy_zero || term.in_order > 0;
      if (!has_no_series || !term.depends_on(variable_x)) continue;
      fail(start, "in a source, " + (name == "diff" ? "a derivative in the order" : std::string(name)) +
                      " must not depend on r, since it cannot be enclosed on an interval");
    }
  }

  TermId real_sum(const std::string& what) {
    const std::size_t start = place();
    const TermId value = sum();
    if ((terms_[value].complex_if & always_complex) != 0) fail(start, what + " must be real");
    return terms_.make(Op::real, value);
  }

  TermId call(const Callable& callable) {
    const auto comma = [&] {
      if (accept(",")) return;
      fail(at_, "expected ',': " + std::string(callable.name) + " takes an order" +
                    (callable.takes_y ? ", x and y" : " and an argument"));
    };
    TermId order = no_term;
    if (callable.takes_order) {
      const std::size_t order_start = place();
      order = real_sum("an order");
      if (varies_with_r(order)) fail(order_start, "the order of a Bessel function must not depend on r");
      comma();
    }
    const bool takes_real =
        callable.term.op == Op::zero ||
        (callable.entry != nullptr && callable.entry->arguments != NamedFormula::Arguments::complex);
    const TermId x = takes_real ? real_sum("the argument of " + std::string(callable.name)) : sum();
    TermId y = no_term;
    if (callable.takes_y) {
      comma();
      y = sum();
    }
    if (callable.term.op == Op::zero) return zero(callable, order, x, y);
    if (!callable.formula.empty()) return defined(callable, {order, x, y});
    if (callable.term.op == Op::spherical) return spherical(callable.term.kind, order, x);
    Term term = callable.term;
    term.operands = {order == no_term ? x : order, order == no_term ? no_term : x, no_term, no_term};
    return terms_.make(term);
  }

  /// A definition, with these in place of its n, x and y.
  TermId instance(std::string_view formula, const std::array<TermId, 3>& arguments, Variable first) {
    is_as_written_ = false;
    TermId result = Parser(formula, terms_,
                           {.dialect = context_.dialect,
                            .bindings = {{"n", first}, {"x", first + 1}, {"y", first + 2}},
                            .next_variable = first + 3,
                            .is_definition = true})
                        .parse();
    for (Variable k = 0; k < arguments.size(); ++k) {
      result = terms_.substitute(result, first + k, arguments[k]);
    }
    return result;
  }

  TermId defined(const Callable& callable, const std::array<TermId, 3>& arguments) {
    const TermId value = instance(callable.formula, arguments, context_.next_variable);
    if (callable.entry == nullptr || !callable.entry->at_zero || varies_with_r(value)) return value;
    return terms_.where(Relation::equal,
                        {arguments[1], terms_.number(0), terms_.number(*callable.entry->at_zero), value});
  }

  TermId zero(const Callable& callable, TermId order, TermId index, TermId y) {
    Term term = callable.term;
    term.variable = context_.next_variable;
    const TermId equation =
        instance(callable.formula, {order, terms_.variable(term.variable), y}, term.variable + 1);
    term.operands = {equation, order, index, y == no_term ? y : terms_.make(Op::real, y)};
    return terms_.make(term);
  }

  /// DLMF 10.47.3 to 10.47.9. At a negative argument both factors are complex, though the product may be
  /// real.
  TermId spherical(BesselKind kind, TermId order, TermId x) {
    is_as_written_ = false;
    const bool is_source = context_.dialect == Dialect::source;
    const TermId z = is_source ? x : terms_.make(Op::widen, x);
    const TermId above = terms_.make(Op::add, order, terms_.number(0.5));
    const TermId cylinder =
        terms_.make({.op = Op::cylinder, .operands = {above, z, no_term, no_term}, .kind = kind});
    const TermId half_pi = terms_.make(Op::divide, terms_.make({.op = Op::pi}), terms_.number(2));
    const TermId factor =
        terms_.make(Op::divide, terms_.apply(Analytic::sqrt, half_pi), terms_.apply(Analytic::sqrt, z));
    const TermId value = terms_.make(Op::multiply, factor, cylinder);
    if (is_source) return value;
    return terms_.make({.op = Op::spherical, .operands = {value, order, x, no_term}, .kind = kind});
  }

  TermId choice() {
    const std::size_t start = place();
    TermId left = sum();
    const bool greater = accept(">");
    const bool equal = !greater && accept("==");
    if (!greater && !equal && !accept("<")) unexpected("<, <=, >, >= or ==");
    const Relation relation = equal ? Relation::equal : accept("=") ? Relation::at_most : Relation::less;
    const std::size_t second = place();
    TermId right = sum();
    const TermId r = terms_.variable(variable_x);
    if (varies_with_r(left) && varies_with_r(right)) fail(second, "the C in r < C must not depend on r");
    if ((varies_with_r(left) && left != r) || (varies_with_r(right) && right != r)) {
      fail(start, "a condition must have the form r < C");
    }
    if (!equal && ((terms_[left].complex_if | terms_[right].complex_if) & always_complex) != 0) {
      fail(start, "complex numbers have no order; compare their re, im or abs");
    }
    if (greater) std::swap(left, right);
    expect(",");
    const TermId if_true = sum();
    expect(",");
    const TermId if_false = sum();
    if (!varies_with_r(left) && !varies_with_r(right)) {
      return terms_.where(relation, {left, right, if_true, if_false});
    }
    // A source has r on the left, and no equality.
    const TermId threshold = left == r ? right : left;
    if (equal) {
      const TermId from_there = terms_.where(Relation::at_most, {r, threshold, if_true, if_false});
      return terms_.where(Relation::less, {r, threshold, if_false, from_there});
    }
    if (left == r) return terms_.where(relation, {r, threshold, if_true, if_false});
    return terms_.where(relation == Relation::less ? Relation::at_most : Relation::less,
                        {r, threshold, if_false, if_true});
  }

  TermId derivative(std::size_t start) {
    is_as_written_ = false;
    const int beside = std::exchange(derivatives_, 0);
    TermId result = sum();
    expect(",");
    const std::size_t at_variable = place();
    const std::optional<Variable> variable = variable_named(word());
    if (!variable) fail(at_variable, "expected one of the variables " + variable_names());
    int count = 1;
    if (accept(",")) {
      const std::size_t at_count = place();
      const std::string_view digits = word();
      count = digits.size() == 1 ? digits[0] - '0' : 0;
      if (count < 1 || count > max_derivative) {
        fail(at_count, "expected 1, 2, 3 or 4: derivatives go to the fourth");
      }
    }
    if (derivatives_ + count > max_nested_derivatives) {
      fail(start,
           "nested derivatives are past the limit of " + std::to_string(max_nested_derivatives) + " in all");
    }
    derivatives_ = std::max(beside, derivatives_ + count);
    try {
      for (int k = 0; k < count; ++k) result = terms_.differentiate(result, *variable);
    } catch (const std::logic_error& error) {
      fail(start, error.what());
    }
    return result;
  }

  /// The name that follows the next comma outside brackets. It is used before it is declared.
  Binding unknown_of_root() {
    const std::size_t start = at_;
    for (int depth = 0; at_ < text_.size() && depth >= 0 && (depth > 0 || text_[at_] != ','); ++at_) {
      depth += text_[at_] == '(' ? 1 : text_[at_] == ')' ? -1 : 0;
    }
    if (at_ == text_.size() || text_[at_] != ',') fail(start, "a root has the form root(E, t, A, B)");
    ++at_;
    const std::size_t at_name = place();
    const std::string_view name = word();
    if (name.empty() || is_digit(name[0]) || variable_named(name) || name == "pi" ||
        find_callable(name) != nullptr) {
      fail(at_name, "the unknown of a root needs a name of its own, such as t");
    }
    at_ = start;
    return {name, context_.next_variable};
  }

  TermId root(std::size_t start) {
    constexpr int max_nested_roots = 3;
    if (++roots_ > max_nested_roots) {
      fail(start, "nested roots are past the limit of " + std::to_string(max_nested_roots));
    }
    const Binding unknown = unknown_of_root();
    context_.bindings.push_back(unknown);
    ++context_.next_variable;
    const TermId equation = real_sum("the equation of a root");
    --context_.next_variable;
    context_.bindings.pop_back();
    --roots_;
    expect(",");
    word();
    expect(",");
    const TermId from = real_sum("an end of a root's interval");
    expect(",");
    const TermId to = real_sum("an end of a root's interval");
    const TermId result = terms_.make(
        {.op = Op::root, .operands = {equation, from, to, no_term}, .variable = unknown.variable});
    require_bounded_work(start, result);
    return result;
  }

  std::string_view text_;
  ProgramBuilder& terms_;
  ParserContext context_;
  std::size_t at_ = 0;
  int depth_ = 0;
  int roots_ = 0;        ///< whose equations are being read
  int derivatives_ = 0;  ///< the most that are nested in what was last read
  bool is_as_written_ = true;
};

}  // namespace

TermId parse_field(std::string_view text, ProgramBuilder& terms, Shorthands shorthands) {
  const auto [r, theta, z] = field_variables;
  return Parser(text, terms,
                {.number_bits = std::numeric_limits<double>::digits,
                 .bindings = {{"r", r}, {"theta", theta}, {"z", z}},
                 .shorthands = std::move(shorthands)})
      .parse();
}

Program parse_program(std::string_view text, Dialect dialect, std::optional<int> number_bits) {
  const besselcert::detail::DefaultModes default_modes;
  ParserContext context{dialect, number_bits, {{"x", variable_x}, {"n", variable_n}, {"y", variable_y}}};
  if (dialect == Dialect::source) {
    context.bindings = {
        {"r", variable_x}, {"n", variable_n}, {"kappa", variable_kappa}, {"R", variable_radius}};
  }
  ProgramBuilder terms(dialect == Dialect::source);
  Parser parser(text, terms, std::move(context));
  try {
    const TermId whole = parser.parse();
    return {terms.finish(whole), parser.is_as_written()};
  } catch (const LimitExceeded& error) {
    throw FormulaError(1, error.what());
  }
}

}  // namespace besselcert::reference::detail
