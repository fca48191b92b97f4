#include <besselcert/radial_grid.hpp>

#include "jobs/digit_columns.hpp"
#include "jobs/solutions/equation.hpp"

namespace besselcert::jobs {
namespace {

/// The values are proven relative to the largest, so all end at the decimal place of its last digit.
std::vector<std::string> column(std::span<const BigFloat> values, int digits) {
  return to_digits_of(verify::peak(values), digits, values, BelowLastPlace::zero);
}

std::vector<Column> transform_table(const Request& request, bool matrix, int digits) {
  const std::size_t modes = required(request.count("modes"), request.spelled("modes"));
  const double order = required(request.number("order"), request.spelled("order"));
  const double radius = request.number("radius").value_or(1);
  const std::vector<std::string> texts =
      column(matrix ? reference::exact_transform(order, radius, modes).matrix
                    : reference::exact_nodes(order, radius, modes),
             digits);
  Column m{"m"};
  Column k{"k"};
  for (std::size_t i = 0; i < texts.size(); ++i) {
    m.cells.push_back(std::to_string(i / modes + 1));
    k.cells.push_back(std::to_string(i % modes + 1));
  }
  if (matrix) return {m, k, {"value", texts}};
  return {k, {"r", texts}};
}

std::vector<Column> problem_table(const Request& request, reference::Problem which, int digits) {
  const verify::SampledOptions equation = sampled_options(request);
  const reference::RadialProblem problem{which, equation.order, equation.kappa,
                                         request.number("beta").value_or(0),
                                         required(equation.radius, request.spelled("radius"))};
  check_domain(reference::Point{Function::i, problem.order, 0});
  const RadialGrid<double> grid = RadialGrid<double>::chebyshev(
      problem.radius, required(request.count("blocks"), request.spelled("blocks")));
  const std::vector<BigFloat> radii(grid.nodes().begin(), grid.nodes().end());
  const reference::ExactValues exact = exact_values(problem, radii, reference::Wanted::derivative);
  return {column_of("r", grid.nodes(), io::shortest),
          {"f", column(exact.f, digits)},
          {"u", column(exact.u, digits)},
          {"du_dr", column(exact.derivative, digits)}};
}

std::vector<Column> exact_table(const Request& request, int digits) {
  const std::string what = required(request.text("what"), "WHAT");
  if (what == "nodes" || what == "matrix") return transform_table(request, what == "matrix", digits);
  for (const reference::Problem problem : reference::all_problems) {
    if (what == name(problem) && problem != reference::Problem::cylinder) {
      return problem_table(request, problem, digits);
    }
  }
  throw std::invalid_argument(io::excerpt(what) +
                              " is not one of paper, gaussian, mode, power, nodes, matrix");
}

Outcome run_exact(const Request& request) {
  const int count = digits(request).value_or(40);
  const WorkingPrecision precision(digits_to_bits(count) + 64);
  return {.columns = exact_table(request, count)};
}

}  // namespace

Job exact_job() {
  return {
      .name = "exact",
      .summary = "Print a test problem with its exact solution, or an exact Hankel transform, from Arb alone",
      .example = "exact paper --order 64 --kappa 16 --beta 8 --radius 16 --blocks 96",
      .options = {{"WHAT", "",
                   "A problem: paper, gaussian, mode or power. Or the transform's nodes, or its matrix J(j_m "
                   "j_k / j_(M+1))",
                   Role::required},
                  {"--order", "N", "Of the equation or the transform", Role::required},
                  {"--kappa", "K", "For a problem"},
                  {"--beta", "B", "For the paper problem (default 0)"},
                  {"--radius", "R", "For the transform, the default is 1"},
                  {"--blocks", "N", "A problem is printed on the nodes of this many Chebyshev blocks"},
                  {"--modes", "M", "For the transform"},
                  {"--digits", "D", "Of the largest value in each column (default 40)"},
                  output_option()},
      .run = run_exact};
}

}  // namespace besselcert::jobs
