// The JSON of check, hunt and gates.
#include <besselcert/reference/expressions.hpp>

#include <array>

#include "report/gates/gate_reports.hpp"
#include "report/json.hpp"
#include "report/json_values.hpp"
#include "report/values/describe_regions.hpp"
#include "report/values/evidence.hpp"
#include "report/values/value_text.hpp"

namespace besselcert::report {
namespace {

Json point_json(const reference::Point& point) {
  Json json{{"function", name(point.function)},
            {"order", parameter(point.order.nearest())},
            {"x", number(point.x.nearest())}};
  if (!reference::detail::takes_order(point.function)) json["order"] = nullptr;
  if (point.x_imag) json["x_imag"] = point.x_imag->nearest();
  if (!point.x.is_double()) json["x_text"] = point.x.to_string();
  if (takes_y(point.function)) json["y"] = point.y.nearest();
  return json;
}

Json row_json(const verify::Finding& finding, const verify::CheckOptions& options, const char* counter) {
  const verify::FloatType type = options.yardstick.type;
  Json row{{counter, finding.row.line}, {"ulp", number(finding.ulp)}};
  row.update(point_json(finding.row.point));
  const reference::ComplexText truth = truth_text(finding, type);
  row.update(
      {{"value", number(finding.row.value)}, {"true", truth.real}, {"failure", name(finding.failure)}});
  if (finding.row.wide_value) row["value_text"] = value_text(finding.row, type).real;
  if (finding.row.value_imag) row["value_imag"] = number(static_cast<double>(*finding.row.value_imag));
  if (!truth.imag.empty()) row["true_imag"] = truth.imag;
  if (options.tolerance) row["tolerances"] = number(finding.error);
  return row;
}

Json region_json(const verify::Region& region, const verify::CheckResult& result, const char* counter) {
  Json json{{"failure", name(region.failure)},
            {"count", region.count},
            {"order_low", parameter(region.orders.low)},
            {"order_high", parameter(region.orders.high)},
            {"x_low", number(region.x.low)},
            {"x_high", number(region.x.high)},
            {"worst", row_json(region.worst, result.options, counter)},
            {"message", region_text(region, result)},
            {"known", region.known}};
  if (region.known) json["reason"] = known_reason(region, result.options);
  return json;
}

/// To three digits, since the last ones depend on whether a quick value or MPFR gave the error.
Json rounded_up(double error) {
  if (!std::isnormal(error)) return number(error);
  std::array<char, 32> digits{};
  mpfr_snprintf(digits.data(), digits.size(), "%.2RUe", BigFloat(error).get());
  return number(static_cast<double>(BigFloat(std::string_view(digits.data()))));
}

Json accuracy_json(const verify::AccuracyTable& table) {
  Json cells = Json::array();
  for (const verify::AccuracyTable::Row& row : table.rows) {
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
      const std::optional<double>& error = row.errors[c];
      if (!error) continue;
      cells.push_back({{"function", name(row.function)},
                       {"order_low", parameter(row.orders.low)},
                       {"order_high", parameter(row.orders.high)},
                       {"x_low", number(table.columns[c].low)},
                       {"x_high", number(table.columns[c].high)},
                       {"error", rounded_up(*error)}});
    }
  }
  return cells;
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
    json["worst"].push_back(row_json(finding, result.options, counter));
  }
  if (const std::optional<verify::ValueTolerance>& tolerance = result.options.tolerance) {
    json.update({{"limit_rel", tolerance->relative},
                 {"limit_abs", tolerance->absolute},
                 {"max_tolerances", number(result.max_error)}});
  }
  json["regions"] = Json::array();
  for (const verify::Region& region : result.regions) {
    json["regions"].push_back(region_json(region, result, counter));
  }
  json["accuracy"] = accuracy_json(result.accuracy);
  if (result.options.known.empty()) return json;
  json.update({{"known_rows", result.known_rows}, {"known_failed", result.known_failed}});
  for (std::size_t i = 0; i < result.failed_by_known_range.size(); ++i) {
    const verify::KnownRange& range = result.options.known.at(i);
    json["known"].push_back({{"range", known_range_text(range)},
                             {"reason", range.reason},
                             {"count", result.failed_by_known_range[i]}});
  }
  return json;
}

/// Adds what the gate's job would have printed, where the gate has no key of that name.
void add_own_json(Json& json, const std::string& own) {
  if (own.empty()) return;
  const Json keys = Json::parse(own);
  for (const auto& entry : keys.items()) {
    const bool has_values = entry.key() == "worst" && keys.contains("regions");
    if (has_values || !json.contains(entry.key())) json[entry.key()] = entry.value();
  }
}

}  // namespace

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
                 {"not_correctly_rounded", result.rows - result.known_rows - result.correctly_rounded}});
  }
  return text(json);
}

std::string to_json(const GateRun& run) {
  verify::Verdict verdict = verify::Verdict::pass;
  Json list = Json::array();
  for (std::size_t i = 0; i < run.results.size(); ++i) {
    const verify::GateResult& gate = run.results[i];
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
    add_own_json(json, run.details.at(i).json);
    if (!json.contains("regions")) json["regions"] = Json::array();
    list.push_back(std::move(json));
  }
  return text({{"verdict", name(verdict)}, {"gates", list}});
}

}  // namespace besselcert::report
