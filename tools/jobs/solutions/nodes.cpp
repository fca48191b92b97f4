#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>

#include "io/output_file.hpp"
#include "jobs/options.hpp"

namespace besselcert::cli {
namespace {

template <Scalar T>
std::vector<T> make_nodes(const Arguments& arguments) {
  const auto parameter = [&](const std::string& key) {
    return static_cast<T>(required(input(arguments, key, input_mode(arguments)), "--" + key).value());
  };
  const std::optional<std::size_t> blocks = arguments.count("blocks");
  if (blocks.has_value() == (arguments.has("order") || arguments.has("modes"))) {
    throw std::invalid_argument("give either --blocks, or --order and --modes");
  }
  if (!blocks) {
    return hankel_nodes<T>(
        {parameter("order"), parameter("radius"), required(arguments.count("modes"), "--modes")});
  }
  const RadialGrid<T> grid = RadialGrid<T>::chebyshev(parameter("radius"), *blocks);
  return {grid.nodes().begin(), grid.nodes().end()};
}

Status execute_nodes(const Arguments& arguments) {
  std::string text = "r\n";
  if (const std::optional<int> count = digits(arguments)) {
    const WorkingPrecision precision(digits_to_bits(*count) + 64);
    for (const BigFloat& r : make_nodes<BigFloat>(arguments)) {
      text += reference::decimal_text(r, *count) + "\n";
    }
  } else {
    for (const double r : make_nodes<double>(arguments)) text += io::shortest(r) + "\n";
  }
  io::write_file(arguments.text("output"), text);
  return Status::done;
}

}  // namespace

Command nodes_command() {
  return {.name = "nodes",
          .summary = "Print the radii at which to sample a source",
          .example = "nodes --radius 16 --blocks 64",
          .options = {{"--radius", "R", "Where the source ends", Role::required},
                      {"--blocks", "N", "Chebyshev blocks, which have 16N + 1 nodes"},
                      {"--order", "N", "Or the nodes of the Hankel transform of this order"},
                      {"--modes", "M", "And this many modes"},
                      {"--digits", "D", "Instead of the nearest doubles"},
                      inputs_option(),
                      output_option()},
          .run = execute_nodes};
}

}  // namespace besselcert::cli
