// The proof for a complex κ and in a sphere.
#include <besselcert/reference/formula_problem.hpp>

#include <complex>

#include "proven/defect.hpp"
#include "proven/galerkin.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace reference;
using namespace reference::detail;

FormulaProblem wave_problem(const std::string& text, Geometry geometry, double order,
                            std::complex<double> kappa) {
  return {.formula = Formula(text),
          .order = order,
          .kappa = kappa.real(),
          .radius = 2,
          .geometry = geometry,
          .kappa_imag = kappa.imag()};
}

Geometry either_geometry(Random& random) {
  return random.below(2) == 0 ? Geometry::cylindrical : Geometry::spherical;
}

std::complex<double> any_kappa(Random& random, double least, double most) {
  const double size = random.log_uniform(least, most);
  return random.below(2) == 0 ? std::complex(0.0, size) : std::polar(size, random.uniform(-1.57, 1.57));
}

/// The open solution for f = rⁿ: −rⁿ/κ², plus the multiple of I that joins it to K.
ValueAndSlope power_solution(const Equation& equation, const Ball& r) {
  const auto particular = [&](const Ball& x) {
    const BallParts value = -pow(x, equation.order) / (equation.kappa * equation.kappa);
    return ValueAndSlope{value, equation.order / x * value};
  };
  const Ball& end = equation.radius;
  const BallParts multiple = equation.wronskian(end, particular(end), equation.decaying(end));
  const ValueAndSlope regular = equation.regular(r);
  return {particular(r).value + multiple * regular.value, particular(r).slope + multiple * regular.slope};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(waves)

BOOST_AUTO_TEST_CASE(the_bound_on_the_greens_function_holds) {
  const WorkingPrecision precision(128);
  Random random(25);
  for (int trial = 0; trial < 300; ++trial) {
    const double order = trial % 3 == 0 ? 0 : random.log_uniform(0.01, 300);
    const Equation equation(wave_problem("0", either_geometry(random), order, any_kappa(random, 1e-8, 300)));
    const double s = random.log_uniform(1e-3, 2);
    const double r = trial % 2 == 0 ? s : random.log_uniform(1e-6, 2);
    const BallParts green = equation.regular(std::min(r, s)).value * equation.decaying(std::max(r, s)).value;
    BOOST_TEST(certainly_less(modulus(green) * equation.area(s) / s, equation.green_bound(s)),
               "trial " << trial);
  }
}

BOOST_AUTO_TEST_CASE(the_bound_on_a_homogeneous_solution_holds) {
  const WorkingPrecision precision(128);
  Random random(26);
  for (int trial = 0; trial < 40; ++trial) {
    FormulaProblem problem =
        wave_problem("0", either_geometry(random), 0.5 * static_cast<double>(random.below(8)),
                     any_kappa(random, 0.01, 100));
    const bool is_annulus = trial % 2 == 0;
    problem.inner_radius = is_annulus ? 0.125 : 0;
    const Equation equation(problem);
    // A u that is I or K throughout misses one open end by just that.
    const auto u = [&](double r) { return is_annulus ? equation.decaying(r) : equation.regular(r); };
    const Defect bound = open_end_defect(equation, u(problem.inner_radius.nearest()), u(2), 0x1p-10);
    for (int i = 0; i < 12; ++i) {
      const ValueAndSlope here = u(random.log_uniform(is_annulus ? 0.125 : 0x1p-10, 2));
      BOOST_TEST(certainly_less(modulus(here.value), bound.value), "trial " << trial);
      BOOST_TEST(certainly_less(modulus(here.slope), bound.slope), "trial " << trial);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_bound_covers_a_fault_planted_in_either_part) {
  const WorkingPrecision precision(256);
  Random random(27);
  for (const Geometry geometry : {Geometry::cylindrical, Geometry::spherical}) {
    for (const auto& [order, kappa] :
         {std::pair{0.0, std::complex(0.0, 3.0)}, {1.0, {2, -2}}, {0.0, {0.75, 0}}, {4.0, {0, -5}}}) {
      const FormulaProblem problem = wave_problem("r^n", geometry, order, kappa);
      const Equation equation(problem);
      const FormulaParts f(problem.formula, equation.order, equation.kappa, equation.radius);
      const Galerkin galerkin(equation, 30);
      std::vector<SourceModel> blocks;
      std::vector<BlockSolutions> solutions;
      for (int octave = -40; octave <= 0; ++octave) {
        blocks.push_back(model_source(f, std::exp2(octave), std::exp2(octave + 1), 28));
        solutions.push_back(galerkin.solve(blocks.back()));
      }
      const OpenEnds ends(equation, blocks.front().low, 2);
      for (int trial = 0; trial < 7; ++trial) {
        const double size = trial == 0 ? 0 : random.log_uniform(1e-12, 1);
        const FloatParts fault = trial % 2 == 0 ? FloatParts(size) : FloatParts(0, size);
        // A wave that comes in leaves a residual at the far end only.
        OpenEnds other = ends;
        if (trial % 3 == 2) other.added.regular = in_balls(fault);
        Approximation v = join(solutions, other);
        if (trial % 3 == 0) v.edge_values[v.edge_values.size() - 1 - random.below(4)] += fault;
        if (trial % 3 == 1) v.bubbles[v.bubbles.size() - 1 - random.below(4)][random.below(29)] += fault;
        const OpenEnclosure enclosure(equation, blocks, ends, f.bound_near_axis(blocks.front().low), v);
        BOOST_TEST((trial > 0 || certainly_less(enclosure.error(), 1e-18)));
        for (const double r : {0x1p-60, 0.2, 0.5, 0.8, 1.5, 2.0}) {
          const ValueAndSlope truth = power_solution(equation, r);
          BOOST_TEST(may_be_zero(enclosure(r).value - truth.value), "trial " << trial << " at " << r);
          BOOST_TEST(may_be_zero(enclosure(r).slope - truth.slope), "trial " << trial << " at " << r);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(averages_are_enclosed_from_a_source_and_from_a_solution) {
  const WorkingPrecision precision(200);
  const std::vector<BigFloat> faces{0, 0x1p-20, 0.3, 1.25, 2};
  // u = |r − 1|³ − 1 in a sphere. With t = r − 1, r²·|t|³ integrates to ±(t⁶/6 + 2t⁵/5 + t⁴/4).
  const auto integral = [](const BigFloat& r) {
    const BigFloat t = r - 1;
    return t * t * t * abs(t) * (t * t / 6 + 2 * t / 5 + 0.25) - r * r * r / 3;
  };
  FormulaProblem problem = wave_problem("abs(r - 1)^3 - 1", Geometry::spherical, 0, {0, 2});
  problem.walls.outer = Wall<Input>::dirichlet();
  for (const Given given : {Given::solution, Given::source}) {
    problem.given = given;
    if (given == Given::source) problem.formula = Formula("abs(r - 1)*(12 - 6/r) + 4*(abs(r - 1)^3 - 1)");
    const ProvenValues found =
        prove_solution(problem, std::span<const BigFloat>(), {20, false, faces}).averages;
    BOOST_TEST(found.error <= 1e-20);
    for (std::size_t i = 0; i + 1 < faces.size(); ++i) {
      const BigFloat volume = (pow(faces[i + 1], 3) - pow(faces[i], 3)) / 3;
      const BigFloat truth = (integral(faces[i + 1]) - integral(faces[i])) / volume;
      BOOST_TEST(hypot(found.values[i] - truth, found.imag[i]) <= found.error + 1e-38, "cell " << i);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
