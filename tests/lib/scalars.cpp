#include <besselcert/detail/guard.hpp>
#include <besselcert/parallel.hpp>

#include "support/support.hpp"

namespace besselcert::test {

using detail::DoubleDouble;

BOOST_AUTO_TEST_SUITE(scalars)

BOOST_AUTO_TEST_CASE(pair_functions_agree_with_mpfr) {
  const WorkingPrecision precision(1300);
  Random random(1);
  Worst worst;
  const auto compare = [&](const char* what, DoubleDouble value, const BigFloat& truth,
                           const BigFloat& scale) {
    worst.add(static_cast<double>(abs((BigFloat(value) - truth) / scale)), what);
  };
  const auto pair_near = [&](double x) { return detail::exact_sum(x, x * random.uniform(-1e-16, 1e-16)); };
  for (int i = 0; i < 1000; ++i) {
    const DoubleDouble a = pair_near(random.log_uniform(1e-3, 1e3));
    const DoubleDouble b = pair_near(random.uniform(-2, 2));
    const DoubleDouble huge = pair_near(random.log_uniform(1, 1e308));
    const BigFloat x(a);
    const BigFloat y(b);
    compare("sum", a + b, x + y, x + abs(y));
    compare("product", a * b, x * y, x * y);
    compare("quotient", a / b, x / y, x / y);
    compare("sqrt", sqrt(a), sqrt(x), sqrt(x));
    compare("exp", exp(b), exp(y), exp(y));
    compare("expm1", expm1(b * 1e-4), expm1(BigFloat(b * 1e-4)), y * 1e-4);
    compare("log", log(a), log(x), 1 + abs(log(x)));
    compare("atan", atan(a), atan(x), 1);
    compare("sine", sine_cosine(huge).sine, sin(BigFloat(huge)), 8);
    compare("cosine", sine_cosine(a).cosine, cos(x), 8);
  }
  compare("pi", detail::pi<DoubleDouble>(), detail::pi<BigFloat>(), 1);
  compare("gamma", detail::euler_gamma<DoubleDouble>(), detail::euler_gamma<BigFloat>(), 1);
  BOOST_TEST(worst.within(0x1p-101));
}

BOOST_AUTO_TEST_CASE(big_float_copies_exactly_and_rounds_to_the_working_precision) {
  const BigFloat third = [] {
    const WorkingPrecision high(1000);
    return BigFloat(1) / 3;
  }();
  const WorkingPrecision low(100);
  std::vector<BigFloat> copies(3, third);
  copies.push_back(rounded(third));
  std::swap(copies[0], copies[3]);
  BOOST_TEST(copies[3].precision() == 1000);
  BOOST_TEST(copies[3].to_string(290) == "3." + std::string(289, '3') + "e-1");
  BOOST_TEST(copies[0].precision() == 100);
  copies[1] += 0;
  BOOST_TEST(copies[1] == copies[0]);
  BOOST_CHECK_THROW(BigFloat("1.5x"), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(threads_inherit_the_precision_and_the_wide_exponents) {
  const WorkingPrecision precision(333);
  std::vector<BigFloat> results(64);
  with_threads(4, [&] {
    detail::parallel_for(results.size(), [&](std::size_t i) { results[i] = log(exp(BigFloat(1e12))); });
  });
  for (const BigFloat& result : results) {
    BOOST_TEST((result.precision() == 333 && abs(result - 1e12) < 1e-80));
  }
}

BOOST_AUTO_TEST_CASE(a_parallel_loop_reports_its_first_failure) {
  const auto body = [](std::size_t i) {
    if (i >= 37) throw std::runtime_error(std::to_string(i));
  };
  BOOST_CHECK_EXCEPTION(with_threads(4, [&] { detail::parallel_for(1000, body); }), std::runtime_error,
                        [](const std::exception& error) { return std::string(error.what()) == "37"; });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
