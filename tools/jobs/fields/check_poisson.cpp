#include <cmath>

#include "jobs/fields/cylinder_options.hpp"
#include "jobs/solutions/solver_output.hpp"
#include "report/fields/describe_field.hpp"

namespace besselcert::jobs {
namespace {

/// A formula cannot end like the name of such a file, nor can it be one of Python's arrays.
bool source_is_array(const Request& request) {
  const std::string text = request.text("source").value_or("");
  const std::string lower = io::lowercase(text);
  return request.holds(text) || lower.ends_with(".npy") || lower.ends_with(".npy.gz");
}

/// Without the source, if that is an array.
verify::fields::FieldProblem field_problem(const Request& request) {
  const bool has_solution = request.has("solution");
  verify::fields::FieldProblem problem{
      .cylinder = cylinder_of(request),
      .given = has_solution ? reference::Given::solution : reference::Given::source,
      .remove_mean = request.flag("remove-mean")};
  if (!has_solution && !request.has("source")) {
    throw std::invalid_argument(
        fmt::format("give either {} or {}", request.spelled("source"), request.spelled("solution")));
  }
  if (!source_is_array(request)) {
    problem.stated = field_formula(request, has_solution ? "solution" : "source", problem.cylinder);
  }
  // V is the last field of dirichlet:V, neumann:V and robin:ALPHA:BETA:V.
  problem.has_wall_value = std::ranges::count(request.text("outer").value_or(""), ':') % 2 == 1;
  return problem;
}

void validate_check_poisson(const Request& request) {
  static_cast<void>(field_problem(request));
  verify::detail::check_limits(solution_limits(request), solution_tables(request).size());
}

verify::GateResult field_summary(const report::FieldReport& judged) {
  const verify::fields::FieldCheck& check = judged.check;
  const verify::SolutionCheck& finest = check.finest();
  constexpr double eps = std::numeric_limits<double>::epsilon();
  std::vector<std::string> sentences = advice(judged);
  for (const std::string& warning : warnings(judged)) sentences.push_back("Warning: " + warning + ".");
  return {.measured = {{},
                       finest.norm == verify::Norm::l2 ? "a field, in the L2 norm"
                                                       : "a field, relative to its peak",
                       eps * finest.error_eps},
          .verdict = check.convergence.verdict,
          .budget = check.limits.judge_error ? eps * finest.limit_eps : HUGE_VAL,
          .unit = "of " + scale_text(judged),
          .message = fmt::format("{}", fmt::join(sentences, " ")),
          .observed_order = check.convergence.observed_order};
}

Outcome run_check_poisson(const Request& request) {
  validate_check_poisson(request);
  report::FieldReport result{.problem = field_problem(request), .spelling = request.door.spelling};
  const verify::fields::Cylinder& cylinder = result.problem.cylinder;
  const io::MeshChoice mesh = mesh_choice(request);
  if (source_is_array(request)) {
    const std::string name = request.text("source").value();
    const std::string path = request.holds(name) ? name : (request.directory / name).string();
    if (std::error_code unknown;
        std::filesystem::equivalent(path, request.text("html").value_or(""), unknown)) {
      throw std::invalid_argument(request.spelled("html") + " would overwrite the input " +
                                  io::excerpt(path));
    }
    io::FieldFile source = read_source_array(request.open(path), cylinder, mesh);
    note_assumed_mesh(request, source);
    result.source_file = source.name;
    result.problem.stated = std::move(source.user.field);
  }
  std::vector<verify::fields::UserField> fields;
  for (const auto& open : solution_tables(request)) {
    const io::FieldFile& file =
        result.files.emplace_back(read_field(open(), cylinder, mesh, column_choices(request)));
    note_assumed_mesh(request, file);
    fields.push_back(file.user);
  }
  try {
    result.check = check_fields(result.problem, fields, solution_limits(request));
  } catch (const verify::detail::BadSolution& error) {
    throw io::InputError(result.files[error.index()].name, 0, error.what());
  } catch (const verify::fields::UnbalancedSource& error) {
    throw io::InputError(request.spelled("source"), 0, imbalance_text(request, error));
  }
  for (const std::string& warning : warnings(result)) request.warn(warning);
  return {describe(result), to_json(result), field_summary(result)};
}

}  // namespace

Job check_poisson_job() {
  return {
      .name = "check-poisson",
      .summary = "Judge your own solution of Poisson's equation in a cylinder",
      .example =
          "check-poisson u.npy --radius 1 --length 2 --z dirichlet --outer dirichlet --mesh centres --source "
          "1 "
          "--max-rel 1e-3",
      .options =
          Options{
              {"FILE", "", "Arrays (radii, angles, levels) or (radii, levels), or tables of r, theta, z, u",
               Role::input_files},
              {"--source", "FORMULA|FILE.npy", "f, in r, theta and z, or in x, y and z; or as an array"},
              {"--solution", "FORMULA", "Or u, which also fixes the values on the wall and the caps"}} +
          cylinder_options() +
          Options{
              {"--max-rel", "E",
               "The largest error that passes, as a fraction of max|u|, on the finest grid"},
              {"--min-order", "P", "The least order of convergence that passes; alone, it is the only limit"},
              {"--norm", "max|l2",
               "Of the error and of u: the maximum (default), or the mean square by volume"},
              column_option(),
              {"--sizes", "LIST", "In place of files, run the COMMAND after -- with each as its last word"}} +
          command_options() + Options{json_option(), html_option()},
      .run = run_check_poisson,
      .validate = validate_check_poisson};
}

}  // namespace besselcert::jobs
