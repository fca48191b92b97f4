#include <besselcert/hankel_transform.hpp>
#include <besselcert/radial_grid.hpp>

#include "jobs/options.hpp"

namespace besselcert::jobs {
namespace {

template <Scalar T>
std::vector<T> make_nodes(const Request& request) {
  const auto parameter = [&](const std::string& key) {
    return static_cast<T>(required(input(request, key, input_mode(request)), request.spelled(key)).value());
  };
  const std::optional<std::size_t> blocks = request.count("blocks");
  if (blocks.has_value() == (request.has("order") || request.has("modes"))) {
    throw std::invalid_argument(fmt::format("give either {}, or {} and {}", request.spelled("blocks"),
                                            request.spelled("order"), request.spelled("modes")));
  }
  if (!blocks) {
    return hankel_nodes<T>({parameter("order"), parameter("radius"),
                            required(request.count("modes"), request.spelled("modes"))});
  }
  const RadialGrid<T> grid = RadialGrid<T>::chebyshev(parameter("radius"), *blocks);
  return {grid.nodes().begin(), grid.nodes().end()};
}

Outcome run_nodes(const Request& request) {
  const std::optional<int> count = digits(request);
  if (!count) return {.columns = {column_of("r", make_nodes<double>(request), io::shortest)}};
  const WorkingPrecision precision(digits_to_bits(*count) + 64);
  const auto text = [places = *count](const BigFloat& r) { return reference::decimal_text(r, places); };
  return {.columns = {column_of("r", make_nodes<BigFloat>(request), text)}};
}

}  // namespace

Job nodes_job() {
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
          .run = run_nodes};
}

}  // namespace besselcert::jobs
