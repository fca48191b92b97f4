#include <cmath>

#include "jobs/transforms/integral.hpp"
#include "jobs/transforms/transform_input.hpp"

namespace besselcert::jobs {
namespace {

/// Throws InputError if the table has nodes and they are not `truth`, and warns if they are just inaccurate.
void require_own_nodes(const Request& request, const TransformInput& input,
                       const reference::TransformNodes& truth) {
  constexpr double coarsest_print = 1e-3;
  constexpr double bearable = 1e-6;
  const double precision = std::min(std::pow(10.0, 1 - node_digits(input.table)), coarsest_print);
  const std::optional<verify::TransformHint> hint =
      verify::explain_nodes(input.transform.setting, written_nodes(input.table), truth, precision);
  if (!hint) return;
  if (hint->kind != verify::TransformHint::Kind::inaccurate_zeros || hint->number > bearable) {
    refuse_nodes(input, *hint);
  }
  request.warn(fmt::format("the values are taken to be at the true nodes, but {}",
                           report::advice(*hint, input.transform)));
}

Outcome transform_samples(const Request& request, bool wants_npy) {
  const std::optional<int> count = digits(request);
  constexpr int double_digits = 17;
  constexpr int spare_bits = 16;
  const int bits = digits_to_bits(std::max(count.value_or(0), double_digits)) + spare_bits;

  const bool forward = !request.flag("inverse");
  const TransformInput input = [&] {
    const WorkingPrecision reading(2 * bits);
    const report::NamedTransform transform = named_transform(request);
    const io::TransformColumns columns = forward ? io::TransformColumns::f : io::TransformColumns::transform;
    return transform_input(request, transform, read_transform_file(request, columns));
  }();

  const WorkingPrecision precision(bits);
  const reference::TransformNodes nodes = transform_nodes(input.transform.setting, input.transform.modes);
  require_own_nodes(request, input, nodes);
  const reference::Signal result = true_transform(input.transform.setting, input.values);
  const std::string name = forward ? "transform" : "f";
  std::vector<std::pair<std::string, std::vector<BigFloat>>> columns{
      {forward ? "k" : "r", forward ? nodes.k : nodes.r}, {name, result.real}};
  if (!result.imag.empty()) columns.emplace_back(name + "_imag", result.imag);
  if (wants_npy) {
    Array array{{result.real.size(), columns.size()}, {}};
    for (std::size_t i = 0; i < result.real.size(); ++i) {
      for (const auto& column : columns) array.values.push_back(finite_double(column.second[i]));
    }
    return {.array = std::move(array)};
  }
  const auto text = [count](const BigFloat& x) {
    return count ? reference::decimal_text(x, *count) : io::shortest(finite_double(x));
  };
  Outcome outcome;
  for (const auto& [heading, values] : columns) outcome.columns.push_back(column_of(heading, values, text));
  return outcome;
}

Outcome run_transform(const Request& request) {
  refuse_without_source(request, {"at"});
  request.exclude("source", "file");
  const bool wants_npy = request.text("output").value_or("").ends_with(".npy");
  if (wants_npy && digits(request)) {
    throw std::invalid_argument("an .npy file holds doubles, so it cannot take --digits");
  }
  OptionalOutput output(request.text("output"));
  Outcome outcome = request.has("source") ? transform_formula(request, wants_npy, output)
                                          : transform_samples(request, wants_npy);
  write_results(outcome, output);
  return outcome;
}

}  // namespace

Job transform_job() {
  return {
      .name = "transform",
      .summary = "The discrete Hankel transform of your samples, or the proven integral of a formula",
      .example = "transform samples.csv --order 2 --radius 8 -o transform.csv",
      .options = Options{{"FILE", "", "A table of f, or of transform, with a row for each node",
                          Role::optional_input_file}} +
                 transform_options() +
                 Options{{"--at", "GRID|FILE", "With a formula, the wavenumbers", Role::optional_input_file},
                         {"--digits", "D", "Instead of the nearest doubles"},
                         output_option()},
      .run = run_transform,
      .writes_own_output = true};
}

}  // namespace besselcert::jobs
