// The JSON of check-solution.
#include <limits>

#include "report/json.hpp"
#include "report/json_values.hpp"
#include "report/solutions/solution_hints.hpp"

namespace besselcert::report {

std::string to_json(const SolutionsReport& all) {
  constexpr double eps = std::numeric_limits<double>::epsilon();
  const SolutionReport& report = all.finest();
  const verify::SolutionCheck& check = report.check;
  const verify::Convergence& convergence = all.convergence;
  Json json{{"verdict", name(convergence.verdict)},
            {"error_eps", number(check.error_eps)},
            {"reference_eps", number(check.reference_eps)},
            {"limit_eps", all.limits.judge_error ? Json(check.limit_eps) : Json()},
            {"rows", report.lines.size()},
            {"grid", name(check.notes.grid)},
            {"method", check.proven ? "proof" : name(check.notes.method)},
            {"radius", parameter(check.notes.radius)},
            {"cross_checked", check.notes.cross_checked},
            {"proven", check.proven},
            {"error_rel", number(check.error_eps * eps)},
            {"coverage", check.coverage},
            {"norm", name(check.norm)},
            {"geometry", name(check.notes.geometry)},
            {"cell_averages", check.cell_averages},
            {"up_to_constant", check.notes.up_to_constant},
            {"magnification", check.magnification ? Json(*check.magnification) : Json()},
            {"hints", Json::array()}};
  for (const SolutionHint& hint : hints(all)) {
    json["hints"].push_back({{"kind", name(hint.slip)}, {"message", hint.message}});
    for (const auto& [key, value] : hint.numbers) json["hints"].back()[key] = number(value);
  }
  json["diverges"] = convergence.diverges;
  if (check.derivative) {
    json["derivative_eps"] = number(check.derivative->error_eps);
    json["derivative_rel"] = number(check.derivative->error_eps * eps);
  }
  if (all.files.size() > 1) {
    json["observed_order"] = convergence.observed_order ? number(*convergence.observed_order) : Json();
    if (convergence.derivative_order) json["derivative_order"] = number(*convergence.derivative_order);
    for (std::size_t i = 0; i < all.files.size(); ++i) {
      const SolutionReport& file = all.files[i];
      json["files"].push_back({{"file", file.file},
                               {"rows", file.lines.size()},
                               {"spacing", convergence.grids[i].spacing},
                               {"error_rel", number(convergence.grids[i].error)}});
    }
  }
  json["worst"] = Json::array();
  for (const verify::SolutionCheck::Row& row : check.worst) {
    json["worst"].push_back({{"line", report.lines[row.index]},
                             {"eps", number(row.eps)},
                             {"r", row.r},
                             {"u", number(row.u)},
                             {"reference", reference::decimal_text(row.reference, 22)}});
    if (!check.is_complex) continue;
    json["worst"].back().update({{"u_imag", number(row.u_imag)},
                                 {"reference_imag", reference::decimal_text(row.reference_imag, 22)}});
  }
  return text(json);
}

}  // namespace besselcert::report
