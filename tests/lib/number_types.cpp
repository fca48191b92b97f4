// The templates as a program of someone else's instantiates them.
#undef BESSELCERT_PRECOMPILED_ONLY
#include <besselcert/besselcert.hpp>
#include <besselcert/reference/problems.hpp>
#include <besselcert/reference/typed_values.hpp>

#include <boost/math/special_functions/bessel.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/mpfr.hpp>
#if BESSELCERT_HAS_FLOAT128
#include <boost/multiprecision/float128.hpp>
#endif

#include <atomic>

#include "support/support.hpp"

#include <besselcert/verify/boost_test.hpp>

namespace besselcert::test {

/// A long double that counts its arithmetic, and offers no more than the trait's contract.
class Counted {
 public:
  static inline std::atomic<std::size_t> operations = 0;

  Counted(long double value = 0) : value_(value) {}
  [[nodiscard]] long double value() const { return value_; }

  friend Counted operator-(const Counted& a) { return -a.value_; }
  friend Counted operator+(const Counted& a, const Counted& b) { return counted(a.value_ + b.value_); }
  friend Counted operator-(const Counted& a, const Counted& b) { return counted(a.value_ - b.value_); }
  friend Counted operator*(const Counted& a, const Counted& b) { return counted(a.value_ * b.value_); }
  friend Counted operator/(const Counted& a, const Counted& b) { return counted(a.value_ / b.value_); }
  Counted& operator+=(const Counted& other) { return *this = *this + other; }
  Counted& operator*=(const Counted& other) { return *this = *this * other; }
  friend std::partial_ordering operator<=>(const Counted&, const Counted&) = default;

 private:
  static Counted counted(long double result) {
    operations.fetch_add(1, std::memory_order_relaxed);
    return result;
  }

  long double value_;
};

}  // namespace besselcert::test

template <>
struct besselcert::ScalarTraits<besselcert::test::Counted> {
  static int bits() { return std::numeric_limits<long double>::digits; }
  static BigFloat to_big_float(const test::Counted& x) { return x.value(); }
  static test::Counted from_big_float(const BigFloat& x) { return mpfr_get_ld(x.get(), MPFR_RNDN); }
};

namespace besselcert::test {
namespace {

namespace mp = boost::multiprecision;
using reference::Problem;
using reference::Wanted;

using Types =
    std::tuple<long double,
#if BESSELCERT_HAS_FLOAT128
               mp::float128,
#endif
               mp::mpfr_float, mp::mpfr_float_50, mp::mpfr_float_100, mp::cpp_bin_float_50, Counted>;

static_assert(!Scalar<int> && !Scalar<mp::cpp_int>);

/// Boost's default precision differs between its versions.
struct ThirtyDigits {
  ThirtyDigits() { mp::mpfr_float::default_precision(30); }
};

template <Scalar T>
std::vector<T> rounded_to(const std::vector<BigFloat>& values) {
  std::vector<T> result;
  result.reserve(values.size());
  for (const BigFloat& value : values) result.push_back(round_to<T>(value));
  return result;
}

template <Scalar T>
double epsilons(const std::vector<T>& values, const std::vector<BigFloat>& truth) {
  return std::ldexp(eps_from(values, truth), precision_bits<T>() - 53);
}

/// Measured against Arb, and with none of the conversions under test but the exact one.
template <Scalar T>
double ulps(const T& value, const Point& point) {
  const int bits = precision_bits<T>();
  const WorkingPrecision precision(bits + 32);
  const BigFloat truth = reference::enclose(point, bits + 16).value;
  return static_cast<double>(ldexp(abs(BigFloat(value) - truth), bits - mpfr_get_exp(truth.get())));
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(number_types, ThirtyDigits)

BOOST_AUTO_TEST_CASE(long_double_rounds_once_at_ties_subnormals_and_overflow) {
  using Limits = std::numeric_limits<long double>;
  const WorkingPrecision precision(200);
  Random random(1);
  for (int i = 0; i < 4000; ++i) {
    const long twos =
        std::array{0L, Limits::min_exponent - static_cast<long>(random.below(70)), Limits::max_exponent - 1L}
            .at(random.below(3));
    const BigFloat whole = i % 5 == 0
                               ? ldexp(BigFloat(1), Limits::digits) - 1
                               : floor(ldexp(sqrt(BigFloat(random.uniform(1, 4))), Limits::digits - 1));
    const BigFloat fraction = 0.5 + ldexp(BigFloat(static_cast<int>(random.below(3)) - 1), -100);
    const BigFloat x = ldexp(whole + fraction, twos - Limits::digits + 1) * (i % 2 == 0 ? 1 : -1);
    const long double nearest = mpfr_get_ld(x.get(), MPFR_RNDN);
    BOOST_REQUIRE(round_to<long double>(x) == nearest);
    BOOST_REQUIRE(ScalarTraits<long double>::to_big_float(nearest) == BigFloat(nearest));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(conversions_agree_with_the_types_own_division, T, Types) {
  const WorkingPrecision precision(1000);
  for (int divisor = -99; divisor < 100; divisor += 2) {
    const T quotient = T(1) / T(divisor);
    BOOST_TEST(
        (round_to<T>(BigFloat(1) / divisor) == quotient && round_to<T>(BigFloat(quotient)) == quotient));
  }
  BOOST_TEST((isnan(BigFloat(round_to<T>(std::nan("")))) && BigFloat(round_to<T>(-infinity)) == -infinity));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(functions_and_sequences_are_within_one_ulp, T, Types) {
  Worst worst;
  const auto add = [&](const T& value, const Point& point) {
    worst.add(ulps(value, point), to_string(point));
  };
  const T third = T(1) / T(3);
  for (const T& order : {T(0), T(T(7) * third), T(64)}) {
    for (const Function function : {Function::j, Function::y, Function::i_scaled, Function::log_k,
                                    Function::i_ratio, Function::k_prime}) {
      for (const T& x : {third, T(T(200) * third)}) {
        add(evaluate<T>(function, order, x), {function, order, x});
      }
    }
    add(bessel_j_zeros(order, 3).back(), {Function::j_zero, order, 3});
  }
  add(bessel_k(2, T(third + third)), {Function::k, 2, T(third + third)});
  add(evaluate_orders(Function::i, 0, 20, third).back(), {Function::i, 19, third});
  std::vector<T> x;
  x.reserve(32);
  for (int i = 0; i < 32; ++i) x.emplace_back(T(20) + T(i) * third);
  add(bessel_j_values(T(5), x).back(), {Function::j, 5, x.back()});
  std::vector<T> ratios(2 * x.size());
  bessel_i_ratios(T(5), x, ratios);
  add(ratios.front(), {Function::i_ratio, 5, x.front()});
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE(long_double_is_right_beyond_the_range_of_double) {
  Worst worst;
  for (const long double x : {1e-2000L, 1e-310L, 1e309L, 1e4000L}) {
    for (const Function function : {Function::j, Function::y, Function::i_scaled, Function::k_scaled,
                                    Function::log_k, Function::i_ratio, Function::k_ratio, Function::ik}) {
      for (const long double order : {0.0L, 0.75L, 2.0L}) {
        const Point point{function, order, x};
        worst.add(ulps(evaluate(function, order, x), point), to_string(point));
      }
    }
  }
  BOOST_TEST(worst.within(1));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(radial_solves_are_within_a_few_epsilons_on_any_threads, T, Types) {
  const int bits = precision_bits<T>();
  const WorkingPrecision precision(bits + 32);
  const auto reach = static_cast<int>(std::sqrt(bits * std::numbers::ln2)) + 3;
  const HankelSolver<T> hankel({1, T(reach), static_cast<std::size_t>(2 * reach * reach / 3)},
                               {.derivative = true});
  const reference::ExactValues gaussian =
      exact_values({Problem::gaussian, 1, 0.5, 0, 1.0 * reach}, big(hankel.nodes()), Wanted::derivative);
  std::array<RadialSolution<T>, 2> solutions;
  with_threads(1, [&] { solutions[0] = hankel.solve_with_derivative(T(0.5), rounded_to<T>(gaussian.f)); });
  with_threads(3, [&] { solutions[1] = hankel.solve_with_derivative(T(0.5), rounded_to<T>(gaussian.f)); });
  BOOST_TEST(epsilons(solutions[0].u, gaussian.u) <= 4);
  BOOST_TEST(epsilons(solutions[0].derivative, gaussian.derivative) <= 16);
  BOOST_TEST((solutions[0].u == solutions[1].u));

  const RadialGrid<T> grid = RadialGrid<T>::chebyshev(4, 2);
  const reference::ExactValues power =
      exact_values({Problem::power, 3, 2, 0, 4}, big(grid.nodes()), Wanted::solution);
  BOOST_TEST(epsilons(PanelSolver<T>(3, grid).solve(2, rounded_to<T>(power.f)), power.u) <= 2);
  BOOST_TEST(epsilons(grid.interpolate(rounded_to<T>(power.f), std::vector<T>{3}), {BigFloat(27) / 64}) <= 2);
}

/// Panels are exact for f = rⁿ, so a small mesh has a closed form to any digits. No root of unity of order 7
/// or 6 is a double.
BOOST_AUTO_TEST_CASE_TEMPLATE(the_cylinder_matches_a_closed_form, T, Types) {
  const WorkingPrecision precision(precision_bits<T>() + 32);
  constexpr std::size_t angles = 7;
  constexpr std::size_t levels = 6;
  const RadialGrid<T> grid = RadialGrid<T>::chebyshev(2, 1);
  const reference::ExactValues radial =
      exact_values({Problem::power, 2, 1, 0, 2}, big(grid.nodes()), Wanted::solution);
  const BigFloat two_pi = 2 * acos(BigFloat(-1));
  std::vector<BigFloat> f;
  std::vector<BigFloat> u;
  for (std::size_t at = 0; at < grid.nodes().size() * angles * levels; ++at) {
    const BigFloat shape = cos(two_pi * (2 * (at / levels) % angles) / angles + 0.4) *
                           cos(two_pi * (at % levels) / levels + 0.7);
    f.push_back(radial.f[at / (angles * levels)] * shape);
    u.push_back(radial.u[at / (angles * levels)] * shape);
  }
  const CylinderSolver<T> solver({.radius = 2,
                                  .length = round_to<T>(two_pi),
                                  .blocks = 1,
                                  .angles = angles,
                                  .levels = levels,
                                  .panels = true});
  BOOST_TEST(epsilons(solver.solve(rounded_to<T>(f)), u) <= 16);
}

/// No small mesh resolves a source for Hankel's modes to so many digits, so here the same discrete solve in
/// more bits stands for the truth.
BOOST_AUTO_TEST_CASE_TEMPLATE(the_cylinder_rounds_within_a_few_epsilons, T, Types) {
  const WorkingPrecision precision(precision_bits<T>() + 32);
  const auto solve = []<Scalar S>(std::type_identity<S> /*type*/, AxialBoundary z) {
    const RadialGrid<S> grid = RadialGrid<S>::chebyshev(2, 1);
    std::vector<S> f;
    for (const S& r : grid.nodes()) {
      for (int point = 0; point < 12; ++point) f.emplace_back((S(4) - r * r) * S(1 + point * point % 7));
    }
    return CylinderSolver<S>(
               {.radius = 2, .length = 3, .blocks = 1, .angles = 3, .levels = 4, .z = z, .modes = 6})
        .solve(f);
  };
  BOOST_TEST(epsilons(solve(std::type_identity<T>(), AxialBoundary::periodic),
                      solve(std::type_identity<BigFloat>(), AxialBoundary::periodic)) <= 8);
  if (precision_bits<T>() > 120) return;  // the wavenumbers of free space grow with the square of the digits
  BOOST_TEST(epsilons(solve(std::type_identity<T>(), AxialBoundary::free_space),
                      solve(std::type_identity<BigFloat>(), AxialBoundary::free_space)) <= 450);
}

BOOST_AUTO_TEST_CASE(a_solve_does_its_products_in_the_users_type) {
  constexpr std::size_t modes = 96;
  const HankelSolver<Counted> solver({0, 12, modes});
  const std::vector<Counted> f =
      sample([](const Counted& r) { return std::exp(-r.value() * r.value()); }, solver.nodes());
  Counted::operations = 0;
  const std::vector<Counted> coefficients = solver.transform().forward(f);
  const std::size_t of_transform = Counted::operations.exchange(0);
  BOOST_TEST((of_transform >= 2 * modes * modes && of_transform < 3 * modes * modes));
  static_cast<void>(solver.solve(1, f));
  BOOST_TEST(Counted::operations.load() >= 4 * of_transform);
}

BOOST_AUTO_TEST_CASE(a_plan_in_mpfr_float_keeps_its_precision) {
  mp::mpfr_float::default_precision(60);
  const HankelSolver<mp::mpfr_float> solver({0, 14, 128}, {.radii = {0}});
  const std::vector<mp::mpfr_float> f =
      sample([](const mp::mpfr_float& r) -> mp::mpfr_float { return exp(-r * r); }, solver.nodes());
  mp::mpfr_float::default_precision(10);
  const BigFloat u(solver.solve(0, f).front());
  BOOST_TEST(mp::mpfr_float::default_precision() == 10U);
  const WorkingPrecision precision(300);
  BOOST_TEST(abs(u + BigFloat::from(mpfr_const_euler) / 4) < 1e-59);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(true_values_and_assertions_take_the_type, T, Types) {
  const Point point{Function::k, 2, T(T(1) / T(3))};
  const T truth = reference::true_value<T>(point);
  BOOST_TEST(ulps(truth, point) <= 0.5);
  BOOST_TEST(verify::within_ulp(truth, point, 0.5));
  const WorkingPrecision precision(1000);
  const BigFloat ulp = ldexp(BigFloat(1), mpfr_get_exp(BigFloat(truth).get()) - precision_bits<T>());
  const T spoiled = round_to<T>(BigFloat(truth) + 3 * ulp);
  BOOST_TEST(verify::within_ulp(spoiled, point, 3.5));
  BOOST_TEST(!verify::within_ulp(spoiled, point, 2.49));
  BOOST_TEST(!verify::within_ulp(T(static_cast<double>(BigFloat(truth))), point, 4));
  BOOST_CHECK_THROW(static_cast<void>(reference::true_value<T>({Function::k, 2, -1})), std::domain_error);
}

BOOST_AUTO_TEST_CASE(boost_math_is_of_the_same_opinion) {
  using T = mp::mpfr_float;
  T::default_precision(70);
  const WorkingPrecision precision(digits_to_bits(50));
  Random random(2);
  Worst worst;
  for (int i = 0; i < 40; ++i) {
    const double order = random.order(100);
    const double x = random.log_uniform(0.01, 300);
    const auto compare = [&](Function function, double at, const T& theirs) {
      const BigFloat ours = evaluate(function, order, BigFloat(at));
      worst.add(static_cast<double>(abs((ours - BigFloat(theirs)) / ours)),
                to_string(Point{function, order, at}));
    };
    compare(Function::j, x, boost::math::cyl_bessel_j(T(order), T(x)));
    compare(Function::y, x, boost::math::cyl_neumann(T(order), T(x)));
    compare(Function::i, x, boost::math::cyl_bessel_i(T(order), T(x)));
    compare(Function::k, x, boost::math::cyl_bessel_k(T(order), T(x)));
    if (i < 8) compare(Function::j_zero, i + 1, boost::math::cyl_bessel_j_zero(T(order), i + 1));
  }
  BOOST_TEST(worst.within(std::ldexp(1.0, 1 - digits_to_bits(50))));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
