#include "report/json.hpp"

#include "report/describe_transform.hpp"
#include "report/evidence.hpp"
#include "report/json_values.hpp"
#include "report/provenance.hpp"
#include "report/value_text.hpp"

namespace besselcert::report {
namespace {

Json point_json(const reference::Point& point) {
  Json json{{"function", name(point.function)},
            {"order", parameter(point.order.nearest())},
            {"x", number(point.x.nearest())}};
  if (point.x_imag) json["x_imag"] = point.x_imag->nearest();
  if (!point.x.is_double()) json["x_text"] = point.x.to_string();
  if (takes_y(point.function)) json["y"] = point.y.nearest();
  return json;
}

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

Json check_json(const verify::CheckResult& result, io::Spelling spelling, const char* counter) {
  const verify::Yardstick& yardstick = result.options.yardstick;
  Json json{{"verdict", name(result.verdict)},
            {"rows", result.rows},
            {"failed", result.failed},
            {"skipped", result.skipped},
            {"max_ulp", number(result.max_ulp)},
            {"median_ulp", number(result.median_ulp)},
            {"rms_ulp", number(result.rms_ulp)},
            {"correctly_rounded", result.correctly_rounded},
            {"limit_ulp", result.options.max_ulp},
            {"type", name(yardstick.type)},
            {"measure", name(yardstick.measure)},
            {"printed", result.options.printed},
            {"proven", yardstick.proof == reference::Proof::arb},
            {"confirmed", result.confirmed},
            {"zeros_would_pass", note_on_zeros(result).has_value()},
            {"failures", Json::object()},
            {"hints", Json::array()},
            {"worst", Json::array()}};
  json["explained"] = result.explained;
  for (const auto& [failure, count] : result.failures) json["failures"][std::string(name(failure))] = count;
  for (const verify::FalseAlarm alarm : result.false_alarms) {
    json["hints"].push_back({{"kind", name(alarm)}, {"message", advice(alarm, result, spelling)}});
  }
  for (const verify::Finding& finding : result.worst) {
    Json row{{counter, finding.row.line}, {"ulp", number(finding.ulp)}};
    row.update(point_json(finding.row.point));
    const reference::ComplexText truth = truth_text(finding, yardstick.type);
    row.update(
        {{"value", number(finding.row.value)}, {"true", truth.real}, {"failure", name(finding.failure)}});
    if (finding.row.wide_value) row["value_text"] = value_text(finding.row, yardstick.type).real;
    if (finding.row.value_imag) row["value_imag"] = number(static_cast<double>(*finding.row.value_imag));
    if (!truth.imag.empty()) row["true_imag"] = truth.imag;
    json["worst"].push_back(std::move(row));
  }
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

std::string to_json(const ValuesReport& report) {
  return text(check_json(report.result, report.spelling, "line"));
}

std::string to_json(const HuntReport& report) {
  const auto& [result, spelling, seed] = report;
  Json json = check_json(result, spelling, "call");
  // The points are chosen to be bad, so their averages mean nothing.
  for (const char* key : {"rows", "median_ulp", "rms_ulp", "correctly_rounded", "skipped", "printed"}) {
    json.erase(key);
  }
  json.update({{"calls", result.rows}, {"lower_bound", seed.has_value()}, {"exhaustive", !seed}});
  if (seed) {
    json["seed"] = *seed;
  } else {
    json.update({{"correctly_rounded", result.correctly_rounded},
                 {"not_correctly_rounded", result.rows - result.correctly_rounded}});
  }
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

std::string to_json(const TransformReport& report) {
  const verify::TransformCheck& check = report.check;
  const reference::TransformSetting& setting = report.transform.setting;
  Json json{{"verdict", name(check.verdict)},
            {"error_eps", number(check.error_eps)},
            {"limit_eps", check.limits.max_eps},
            {"nodes_ulp", check.nodes_ulp ? number(*check.nodes_ulp) : Json()},
            {"limit_ulp", check.limits.max_node_ulp},
            {"modes", report.transform.modes},
            {"convention", name(setting.convention)},
            {"inverse", setting.direction == HankelDirection::inverse},
            {"worst_line", report.lines.at(check.worst.front().index)},
            {"hints", Json::array()}};
  for (const NamedHint& hint : hints(report)) {
    json["hints"].push_back({{"kind", hint.kind}, {"message", hint.message}});
  }
  return text(json);
}

std::string to_json(std::span<const verify::GateResult> gates) {
  verify::Verdict verdict = verify::Verdict::pass;
  Json list = Json::array();
  for (const verify::GateResult& gate : gates) {
    verdict = worse(verdict, gate.verdict);
    Json json{{"name", gate.measured.name},
              {"verdict", name(gate.verdict)},
              {"error", gate.has_figure ? number(gate.measured.error) : Json()},
              {"unit", gate.unit},
              {"budget", gate.budget},
              {"baseline", gate.recorded ? Json(*gate.recorded) : Json()},
              {"trend", name(gate.trend)},
              {"message", advice(gate)},
              {"worst", Json::array()}};
    for (const reference::Point& point : gate.measured.worst_inputs) {
      json["worst"].push_back(point_json(point));
    }
    if (gate.confirmed) json["confirmed"] = gate.confirmed.value();
    if (gate.observed_order) json["observed_order"] = number(gate.observed_order.value());
    list.push_back(std::move(json));
  }
  return text({{"verdict", name(verdict)}, {"gates", list}});
}

}  // namespace besselcert::report
