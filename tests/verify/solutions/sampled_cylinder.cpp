// The cylinder from samples, against manufactured solutions u = Σ P(r, θ)·Z(z).
#include <besselcert/verify/sampled_cylinder.hpp>

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

namespace besselcert::test {
namespace {

using std::numbers::pi;
using verify::SampledCylinder;

/// A function with its Laplacian, or its second derivative.
struct WithLaplacian {
  double value;
  double laplacian;
};
using Across = std::function<WithLaplacian(double x, double y)>;
using Along = std::function<WithLaplacian(double z)>;

/// (1 − r²)·exp(−a·d²), with d the distance from (centre, 0). It is 0 on the wall r = 1, but its Laplacian is
/// not.
Across walled_bump(double a, double centre) {
  return [=](double x, double y) -> WithLaplacian {
    const double square = (x - centre) * (x - centre) + y * y;
    const double bump = std::exp(-a * square);
    const double wall = 1 - x * x - y * y;
    return {wall * bump, (wall * 4 * a * (a * square - 1) + 8 * a * (x * (x - centre) + y * y) - 4) * bump};
  };
}

/// It meets the ends on [0, length], though between caps f does not.
Along profile_for(AxialBoundary ends, double length, double b) {
  return [=](double z) -> WithLaplacian {
    const double t = z / length;
    const double scale = 1 / (length * length);
    if (ends == AxialBoundary::dirichlet) {
      const double growth = std::exp(b * t);
      return {t * (1 - t) * growth, scale * (b * b * t * (1 - t) + 2 * b * (1 - 2 * t) - 2) * growth};
    }
    if (ends == AxialBoundary::neumann) {
      const double growth = std::exp(b * (t - 1));
      const double bend = b * (1 - std::exp(-b));
      return {growth - b * std::exp(-b) * t - bend * t * t / 2, scale * (b * b * growth - bend)};
    }
    if (ends == AxialBoundary::free_space) {
      const double bump = std::exp(-180 * (t - 0.5) * (t - 0.5));
      return {bump, scale * 360 * (360 * (t - 0.5) * (t - 0.5) - 1) * bump};
    }
    const double sine = std::sin(2 * pi * t);
    const double wave = std::exp(b * sine);
    return {wave, scale * 4 * pi * pi * b * (b * (1 - sine * sine) - sine) * wave};
  };
}

SampledCylinder pipe(AxialBoundary ends, Placement placement, double length, std::size_t angles,
                     std::size_t levels) {
  SampledCylinder cylinder{.length = length,
                           .z = ends,
                           .radial = {.radius = 1},
                           .angles = angles,
                           .levels = levels,
                           .levels_at = placement,
                           .even_radii = placement};
  cylinder.radial.walls.outer = {{1.0, 0.0, 0.0}};
  return cylinder;
}

struct Errors {
  double actual;
  verify::CylinderError estimated;
};

/// `exact` gives u and f at (x, y, z).
Errors errors_of(const SampledCylinder& cylinder, std::size_t radii,
                 const std::function<WithLaplacian(double, double, double)>& exact) {
  std::vector<double> u;
  std::vector<double> field;
  const std::vector<double> levels = verify::detail::levels_of(cylinder);
  for (const double r : verify::detail::radii_of(cylinder, radii)) {
    for (std::size_t j = 0; j < cylinder.angles; ++j) {
      const double theta = 2 * pi * static_cast<double>(j) / static_cast<double>(cylinder.angles);
      for (const double z : levels) {
        const WithLaplacian point = exact(r * std::cos(theta), r * std::sin(theta), z);
        u.push_back(point.value);
        field.push_back(point.laplacian);
      }
    }
  }
  const verify::CylinderError estimated = solve_in_place(cylinder, field).error;
  double error = 0;
  double peak = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    error = std::isfinite(field[i]) ? std::max(error, std::abs(field[i] - u[i])) : HUGE_VAL;
    peak = std::max(peak, std::abs(u[i]));
  }
  return {error / peak, estimated};
}

Errors errors_of(const SampledCylinder& cylinder, std::size_t radii, const Across& across,
                 const Along& along) {
  return errors_of(cylinder, radii, [&](double x, double y, double z) -> WithLaplacian {
    const WithLaplacian p = across(x, y);
    const WithLaplacian q = along(z);
    return {p.value * q.value, p.laplacian * q.value + p.value * q.laplacian};
  });
}

constexpr std::array all_ends{AxialBoundary::periodic, AxialBoundary::free_space, AxialBoundary::dirichlet,
                              AxialBoundary::neumann};
constexpr std::array both_placements{Placement::nodes, Placement::centres};

}  // namespace

BOOST_AUTO_TEST_SUITE(sampled_cylinder)

BOOST_AUTO_TEST_CASE(a_uniform_beam_in_a_pipe_is_right_on_every_mesh) {
  for (const AxialBoundary ends : {AxialBoundary::periodic, AxialBoundary::neumann}) {
    for (const std::optional<Placement> radii :
         {std::optional<Placement>(), {Placement::nodes}, {Placement::centres}}) {
      SampledCylinder cylinder = pipe(ends, radii.value_or(Placement::nodes), 3, 1, 10);
      cylinder.even_radii = radii;
      const Errors found = errors_of(cylinder, 33, [](double x, double, double) {
        return WithLaplacian{x * x - 1, 4};
      });
      BOOST_TEST(found.actual <= 1e-15);
      BOOST_TEST(found.estimated.total() <= (has_caps(ends) ? 2e-13 : 2e-14));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_source_that_touches_the_wall_and_the_caps_is_solved_to_rounding) {
  for (const AxialBoundary ends : all_ends) {
    for (const Placement placement : both_placements) {
      const Errors found =
          errors_of(pipe(ends, placement, 2, 23, 61), 64, walled_bump(1, 0.3), profile_for(ends, 2, 1.5));
      BOOST_TEST_CONTEXT(name(ends) << " on " << name(placement)) {
        BOOST_TEST(found.actual <= 1e-13);
        BOOST_TEST(found.estimated.total() >= found.actual);
        BOOST_TEST(found.estimated.total() <= 1e-9);
      }
    }
  }
}

/// f is 1 up to the caps, so that u has a singularity in each corner. Its series in r converges away from
/// them.
BOOST_AUTO_TEST_CASE(a_uniform_charge_in_a_closed_can_matches_its_bessel_series) {
  std::vector<double> zeros;
  for (int m = 1; m <= 130; ++m) {
    double zero = (m - 0.25) * pi;
    for (int step = 0; step < 6; ++step) zero += j0(zero) / j1(zero);
    zeros.push_back(zero);
  }
  const auto can = [&](double r, double, double z) -> WithLaplacian {
    if (z == 0 || z == 2) return {0, 1};
    double u = (r * r - 1) / 4;
    for (const double zero : zeros) {
      u += 2 * j0(zero * r) / (zero * zero * zero * j1(zero)) * std::cosh(zero * (z - 1)) / std::cosh(zero);
    }
    return {u, 1};
  };
  for (const Placement placement : both_placements) {
    const Errors found = errors_of(pipe(AxialBoundary::dirichlet, placement, 2, 1, 12), 12, can);
    BOOST_TEST(found.actual <= 1e-14);
    BOOST_TEST(found.estimated.total() <= 1e-12);
    // Too few levels for a fit, and so few that a constant may look like one sine.
    for (std::size_t levels = placement == Placement::nodes ? 3 : 1; levels < 7; ++levels) {
      const Errors coarse = errors_of(pipe(AxialBoundary::dirichlet, placement, 2, 1, levels), 12, can);
      BOOST_TEST(coarse.estimated.total() >= coarse.actual);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_estimate_names_the_direction_that_is_short_of_points) {
  const auto estimate = [](std::size_t radii, std::size_t angles, std::size_t levels) {
    return errors_of(pipe(AxialBoundary::periodic, Placement::centres, 2, angles, levels), radii,
                     walled_bump(8, 0.4), profile_for(AxialBoundary::periodic, 2, 3))
        .estimated;
  };
  const verify::CylinderError few_radii = estimate(10, 48, 40);
  BOOST_TEST(few_radii.radial > 0.99 * few_radii.total());
  const verify::CylinderError few_angles = estimate(48, 12, 40);
  BOOST_TEST(few_angles.angular > 0.99 * few_angles.total());
  const verify::CylinderError few_levels = estimate(48, 48, 12);
  BOOST_TEST(few_levels.axial > 0.99 * few_levels.total());
}

BOOST_AUTO_TEST_CASE(the_estimate_covers_a_series_that_does_not_suit_the_source) {
  SampledCylinder cylinder = pipe(AxialBoundary::dirichlet, Placement::nodes, 2, 1, 33);
  cylinder.radial.method = verify::Method::hankel;
  const Errors found = errors_of(cylinder, 33, walled_bump(0, 0), profile_for(cylinder.z, 2, 1));
  BOOST_TEST(found.actual > 1e-6);
  BOOST_TEST(found.estimated.total() >= found.actual);
  BOOST_TEST(found.estimated.total() <= 4 * found.actual);
}

BOOST_AUTO_TEST_CASE(the_estimate_errs_on_the_large_side) {
  std::mt19937 engine(26);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::ldexp(engine(), -32));
  };
  const auto count = [&](double low, double high) { return static_cast<std::size_t>(between(low, high)); };
  std::vector<double> excesses;
  for (std::size_t trial = 0; trial < 64; ++trial) {
    const AxialBoundary ends = all_ends[trial % 4];
    const double length = between(0.1, 30);
    const std::size_t angles = trial % 3 == 0 ? count(6, 32) : 1;
    SampledCylinder cylinder = pipe(ends, both_placements[trial / 4 % 2], length, angles, count(5, 80));
    std::size_t radii = count(8, 64);
    if (trial % 5 == 0) {
      cylinder.even_radii.reset();
      radii = radii / 32 * 16 + 17;
    }
    const Across across = walled_bump(between(0.3, 40), angles == 1 ? 0 : between(0.02, 0.6));
    Along along = profile_for(ends, length, between(0.3, 8));
    if (trial % 7 < 2) {
      // A spline whose third derivative jumps, so that f has kinks between the levels.
      along = [smooth = along, length, centre = between(0.4, 0.6), size = between(1e-6, 10)](double z) {
        const double t = std::min(std::abs(z / length - centre) / 0.35, 1.0);
        const double bump = 1 - t * t;
        WithLaplacian sum = smooth(z);
        sum.value += size * bump * bump * bump;
        sum.laplacian += size * bump * (24 * t * t - 6 * bump) / std::pow(0.35 * length, 2);
        return sum;
      };
    }
    const Errors found = errors_of(cylinder, radii, across, along);
    // A mesh that misses the source outright gives no measure of the true peak, so the estimate can only be
    // large.
    BOOST_TEST(found.estimated.total() >= (found.actual > 1 ? 0.1 : found.actual),
               "trial " << trial << ": " << found.actual << " is estimated as " << found.estimated.radial
                        << " + " << found.estimated.angular << " + " << found.estimated.axial << " + "
                        << found.estimated.rounding);
    excesses.push_back(found.estimated.total() / found.actual);
  }
  std::ranges::sort(excesses);
  // An estimate that is always huge would pass the above. On these coarse meshes the median is about 1000.
  BOOST_TEST(excesses[excesses.size() / 2] <= 2000);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
