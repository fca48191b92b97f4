// Single values, and ratios in bulk.
#include <besselcert/reference/true_values.hpp>
#include <besselcert/sequences.hpp>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>

#include "peers.hpp"

namespace besselcert::bench {
namespace {

std::vector<double> log_spaced(double low, double high, int count) {
  std::vector<double> x;
  x.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) x.push_back(low * std::pow(high / low, (i + 0.5) / count));
  return x;
}

/// Per value, over x from 0.01 to 16384, wherever Boost's answer is a normal double.
Comparison in_double(Function function, const std::vector<double>& orders) {
  std::vector<std::pair<double, double>> points;
  for (const double order : orders) {
    for (const double x : log_spaced(0.01, 16384, 400)) {
      if (std::isnormal(boost_value(function, order, x))) points.emplace_back(order, x);
    }
  }
  const auto implementation = [&](std::string name, double (*value)(Function, double, double)) {
    const Work work = [=] {
      for (const auto& [order, x] : points) benchmark::DoNotOptimize(value(function, order, x));
    };
    return Implementation{std::move(name), [work] { return Work(work); },
                          1 / static_cast<double>(points.size())};
  };
  return {"double",
          fmt::format("One {} in double, n = {}", name(function), fmt::join(orders, ", ")),
          "1",
          implementation("ours", [](Function f, double order, double x) { return evaluate(f, order, x); }),
          {implementation("Boost.Math", boost_value)}};
}

/// Per value, over x from low·n to high·n.
Comparison at_fifty_digits(Function function, double order, double low, double high) {
  const std::vector<double> x = log_spaced(order * low, order * high, 8);
  const std::vector<BigFloat> inputs(x.begin(), x.end());
  const double scale = 1 / static_cast<double>(x.size());
  const Work ours = [=] {
    for (const BigFloat& argument : inputs) benchmark::DoNotOptimize(evaluate(function, order, argument));
  };
  return {"precise",
          fmt::format("One {} at 50 digits, n = {}, x/n from {} to {}", name(function), order, low, high),
          "1",
          {"ours", [ours] { return Work(ours); }, scale},
          {{"Arb", [=] { return arb_values(function, order, inputs, digits_to_bits(digits)); }, scale}}};
}

/// Per row, as `table` does it: at two precisions, rounded to decimal. Arb is timed on a sample of the rows.
Comparison table_at_fifty_digits(Function function) {
  constexpr int order = 1024;
  constexpr int rows = 20000;
  constexpr int sample = 50;
  const auto ours = [function] {
    std::vector<reference::Point> points;
    points.reserve(rows);
    for (int row = 0; row < rows; ++row) {
      points.push_back({function, order, 4.0 * order * (row + 0.5) / rows});
    }
    return Work([points] { benchmark::DoNotOptimize(correctly_rounded(points, digits)); });
  };
  const auto arb = [function] {
    std::vector<BigFloat> x;
    x.reserve(sample);
    for (int row = 0; row < sample; ++row) x.emplace_back(4.0 * order * (row + 0.5) / sample);
    return arb_values(function, order, x, digits_to_bits(digits));
  };
  return {"family",
          fmt::format("A row of a 50-digit table of {}, n = {}", name(function), order),
          "20",
          {"ours", ours, 1.0 / rows},
          {{"Arb", arb, 1.0 / sample}}};
}

}  // namespace

void add_function_comparisons(Comparisons& all) {
  // Below x = 800, GSL finds that order 1024 underflows and returns zeros at once.
  const std::vector<double> x = log_spaced(1024, 16384, 4096);
  all.push_back({"ratios",
                 "I ratios, orders 0 to 1024 at 4,096 arguments",
                 "1",
                 {"ours",
                  [x] {
                    return [x, ratios = std::vector<double>(1025 * x.size())]() mutable {
                      bessel_i_ratios(0.0, x, ratios);
                    };
                  }},
                 {{"gsl_sf_bessel_In_scaled_array", [x] { return gsl_scaled_i_arrays(1024, x); }}}});
  using enum Function;
  for (const Function function : {j, y, i, k, j_prime, y_prime, i_prime, k_prime}) {
    for (const std::vector<double>& orders :
         {std::vector{0.0, 1.0}, {2, 5, 16}, {0.25, 7.3}, {64}, {383.5, 1024}}) {
      all.push_back(in_double(function, orders));
    }
  }
  for (const Function function : {y, j_prime, y_prime, i_prime, k_prime, sph_j, sph_y, sph_i, sph_k}) {
    all.push_back(table_at_fifty_digits(function));
  }
  for (const Function function : {j, i, k}) {
    for (const double order : {64, 1024, 20000}) {
      all.push_back(at_fifty_digits(function, order, 0.001, 0.1));
      all.push_back(at_fifty_digits(function, order, 0.1, 10));
    }
  }
}

}  // namespace besselcert::bench
