// Recursive descent, with one function for each level of precedence.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/reference/formula.hpp>

#include <algorithm>
#include <charconv>
#include <optional>

namespace besselcert::reference {
namespace {

using Operation = Formula::Operation;

struct Name {
  std::string_view text;
  Operation operation;
  std::size_t arguments;
};

constexpr std::array<Name, 21> names{
    {{"r", Operation::r, 0},        {"n", Operation::order, 0},    {"kappa", Operation::kappa, 0},
     {"R", Operation::radius, 0},   {"pi", Operation::pi, 0},      {"exp", Operation::exp, 1},
     {"log", Operation::log, 1},    {"sqrt", Operation::sqrt, 1},  {"sin", Operation::sin, 1},
     {"cos", Operation::cos, 1},    {"tan", Operation::tan, 1},    {"sinh", Operation::sinh, 1},
     {"cosh", Operation::cosh, 1},  {"tanh", Operation::tanh, 1},  {"erf", Operation::erf, 1},
     {"abs", Operation::abs, 1},    {"J", Operation::bessel_j, 2}, {"Y", Operation::bessel_y, 2},
     {"I", Operation::bessel_i, 2}, {"K", Operation::bessel_k, 2}, {"where", Operation::below, 3}}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

class Parser {
 public:
  Parser(std::string_view text, Formula::Numbers numbers) : text_(text), numbers_(numbers) {}

  std::vector<Formula::Node> parse() {
    if (text_.size() > Formula::max_length) {
      fail(Formula::max_length,
           "a formula is limited to " + std::to_string(Formula::max_length) + " characters");
    }
    sum();
    if (next() != '\0' || at_ < text_.size()) unexpected("an operator");
    return std::move(nodes_);
  }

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

  std::size_t add(Operation operation, std::initializer_list<std::size_t> operands) {
    Formula::Node node{.operation = operation,
                       .varies = operation == Operation::r || detail::is_where(operation)};
    std::ranges::copy(operands, node.operands.begin());
    for (const std::size_t operand : operands) node.varies = node.varies || nodes_[operand].varies;
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
  }

  std::size_t sum() {
    std::size_t left = product();
    while (next() == '+' || next() == '-') {
      const Operation operation = text_[at_++] == '+' ? Operation::add : Operation::subtract;
      left = add(operation, {left, product()});
    }
    return left;
  }

  std::size_t product() {
    std::size_t left = factor();
    while (next() == '*' || next() == '/') {
      const Operation operation = text_[at_++] == '*' ? Operation::multiply : Operation::divide;
      left = add(operation, {left, factor()});
    }
    return left;
  }

  /// Every cycle of the grammar passes through here, so this is where nesting is counted.
  std::size_t factor() {
    if (depth_++ > Formula::max_nesting) {
      fail(at_, "a formula is limited to " + std::to_string(Formula::max_nesting) + " levels of nesting");
    }
    std::size_t result = 0;
    if (accept("-")) {
      result = add(Operation::negate, {factor()});
    } else if (accept("+")) {
      result = factor();
    } else {
      result = primary();
      if (accept("^") || accept("**")) result = add(Operation::power, {result, factor()});
    }
    --depth_;
    return result;
  }

  std::size_t primary() {
    if (is_digit(next()) || next() == '.') return number();
    if (is_letter(next())) return named();
    if (!accept("(")) unexpected("a number, a name or '('");
    const std::size_t inside = sum();
    expect(")");
    return inside;
  }

  std::size_t number() {
    const std::size_t start = at_;
    double nearest = 0;
    const auto [end, error] = std::from_chars(text_.data() + start, text_.data() + text_.size(), nearest);
    if (error == std::errc::result_out_of_range) fail(start, "the number is beyond the range of a double");
    if (error != std::errc()) fail(start, "expected a number");
    at_ = static_cast<std::size_t>(end - text_.data());
    const bool as_written = numbers_ == Formula::Numbers::decimal && nearest != 0;
    nodes_.push_back(
        {.number = as_written ? Input::decimal(text_.substr(start, at_ - start)) : Input(nearest)});
    return nodes_.size() - 1;
  }

  std::string_view word() {
    next();
    const std::size_t start = at_;
    while (at_ < text_.size() && (is_letter(text_[at_]) || is_digit(text_[at_]))) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::size_t named() {
    const std::size_t start = at_;
    const std::string_view given = word();
    const auto* const name = std::ranges::find(names, given, &Name::text);
    if (name == names.end()) {
      std::string known;
      for (const Name& each : names) known += (known.empty() ? "" : ", ") + std::string(each.text);
      fail(start, "'" + std::string(given.substr(0, 32)) + "' is not one of " + known);
    }
    if (name->arguments == 0) return add(name->operation, {});
    expect("(");
    const std::size_t call = name->arguments == 3   ? choice()
                             : name->arguments == 2 ? bessel(name->operation)
                                                    : add(name->operation, {sum()});
    expect(")");
    return call;
  }

  std::size_t constant(const std::string& what) {
    next();
    const std::size_t start = at_;
    const std::size_t value = sum();
    if (nodes_[value].varies) fail(start, what + " must not depend on r");
    return value;
  }

  std::size_t bessel(Operation operation) {
    const std::size_t order = constant("the order of a Bessel function");
    expect(",");
    return add(operation, {order, sum()});
  }

  std::size_t choice() {
    next();
    const std::size_t start = at_;
    if (word() != "r" || (next() != '<' && next() != '>')) {
      fail(start, "a condition must have the form r < C");
    }
    const bool less = text_[at_++] == '<';
    const bool or_equal = accept("=");
    const std::size_t threshold = constant("the C in r < C");
    expect(",");
    const std::size_t if_true = sum();
    expect(",");
    const std::size_t if_false = sum();
    return add(less == or_equal ? Operation::up_to : Operation::below,
               {threshold, less ? if_true : if_false, less ? if_false : if_true});
  }

  std::string_view text_;
  Formula::Numbers numbers_;
  std::size_t at_ = 0;
  int depth_ = 0;
  std::vector<Formula::Node> nodes_;
};

}  // namespace

Formula::Formula(std::string_view text, Numbers numbers)
    : text_(text),
      nodes_(besselcert::detail::in_default_modes([&] { return Parser(text, numbers).parse(); })) {}

}  // namespace besselcert::reference
