#include "sampled/source_uncertainty.hpp"

#include <random>

#include "sampled/roughness.hpp"

namespace besselcert::verify::detail {
namespace {

RadialPanels<double> linear_solver(const RadialOperator<double>& equation, const std::vector<double>& nodes) {
  return {equation, {RadialGrid<double>::local(nodes, 1, nodes.back(), nodes.front())}};
}

}  // namespace

template <Scalar T>
SourceUncertainty::SourceUncertainty(const SampledGrid<T>& grid, const SampledOptions& options)
    : equation_{options.order, options.kappa, options.geometry},
      walls_(walls_in<double>(options.walls).homogeneous()),
      edges_{static_cast<double>(grid.pieces.front().inner_radius())},
      noise_{0} {
  const auto add = [this](const T& r, double error, double noise) {
    if (static_cast<double>(r) > edges_.back()) {
      edges_.push_back(static_cast<double>(r));
      interval_errors_.push_back(error);
      noise_.push_back(0);
    }
    noise_.back() = std::max(noise_.back(), noise);
  };
  const T peak = largest<T>(grid.f);
  std::span<const T> rest = grid.f;
  for (const RadialGrid<T>& piece : grid.pieces) {
    const std::span<const T> f = rest.first(piece.nodes().size());
    rest = rest.subspan(f.size());
    const Roughness roughness = measure_roughness(piece, f, peak, options.sample_precision);
    for (std::size_t i = 0; i < f.size(); ++i) {
      // An error spread evenly over one unit in the last place has a deviation of 0.29 of it.
      const double rounding =
          peak == 0 ? 0 : 0.29 * options.sample_precision * std::abs(static_cast<double>(f[i] / peak));
      // DHT nodes are too sparse for differences to reach the noise of a source that they resolve.
      add(piece.nodes()[i], roughness.interval_errors[i],
          grid.kind == GridKind::dht ? rounding : std::max(rounding, roughness.noise[i]));
    }
    add(piece.radius(), roughness.interval_errors.back(), 0);
  }
}

template SourceUncertainty::SourceUncertainty(const SampledGrid<double>&, const SampledOptions&);
template SourceUncertainty::SourceUncertainty(const SampledGrid<BigFloat>&, const SampledOptions&);

double SourceUncertainty::of_interval_errors(std::span<const double> errors) const {
  const double size = largest(errors);
  if (size == 0 || !std::isfinite(size)) return size;
  // Runs of zeros need no nodes, and most sources are rough in few places.
  std::vector<double> nodes;
  std::vector<double> bound;
  const auto at_edge = [&](std::size_t i) {
    return std::max(errors[i > 0 ? i - 1 : i], errors[std::min(i, errors.size() - 1)]) / size;
  };
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    if (i > 0 && i < errors.size() && at_edge(i - 1) == 0 && at_edge(i + 1) == 0) continue;
    nodes.push_back(edges_[i]);
    bound.push_back(at_edge(i));
  }
  // Some walls give the Green's function both signs, as does the logarithm at n = κ = 0. It is then that of
  // a Dirichlet problem plus a correction, and each of those has one sign.
  const RadialPanels<double> solver = linear_solver(equation_, nodes);
  Walls<double> fixed{.outer = Wall<double>::dirichlet()};
  if (walls_.inner) fixed.inner = fixed.outer;
  const std::vector<double> dirichlet = solver.solve(bound, fixed).u;
  const std::vector<double> actual = solver.solve(bound, walls_).u;
  double change = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    change = std::max(change, std::abs(dirichlet[i]) + std::abs(actual[i] - dirichlet[i]));
  }
  return size * change;
}

double SourceUncertainty::of_errors_around_nodes(std::span<const double> sizes) const {
  std::vector<double> errors(interval_errors_.size());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const std::size_t first = std::min(i - std::min<std::size_t>(i, 2), sizes.size() - 1);
    errors[i] = largest(sizes.subspan(first, std::min<std::size_t>(4, sizes.size() - first)));
  }
  return of_interval_errors(errors);
}

double SourceUncertainty::of_noise() const {
  // Solves with random signs, on a subset of the nodes in which each stands for the mean of those it
  // replaces.
  constexpr std::size_t most_nodes = 1024;
  constexpr int trials = 6;
  constexpr double margin = 3;
  const std::size_t stride = edges_.size() / most_nodes + 1;
  std::vector<double> nodes;
  std::vector<double> deviations;
  for (std::size_t i = 0; i < edges_.size(); i += stride) {
    nodes.push_back(edges_[i]);
    deviations.push_back(largest(std::span(noise_).subspan(i, std::min(stride, edges_.size() - i))) /
                         std::sqrt(static_cast<double>(stride)));
  }
  nodes.back() = edges_.back();
  const RadialPanels<double> solver = linear_solver(equation_, nodes);
  std::mt19937 signs;
  double change = 0;
  for (int trial = 0; trial < trials; ++trial) {
    for (double& deviation : deviations) deviation = signs() % 2 == 0 ? deviation : -deviation;
    change = std::max(change, largest<double>(solver.solve(deviations, walls_).u));
  }
  return margin * change;
}

double SourceUncertainty::roughness_integral() const {
  double integral = 0;
  for (std::size_t i = 0; i < interval_errors_.size(); ++i) {
    integral += interval_errors_[i] * (edges_[i + 1] - edges_[i]);
  }
  return integral;
}

std::optional<double> SourceUncertainty::isolated_roughness() const {
  // High differences spread a kink over a block's worth of intervals on either side.
  const auto worst = std::ranges::max_element(interval_errors_);
  const auto comparable =
      std::ranges::count_if(interval_errors_, [&](double error) { return error > *worst / 16; });
  if (*worst == 0 || 4 * static_cast<std::size_t>(comparable) > interval_errors_.size()) return std::nullopt;
  const auto at = static_cast<std::size_t>(worst - interval_errors_.begin());
  return (edges_[at] + edges_[at + 1]) / 2;
}

}  // namespace besselcert::verify::detail
