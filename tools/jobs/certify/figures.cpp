// The figures of Carley's paper, with the MPFR solve beside the double one.
#include <besselcert/hankel_solver.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/verify/certificate.hpp>

#include <chrono>
#include <cmath>

#include "io/files/output_file.hpp"
#include "jobs/job.hpp"
#include "report/render/plot.hpp"

namespace besselcert::jobs {
namespace {

using report::Mark;
using report::Plot;
using report::Series;
using verify::Case;

constexpr double kappa = 1024;
constexpr double radius = 16;
constexpr std::array betas{0.0, 8.0, 16.0};

/// `cases` differ in the resolution that `x` reads from them.
Plot error_plot(const Door& door, std::string x_label, std::span<const Case> cases,
                double (*x)(const Case&)) {
  std::vector<Case> all;
  for (Case c : cases) {
    for (const double beta : betas) {
      c.beta = beta;
      all.push_back(c);
    }
  }
  Progress progress(door, "cases", all.size());
  const std::vector<verify::CaseResult> results =
      certify(all, {.digits = 50, .max_eps = std::numeric_limits<double>::max(), .on_case_done = [&] {
                      progress.advance();
                    }});
  Plot plot{std::move(x_label), "max error / max|u|", {}, report::Scale::linear};
  const double eps = epsilon(verify::FloatType::binary64);
  for (std::size_t b = 0; b < betas.size(); ++b) {
    Series in_double{fmt::format("beta {}, double", betas.at(b)), b, Mark::line};
    Series in_mpfr{"MPFR", b, Mark::dashed_line};
    for (std::size_t i = b; i < results.size(); i += betas.size()) {
      in_double.points.emplace_back(x(all[i]), results[i].error_eps * eps);
      in_mpfr.points.emplace_back(x(all[i]), results[i].discretisation_eps * eps);
    }
    plot.series.insert(plot.series.end(), {in_double, in_mpfr});
  }
  return plot;
}

double best_seconds(const std::function<void()>& work) {
  double best = HUGE_VAL;
  for (int repeat = 0; repeat < 5; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

/// The times to make a plan and to use it once, over sizes that double. Each name ends with its last slope.
Plot time_plot(std::string x_label, std::size_t first, std::size_t last,
               const std::function<HankelSolver<double>(std::size_t)>& plan) {
  Plot plot{std::move(x_label),
            "seconds, on one thread",
            {{"plan", 0, Mark::line}, {"solve", 1, Mark::line}},
            report::Scale::logarithmic};
  with_threads(1, [&] {
    for (std::size_t size = first; size <= last; size *= 2) {
      const HankelSolver<double> solver = plan(size);
      const std::vector<double> f = sample([](double r) { return std::exp(-r * r); }, solver.nodes());
      plot.series[0].points.emplace_back(size, best_seconds([&] { plan(size); }));
      plot.series[1].points.emplace_back(size,
                                         best_seconds([&] { static_cast<void>(solver.solve(kappa, f)); }));
    }
  });
  for (Series& series : plot.series) {
    series.name += fmt::format(", slope {:.2f}",
                               std::log2(series.points.back().second / series.points.end()[-3].second) / 2);
  }
  return plot;
}

Outcome run_figures(const Request& request) {
  const std::filesystem::path directory = required(request.text("directory"), "DIRECTORY");
  const double order = request.number("order").value_or(64);
  if (order < 0 || order > 64) {
    throw std::invalid_argument("the order must lie between 0 and 64, which the paper's radius holds");
  }
  std::filesystem::create_directories(directory);
  const auto save = [&](const char* file, const Plot& plot) {
    io::write_file((directory / file).string(), to_svg(plot));
    request.door.stream((directory / file).string() + "\n");
  };

  std::vector<Case> cases;
  for (std::size_t modes = 16; modes <= 256; modes += 16) {
    cases.push_back(
        {.nodes = verify::Nodes::dht, .order = order, .kappa = kappa, .radius = radius, .modes = modes});
  }
  save("error-modes.svg", error_plot(request.door, "M, on DHT nodes", cases,
                                     [](const Case& c) { return static_cast<double>(c.modes); }));
  for (const std::size_t modes : {128U, 256U}) {
    cases.clear();
    for (const std::size_t blocks : {4U, 8U, 16U, 24U, 32U, 48U, 64U, 96U, 128U, 192U, 256U}) {
      cases.push_back({.order = order, .kappa = kappa, .radius = radius, .modes = modes, .blocks = blocks});
    }
    save(fmt::format("error-nodes-{}.svg", modes).c_str(),
         error_plot(request.door, fmt::format("NP, on Chebyshev nodes, with M = {}", modes), cases,
                    [](const Case& c) { return static_cast<double>(c.blocks * block_degree); }));
  }
  save("time-modes.svg", time_plot("M, on DHT nodes", 64, 2048, [&](std::size_t modes) {
         return HankelSolver<double>({order, radius, modes});
       }));
  save("time-nodes.svg",
       time_plot("NP, on Chebyshev nodes, with M = 256", 256, 16384, [&](std::size_t nodes) {
         return HankelSolver<double>({order, radius, 256},
                                     RadialGrid<double>::chebyshev(radius, nodes / block_degree));
       }));
  return {};
}

}  // namespace

Job figures_job() {
  return {.name = "figures",
          .summary = "Draw the convergence and timing figures of Carley's paper, as SVG",
          .example = "figures docs/figures",
          .options = {{"DIRECTORY", "", "Where the files go", Role::required},
                      {"--order", "N", "From 0 to 64 (default 64)"}},
          .run = run_figures};
}

}  // namespace besselcert::jobs
