#include <besselcert/reference/hankel_integral.hpp>

#include <arb_hypgeom.h>

#include "balls/ball_bessel.hpp"
#include "integrals/integral_plan.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using reference::Formula;
using reference::Input;
using reference::IntegralConvention;
using reference::IntegralProblem;
using namespace reference::detail;

Ball arb_j(const Ball& order, const Ball& x) {
  return Ball::from(arb_hypgeom_bessel_j, order.get(), x.get());
}
Ball arb_gamma_of(const Ball& x) { return Ball::from(arb_gamma, x.get()); }

/// A source in which "a" stands for a number, and its transform (DLMF 10.22).
struct TransformPair {
  std::string source;
  IntegralConvention convention;
  Ball (*transform)(const Ball& n, const Ball& a, const Ball& k);
};

const std::vector<TransformPair> transform_pairs{
    {"r^n*exp(-a*r^2)", IntegralConvention::gsl,
     [](const Ball& n, const Ball& a, const Ball& k) {
       return pow(k, n) / pow(2 * a, n + 1) * exp(-k * k / (4 * a));
     }},
    {"exp(-a*r)", IntegralConvention::plain,
     [](const Ball& n, const Ball& a, const Ball& k) {
       const Ball root = sqrt(a * a + k * k);
       return pow(k / (root + a), n) / root;
     }},
    {"r^(-a/4)", IntegralConvention::scipy_fht,
     [](const Ball& n, const Ball& a, const Ball& k) {
       return pow(k / 2, a / 4) * arb_gamma_of((n + 1 - a / 4) / 2) / arb_gamma_of((n + 1 + a / 4) / 2);
     }},
    {"where(r < a, r^n, 0)", IntegralConvention::pyhank,
     [](const Ball& n, const Ball& a, const Ball& k) {
       return 2 * Ball::pi() * pow(a, n + 1) * arb_j(n + 1, k * a) / k;
     }},
    {"r^n*exp(-a*r)", IntegralConvention::spherical,
     [](const Ball& n, const Ball& a, const Ball& k) {
       return 2 * a * pow(2 * k, n) * arb_gamma_of(n + 2) / pow(a * a + k * k, n + 2);
     }},
    {"r^n/(r^2 + a^2)^(n + 1.5)", IntegralConvention::hankel_jl,
     [](const Ball& n, const Ball& a, const Ball& k) {
       return sqrt(Ball::pi()) * pow(k / 2, n) * exp(-a * k) / (2 * a * arb_gamma_of(n + 1.5));
     }}};

std::string with_number(const std::string& source, double a) {
  std::string text;
  for (const char c : source) text += c == 'a' ? Input(a).to_string() : std::string(1, c);
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(hankel_integrals)

// With few digits the bounds are near the errors that they bound, so one that is too small would show.
BOOST_AUTO_TEST_CASE(every_enclosure_holds_the_closed_form) {
  const WorkingPrecision precision(600);
  Random random(24);
  for (const TransformPair& pair : transform_pairs) {
    for (const int digits : {1, 4, 12}) {
      const double n = digits == 4 ? random.uniform(0, 1) : random.uniform(0, 12);
      const double a = random.uniform(0.3, 3);
      std::vector<Input> k(12);
      for (Input& x : k) x = std::pow(10.0, random.uniform(-3, 5));
      const IntegralProblem problem{Formula(with_number(pair.source, a)), n, {}, pair.convention};
      const IntegralPlan plan(problem, k, {digits, 400'000});
      Magnitude peak;
      Magnitude widest;
      for (const Input& x : k) {
        const Ball found = plan(x);
        const Ball truth = pair.transform(n, a, Ball(x));
        BOOST_TEST(arb_contains(found.get(), truth.get()) != 0,
                   problem.formula.text() << ", n = " << n << ", k = " << x.to_string());
        peak = std::max(peak, Magnitude(truth));
        widest = std::max(widest, Magnitude(radius_of(found)));
      }
      BOOST_TEST(widest.rough_log2() - peak.rough_log2() < 12 - 3 * digits, problem.formula.text());
    }
  }
}

BOOST_AUTO_TEST_CASE(high_orders_pass_through_their_turning_point) {
  const WorkingPrecision precision(400);
  const TransformPair& pair = transform_pairs[1];
  for (const double n : {100.0, 1000.5}) {
    const std::vector<Input> k{n / 30, n, 1000 * n};
    const auto found = enclose_integral({Formula("exp(-r)"), n, {}, pair.convention}, k, {.digits = 15});
    for (std::size_t i = 0; i < k.size(); ++i) {
      const BigFloat truth = pair.transform(n, 1, Ball(k[i])).midpoint();
      BOOST_TEST(abs(found.values[i].value - truth) <= found.values[i].radius);
      BOOST_TEST(found.values[i].radius <= 1e-15 * found.peak);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_fault_in_p_widens_the_enclosure) {
  const WorkingPrecision precision(400);
  constexpr double n = 2;
  const Integrand integrand({Formula("r^n"), n});
  const PolynomialBlock block{7, 9, {64, 16, 1}};  // r², for r = 8 + t
  for (const double k : {3.0, 500.0}) {
    const Kernel kernel(integrand, k);
    const Ball truth = (729 * arb_j(n + 1, 9 * k) - 343 * arb_j(n + 1, 7 * k)) / k;
    const Magnitude goal(1e-40);
    BlockEquation equation(block, 0, kernel);
    const auto integral_by = [&](const Series& q) {
      const GreenEnclosure found = equation.enclose(q);
      EdgeSum sum(kernel);
      sum.open(block.low, found.at_low, goal);
      sum.close(found.at_high);
      sum.open(block.high, {}, goal);
      sum.add_error(found.residual);
      return sum.total();
    };
    const Series q = k < 10 ? equation.solve_forward(200, goal) : equation.solve_banded(30);
    BOOST_TEST(arb_contains(integral_by(q).get(), truth.get()) != 0);
    BOOST_TEST(integral_by(q).radius() < 1e-38);
    for (long i = 0; i < arb_poly_length(q.get()) + 2; i += 3) {
      Series spoilt = q;
      spoilt.set(i, q[i] + 1e-12);
      const Ball found = integral_by(spoilt);
      BOOST_TEST(abs(found - truth).midpoint() > 1e-16, "the fault in term " << i << " moves the value");
      BOOST_TEST(arb_contains(found.get(), truth.get()) != 0, "k = " << k << ", term " << i);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_bound_on_the_tail_holds_at_every_radius_tried) {
  const WorkingPrecision precision(300);
  Random random(7);
  for (const char* text : {"(1+r^2)^(-3/2)",
                           "r^5*exp(-r)",
                           "1/(1+exp(r-5))",
                           "1-tanh(r-3)",
                           "1-erf(r/4)",
                           "1+erf(-r/8)",
                           "r/sinh(r)",
                           "1/cosh(r/9)",
                           "log(1+r^2)/r^3",
                           "log(1+1/r^2)",
                           "sin(1/r)",
                           "tan(1/r)",
                           "1-cos(3/r)",
                           "(1-exp(-r))/r",
                           "exp(-sqrt(1+r^2))/sqrt(1+r^2)",
                           "exp(-r/8)*cos(3*r)+1/r^2",
                           "K(0,r/4)",
                           "K(2.5,r)*r^3",
                           "abs(3-r)^-2",
                           "I(1,r)*exp(-r^2/8)",
                           "where(r<3,1,r^-2)",
                           "exp(-r)+2*r*exp(-r)",
                           "erf(1/r)",
                           "2^(-r)",
                           "exp(-(r-9)^2)",
                           "J(0,r)/r",
                           "Y(7,r)",
                           "sin(r^2)/r",
                           "exp(-cosh(r/8))",
                           "abs(cos(r))/r^3",
                           "1/(2+sin(r))",
                           "J(1,1/r)",
                           "r^3/expm1(r)",
                           "atan(r)/r^2",
                           "atan(-r)",
                           "atan(2/r)",
                           "log1p(1/r)",
                           "gamma(2.5)/r",
                           "gamma(2+1/r)",
                           "re(1/(r+2j))",
                           "im(exp((2j-1)*r))",
                           "diff(1/(1+r^2),r)",
                           "matern(1.5,r)"}) {
    const Expression f(Formula(text), {0, 0, 0});
    int bounded = 0;
    for (const double edge : {1.0, 4.0, 16.0, 64.0}) {
      for (const double opening : {0.0, 0x1p-7}) {
        const TailBound bound = f.bound_tail(edge, opening);
        if (!bound.size.is_finite()) continue;
        ++bounded;
        for (int trial = 0; trial < 12; ++trial) {
          const Ball r = edge * (trial == 0 ? 1 : std::exp(random.uniform(0, 2)));
          const Ball size = bound.size * pow(r / edge, bound.exponent);
          // By Cauchy's estimate, a bound on the disc is one on each Taylor coefficient over it.
          const Series taylor = f.expand(r, opening * r, 6, {r, r}).series;
          for (long i = 0; i < 6; ++i) {
            BOOST_TEST(!certainly_less(size, abs(taylor[i])), text << " from " << edge << ", term " << i);
          }
        }
      }
    }
    BOOST_TEST(bounded > 0, text);
  }
}

BOOST_AUTO_TEST_CASE(no_sector_bounds_a_wave_a_kink_or_a_pole) {
  const WorkingPrecision precision(128);
  for (const char* text : {"sin(r)/r^3", "J(0,r)/r^3", "abs(r-100)/r^9", "1/(r-100)^3",
                           "1/((r-100)^2+0.01)^2", "where(r<100,0,1/r^3)", "tan(r)*exp(-r)",
                           "sqrt(100-r)/r^3", "exp(-r)/(r-r)", "Ai(r)", "1/gamma(r)", "re(exp(1j*r))/r^3"}) {
    BOOST_TEST(!Expression(Formula(text), {0, 0, 0}).bound_tail(16, 0x1p-7).size.is_finite(), text);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
