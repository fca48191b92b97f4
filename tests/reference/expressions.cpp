// Formulas against the catalogue and against identities, and the parts of a complex source.
#include <besselcert/reference/expressions.hpp>
#include <besselcert/reference/scalar_formula.hpp>

#include "formula/expression.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace reference;
using reference::detail::Ball;
using reference::detail::function_from;
using reference::detail::Part;

std::string text_at(const Point& point) {
  const ComplexText value = complex_correctly_rounded({&point, 1}, 25).front();
  return value.real + " " + value.imag;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(expressions)

BOOST_AUTO_TEST_CASE(a_call_in_a_formula_is_the_function_of_the_catalogue) {
  for (const FunctionInfo& f : catalogue()) {
    const Function formula =
        function_from(std::string(f.name) + (takes_y(f.function) ? "(n, x, y)" : "(n, x)"));
    std::vector<Point> points{{f.function, 2, 3, 1.5}, {f.function, 40.25, 17, 0.5}};
    if (takes_complex(f.function)) {
      points.insert(points.end(), {{f.function, 3, 1.5, 0, -2.0}, {f.function, 0.25, -2, 0, -0.0}});
    }
    for (Point point : points) {
      const std::string expected = text_at(point);
      point.function = formula;
      BOOST_TEST(text_at(point) == expected, to_string(point)
                                                 << " is " << text_at(point) << ", not " << expected);
    }
  }
}

BOOST_AUTO_TEST_CASE(each_part_of_a_source_holds_its_values) {
  const WorkingPrecision precision(128);
  const Ball h = 1.0 / 64;
  for (const char* text :
       {"exp(2j*r)*r^n", "K(n, kappa*r)", "I(1.5, kappa*r)/(1 + 1j*r)", "J(n, 4*kappa*r)",
        "conj(H1(0, r))*sqrt(kappa*r)", "diff(sph_j(n, kappa*r), r)", "1j*Ai(r) + gamma(r)"}) {
    const Formula formula(text);
    BOOST_TEST(formula.can_be_complex(true), text);
    for (const Part part : {Part::real, Part::imag}) {
      std::string same = std::string(part == Part::real ? "re(" : "im(") + text + ")";
      if (const std::size_t at = same.find("kappa"); at != std::string::npos) {
        for (std::size_t k = at; k != std::string::npos; k = same.find("kappa")) {
          same.replace(k, 5, "(0.5 + 1j)");
        }
      }
      const ScalarFormula<BigFloat> value(Formula(same), {2, 0, 1});
      const reference::detail::Expression f(formula, {2, 0.5, 1}, 1, part);
      const reference::detail::Segment segment{0.75 - h, 0.75 + h};
      constexpr long terms = 8;
      const auto taylor = f.expand(0.75, h, terms, segment).series;
      Ball model = f.expand(Ball(0.75).widened(h), h, terms + 1, segment).series[terms];
      for (long k = terms; k-- > 0;) model = model + taylor[k];
      const Ball truth(value(0.75 + 1.0 / 64));
      BOOST_TEST(model.accurate_bits() > 12, same);
      BOOST_TEST(arb_contains(model.get(), truth.get()) != 0, same);
      BOOST_TEST(arb_contains(f.range(segment).get(), truth.get()) != 0, same);
    }
  }
  BOOST_TEST(!Formula("re(exp(2j*r)) + kappa").can_be_complex());
  BOOST_CHECK_THROW(reference::detail::Expression(Formula("2j*r"), {0, 1, 1}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_complex_bessel_function_keeps_its_power_at_the_axis) {
  const WorkingPrecision precision(128);
  // I₂(κr) starts as κ²r²/8, and κ² = −3 + 4i.
  const reference::detail::Expression f(Formula("I(n, kappa*r)/r^2"), {2, 1, 1}, 2, Part::imag);
  const reference::detail::AxisForm form = f.near_axis(0x1p-20).reduced();
  BOOST_TEST(form.exponent.approximately() == 0);
  BOOST_TEST(form.at_axis[0].approximately() == 0.5);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
