#include "report/fields/describe_field.hpp"
#include "report/json_values.hpp"

namespace besselcert::report {

std::string to_json(const FieldReport& report) {
  constexpr double unit = std::numeric_limits<double>::epsilon();
  const verify::fields::FieldCheck& check = report.check;
  const verify::SolutionCheck& finest = check.finest();
  const std::optional<double> order = check.convergence.observed_order;
  Json json{{"verdict", name(check.convergence.verdict)},
            {"proven", std::ranges::all_of(check.checks, &verify::SolutionCheck::proven)},
            {"error_rel", number(finest.error_eps * unit)},
            {"reference_rel", number(finest.reference_eps * unit)},
            {"limit_rel", check.limits.judge_error ? number(finest.limit_eps * unit) : Json()},
            {"norm", name(finest.norm)},
            {"observed_order", order ? number(*order) : Json()},
            {"up_to_constant", finest.notes.up_to_constant},
            {"coverage", finest.coverage},
            {"region", name(check.region)},
            {"hints", Json::array()}};
  for (const verify::fields::Hint& hint : check.hints) {
    Json entry{{"kind", name(hint.kind)}, {"message", advice(hint, report)}};
    if (hint.kind == verify::fields::HintKind::factor) entry["factor"] = hint.factor;
    json["hints"].push_back(std::move(entry));
  }
  if (check.mode) {
    json["worst_mode"] = {{"m", check.mode->m}, {"l", check.mode->l}, {"error_rel", check.mode->amplitude}};
  }
  if (check.reference_mesh) json["reference_shape"] = *check.reference_mesh;
  if (report.problem.remove_mean) json["removed_mean"] = check.removed_mean;
  for (std::size_t i = 0; i < report.files.size(); ++i) {
    const verify::detail::GridError& grid = check.convergence.grids[i];
    json["files"].push_back({{"file", report.files[i].name},
                             {"points", report.files[i].user.field.values.size()},
                             {"spacing", grid.spacing},
                             {"error_rel", number(grid.error)}});
  }
  const io::FieldFile& file = report.finest();
  for (const verify::fields::PointError& worst : check.worst) {
    Json entry = file.lines.empty() ? Json{{"index", file.indices(worst.index)}}
                                    : Json{{"line", file.lines[worst.index]}};
    entry.update(Json{{"r", worst.point[0]},
                      {"theta", worst.point[1]},
                      {"z", worst.point[2]},
                      {"u", number(worst.u)},
                      {"reference", worst.reference},
                      {"error_rel", number(worst.error)}});
    json["worst"].push_back(std::move(entry));
  }
  return text(json);
}

}  // namespace besselcert::report
