#include <cmath>

#include "jobs/transforms/transform_input.hpp"

namespace besselcert::jobs {
namespace {

double as_double(const BigFloat& x) {
  const auto nearest = static_cast<double>(x);
  if (!std::isfinite(nearest)) {
    throw std::invalid_argument("the result overflows a double; scale the input down, or pass --digits");
  }
  return nearest;
}

/// Throws InputError if the table has nodes and they are not `truth`, and warns if they are just inaccurate.
void require_own_nodes(const Request& request, const TransformInput& input,
                       const reference::TransformNodes& truth) {
  constexpr double coarsest_print = 1e-3;
  constexpr double bearable = 1e-6;
  const double precision = std::min(std::pow(10.0, 1 - node_digits(input.table)), coarsest_print);
  const std::optional<verify::TransformHint> hint =
      verify::explain_nodes(input.transform.setting, written_nodes(input.table), truth, precision);
  if (!hint) return;
  if (hint->kind != verify::TransformHint::Kind::inaccurate_zeros || hint->number > bearable)
    refuse_nodes(input, *hint);
  request.warn(fmt::format("the values are taken to be at the true nodes, but {}",
                           report::advice(*hint, input.transform)));
}

Outcome run_transform(const Request& request) {
  const std::optional<int> count = digits(request);
  const bool wants_npy = request.text("output").value_or("").ends_with(".npy");
  if (wants_npy && count) {
    throw std::invalid_argument("an .npy file holds doubles, so it cannot take --digits");
  }
  constexpr int double_digits = 17;
  constexpr int spare_bits = 16;
  const int bits = digits_to_bits(std::max(count.value_or(0), double_digits)) + spare_bits;

  const bool forward = !request.flag("inverse");
  const TransformInput input = [&] {
    const WorkingPrecision reading(2 * bits);
    return read_transform_input(request, forward ? io::TransformColumns::f : io::TransformColumns::transform);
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
      for (const auto& column : columns) array.values.push_back(as_double(column.second[i]));
    }
    return {.array = std::move(array)};
  }
  const auto text = [count](const BigFloat& x) {
    return count ? reference::decimal_text(x, *count) : io::shortest(as_double(x));
  };
  Outcome outcome;
  for (const auto& [heading, values] : columns) outcome.columns.push_back(column_of(heading, values, text));
  return outcome;
}

}  // namespace

Job transform_job() {
  return {
      .name = "transform",
      .summary = "Apply the discrete Hankel transform to your samples",
      .example = "transform samples.csv --order 2 --radius 8 -o transform.csv",
      .options =
          Options{{"FILE", "", "A table of f, or of transform, with a row for each node", Role::input_file}} +
          transform_options() + Options{{"--digits", "D", "Instead of the nearest doubles"}, output_option()},
      .run = run_transform};
}

}  // namespace besselcert::jobs
