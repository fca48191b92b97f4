#include "report/json.hpp"

#include "report/json_values.hpp"
#include "report/provenance.hpp"

namespace besselcert::report {
namespace {

Json case_json(const verify::CaseResult& result) {
  const verify::Case& c = result.tested;
  Json json{{"problem", name(c.problem)},
            {"method", name(c.method)},
            {"nodes", name(c.nodes)},
            {"order", parameter(c.order)},
            {"kappa", parameter(c.kappa)},
            {"beta", parameter(c.beta)},
            {"radius", parameter(c.radius)},
            {"modes", c.modes},
            {"blocks", c.blocks},
            {"graded_blocks", c.graded_blocks},
            {"verdict", name(result.verdict)},
            {"limit_eps", result.limit_eps},
            {"error_eps", number(result.error_eps)},
            {"discretisation_eps", number(result.discretisation_eps)},
            {"input_eps", number(result.input_eps)},
            {"rounding_eps", number(result.rounding_eps)},
            {"solver_eps", number(result.solver_eps)},
            {"conditioning_eps", number(result.conditioning_eps)},
            {"stages", Json::object()}};
  for (const verify::Stage stage : verify::all_stages) {
    if (const auto& difference = result.stage(stage)) {
      json["stages"][std::string(name(stage))] = number(*difference);
    }
  }
  if (result.derivative_eps) json["derivative_eps"] = number(*result.derivative_eps);
  if (c.problem == reference::Problem::cylinder) json["z"] = name(c.z);
  if (c.inner_radius > 0) json["inner_radius"] = parameter(c.inner_radius);
  for (const auto& [key, wall] : {std::pair{"outer", c.walls.outer}, {"inner", c.walls.inner}}) {
    if (wall) json[key] = {{"alpha", parameter(wall->alpha)}, {"beta", parameter(wall->beta)}};
  }
  if (c.nodes == verify::Nodes::dht) json["sampling"] = "at the rounded nodes, corrected to first order";
  if (result.verdict == verify::Verdict::pass) return json;
  json["cause"] = name(result.diagnosis.cause);
  if (result.diagnosis.stage) json["stage"] = name(*result.diagnosis.stage);
  json["advice"] = advice(result);
  return json;
}

}  // namespace

std::string to_json(const Certificate& certificate, const std::string& command_line) {
  Json provenance{
      {"command", command_line}, {"type", name(certificate.type)}, {"digits", certificate.digits}};
  for (const auto& [key, value] : build_provenance()) provenance[key] = value;
  provenance["scope"] = "a measurement on these cases, not a proof for all inputs";
  Json json{
      {"verdict", name(overall(certificate.cases))}, {"provenance", provenance}, {"cases", Json::array()}};
  for (const verify::CaseResult& result : certificate.cases) json["cases"].push_back(case_json(result));
  return text(json);
}

std::string to_json(const verify::DiffResult& result) {
  Json json{{"verdict", name(result.verdict)}, {"rows", result.rows},
            {"failed", result.failed},         {"max_ulp", number(result.max_ulp)},
            {"mismatches", result.mismatches}, {"columns", Json::array()},
            {"worst", Json::array()}};
  json["zeros_would_pass"] = result.verdict == verify::Verdict::pass && result.zeros_would_pass;
  for (const verify::ColumnDiff& column : result.columns) {
    json["columns"].push_back({{"name", column.name},
                               {"numbers", column.numbers},
                               {"failed", column.failed},
                               {"max_ulp", number(column.max_ulp)},
                               {"max_abs", number(static_cast<double>(column.max_absolute))},
                               {"max_rel", number(static_cast<double>(column.max_relative))}});
  }
  for (const verify::CellDiff& cell : result.worst) {
    json["worst"].push_back({{"line", cell.line},
                             {"ulp", number(cell.ulp)},
                             {"column", cell.column},
                             {"value", cell.value},
                             {"reference", cell.reference},
                             {"failed", cell.failed}});
  }
  return text(json);
}

}  // namespace besselcert::report
