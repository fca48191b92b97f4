// Plans, zeros and transforms.
#include <besselcert/hankel_solver.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/sequences.hpp>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>
#include <random>

#include "peers.hpp"

namespace besselcert::bench {
namespace {

/// The arguments of some entries of the matrix, drawn evenly.
std::vector<BigFloat> sampled_arguments(int order, std::size_t modes, std::size_t count) {
  const std::vector<BigFloat> zeros = bessel_j_zeros(BigFloat(order), modes + 1);
  std::mt19937_64 random(1);
  std::vector<BigFloat> x;
  while (x.size() < count) {
    const BigFloat& first = zeros[random() % modes];
    x.push_back(first * zeros[random() % modes] / zeros.back());
  }
  return x;
}

/// The peers are charged for one triangle of the matrix, and nothing for its zeros.
Comparison precise_plan(int order, std::size_t modes, std::string target) {
  constexpr std::size_t sample = 400;
  const double scale = static_cast<double>(modes * (modes + 1)) / 2 / sample;
  const auto x = [=] { return sampled_arguments(order, modes, sample); };
  return {"plan",
          fmt::format("50-digit DHT plan, n = {}, M = {}", order, modes),
          std::move(target),
          {"ours",
           [=] { return [=] {
                   benchmark::DoNotOptimize(HankelTransform<BigFloat>({order, 1, modes}));
                 }; }},
          {{"Arb", [=] { return arb_values(Function::j, order, x(), digits_to_bits(digits)); }, scale},
           {"MPFR", [=] { return mpfr_j_values(order, x()); }, scale},
           {"Boost.Math", [=] { return boost_j_values(order, x()); }, scale}}};
}

/// The same plan beside as many products of two limbs as it needs, done in GMP's tightest loop. An entry has
/// 22 terms of 3 limbs, 12 of 2 and 10 of 1, which with its argument makes about 200, and the march 6,500 a
/// zero.
Comparison plan_beside_its_products(int order, std::size_t modes) {
  Comparison comparison = precise_plan(order, modes, "");
  comparison.work = fmt::format("The same beside its multiplications, M = {}", modes);
  const auto prepare = [=]() -> Work {
    const HankelTransform<BigFloat> plan({order, 1, modes});
    std::size_t products = 6500 * modes;
    for (std::size_t m = 0; m < modes; ++m) {
      for (std::size_t k = 0; k <= m; ++k) products += plan.matrix_entry(m, k) == 0 ? 0 : 200;
    }
    return [products] {
      constexpr std::size_t limbs = 16;
      const std::vector<mp_limb_t> factor(2 * limbs, 0x9e3779b97f4a7c15);
      std::vector<mp_limb_t> product(2 * limbs);
      for (std::size_t done = 0; done < products; done += limbs * limbs) {
        mpn_mul_n(product.data(), factor.data(), factor.data() + limbs, limbs);
      }
    };
  };
  comparison.peers = {{"GMP's products of limbs", prepare}};
  return comparison;
}

Implementation our_transform(std::size_t modes, std::size_t vectors) {
  return {"ours", [=] {
            return [plan = HankelTransform<double>({64, 1, modes}), in = std::vector(modes * vectors, 1.0),
                    out = std::vector(modes * vectors, 0.0)]() mutable { plan.forward(in, out); };
          }};
}

/// One solve for n = 64 on 128 blocks, with a solver that `make` gives either beforehand or each time.
template <typename Make>
Implementation radial_solve(std::string name, Make make, bool kept) {
  return {std::move(name), [=] {
            const RadialGrid<double> grid = RadialGrid<double>::chebyshev(16, 128);
            return [=, solver = make(grid),
                    f = sample([](double r) { return std::exp(-4 * (r - 6) * (r - 6)); }, grid.nodes())] {
              benchmark::DoNotOptimize(kept ? solver.solve(16, f) : make(grid).solve(16, f));
            };
          }};
}

/// A kept plan at n = κ = 0, for a source that cancels in u, with the extra bits or by the steps without
/// them.
Implementation cancelling_solve(std::string name, bool extra_bits, bool on_blocks) {
  return {
      std::move(name), [=] {
        const HankelOptions<double> options{0, 16, 256};
        const auto solver = on_blocks ? HankelSolver<double>(options, RadialGrid<double>::chebyshev(16, 128))
                                      : HankelSolver<double>(options);
        const std::vector<double> f =
            sample([](double r) { return std::exp(-r * r) * std::cos(16 * r); }, solver.nodes());
        benchmark::DoNotOptimize(solver.solve(0, f));
        return [=] {
          benchmark::DoNotOptimize(
              extra_bits
                  ? solver.solve(0, f)
                  : solver.solve_modes(solver.prepare(0), solver.transform().forward(solver.resample(f))).u);
        };
      }};
}

}  // namespace

void add_transform_comparisons(Comparisons& all) {
  all.push_back(precise_plan(64, 256, "100"));
  all.push_back(plan_beside_its_products(64, 256));
  all.push_back(precise_plan(1024, 1024, "2000"));
  all.push_back(plan_beside_its_products(1024, 1024));
  all.push_back(
      {"zeros",
       "1,000 zeros at 50 digits, n = 1024",
       "100",
       {"ours", [] { return [] { benchmark::DoNotOptimize(bessel_j_zeros(BigFloat(1024), 1000)); }; }},
       {{"Boost.Math", [] { return boost_j_zeros(1024, 1000); }}}});
  all.push_back(
      {"plan",
       "Double plan, n = 64, M = 256",
       "10",
       {"ours", [] { return [] {
                       benchmark::DoNotOptimize(HankelTransform<double>({64, 1, 256}));
                     }; }},
       {{"gsl_dht_new", [] { return gsl_plan(64, 256); }}}});
  all.push_back({"transform",
                 "Double transform, M = 256",
                 "12",
                 our_transform(256, 1),
                 {{"gsl_dht_apply", [] { return gsl_transform(64, 256); }}}});
  all.push_back({"transform",
                 "Double transform, M = 1024, 256 vectors",
                 "0.7",
                 our_transform(1024, 256),
                 {{"OpenBLAS dgemm, " + openblas_kernel(), [] { return openblas_product(1024, 256); }}}});
  const auto hankel = [](const RadialGrid<double>& grid) {
    return HankelSolver<double>({64, 16, 256}, grid);
  };
  const Implementation panel = radial_solve(
      "the panel solver", [](const RadialGrid<double>& grid) { return PanelSolver<double>(64, grid); }, true);
  all.push_back({"solve",
                 "Hankel solve, n = 64, M = 256, 2,049 nodes, with its plan",
                 "",
                 radial_solve("ours", hankel, false),
                 {panel}});
  all.push_back({"solve", "The same with a kept plan", "", radial_solve("ours", hankel, true), {panel}});
  for (const bool on_blocks : {true, false}) {
    all.push_back(
        {"solve",
         fmt::format("The same at n = κ = 0 where f cancels, on {} nodes", on_blocks ? "2,049" : "DHT"),
         "0.8",
         cancelling_solve("ours", true, on_blocks),
         {cancelling_solve("without the extra bits", false, on_blocks)}});
  }
}

}  // namespace besselcert::bench
