#include "jobs/solutions/formula_solving.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include "io/tables/radial_reader.hpp"
#include "jobs/digit_columns.hpp"
#include "jobs/grid_or_file.hpp"
#include "jobs/solutions/equation.hpp"
#include "report/solutions/describe_solution.hpp"

namespace besselcert::jobs {
namespace {

using reference::Input;

/// Without --digits, enough that the nearest double is rarely in doubt.
constexpr int digits_for_doubles = 20;

std::vector<Input> wanted_radii(const Request& request) {
  const std::string at = required(request.text("at"), "with a formula, --at");
  const io::InputMode mode = input_mode(request);
  std::vector<Input> radii;
  if (request.holds(at) || names_a_file(at)) {
    const io::RadialTable table =
        io::read_radial_table(request.open(at), io::RadialColumns::points, column_choices(request));
    for (const std::size_t i : table.file_order) radii.push_back(table.r[i].as_input(mode));
    return radii;
  }
  const io::Grid grid = required(request.grid("at", mode), "--at");
  if (!grid.is_real()) throw std::invalid_argument("--at takes real numbers");
  constexpr double bytes_per_point = 2000;
  detail::require_memory(bytes_per_point * static_cast<double>(grid.size()),
                         "a solution at this many points");
  for (std::size_t i = 0; i < grid.size(); ++i) radii.push_back(grid[i]);
  return radii;
}

std::vector<std::string> texts_of(std::span<const BigFloat> values, const BigFloat& peak,
                                  std::optional<int> digits) {
  if (digits) return to_digits_of(peak, *digits + 1, values, BelowLastPlace::nearest);
  std::vector<std::string> texts;
  for (const BigFloat& value : values) {
    const auto nearest = static_cast<double>(value);
    if (std::isinf(nearest)) throw std::invalid_argument("a value overflows a double; pass --digits");
    texts.push_back(std::isnan(nearest) ? "nan" : io::shortest(nearest));
  }
  return texts;
}

void describe_walls(const Request& request, const reference::FormulaProblem& problem,
                    const reference::ProvenSolution& solution, const BigFloat& tolerance) {
  for (const auto& [name, end] :
       {std::pair{"outer", &Walls<BigFloat>::outer}, {"inner", &Walls<BigFloat>::inner}}) {
    const std::optional<Wall<BigFloat>>& wall = solution.walls.*end;
    if (!wall) continue;
    const BigFloat imag = (solution.walls_imag.*end).value_or(Wall<BigFloat>()).value;
    request.note(
        fmt::format("at the {} wall V = {}", name,
                    report::complex_text(static_cast<double>(wall->value), static_cast<double>(imag))));
  }
  if (solution.open_defect > tolerance * solution.u.peak) {
    request.warn(fmt::format(
        "u does not meet the condition of an open end: the open problem with this f has a solution that "
        "differs by {}{:.1e} of max|u|. Name a wall, such as {}",
        problem.kappa_imag.sign() == 0 ? "" : "up to ",
        static_cast<double>(solution.open_defect / solution.u.peak), request.spelled("outer", "dirichlet")));
  }
  if (solution.jump_defect > tolerance * solution.u.peak) {
    request.warn(
        fmt::format("u or its slope jumps, so the solution for this f differs by up to {:.1e} of max|u|",
                    static_cast<double>(solution.jump_defect / solution.u.peak)));
  }
}

}  // namespace

std::vector<Column> solve_formula(const reference::FormulaProblem& problem, const Request& request) {
  if (request.has("method") || request.has("modes")) {
    throw std::invalid_argument(
        "--method and --modes are for a sampled source; a formula is solved with a proof");
  }
  const std::optional<int> count = digits(request);
  if (count > reference::max_proven_digits) {
    throw LimitExceeded(
        fmt::format("a proven solution is limited to {} digits", reference::max_proven_digits));
  }
  // One digit more leaves room for the rounding of what is printed.
  const reference::ProofOptions options{count ? *count + 1 : digits_for_doubles, request.flag("derivative")};
  const WorkingPrecision precision(digits_to_bits(options.digits) + 32);
  const std::vector<Input> radii = wanted_radii(request);
  const reference::ProvenSolution solution = prove_solution(problem, radii, options);

  std::vector<Column> table{column_of("r", radii, [](const Input& r) { return r.to_string(); })};
  const auto add = [&](std::string_view heading, const reference::ProvenValues& column) {
    table.push_back({std::string(heading), texts_of(column.values, column.peak, count)});
    if (!column.imag.empty()) {
      table.push_back({std::string(heading) + "_imag", texts_of(column.imag, column.peak, count)});
    }
    const auto missing = std::ranges::find_if(column.values, [](const BigFloat& x) { return isnan(x); });
    if (missing == column.values.end()) return;
    request.warn(fmt::format("{} is printed as nan where no finite value could be established, as at r = {}",
                             heading,
                             radii[static_cast<std::size_t>(missing - column.values.begin())].to_string()));
  };
  const bool manufactured = problem.given == reference::Given::solution;
  if (manufactured) add("f", source_values(problem, radii));
  add("u", solution.u);
  if (options.derivative) add("du_dr", solution.derivative);
  request.note(count ? fmt::format("u is proven to within 1e-{} of max|u|", *count)
                     : fmt::format("u is proven to within 1e-{} of max|u|, and then rounded to double",
                                   digits_for_doubles));
  if (solution.magnification) request.warn(report::near_resonance(*solution.magnification));
  if (solution.up_to_constant && !manufactured) request.note(report::choice_of_constant);
  if (manufactured) {
    describe_walls(request, problem, solution,
                   pow(BigFloat(10), -count.value_or(std::numeric_limits<double>::digits10 + 1)));
  }
  return table;
}

}  // namespace besselcert::jobs
