#include "jobs/transforms/transform_input.hpp"

namespace besselcert::jobs {
namespace {

using Kind = verify::TransformHint::Kind;

/// More than a double needs, so that a decimal order or radius is as good as exact.
constexpr int checking_bits = 192;

verify::TransformLimits transform_limits(const Request& request) {
  verify::TransformLimits limits;
  limits.max_eps = request.number("max-eps").value_or(limits.max_eps);
  limits.max_node_ulp = request.number("max-ulp").value_or(std::max(limits.max_node_ulp, limits.max_eps));
  verify::detail::check_limit(limits.max_eps, "the limit in eps");
  verify::detail::check_limit(limits.max_node_ulp, "the limit in ULP");
  return limits;
}

report::TransformReport check_transform_file(const Request& request) {
  const WorkingPrecision precision(checking_bits);
  const verify::TransformLimits limits = transform_limits(request);
  const TransformInput input = read_transform_input(request, io::TransformColumns::both);
  const io::TransformTable& table = input.table;
  const io::ComplexColumn& output =
      input.transform.setting.direction == HankelDirection::forward ? table.transform : table.f;
  verify::TransformCheck check = verify::check_transform(
      input.transform.setting,
      {input.values, written_signal(output), written_nodes(table), most_digits(output), node_digits(table)},
      limits);
  // Such a file does not hold this transform, so there is nothing to judge.
  for (const verify::TransformHint& hint : check.hints) {
    const bool rows_lost = hint.kind == Kind::modes && hint.index + 1 != table.lines.size();
    if (rows_lost || hint.kind == Kind::foreign_nodes) refuse_nodes(input, hint);
  }
  return {.file = table.name,
          .transform = input.transform,
          .check = std::move(check),
          .lines = table.lines,
          .is_complex = !table.f.imag.empty() || !table.transform.imag.empty()};
}

void validate_check_transform(const Request& request) {
  static_cast<void>(named_transform(request));
  static_cast<void>(required(request.text("file"), request.spelled("FILE")));
  static_cast<void>(transform_limits(request));
}

Outcome run_check_transform(const Request& request) {
  const report::TransformReport result = check_transform_file(request);
  const verify::TransformCheck& check = result.check;
  std::vector<std::string> sentences;
  if (check.nodes_ulp > check.limits.max_node_ulp) {
    sentences.push_back(fmt::format("The nodes are off by {} ULP, against a limit of {:g}.",
                                    report::figure(check.nodes_ulp.value_or(0)), check.limits.max_node_ulp));
  }
  for (const report::NamedHint& hint : hints(result)) sentences.push_back("Hint: " + hint.message + ".");
  return {describe(result),
          to_json(result),
          {.measured = {{}, "a transform in double", check.error_eps},
           .verdict = check.verdict,
           .budget = check.limits.max_eps,
           .unit = "eps",
           .message = fmt::format("{}", fmt::join(sentences, " "))}};
}

}  // namespace

Job check_transform_job() {
  return {
      .name = "check-transform",
      .summary = "Judge your own discrete Hankel transform",
      .example = "check-transform mine.csv --order 2 --radius 8",
      .options =
          Options{
              {"FILE", "", "A table of f and transform, and if you have them r and k", Role::input_file}} +
          transform_options() +
          Options{
              {"--max-eps", "E",
               fmt::format("The largest error that passes, in epsilons of the largest value (default {})",
                           verify::default_transform_eps)},
              {"--max-ulp", "U", "The same for r and k, in ULP (default: the larger of that default and E)"},
              json_option(),
              html_option()},
      .run = run_check_transform,
      .validate = validate_check_transform};
}

}  // namespace besselcert::jobs
