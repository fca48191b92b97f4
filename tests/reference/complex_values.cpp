#include <besselcert/errors.hpp>

#include <fstream>
#include <sstream>

#include "balls/complex_ball.hpp"
#include "support/support.hpp"

// After ball.hpp, for the reason given there.
#include <acb_hypgeom.h>

namespace besselcert::test {
namespace {

using enum Function;
using reference::ComplexText;
using reference::Proof;
using reference::ValueKind;
using reference::detail::Ball;
using reference::detail::ComplexBall;

Point at(Function function, double order, double real, double imag) {
  return {function, order, real, real, imag};
}

ComplexText digits_of(const Point& point, int digits) {
  return complex_correctly_rounded({&point, 1}, digits, Proof::arb).front();
}

/// Straight from Arb's own four functions and the definitions, at a precision that drowns any cancellation.
ComplexBall by_definition(const FunctionInfo& f, const Ball& n, const ComplexBall& z) {
  const ComplexBall i_unit(0, 1);
  const auto plain = [&](const Ball& order) {
    const auto arb = [&](auto function) {
      return ComplexBall::from(function, ComplexBall(order).get(), z.get());
    };
    if (f.kind == BesselKind::i) return arb(acb_hypgeom_bessel_i);
    if (f.kind == BesselKind::k) return arb(acb_hypgeom_bessel_k);
    if (f.kind == BesselKind::j) return arb(acb_hypgeom_bessel_j);
    if (f.kind == BesselKind::y) return arb(acb_hypgeom_bessel_y);
    return arb(acb_hypgeom_bessel_j) +
           (f.kind == BesselKind::h1 ? i_unit : -i_unit) * arb(acb_hypgeom_bessel_y);
  };
  const Ball order = f.spherical ? n + 0.5 : n;
  ComplexBall value = plain(order);
  if (f.derivative) {
    const ComplexBall below = f.kind == BesselKind::k ? -plain(order - 1) : plain(order - 1);
    const ComplexBall above = f.kind == BesselKind::i ? plain(order + 1) : -plain(order + 1);
    value = (below + above) / 2 - (f.spherical ? value / (2 * z) : 0);
  }
  if (f.spherical) return value * sqrt(Ball::pi() / 2) / sqrt(z);
  if (f.form == FunctionInfo::Form::plain) return value;
  if (f.kind == BesselKind::i) return value * exp(-abs(z.real()));
  if (f.kind == BesselKind::k) return value * exp(z);
  if (f.kind == BesselKind::h1 || f.kind == BesselKind::h2) {
    return value * exp((f.kind == BesselKind::h1 ? -i_unit : i_unit) * z);
  }
  return value * exp(-abs(z.imag()));
}

/// In units of 2^−100 of the part. A part that is given as zero must be zero within Arb's own ball.
double part_error(const BigFloat& ours, const Ball& truth) {
  if (ours == 0) return arb_contains_zero(truth.get()) != 0 && truth.radius() < 1e-200 ? 0 : infinity;
  return static_cast<double>((abs(ours - truth.midpoint()) + truth.radius()) / abs(ours)) * 0x1p100;
}

double error_against_arb(const Point& point, int arb_bits) {
  const reference::ComplexValue ours = reference::complex_true_values({&point, 1}, 100).front();
  const WorkingPrecision precision(arb_bits);
  // Arb takes the upper side of the cut. The lower is its mirror image, which exchanges H1 and H2.
  FunctionInfo f = function_info(point.function);
  const bool mirrored = point.below_axis();
  if (mirrored && f.kind == BesselKind::h1) {
    f.kind = BesselKind::h2;
  } else if (mirrored && f.kind == BesselKind::h2) {
    f.kind = BesselKind::h1;
  }
  const ComplexBall truth =
      by_definition(f, Ball(point.order), {Ball(point.x), abs(Ball(point.x_imag.value_or(0)))});
  return std::max(part_error(ours.real, truth.real()),
                  part_error(ours.imag, mirrored ? -truth.imag() : truth.imag()));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(complex_values)

BOOST_AUTO_TEST_CASE(every_row_of_the_family_is_met_to_forty_digits) {
  const WorkingPrecision precision(200);
  std::ifstream file(source_path("tests/data/family.csv"));
  std::size_t rows = 0;
  std::string line;
  for (std::getline(file, line); std::getline(file, line); ++rows) {
    std::istringstream stream(line);
    std::array<std::string, 6> cells;
    for (std::string& cell : cells) std::getline(stream, cell, ',');
    Point point{function_named(cells[0]).value(), std::stod(cells[1]), std::stod(cells[2])};
    if (!cells[3].empty()) point.x_imag = std::stod(cells[3]);
    const auto expected = [](const std::string& cell) {
      return cell.empty() ? cell : reference::decimal_text(BigFloat(cell), 40);
    };
    const ComplexText ours = digits_of(point, 40);
    BOOST_TEST(ours.real == expected(cells[4]), to_string(point));
    BOOST_TEST(ours.imag == expected(cells[5]), to_string(point));
    if (point.x_imag) continue;
    BOOST_TEST(verify::ulp_error(FloatType::binary64, reference::evaluate_in<double>(point),
                                 BigFloat(cells[4])) <= 1,
               to_string(point));
  }
  BOOST_TEST(rows == 86U);
}

BOOST_AUTO_TEST_CASE(each_part_agrees_with_the_definitions_in_every_quadrant_and_on_every_axis) {
  Random random(31);
  Worst worst;
  for (const FunctionInfo& f : catalogue()) {
    if (!takes_complex(f.function)) continue;
    for (const double real : {-1.0, 0.0, 1.0}) {
      for (const double imag : {-1.0, -0.0, 0.0, 1.0}) {
        if (real == 0 && imag == 0) continue;
        const double sign = f.spherical || random.below(2) == 0 ? 1 : -1;
        for (const double order : {std::floor(random.uniform(0, 5)), std::floor(random.uniform(0, 4)) + 0.5,
                                   random.uniform(0, 40)}) {
          const Point point = at(f.function, sign * order, real * random.log_uniform(0.01, 60),
                                 imag * random.log_uniform(0.01, 60));
          worst.add(error_against_arb(point, 1600), to_string(point));
        }
      }
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(the_recurrences_and_the_expansion_agree_with_the_series_at_high_orders) {
  Worst worst;
  for (const Point& point : {at(j, 1500.25, 1900, 40), at(y, 1500.25, -1400, 1300), at(i, 900.5, 3, -2500),
                             at(k, 700.75, -300, 600), at(h1, -800.25, 900, 1), at(j, 60.25, 3000, 2)}) {
    worst.add(error_against_arb(point, 12000), to_string(point));
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(exact_zeros_poles_and_limits) {
  const auto text = [](const Point& point) {
    const ComplexText parts = digits_of(point, 3);
    return parts.real + " " + parts.imag;
  };
  BOOST_TEST(text(at(j, 0, 0, 1)) == "1.27 0");
  BOOST_TEST(text(at(h1, 0, 0, 1)) == "0 -0.268");
  BOOST_TEST(text({h1_scaled, 0.5, 2}) == "0 -0.564");
  BOOST_TEST(text(at(k, 1.5, -1, 0)) == "0 0");
  BOOST_TEST(text(at(k_prime, 0.5, -0.5, -0.0)) == "0 0");
  // For a small y the parts of k₁₀₀(iy) are −π/2 times j₁₀₀(y) and −y₁₀₀(y), that is y¹⁰⁰/201!! and
  // 199!!/y¹⁰¹.
  BOOST_TEST(text(at(sph_k, 100, 0, 1e-300)) == "-1.17e-30189 -1.05e+30487");
  BOOST_TEST(text({h2, 0, 0}) == "1.00 inf");
  BOOST_TEST(text(at(y, 1, 0, 0)) == "-inf 0");
  BOOST_TEST(text({h1, 3, infinity}) == "0 0");
  // K_{1/2}(z) = √(π/2z)·e^(−z), and the two parts of K₀ on the cut are K₀ and −π·I₀.
  BOOST_TEST(text(at(k_scaled, 0.5, 0, 1e300)) == "8.86e-151 -8.86e-151");
  BOOST_TEST(text(at(k, 0, -0x1p70, 0)).starts_with(digits_of({k, 0, 0x1p70}, 3).real + " -"));
}

BOOST_AUTO_TEST_CASE(a_value_is_real_complex_or_neither) {
  BOOST_TEST((value_kind(Point{j, 2, -1}) == ValueKind::real));
  BOOST_TEST((value_kind(Point{j, 2.5, -1}) == ValueKind::not_real));
  BOOST_TEST((value_kind(Point{k, 0, -infinity}) == ValueKind::not_real));
  BOOST_TEST((value_kind(Point{h1, 0, 1}) == ValueKind::complex));
  BOOST_TEST((value_kind(at(j, 2, 1, 0)) == ValueKind::complex));
  BOOST_TEST((at(k, 0, -1, 0.0) != at(k, 0, -1, -0.0)));
  for (const Point& outside : {at(i_ratio, 0, 1, 1), at(j, 0, 1, infinity), at(i, 0, infinity, 1)}) {
    BOOST_CHECK_THROW(static_cast<void>(value_kind(outside)), std::domain_error);
  }
  BOOST_CHECK_THROW(digits_of({y, 0, -1}, 10), std::domain_error);
}

BOOST_AUTO_TEST_CASE(too_much_work_is_refused_with_the_limit) {
  const auto states_limit = [](const Undecided& error) {
    return std::string(error.what()).find("2e6 steps") != std::string::npos;
  };
  BOOST_CHECK_EXCEPTION(digits_of(at(j, 9e6, 9e6, 5), 20), Undecided, states_limit);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
