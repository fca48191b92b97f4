// What check-transform says to a program. The keys are a contract: add to them, but never change one.
#include "report/json_values.hpp"
#include "report/transforms/describe_integral.hpp"

namespace besselcert::report {
namespace {

Json transform_hints_json(std::span<const NamedHint> hints) {
  Json list = Json::array();
  for (const NamedHint& hint : hints) list.push_back({{"kind", hint.kind}, {"message", hint.message}});
  return list;
}

}  // namespace

std::string to_json(const TransformReport& report) {
  const verify::TransformCheck& check = report.check;
  const reference::TransformSetting& setting = report.transform.setting;
  return text({{"verdict", name(check.verdict)},
               {"error_eps", number(check.error_eps)},
               {"limit_eps", check.limits.max_eps},
               {"nodes_ulp", check.nodes_ulp ? number(*check.nodes_ulp) : Json()},
               {"limit_ulp", check.limits.max_node_ulp},
               {"modes", report.transform.modes},
               {"convention", name(setting.convention)},
               {"inverse", setting.direction == HankelDirection::inverse},
               {"worst_line", report.lines.at(check.worst.front().index)},
               {"unresolved", check.unresolved.has_value()},
               {"hints", transform_hints_json(hints(report))}});
}

std::string to_json(const IntegralReport& report) {
  using Row = verify::IntegralCheck::Row;
  const verify::IntegralCheck& check = report.check;
  const auto count = [&](verify::Verdict verdict) {
    return std::ranges::count(check.rows, verdict, &Row::verdict);
  };
  const auto worst = std::ranges::find(check.rows, check.error_rel, &Row::error);
  Json json{{"verdict", name(report.verdict())},
            {"proven", check.verdict != verify::Verdict::undecided},
            {"error_rel", number(check.error_rel)},
            {"limit_rel", number(check.limits.max_rel)},
            {"pointwise", check.limits.pointwise},
            {"convention", name(report.problem.convention)},
            {"rows", check.rows.size()},
            {"failed", count(verify::Verdict::fail)},
            {"undecided", count(verify::Verdict::undecided)},
            {"worst_line", worst == check.rows.end() ? Json() : Json(report.lines.at(worst->index))},
            {"trusted", Json()},
            {"hints", transform_hints_json(hints(report))}};
  if (const auto& run = check.trusted) {
    json["trusted"] = {{"k_low", check.rows[run->first].k.nearest()},
                       {"k_high", check.rows[run->first + run->count - 1].k.nearest()},
                       {"rows", run->count},
                       {"negligible", run->is_negligible}};
  }
  if (report.sum && check.parts) {
    const verify::TransformCheck& sum = report.sum->check;
    json["error_eps"] = number(sum.error_eps);
    json["nodes_ulp"] = sum.nodes_ulp ? number(*sum.nodes_ulp) : Json();
    json["rounding_rel"] = number(check.parts->rounding);
    json["discretisation_rel"] = number(check.parts->discretisation);
  }
  return text(json);
}

}  // namespace besselcert::report
