#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/reference/scalar_formula.hpp>

#include "formula/expression.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace reference;
using reference::detail::Ball;

double at(std::string_view text, double r) { return ScalarFormula<double>(Formula(text), {2, 3, 5})(r); }

std::size_t column_of_error(const std::string& text) {
  try {
    static_cast<void>(Formula(text));
  } catch (const FormulaError& error) {
    return error.column();
  }
  return 0;
}

double limit_at_axis(std::string_view text, Given given = Given::source, double order = 0) {
  const std::array<BigFloat, 1> axis{0};
  return static_cast<double>(source_values({Formula(text), given, order, 3}, axis).values.front());
}

std::string random_formula(Random& random, int depth) {
  const auto pick = [&](std::initializer_list<std::string> choices) {
    return choices.begin()[random.below(choices.size())];
  };
  if (depth == 0) return pick({"r", "r", "r", "2", "0.3", "pi", "(r - 1)"});
  const std::string a = random_formula(random, depth - 1);
  const std::string b = random_formula(random, depth - 1);
  return pick({"(" + a + pick({"+", "-", "*", "/"}) + b + ")",
               "(" + a + ")^" + pick({"2", "3", "0.5", "-1", "2.5", "r"}),
               pick({"exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "erf", "abs"}) + "(" +
                   a + ")",
               pick({"J", "Y", "I", "K"}) + pick({"(0,", "(1.5,", "(-3,", "(8,"}) + a + ")",
               "where(r < 1.25," + a + "," + b + ")"});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(formulas)

BOOST_AUTO_TEST_CASE(precedence_and_names) {
  for (const auto& [text, value] :
       std::initializer_list<std::pair<std::string_view, double>>{{"-r^2", -16},
                                                                  {"2^3^2", 512},
                                                                  {"2**-1*r", 2},
                                                                  {"1 - 2 - 3", -4},
                                                                  {"r/2/2", 1},
                                                                  {"n + 10*kappa + 100*R", 532},
                                                                  {"1e-1 + .5", 0.1 + 0.5},
                                                                  {"(-2)^3", -8},
                                                                  {"where(r < 4, 1, 2)", 2},
                                                                  {"where(r <= 2*n, 1, 2)", 1},
                                                                  {"where(r > 4, 1, 2)", 2},
                                                                  {"where(r >= 4, 1, 2)", 1},
                                                                  {"abs(1 - r) * sqrt(r)", 6}}) {
    BOOST_TEST(at(text, 4) == value, text);
  }
}

BOOST_AUTO_TEST_CASE(functions_match_the_standard_library) {
  const double x = 2.75;
  for (const auto& [text, value] : std::initializer_list<std::pair<std::string_view, double>>{
           {"exp(r)", std::exp(x)},
           {"log(r)", std::log(x)},
           {"sin(r)", std::sin(x)},
           {"cos(r)", std::cos(x)},
           {"tan(r)", std::tan(x)},
           {"sinh(r)", std::sinh(x)},
           {"cosh(r)", std::cosh(x)},
           {"tanh(r)", std::tanh(x)},
           {"erf(r)", std::erf(x)},
           {"r^r", std::pow(x, x)},
           {"J(-1, r)", -j1(x)},
           {"J(1, -r)", -j1(x)},
           {"J(n, r/2)", jn(2, x / 2)},
           {"Y(n, r)", yn(2, x)},
           {"I(-0.5, r) * sqrt(pi*r/2)", std::cosh(x)},
           {"K(0.5, r) / sqrt(pi/2/r)", std::exp(-x)}}) {
    BOOST_TEST(std::abs(at(text, x) / value - 1) < 2e-15, text);
  }
  BOOST_TEST(ScalarFormula<float>(Formula("r/3"), {0, 0, 1})(1) == 1.0F / 3);
  BOOST_TEST(ScalarFormula<BigFloat>(Formula("0.1*r", Formula::Numbers::decimal), {0, 0, 1})(1) ==
             BigFloat("0.1"));
}

BOOST_AUTO_TEST_CASE(errors_point_at_the_column) {
  for (const auto& [text, column] :
       std::initializer_list<std::pair<std::string, std::size_t>>{{"", 1},
                                                                  {"2r", 2},
                                                                  {"r + foo(r)", 5},
                                                                  {"sin r", 5},
                                                                  {"(r", 3},
                                                                  {"r)", 2},
                                                                  {"J(r, 1)", 3},
                                                                  {"where(1 < 2*r, 1, 2)", 7},
                                                                  {"where(r < r, 1, 2)", 11},
                                                                  {"1e999", 1},
                                                                  {"r \xe2\x88\x92 1", 3},
                                                                  {std::string("r\0", 2), 2},
                                                                  {std::string(100, '(') + "r", 66},
                                                                  {std::string(100, '-') + "r", 66},
                                                                  {std::string(5000, ' '), 4097}}) {
    BOOST_TEST(column_of_error(text) == column, text);
  }
  BOOST_TEST(column_of_error(std::string(64, '(') + "r" + std::string(64, ')')) == 0U);
}

BOOST_AUTO_TEST_CASE(damaged_formulas_are_refused_or_evaluated) {
  Random random(14);
  for (int i = 0; i < 2000; ++i) {
    std::string text = random_formula(random, 2);
    text[random.below(text.size())] = static_cast<char>(random.below(128));
    const std::size_t column = column_of_error(text);
    BOOST_TEST(column <= text.size() + 1, text);
    if (column == 0) BOOST_CHECK_NO_THROW(at(text, 0.75));
  }
}

BOOST_AUTO_TEST_CASE(removable_singularities_have_their_limits) {
  BOOST_TEST(limit_at_axis("sin(r)/r") == 1);
  BOOST_TEST(limit_at_axis("(1 - cos(2*r))/r^2") == 2);
  BOOST_TEST(limit_at_axis("J(2.5, 2*r)/r^2.5 * sqrt(pi)") == 8.0 / 15);
  BOOST_TEST(limit_at_axis("r*log(r) + exp(sqrt(r))") == 1);
  BOOST_TEST(limit_at_axis("exp(-1/r)") == 0);
  BOOST_TEST(std::isnan(limit_at_axis("1/r")));
  BOOST_TEST(limit_at_axis("exp(-r^2)", Given::solution) == -13);
  BOOST_TEST(limit_at_axis("sin(r)/r", Given::solution) == -9 - 2.0 / 3);
  BOOST_TEST(limit_at_axis("r^n * exp(-r^2)", Given::solution, 0.3) == 0);
  BOOST_TEST(limit_at_axis("r^2", Given::solution, 1) == 3);
}

BOOST_AUTO_TEST_CASE(every_enclosure_holds_the_values_inside_it) {
  Random random(15);
  const WorkingPrecision precision(200);
  int informative = 0;
  for (int i = 0; i < 1500; ++i) {
    const std::string text = random_formula(random, 1 + i % 3);
    const reference::detail::Expression f(Formula(text), {1, 1, 1});
    const double h = std::exp2(-1 - static_cast<double>(random.below(7)));
    const double centre = h + random.uniform(0.01, 3);
    const reference::detail::Segment segment{Ball(centre) - h, Ball(centre) + h};
    const long terms = 1 + static_cast<long>(random.below(8));
    const auto anywhere = f.expand(Ball(centre).widened(h), h, terms + 1, segment);
    const auto taylor = f.expand(centre, h, terms, segment).series;
    const auto value = [&](const Ball& r) { return f.expand(r, 0, 1, {r, r}).series[0]; };
    const auto holds = [](const Ball& bound, const Ball& x) {
      return !bound.is_finite() || arb_overlaps(bound.get(), x.get()) != 0;
    };

    const double t = random.uniform(-1, 1);
    Ball model = anywhere.series[terms];
    for (long k = terms; k-- > 0;) model = model * t + taylor[k];
    const Ball truth = value(Ball(centre) + Ball(h) * t);
    BOOST_TEST(holds(f.range(segment), truth), text);
    BOOST_TEST((!anywhere.smooth || holds(model, truth)), text);
    informative += anywhere.smooth && model.accurate_bits() > 4 ? 1 : 0;

    const auto [exponent, size] = f.bound_near_axis(h / 4);
    const Ball r = h / 4 * random.log_uniform(1e-6, 1);
    BOOST_TEST(holds(Ball(0).widened(size * pow(r, exponent)), value(r)), text);
  }
  BOOST_TEST(informative > 700);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
