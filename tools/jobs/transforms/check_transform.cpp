#include <besselcert/verify/integral_check.hpp>

#include "jobs/transforms/integral.hpp"
#include "jobs/transforms/transform_input.hpp"

namespace besselcert::jobs {
namespace {

using Kind = verify::TransformHint::Kind;

/// More than a double needs, so that a decimal order or radius is as good as exact.
constexpr int checking_bits = 192;

report::TransformReport check_transform_file(const Request& request) {
  const WorkingPrecision precision(checking_bits);
  const verify::TransformLimits limits = transform_limits(request);
  const report::NamedTransform transform = named_transform(request);
  const TransformInput input =
      transform_input(request, transform, read_transform_file(request, io::TransformColumns::both));
  report::TransformReport result = judge_sum(input, limits);
  // Such a file does not hold this transform, so there is nothing to judge.
  for (const verify::TransformHint& hint : result.check.hints) {
    const bool rows_lost = hint.kind == Kind::modes && hint.index + 1 != result.lines.size();
    if (rows_lost || hint.kind == Kind::foreign_nodes) refuse_nodes(input, hint);
  }
  return result;
}

void validate_check_transform(const Request& request) {
  refuse_without_source(request, {"k", "max-rel", "pointwise"});
  if (request.has("source")) {
    validate_check_integral(request);
  } else {
    static_cast<void>(named_transform(request));
  }
  static_cast<void>(required(request.text("file"), request.spelled("FILE")));
  static_cast<void>(transform_limits(request));
}

Outcome run_check_transform(const Request& request) {
  validate_check_transform(request);
  if (request.has("source")) return run_check_integral(request);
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
      .summary = "Judge your own Hankel transform, as a discrete sum or as an integral",
      .example = "check-transform mine.csv --order 2 --radius 8",
      .options =
          Options{
              {"FILE", "",
               "A table of f and transform, and if you have them r and k; with a formula, of k and transform",
               Role::input_file}} +
          transform_options() +
          Options{
              {"--max-eps", "E",
               fmt::format("The largest error that passes, in epsilons of the largest value (default {})",
                           verify::default_transform_eps)},
              {"--max-ulp", "U", "The same for r and k, in ULP (default: the larger of that default and E)"},
              {"--max-rel", "E",
               fmt::format(
                   "With a formula, the largest error that passes, as a fraction of max|F| (default {:g})",
                   verify::default_integral_rel)},
              {"--pointwise", "", "Take that as a fraction of each row's own |F|", Role::flag},
              {"--k", "A:B", "With a formula, judge only the rows in this range of k"},
              json_option(),
              html_option()},
      .run = run_check_transform,
      .validate = validate_check_transform};
}

}  // namespace besselcert::jobs
