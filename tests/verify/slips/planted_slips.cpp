// Slips are planted in a finite-volume solver, on random problems whose solutions are known in closed form.
#include <besselcert/verify/slips/hints.hpp>

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <sstream>

namespace besselcert::test {
namespace planted {
namespace {

using namespace verify::detail::fitting;
using verify::Slip;
using verify::detail::ProfilePoint;
using verify::detail::Term;

/// u = rⁿ·(exp(s·r²) + t·r⁴ + offset).
struct Manufactured {
  Equation equation;
  Complex s;
  double t = 0;
  Complex offset = 0;

  [[nodiscard]] Complex factor(double r) const { return std::exp(s * r * r) + t * std::pow(r, 4) + offset; }
  [[nodiscard]] Complex slope_over_r(double r) const { return 2.0 * s * std::exp(s * r * r) + 4 * t * r * r; }
  [[nodiscard]] Complex u(double r) const { return std::pow(r, equation.order) * factor(r); }
  [[nodiscard]] Complex slope(double r) const {
    return equation.order * u(r) / r + std::pow(r, equation.order + 1) * slope_over_r(r);
  }
  [[nodiscard]] Complex f(double r) const {
    const Complex second = (2.0 * s + 4.0 * s * s * r * r) * std::exp(s * r * r) + 12 * t * r * r;
    const double n = equation.order;
    return std::pow(r, n) * (second + (2 * n + equation.dimension - 1) * slope_over_r(r)) -
           equation.kappa * equation.kappa * u(r);
  }
};

struct Scheme {
  Coefficients coefficients{};
  Walls<Complex> walls{};
  bool on_nodes = false;
  double stretch = 0;
  double source_shift = 0;    ///< in cells: any makes the scheme of first order
  double foreign_source = 0;  ///< the size of a part of f that no coefficient can imitate
  double source_power = 0;    ///< of the number of cells, by which that part is multiplied
};

std::vector<ProfilePoint> solve(const Manufactured& problem, const Scheme& scheme, std::size_t cells) {
  const Equation& equation = problem.equation;
  const auto at = [&](double index) {
    const double x = std::clamp(index / static_cast<double>(cells), 0.0, 1.0);
    return std::lerp(equation.inner_radius, equation.radius, x + scheme.stretch * x * (1 - x));
  };
  const std::size_t size = cells + (scheme.on_nodes ? 1 : 0);
  std::vector<double> r;
  std::vector<double> faces{at(0)};
  for (std::size_t i = 0; i < size; ++i) {
    faces.push_back(at(static_cast<double>(i) + (scheme.on_nodes ? 0.5 : 1)));
    r.push_back(scheme.on_nodes ? at(static_cast<double>(i)) : (faces[i] + faces[i + 1]) / 2);
  }
  const double a = scheme.coefficients[Term::first_derivative].real();
  Column diagonal(size);
  Column u(size);
  std::vector<double> link(size);  // to the cell before
  for (std::size_t i = 0; i < size; ++i) {
    const double volume = (std::pow(faces[i + 1], a + 1) - std::pow(faces[i], a + 1)) / (a + 1);
    diagonal[i] = -volume * (scheme.coefficients[Term::order] / (r[i] * r[i] + 1e-30) +
                             scheme.coefficients[Term::kappa]);
    u[i] = volume * (scheme.coefficients[Term::source] *
                         problem.f(r[i] + scheme.source_shift * (faces[i + 1] - faces[i])) +
                     scheme.foreign_source * std::pow(cells, scheme.source_power) *
                         std::sin(11 * r[i] / equation.radius));
    if (i == 0) continue;
    link[i] = std::pow(faces[i], a) / (r[i] - r[i - 1]);
    diagonal[i] -= link[i];
    diagonal[i - 1] -= link[i];
  }
  const auto impose = [&](const Wall<Complex>& wall, std::size_t i, double face, double sign) {
    const Complex flux = sign * std::pow(face, a) / (wall.beta + wall.alpha * (face - r[i] + sign * 1e-15));
    diagonal[i] -= flux * wall.alpha;
    u[i] -= flux * wall.value;
  };
  impose(scheme.walls.outer.value(), size - 1, faces.back(), 1);
  if (scheme.walls.inner) impose(*scheme.walls.inner, 0, faces.front(), -1);
  for (std::size_t i = 1; i < size; ++i) {
    u[i] -= link[i] / diagonal[i - 1] * u[i - 1];
    diagonal[i] -= link[i] / diagonal[i - 1] * link[i];
  }
  std::vector<ProfilePoint> points(size);
  for (std::size_t i = size; i-- > 0;) {
    u[i] = (i + 1 < size ? u[i] - link[i + 1] * u[i + 1] : u[i]) / diagonal[i];
    points[i] = {r[i], u[i], problem.u(r[i]), u[i] - problem.u(r[i])};
  }
  return points;
}

struct Case {
  Manufactured problem;
  Scheme right;
  std::vector<std::size_t> sizes;
};

std::ostream& operator<<(std::ostream& out, const Case& c) {
  const Equation& equation = c.problem.equation;
  return out << "dimension " << equation.dimension << ", n = " << equation.order
             << ", kappa = " << equation.kappa << " on [" << equation.inner_radius << ", " << equation.radius
             << "], " << c.sizes.size() << " grids of " << c.sizes.back()
             << (c.right.on_nodes ? " nodes" : " cells") << ", stretch " << c.right.stretch << ", outer beta "
             << equation.walls.outer.value().beta;
}

Case random_case(std::mt19937& random, std::initializer_list<std::size_t> sizes) {
  const auto between = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(random()) / 0x1p32);
  };
  const auto one_of = [&](auto choices) { return std::data(choices)[random() % choices.size()]; };
  Equation equation{.dimension = one_of(std::array{2, 2, 3}),
                    .order = one_of(std::array{0.0, 1.0, 2.0, 3.0})};
  equation.radius = one_of(std::array{1.0, 2.0, 0.5});
  equation.inner_radius = one_of(std::array{0.0, between(0.2, 0.5)}) * equation.radius;
  equation.kappa =
      between(1.3, 6) / equation.radius * one_of(std::array<Complex, 4>{1, 1, {0, 1}, {0.6, 0.8}});
  const bool is_complex = equation.kappa.real() * equation.kappa.imag() != 0;
  Manufactured problem{
      equation, Complex(between(-5, -1), is_complex ? between(-2, 2) : 0) / std::pow(equation.radius, 2),
      between(-1, 1) / std::pow(equation.radius, 4)};
  problem.offset = one_of(std::array<Complex, 2>{-problem.factor(equation.radius), between(-1, 1)});
  const auto wall_at = [&](double r, double outward) {
    Wall<Complex> wall =
        one_of(std::array<Wall<Complex>, 4>{{{1, 0}, {1, 0}, {0, 1}, {outward * 2 / equation.radius, 1}}});
    wall.value = wall.alpha * problem.u(r) + wall.beta * problem.slope(r);
    return wall;
  };
  problem.equation.walls.outer = wall_at(equation.radius, 1);
  if (equation.inner_radius > 0) problem.equation.walls.inner = wall_at(equation.inner_radius, -1);
  const Scheme right{equation.coefficients(), problem.equation.walls, random() % 2 == 0,
                     one_of(std::array{0.0, between(-0.5, 0.7)})};
  const std::size_t finest = one_of(sizes);
  return {problem, right, random() % 2 == 0 ? std::vector{finest} : std::vector{finest / 2, finest}};
}

struct Judged {
  verify::Convergence convergence;
  verify::detail::Explanation explanation;
};

Judged judge(const Case& c, const Scheme& scheme) {
  Equation equation = c.problem.equation;
  equation.source = [&](std::span<const double> radii) {
    Column f;
    for (const double r : radii) f.push_back(c.problem.f(r));
    return f;
  };
  std::vector<verify::SolutionCheck> checks;
  for (const std::size_t cells : c.sizes) {
    const std::vector<ProfilePoint> points = solve(c.problem, scheme, cells);
    verify::SolutionCheck check{.verdict = verify::Verdict::fail,
                                .notes = {.radius = equation.radius, .extent = {equation.inner_radius}},
                                .spacing = equation.length() / static_cast<double>(cells),
                                .curvature = 30 / std::pow(cells, 2)};
    for (const ProfilePoint& point : points) {
      check.scale = std::max(check.scale, std::abs(point.reference));
      check.error_eps = std::max(check.error_eps, std::abs(point.error) * 0x1p52);
    }
    check.error_eps /= check.scale;
    if (cells == c.sizes.back()) {
      explain(check, equation, points);
    } else {
      record_profile(check, points);
    }
    checks.push_back(check);
  }
  return {judge_convergence(checks, {}), *checks.back().explanation};
}

std::string kinds(const std::vector<Slip>& hints) {
  std::string text;
  for (const Slip slip : hints) text += std::string(text.empty() ? "" : " ") + std::string(name(slip));
  return text;
}

/// Counts the slips that are named rightly, and fails on one that is named wrongly.
struct Score {
  int planted = 0;
  int named = 0;

  void add(const Case& c, const Judged& judged, Slip slip, bool details_right, const std::string& what) {
    const std::vector<Slip>& hints = judged.convergence.hints;
    const bool right = hints == std::vector{slip} && details_right;
    const bool unnamed = hints.empty() || hints == std::vector{Slip::other_limit};
    BOOST_TEST((right || unnamed), what << " drew " << kinds(hints) << ": " << c);
    if (unnamed) {
      BOOST_TEST_MESSAGE(what << " was not named (" << kinds(hints) << judged.explanation.equations.size()
                              << "): " << c);
    }
    ++planted;
    named += right ? 1 : 0;
  }

  void plant(const Case& c, Term term, Complex value, Slip slip) {
    Scheme scheme = c.right;
    if (std::abs(scheme.coefficients[term] - value) < 1e-9) return;
    scheme.coefficients[term] = value;
    const Judged judged = judge(c, scheme);
    const auto& equations = judged.explanation.equations;
    const Complex found = equations.empty() ? 0 : equations[0][0].value;
    std::ostringstream what;
    what << name(slip) << ' ' << value << " (" << found << ')';
    add(c, judged, slip, std::abs(found - value) <= 0.05 * std::abs(value - c.right.coefficients[term]),
        what.str());
  }

  void plant_wall(const Case& c, bool outer) {
    Scheme scheme = c.right;
    std::optional<Wall<Complex>>& wall = outer ? scheme.walls.outer : scheme.walls.inner;
    if (!wall) return;
    const bool neumann = wall->beta == 0.0;
    wall = neumann ? Wall<Complex>::neumann() : Wall<Complex>::dirichlet();
    const double r = outer ? c.problem.equation.radius : c.problem.equation.inner_radius;
    if (std::abs(neumann ? c.problem.slope(r) : c.problem.u(r)) < 1e-9) return;
    const Judged judged = judge(c, scheme);
    const auto& walls = judged.explanation.walls;
    const bool right = walls.size() == 1 && walls[0].outer == outer &&
                       (neumann ? std::abs(walls[0].slope) < 10 * walls[0].slope_error
                                : std::abs(walls[0].u) < 10 * walls[0].u_error);
    add(c, judged, Slip::wall, right, outer ? "the outer wall" : "the inner wall");
  }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(planted_slips)

BOOST_AUTO_TEST_CASE(nine_in_ten_are_named_and_none_wrongly) {
  constexpr double pi = std::numbers::pi;
  std::mt19937 random(25);
  Score score;
  for (int trial = 0; trial < 100; ++trial) {
    const Case c = random_case(random, {64, 100, 128, 400});
    const Equation& equation = c.problem.equation;
    const Coefficients stated = equation.coefficients();
    score.plant(c, Term::source, -1, Slip::sign_of_source);
    score.plant(c, Term::source, std::array{4 * pi, 1 / (2 * pi), 1.7, -0.3}[random() % 4], Slip::factor);
    score.plant(c, Term::kappa, -stated[Term::kappa], Slip::sign_of_kappa_squared);
    score.plant(c, Term::kappa, equation.kappa, Slip::kappa_not_squared);
    score.plant(c, Term::kappa, stated[Term::kappa] / (4 * pi * pi), Slip::kappa_term);
    score.plant(c, Term::first_derivative, 0, Slip::first_derivative_term);
    score.plant(c, Term::first_derivative, equation.dimension == 2 ? 2 : 1, Slip::first_derivative_term);
    score.plant(c, Term::order, equation.order, Slip::order_term);
    score.plant(c, Term::order, -stated[Term::order], Slip::order_term);
    score.plant_wall(c, true);
    score.plant_wall(c, false);
  }
  BOOST_TEST_MESSAGE(score.named << " of " << score.planted << " were named");
  BOOST_TEST(score.named >= 0.9 * score.planted);
}

BOOST_AUTO_TEST_CASE(a_right_solver_of_first_or_second_order_draws_no_hint) {
  std::mt19937 random(26);
  for (int trial = 0; trial < 2000; ++trial) {
    Case c = random_case(random, {8, 12, 16, 24, 32, 64, 200, 1000});
    c.right.source_shift = trial % 3 == 0 ? 0.5 : 0;
    const verify::Convergence judged = judge(c, c.right).convergence;
    BOOST_TEST(kinds(judged.hints) == "", kinds(judged.hints)
                                              << " shift " << c.right.source_shift << ": " << c);
    BOOST_TEST(!judged.diverges, c);
  }
}

BOOST_AUTO_TEST_CASE(another_limit_is_told_from_none) {
  std::mt19937 random(27);
  for (int trial = 0; trial < 40; ++trial) {
    Case c = random_case(random, {0});
    c.sizes = {200, 400};
    Scheme scheme = c.right;
    scheme.foreign_source = 30 * std::pow(c.problem.equation.radius, c.problem.equation.order - 2);
    BOOST_TEST(kinds(judge(c, scheme).convergence.hints) == "other_limit", c);
    scheme.source_power = 1.5;
    scheme.foreign_source /= 1000;
    const verify::Convergence growing = judge(c, scheme).convergence;
    BOOST_TEST(kinds(growing.hints) == "", c);
    BOOST_TEST(growing.diverges, c);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace planted
}  // namespace besselcert::test
