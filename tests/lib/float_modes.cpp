// A host that has changed the floating-point modes gets the same bits, and its modes back.
#include <besselcert/besselcert.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/reference/true_values.hpp>
#include <besselcert/verify/check.hpp>
#include <besselcert/verify/hunt.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cfenv>
#include <cstdint>
#include <functional>
#include <vector>

#include "support/support.hpp"

#include <besselcert/verify/boost_test.hpp>

#if defined(__x86_64__)
#include <fpu_control.h>
#include <xmmintrin.h>
#endif

namespace besselcert::test {
namespace {

struct Host {
  const char* name;
  void (*set_modes)();
};

const std::vector<Host> hosts {
  {"a narrow MPFR", [] { mpfr_set_emin(-100), mpfr_set_emax(100); }},
      {"rounding down", [] { std::fesetround(FE_DOWNWARD); }},
      {"rounding up", [] { std::fesetround(FE_UPWARD); }},
#if defined(__x86_64__)
      {"flush to zero", [] { _mm_setcsr(_mm_getcsr() | 0x8000U); }},
      {"denormals are zero", [] { _mm_setcsr(_mm_getcsr() | 0x40U); }},
      {"traps", [] { feenableexcept(FE_ALL_EXCEPT); }},
      {"a 24-bit x87", [] {
         const fpu_control_t control = _FPU_DEFAULT & ~_FPU_EXTENDED;
         _FPU_SETCW(control);
       }},
#endif
};

std::array<long, 5> current_modes() {
  std::array<long, 5> modes{mpfr_get_emin(), mpfr_get_emax(), std::fegetround()};
#if defined(__x86_64__)
  fpu_control_t control = 0;
  _FPU_GETCW(control);
  modes[3] = control;
  modes[4] = _mm_getcsr() & 0xffc0U;
#endif
  return modes;
}

/// `work` must do no arithmetic of its own. The hosts go first, so that they are the ones to fill the caches.
void expect_the_same_in_every_host(const std::function<std::vector<double>()>& work) {
  const std::array<long, 5> original = current_modes();
  std::vector<std::vector<double>> results;
  for (const Host& host : hosts) {
    std::feclearexcept(FE_ALL_EXCEPT);
    host.set_modes();
    const std::array<long, 5> before = current_modes();
    results.push_back(work());
    const std::array<long, 5> after = current_modes();
    std::fesetenv(FE_DFL_ENV);
    mpfr_set_emin(original[0]);
    mpfr_set_emax(original[1]);
    BOOST_TEST(after == before, "the modes were changed under " << host.name);
  }
  const std::vector<double> expected = work();
  for (std::size_t i = 0; i < hosts.size(); ++i) BOOST_TEST(results[i] == expected, hosts[i].name);
}

void append(std::vector<double>& values, std::span<const double> more) {
  values.insert(values.end(), more.begin(), more.end());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(float_modes)

BOOST_AUTO_TEST_CASE(functions_and_sequences) {
  std::vector<Point> points{{Function::k, 0, 735},
                            {Function::j, 1, 1e-310},
                            {Function::j, 0.25, 1e300},
                            {Function::y, -0.499999999, 3.141592617910324e-09}};
  Random random(5);
  for (const Function function : all_functions) {
    for (int i = 0; i < 6; ++i) points.push_back(random.point(function, 100));
  }
  expect_the_same_in_every_host([&] {
    std::vector<double> values = evaluate_orders(Function::i, 0.25, 200, 2.0);
    for (const Point& p : points) {
      values.push_back(evaluate(p.function, p.order.nearest(), p.x.nearest(), p.y.nearest()));
    }
    append(values, bessel_j_zeros(2.5, 40));
    append(values, bessel_j_values(3.0, bessel_j_zeros(0.0, 40)));
    values.push_back(std::bit_cast<std::int32_t>(bessel_k(0.0F, 97.0F)) % 4096);
    return values;
  });
}

BOOST_AUTO_TEST_CASE(solvers_on_several_threads) {
  Random random(6);
  std::vector<double> f(std::size_t{33} * 4 * 3);
  for (double& value : f) value = random.uniform(-1, 1) * 1e-305;
  const std::span<const double> radial = std::span(f).first(33);
  expect_the_same_in_every_host([&] {
    std::vector<double> values;
    with_threads(3, [&] {
      const auto grid = RadialGrid<double>::chebyshev(3, 2);
      values = CylinderSolver<double>({3, 2, 2, 4, 3}).solve(f);
      append(values, HankelSolver<double>({1, 3, 24}, grid).solve(2, radial));
      append(values, PanelSolver<double>(1, grid).solve(2, radial));
      append(values, HankelTransform<double>({1, 3, 33}).forward(radial));
      append(values,
             transform_once<double>({1, 3, 33}, HankelConvention::gsl, HankelDirection::forward, radial));
      append(values, grid.interpolate(radial, hankel_nodes<double>({1, 3, 9})));
    });
    return values;
  });
}

BOOST_AUTO_TEST_CASE(the_modes_come_back_after_an_exception) {
  expect_the_same_in_every_host([] {
    try {
      return evaluate_orders(Function::k, 0, 3, -1e-310);
    } catch (const std::domain_error&) {
      return std::vector<double>{};
    }
  });
}

BOOST_AUTO_TEST_CASE(true_values_and_verdicts) {
  const Point point{Function::k, 0, 800};
  const std::string digits = reference::correctly_rounded({&point, 1}, 20).front();
  std::vector<verify::CheckRow> rows(1);
  rows[0].point = point;
  rows[0].value = 1e-310;
  const auto flag = [](bool condition) { return condition ? 1.0 : 0.0; };
  expect_the_same_in_every_host([&] {
    return std::vector{
        flag(reference::correctly_rounded({&point, 1}, 20, reference::Proof::arb).front() == digits),
        flag(mpfr_zero_p(reference::enclose(point, 60).value.get()) != 0),
        flag(verify::check(rows).verdict == verify::Verdict::pass),
        flag(verify::within_ulp(1e-310, point, 4)),
        flag(verify::within_ulp(1e-40F, point, 4)),
        flag(verify::within_ulp(1e-310L, point, 4)),
        verify::round_to(FloatType::binary32, 1e-40),
        verify::ulp_errors({&point, 1}, {&rows[0].value, 1}, {}).front()};
  });
}

BOOST_AUTO_TEST_CASE(a_hunt_calls_its_candidate_in_the_modes_of_its_caller) {
  std::vector<int> seen;
  const auto candidate = [&](std::span<const Point> points) {
    seen.push_back(std::fegetround());
    std::vector<double> values;
    values.reserve(points.size());
    for (const Point& point : points) values.push_back(bessel_k(0.0, point.x.nearest()));
    return values;
  };
  std::fesetround(FE_DOWNWARD);
  const verify::CheckResult result = verify::hunt(
      candidate, {.function = Function::k, .orders = {0}, .x_low = 1, .x_high = 750, .budget = 300});
  std::fesetround(FE_TONEAREST);
  BOOST_TEST((result.verdict == verify::Verdict::pass));
  BOOST_TEST(!seen.empty());
  BOOST_TEST(std::ranges::count(seen, FE_DOWNWARD) == std::ssize(seen));
}

BOOST_AUTO_TEST_CASE(code_under_test_runs_in_its_own_modes_and_cannot_change_ours) {
  std::fesetround(FE_UPWARD);
  std::vector<int> seen;
  {
    const detail::DefaultModes outer;
    const detail::DefaultModes inner;
    seen.push_back(std::fegetround());
    {
      const detail::CallerModes caller;
      seen.push_back(std::fegetround());
      std::fesetround(FE_DOWNWARD);
    }
    seen.push_back(std::fegetround());
  }
  seen.push_back(std::fegetround());
  std::fesetround(FE_TONEAREST);
  const std::vector expected{FE_TONEAREST, FE_UPWARD, FE_TONEAREST, FE_DOWNWARD};
  BOOST_TEST(seen == expected, boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(so_does_code_under_test_on_a_worker) {
  std::vector<int> ours(2000);
  std::vector<int> theirs(ours.size());
  std::fesetround(FE_TOWARDZERO);
  with_threads(3, [&] {
    detail::parallel_for(ours.size(), [&](std::size_t i) {
      {
        const detail::CallerModes caller;
        theirs[i] = std::fegetround();
      }
      static_cast<void>(bessel_k(BigFloat(0), BigFloat(2)));  // long enough for the workers to join in
      ours[i] = std::fegetround();
    });
  });
  std::fesetround(FE_TONEAREST);
  BOOST_TEST(std::ranges::count(ours, FE_TONEAREST) == std::ssize(ours));
  BOOST_TEST(std::ranges::count(theirs, FE_TOWARDZERO) == std::ssize(theirs));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
