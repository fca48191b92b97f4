#include <besselcert/radial_grid.hpp>

#include "io/output_file.hpp"
#include "jobs/digit_columns.hpp"
#include "jobs/solutions/equation.hpp"

namespace besselcert::cli {
namespace {

/// The values are proven relative to the largest, so all end at the decimal place of its last digit.
std::vector<std::string> column(std::span<const BigFloat> values, int digits) {
  return to_digits_of(verify::peak(values), digits, values, BelowLastPlace::zero);
}

std::string transform_table(const Arguments& arguments, bool matrix, int digits) {
  const std::size_t modes = required(arguments.count("modes"), "--modes");
  const double order = required(arguments.number("order"), "--order");
  const double radius = arguments.number("radius").value_or(1);
  const std::vector<std::string> texts =
      column(matrix ? reference::exact_transform(order, radius, modes).matrix
                    : reference::exact_nodes(order, radius, modes),
             digits);
  std::string table = matrix ? "m,k,value\n" : "k,r\n";
  for (std::size_t i = 0; i < texts.size(); ++i) {
    table +=
        (matrix ? fmt::format("{},", i / modes + 1) : "") + fmt::format("{},{}\n", i % modes + 1, texts[i]);
  }
  return table;
}

std::string problem_table(const Arguments& arguments, reference::Problem which, int digits) {
  const verify::SampledOptions equation = sampled_options(arguments);
  const reference::RadialProblem problem{which, equation.order, equation.kappa,
                                         arguments.number("beta").value_or(0),
                                         required(equation.radius, "--radius")};
  check_domain(reference::Point{Function::i, problem.order, 0});
  const RadialGrid<double> grid =
      RadialGrid<double>::chebyshev(problem.radius, required(arguments.count("blocks"), "--blocks"));
  const std::vector<BigFloat> radii(grid.nodes().begin(), grid.nodes().end());
  const reference::ExactValues exact = exact_values(problem, radii, reference::Wanted::derivative);
  const std::vector<std::string> f = column(exact.f, digits);
  const std::vector<std::string> u = column(exact.u, digits);
  const std::vector<std::string> derivative = column(exact.derivative, digits);
  std::string table = "r,f,u,du_dr\n";
  for (std::size_t i = 0; i < radii.size(); ++i) {
    table += fmt::format("{},{},{},{}\n", io::shortest(grid.nodes()[i]), f[i], u[i], derivative[i]);
  }
  return table;
}

std::string exact_table(const Arguments& arguments, int digits) {
  const std::string what = required(arguments.text("what"), "WHAT");
  if (what == "nodes" || what == "matrix") return transform_table(arguments, what == "matrix", digits);
  for (const reference::Problem problem : reference::all_problems) {
    if (what == name(problem) && problem != reference::Problem::cylinder) {
      return problem_table(arguments, problem, digits);
    }
  }
  throw std::invalid_argument(io::excerpt(what) +
                              " is not one of paper, gaussian, mode, power, nodes, matrix");
}

Status execute_exact(const Arguments& arguments) {
  const int count = digits(arguments).value_or(40);
  const WorkingPrecision precision(digits_to_bits(count) + 64);
  io::write_file(arguments.text("output"), exact_table(arguments, count));
  return Status::done;
}

}  // namespace

Command exact_command() {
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
      .run = execute_exact};
}

}  // namespace besselcert::cli
