#include <cmath>

#include "io/npy.hpp"
#include "io/output_file.hpp"
#include "jobs/transforms/transform_input.hpp"

namespace besselcert::cli {
namespace {

using Columns = std::vector<const std::vector<BigFloat>*>;

double as_double(const BigFloat& x) {
  const auto nearest = static_cast<double>(x);
  if (!std::isfinite(nearest)) {
    throw std::invalid_argument("the result overflows a double; scale the input down, or pass --digits");
  }
  return nearest;
}

std::string as_text(const Columns& columns, bool forward, std::optional<int> digits) {
  const std::string value_name = forward ? "transform" : "f";
  std::string text =
      (forward ? "k," : "r,") + value_name + (columns.size() > 2 ? "," + value_name + "_imag\n" : "\n");
  for (std::size_t i = 0; i < columns.front()->size(); ++i) {
    for (const std::vector<BigFloat>* column : columns) {
      text += digits ? reference::decimal_text((*column)[i], *digits) : io::shortest(as_double((*column)[i]));
      text += column == columns.back() ? '\n' : ',';
    }
  }
  return text;
}

std::string as_npy(const Columns& columns) {
  std::vector<double> cells;
  for (std::size_t i = 0; i < columns.front()->size(); ++i) {
    for (const std::vector<BigFloat>* column : columns) cells.push_back(as_double((*column)[i]));
  }
  return io::npy_header(std::array{columns.front()->size(), columns.size()})
      .append(reinterpret_cast<const char*>(cells.data()), cells.size() * sizeof(double));
}

Status execute_transform(const Arguments& arguments) {
  const std::optional<int> count = digits(arguments);
  const bool wants_npy = arguments.text("output").value_or("").ends_with(".npy");
  if (wants_npy && count) {
    throw std::invalid_argument("an .npy file holds doubles, so it cannot take --digits");
  }
  constexpr int double_digits = 17;
  constexpr int spare_bits = 16;
  const int bits = digits_to_bits(std::max(count.value_or(0), double_digits)) + spare_bits;
  io::OutputFile output(arguments.text("output"));
  const bool forward = !arguments.flag("inverse");
  const TransformInput input = [&] {
    const WorkingPrecision reading(2 * bits);
    return read_transform_input(arguments,
                                forward ? io::TransformColumns::f : io::TransformColumns::transform);
  }();

  const WorkingPrecision precision(bits);
  const reference::TransformNodes nodes = transform_nodes(input.transform.setting, input.transform.modes);
  require_own_nodes(input, nodes);
  const reference::Signal result = true_transform(input.transform.setting, input.values);
  Columns columns{forward ? &nodes.k : &nodes.r, &result.real};
  if (!result.imag.empty()) columns.push_back(&result.imag);
  output.write(wants_npy ? as_npy(columns) : as_text(columns, forward, count));
  output.commit();
  return Status::done;
}

}  // namespace

Command transform_command() {
  return {
      .name = "transform",
      .summary = "Apply the discrete Hankel transform to your samples",
      .example = "transform samples.csv --order 2 --radius 8 -o transform.csv",
      .options =
          Options{{"FILE", "", "A table of f, or of transform, with a row for each node", Role::input_file}} +
          transform_options() + Options{{"--digits", "D", "Instead of the nearest doubles"}, output_option()},
      .run = execute_transform};
}

}  // namespace besselcert::cli
