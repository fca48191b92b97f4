// A proven solution, beside Arb's integrator on the Green's function.
#include <besselcert/reference/formula_problem.hpp>

#include <acb.h>
#include <acb_calc.h>
#include <acb_hypgeom.h>
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "balls/ball_bessel.hpp"
#include "comparison.hpp"

namespace besselcert::bench {
namespace {

using reference::detail::Ball;

constexpr int digits = 30;
constexpr int points = 1000;
constexpr double radius = 4;
constexpr double kappa = 2;

struct Integrand {
  int order;
  bool regular;
};

/// s·y(κs)·f(s), for f = (s/R)ⁿ·cos s.
int integrand(acb_ptr out, const acb_t s, void* parameters, slong analytic, slong bits) {
  const auto& [order, regular] = *static_cast<const Integrand*>(parameters);
  if (!regular && analytic != 0 && arb_is_positive(acb_realref(s)) == 0) {
    acb_indeterminate(out);
    return 0;
  }
  acb_struct nu;
  acb_struct x;
  acb_init(&nu);
  acb_init(&x);
  acb_set_si(&nu, order);
  acb_mul_si(&x, s, static_cast<slong>(kappa), bits);
  (regular ? acb_hypgeom_bessel_i : acb_hypgeom_bessel_k)(out, &nu, &x, bits);
  acb_mul(out, out, s, bits);
  acb_div_si(&x, s, static_cast<slong>(radius), bits);
  acb_pow_si(&x, &x, order, bits);
  acb_mul(out, out, &x, bits);
  acb_cos(&x, s, bits);
  acb_mul(out, out, &x, bits);
  acb_clear(&nu);
  acb_clear(&x);
  return 0;
}

/// Asks only for what u needs: an absolute error of 10⁻³⁰ of its peak, once multiplied by `factor`.
Ball integral(Integrand which, double from, double to, const Ball& factor) {
  const Ball zero;
  const Ball low = from;
  const Ball high = to;
  const acb_struct a{*low.get(), *zero.get()};  // shallow, and only read
  const acb_struct b{*high.get(), *zero.get()};
  mag_struct tolerance;
  mag_init(&tolerance);
  arb_get_mag(&tolerance, (pow(Ball(0.1), digits) / (1.0 + which.order * which.order) / factor).get());
  acb_struct result;
  acb_init(&result);
  acb_calc_integrate(&result, integrand, &which, &a, &b, digits_to_bits(digits), &tolerance, nullptr,
                     WorkingPrecision::bits());
  Ball value;
  arb_swap(value.get(), acb_realref(&result));
  acb_clear(&result);
  mag_clear(&tolerance);
  return factor * value;
}

/// With `shared`, each point integrates only over its own step, as running sums would.
Implementation by_quadrature(int order, int sample, bool shared) {
  const auto work = [=] {
    const WorkingPrecision precision(digits_to_bits(digits) + 32);
    for (int i = 0; i < sample; ++i) {
      const double r = radius * (i + 0.5) / sample;
      const Ball x = kappa * r;
      const Ball growing = reference::detail::ball_scaled_i(order, x) * exp(x);
      const Ball decaying = reference::detail::ball_scaled_k(order, x) * exp(-x);
      benchmark::DoNotOptimize(integral({order, true}, shared ? r - radius / points : 0, r, decaying) +
                               integral({order, false}, r, shared ? r + radius / points : radius, growing));
    }
  };
  return {shared ? "acb_calc_integrate, running sums" : "acb_calc_integrate", [work] { return work; },
          1.0 * points / sample};
}

Implementation by_residual(int order) {
  const auto work = [order] {
    std::vector<BigFloat> r;
    r.reserve(points);
    for (int i = 0; i < points; ++i) r.emplace_back(radius * (i + 0.5) / points);
    const reference::FormulaProblem problem{reference::Formula("(r/R)^n * cos(r)"), reference::Given::source,
                                            order, kappa, radius};
    benchmark::DoNotOptimize(prove_solution(problem, r, {digits}));
  };
  return {"ours", [work] { return work; }};
}

Implementation in_a_pipe(const std::string& wavenumber) {
  return {"kappa = " + wavenumber, [wavenumber] {
            return job_work("solve", {{"source", "r^2 * exp(-r^2)"},
                                      {"order", "2"},
                                      {"kappa", wavenumber},
                                      {"radius", "1"},
                                      {"outer", "dirichlet"},
                                      {"at", "lin:0:1:100"}});
          }};
}

}  // namespace

void add_proof_comparisons(Comparisons& all) {
  // At order 1500 the integrator takes minutes for some points near the axis, which a sample of four misses.
  for (const int order : {0, 1500}) {
    const std::string work = fmt::format("30 proven digits at 1,000 points, order {}", order);
    all.push_back(
        {"proof", work, "100", by_residual(order), {by_quadrature(order, order == 0 ? 100 : 4, false)}});
  }
  all.push_back({"proof",
                 "Order 0 again, where quadrature can share its integrals",
                 "",
                 by_residual(0),
                 {by_quadrature(0, 100, true)}});
  all.push_back({"proof",
                 "20 proven digits at 100 points in a pipe, at kappa = 3j",
                 "0.2",
                 in_a_pipe("3j"),
                 {in_a_pipe("3")}});
}

}  // namespace besselcert::bench
