// Whole commands, and the cylinder.
#include <besselcert/cylinder_solver.hpp>
#include <besselcert/detail/real_fourier.hpp>
#include <besselcert/verify/certificate.hpp>

#include <benchmark/benchmark.h>

#include <cmath>
#include <memory>

#include "io/files/input_file.hpp"

#include "peers.hpp"

namespace besselcert::bench {
namespace {

Implementation job(std::string name, std::function<Work()> prepare, int threads = 1) {
  return {std::move(name), std::move(prepare), 1, threads, true};
}

std::function<Work()> j_table(const std::string& rows) {
  return [rows] {
    return job_work(
        "table",
        {{"function", "J"}, {"orders", "1024"}, {"x", "lin:0:4096:" + rows}, {"output", "/dev/null"}});
  };
}

Work arb_table_sample() {
  std::vector<BigFloat> x;
  x.reserve(1000);
  for (int i = 0; i < 1000; ++i) x.emplace_back((i + 0.5) * 4.096);
  return arb_values(Function::j, 1024, x, digits_to_bits(40));
}

std::function<Work()> check_rows(int rows) {
  return [rows] {
    const std::shared_ptr<std::FILE> file = io::temporary_file();
    for (int i = 1; i <= rows; ++i) {
      fmt::print(file.get(), "K_scaled,{},{},{}\n", i % 7, 100.0 * i / rows,
                 bessel_k_scaled(i % 7, 100.0 * i / rows));
    }
    std::fflush(file.get());
    return [file] { job_work("check", {{"file", fmt::format("/dev/fd/{}", fileno(file.get()))}})(); };
  };
}

Work standard_suite() {
  return [] { benchmark::DoNotOptimize(certify(verify::standard_suite())); };
}

/// One case of the paper problem on Chebyshev nodes.
std::function<Work()> one_case(double order) {
  return [order] {
    return [cases = verify::make_cases({.orders = {order}, .kappas = {16}, .betas = {8}})] {
      benchmark::DoNotOptimize(certify(cases));
    };
  };
}

CylinderOptions<double> mesh(std::size_t blocks, std::size_t angles, std::size_t levels,
                             AxialBoundary z = AxialBoundary::periodic) {
  return {.radius = 16, .length = 16, .blocks = blocks, .angles = angles, .levels = levels, .z = z};
}

std::vector<double> some_field(const CylinderOptions<double>& options) {
  std::vector<double> field((16 * options.blocks + 1) * options.angles * options.levels);
  for (std::size_t i = 0; i < field.size(); ++i) field[i] = static_cast<double>(i % 1009);
  return field;
}

/// As `besselcert poisson --method hankel` does it: one solve, keeping no plans.
std::function<Work()> single_solve(CylinderOptions<double> options) {
  options.plan_bytes = 0;
  return [options] {
    return [options, field = some_field(options)]() mutable {
      CylinderSolver<double>(options).solve_in_place(field);
    };
  };
}

std::function<Work()> repeat_solve(const CylinderOptions<double>& options) {
  return [options] {
    return [solver = CylinderSolver<double>(options), field = some_field(options)]() mutable {
      solver.solve_in_place(field);
    };
  };
}

/// The solver's own transforms in θ and z, there and back, each slab while it is in the cache.
std::function<Work()> transforms_alone(const CylinderOptions<double>& options) {
  return [options] {
    return [options, field = some_field(options)]() mutable {
      for (const auto transform : {detail::to_spectra<double>, detail::from_spectra<double>}) {
        for (std::size_t at = 0; at < field.size(); at += options.angles * options.levels) {
          const detail::Sequences<double> rings{&field[at], options.levels, options.angles, 1,
                                                options.levels};
          const detail::Sequences<double> columns{&field[at], options.angles, options.levels, options.levels};
          transform(rings, rings);
          transform(columns, columns);
        }
      }
    };
  };
}

}  // namespace

void add_job_comparisons(Comparisons& all) {
  all.push_back({"table",
                 "`table`, 1e6 values of J, n = 1024, 40 digits",
                 "100",
                 job("ours", j_table("1e6")),
                 {{"Arb, row by row", arb_table_sample, 1000}}});
  all.push_back({"table",
                 "The same, 1e5 values",
                 "flat memory",
                 job("ours", j_table("1e5")),
                 {job("1e6 values", j_table("1e6"))}});
  all.push_back({"check",
                 "`check`, 1e5 rows",
                 "10, flat memory",
                 job("ours", check_rows(100'000)),
                 {job("1e6 rows", check_rows(1'000'000))}});
  all.push_back({"threads",
                 "`table` as above, two threads",
                 "1.7",
                 job("ours", j_table("1e6"), 2),
                 {job("one thread", j_table("1e6"))}});
  all.push_back({"threads",
                 "`certify`, two threads",
                 "1.7",
                 job("ours", standard_suite, 2),
                 {job("one thread", standard_suite)}});
  for (int decade = 2; decade <= 7; ++decade) {
    all.push_back({"order",
                   fmt::format("`certify`, one case of order 1e{}, two threads", decade),
                   decade == 6 ? "1.5 GB" : "",
                   job("ours", one_case(std::pow(10.0, decade)), 2),
                   {job("order 0", one_case(0), 2)}});
  }
  const CylinderOptions<double> base = mesh(32, 256, 64);
  all.push_back({"cylinder",
                 "Cylinder 513 × 256 × 64 (64 MiB), periodic, kept plan",
                 "0.2",
                 job("ours", repeat_solve(base)),
                 {job("its FFTs alone", transforms_alone(base))}});
  all.push_back({"cylinder",
                 "The same in free space",
                 "",
                 job("ours", repeat_solve(mesh(32, 256, 64, AxialBoundary::free_space))),
                 {job("those FFTs", transforms_alone(base))}});
  all.push_back({"cylinder",
                 "The same, periodic, planned and solved once",
                 "about 10",
                 job("ours", single_solve(base)),
                 {job("513 × 512 × 320 (641 MiB)", single_solve(mesh(32, 512, 320)))}});
  all.push_back({"cylinder",
                 "The same beside ten times the blocks",
                 "at most 100",
                 job("ours", single_solve(base)),
                 {job("5121 × 256 × 64 (640 MiB)", single_solve(mesh(320, 256, 64)))}});
}

}  // namespace besselcert::bench
