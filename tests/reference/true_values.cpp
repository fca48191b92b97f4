#include <besselcert/errors.hpp>

#include <fstream>
#include <sstream>

#include "balls/ball_bessel.hpp"
#include "support/support.hpp"
#include "values/proof.hpp"

namespace besselcert::test {
namespace {

using reference::Input;
using reference::Proof;

struct Known {
  Point point;
  std::string value;
};

std::vector<Known> known_values() {
  std::ifstream file(source_path("tests/data/values.csv"));
  std::vector<Known> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::istringstream stream(line);
    std::array<std::string, 5> cells;
    for (std::string& cell : cells) std::getline(stream, cell, ',');
    const double x = std::stod(cells[2]);
    rows.push_back({{function_named(cells[0]).value(), std::stod(cells[1]), x,
                     cells[3].empty() ? x : std::stod(cells[3])},
                    cells[4].substr(0, cells[4].find('\r'))});
  }
  return rows;
}

std::string digits_of(const Point& point, int digits, Proof proof = Proof::arb) {
  return correctly_rounded({&point, 1}, digits, proof).front();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(true_values)

BOOST_AUTO_TEST_CASE(every_known_value_is_met_to_forty_digits_and_in_double) {
  const WorkingPrecision precision(200);
  const std::vector<Known> rows = known_values();
  BOOST_TEST(rows.size() == 118U);
  Worst worst;
  for (const auto& [point, value] : rows) {
    BOOST_TEST(digits_of(point, 40) == reference::decimal_text(BigFloat(value), 40), to_string(point));
    worst.add(verify::ulp_error(FloatType::binary64, reference::evaluate_in<double>(point), BigFloat(value)),
              to_string(point));
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(a_thousand_digits_match_closed_forms) {
  const WorkingPrecision precision(3500);
  const BigFloat pi = acos(BigFloat(-1));
  const BigFloat tenth = BigFloat(1) / 10;
  BOOST_TEST(digits_of({Function::j, 0.5, Input::decimal("0.1")}, 1000) ==
             reference::decimal_text(sqrt(2 / (pi * tenth)) * sin(tenth), 1000));
  BOOST_TEST(digits_of({Function::k_scaled, 1.5, 4}, 1000) ==
             reference::decimal_text(sqrt(pi / 8) * 1.25, 1000));
  BOOST_TEST(digits_of({Function::j_zero, 0.5, 7}, 1000) == reference::decimal_text(7 * pi, 1000));
  BOOST_CHECK_THROW(digits_of({Function::j, 0, 1}, 1001), LimitExceeded);
}

BOOST_AUTO_TEST_CASE(precision_is_raised_near_a_zero) {
  const WorkingPrecision precision(2000);
  const BigFloat pi = acos(BigFloat(-1));
  const BigFloat x(pi.to_string(150));
  BOOST_TEST(digits_of({Function::j, 0.5, Input::decimal(pi.to_string(150))}, 30) ==
             reference::decimal_text(sqrt(2 / (pi * x)) * sin(x), 30));
  BOOST_TEST(digits_of({Function::log_i, 0, 0x1p-1000}, 30) ==
             reference::decimal_text(ldexp(BigFloat(1), -2002), 30));
}

BOOST_AUTO_TEST_CASE(values_beyond_mpfrs_exponents_keep_their_digits) {
  // K_{1/2}(x) = √(π/2x)·e^(−x).
  const WorkingPrecision precision(400);
  const BigFloat x = 0x1p70;
  const BigFloat decades = (log(acos(BigFloat(-1)) / (2 * x)) / 2 - x) / log(BigFloat(10));
  BOOST_TEST(digits_of({Function::k, 0.5, 0x1p70}, 20) ==
             reference::decimal_text(pow(10, decades - floor(decades)), 20) + "e" +
                 reference::decimal_text(floor(decades), 21));
}

BOOST_AUTO_TEST_CASE(an_exact_tie_goes_to_even) {
  // K_{3/2}/K_{1/2} = 1 + 1/x, the next ratio is 3/x + x/(x + 1), and I·K at the origin is 1/2ν.
  BOOST_TEST(digits_of({Function::k_ratio, 0.5, 8}, 3) == "1.12");
  BOOST_TEST(digits_of({Function::k_ratio, 0.5, 8}, 5) == "1.1250");
  BOOST_TEST(digits_of({Function::k_ratio, 0.5, 20}, 2) == "1.0");
  BOOST_TEST(digits_of({Function::k_ratio, 0.5, Input::decimal("0.4")}, 1) == "4");
  BOOST_TEST(digits_of({Function::k_ratio, 1.5, 3}, 2, Proof::none) == "1.8");
  BOOST_TEST(digits_of({Function::ik, 20, 0, 0}, 1) == "0.02");

  const std::vector<Point> halfway{{Function::k_ratio, 0.5, 0x1p24}, {Function::k_ratio, 0.5, 0x1p24 - 1}};
  const auto to_float = [](const BigFloat& x) { return BigFloat(static_cast<float>(x)); };
  const std::vector<reference::ComplexValue> rounded = rounded_by(halfway, 24, to_float, Proof::arb);
  BOOST_TEST(rounded[0].real == 1);
  BOOST_TEST(rounded[1].real == 1 + 0x1p-23);
}

BOOST_AUTO_TEST_CASE(inputs_span_the_range_of_binary128) {
  const WorkingPrecision precision(200);
  const BigFloat huge = ldexp(1 + BigFloat(0x1p-112), 16383);
  const Input large = Input::exact(huge);
  const Input small = Input::exact(ldexp(BigFloat(-3), -16494));
  BOOST_TEST(large.value() == huge);
  BOOST_TEST((large.is_finite() && small.sign() == -1 && Input::exact(BigFloat(0.5)).is_double()));
  BOOST_CHECK_THROW(static_cast<void>(Input::decimal("1e5000")), LimitExceeded);
  // sph_j₀ = sin(x)/x, and J₁ starts as x/2.
  BOOST_TEST(digits_of({Function::sph_j, 0, large}, 30) == reference::decimal_text(sin(huge) / huge, 30));
  BOOST_TEST(digits_of({Function::j, 1, small}, 30) == reference::decimal_text(small.value() / 2, 30));
  for (const Function function : all_functions) {
    if (takes_index(function)) continue;
    for (const Input& x : {large, Input::decimal("1.5e-4950")}) {
      BOOST_CHECK_NO_THROW(digits_of({function, 2.25, x}, 36));
    }
  }
}

BOOST_AUTO_TEST_CASE(shared_work_gives_the_digits_that_arb_proves) {
  std::vector<Point> points;
  for (const Function function : all_functions) {
    for (int k = 0; k < 30; ++k) points.push_back({function, 0.5 + 3 * k, 17});
  }
  for (int k = 1; k <= 200; ++k) {
    points.insert(points.end(),
                  {{Function::j, 40, k * 0.37}, {Function::j_zero, 3, k}, {Function::j, -3, -k * 0.1}});
  }
  const std::vector<std::string> together = correctly_rounded(points, 25, Proof::arb);
  for (std::size_t i = 0; i < points.size(); i += 7) {
    BOOST_TEST(together[i] == digits_of(points[i], 25, Proof::none), to_string(points[i]));
  }
}

BOOST_AUTO_TEST_CASE(a_proof_rejects_a_wrong_value_and_a_wrong_last_digit) {
  using reference::detail::prove_rounding, reference::detail::prove_value;
  const WorkingPrecision precision(200);
  // K_{3/2}/K_{1/2} = 1 + 1/x.
  const Point point{Function::k_ratio, 0.5, 3};
  const BigFloat truth = BigFloat(4) / 3;
  BOOST_CHECK_NO_THROW(prove_value(point, truth, 85));
  for (const BigFloat& wrong :
       {truth + 0x1p-84, -truth, BigFloat(0), BigFloat(infinity), BigFloat(std::nan(""))}) {
    BOOST_CHECK_THROW(prove_value(point, wrong, 85), Undecided);
  }
  BOOST_CHECK_NO_THROW(prove_rounding(point, truth, "1.3333333333e+0", 11));
  BOOST_CHECK_THROW(prove_rounding(point, truth, "1.3333333334e+0", 11), Undecided);
}

BOOST_AUTO_TEST_CASE(the_proof_of_a_zero_rejects_a_wrong_value_and_a_wrong_index) {
  using reference::detail::Ball;
  const WorkingPrecision precision(200);
  for (const double order : {0.0, 281.0}) {
    const Ball sixth(bessel_j_zero(BigFloat(order), 6));
    BOOST_TEST(ball_j_zero(order, 6, 100, sixth).is_finite());
    BOOST_TEST(!ball_j_zero(order, 5, 100, sixth).is_finite());
    BOOST_TEST(!ball_j_zero(order, 7, 100, sixth).is_finite());
    BOOST_TEST(!ball_j_zero(order, 6, 100, sixth + 1e-20).is_finite());
  }
}

BOOST_AUTO_TEST_CASE(decimal_text_has_an_exponent_only_where_it_is_shorter) {
  BOOST_TEST(reference::decimal_text(-0.000125, 3) == "-0.000125");
  BOOST_TEST(reference::decimal_text(0.0000125, 3) == "1.25e-5");
  BOOST_TEST(reference::decimal_text(999.6, 3) == "1.00e+3");
  BOOST_TEST(reference::decimal_text(125, 3) == "125");
  BOOST_TEST(reference::decimal_text(-7, 1) == "-7");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
