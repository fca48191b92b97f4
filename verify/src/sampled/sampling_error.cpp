#include "sampled/sampling_error.hpp"

#include <besselcert/reference/parameters.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "certificate/conversions.hpp"
#include "sampled/radial_panels.hpp"

namespace besselcert::verify::detail {
namespace {

/// The samples between two breakpoints of f. There are at least two.
struct SampledPiece {
  double start = 0;
  double end = 0;
  std::vector<double> r{};
  std::vector<double> f{};
};

SampledPiece sample_piece(const reference::FormulaProblem& problem, Values reference::ProvenValues::*part,
                          std::span<const double> r, double start, double end) {
  std::vector<double> inside(std::ranges::lower_bound(r, start), std::ranges::upper_bound(r, end));
  inside.erase(std::unique(inside.begin(), inside.end()), inside.end());
  SampledPiece piece{start, end};
  if (!inside.empty()) {
    const Values f = source_values(problem, widened(inside), BigFloat((start + end) / 2)).*part;
    for (std::size_t i = 0; i < f.size(); ++i) {
      if (!isfinite(f[i])) continue;
      piece.r.push_back(inside[i]);
      piece.f.push_back(static_cast<double>(f[i]));
    }
  }
  if (piece.r.size() >= 2) return piece;
  const double constant = piece.f.empty() ? 0 : piece.f.front();
  return {start, end, {start, end}, {constant, constant}};
}

double distance_to_truth(std::span<const double> values, std::span<const BigFloat> truth) {
  double distance = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    if (!isnan(truth[i])) distance = std::max(distance, std::abs(values[i] - static_cast<double>(truth[i])));
  }
  return distance;
}

std::vector<SampledPiece> sample_pieces(const reference::FormulaProblem& problem,
                                        Values reference::ProvenValues::*part, std::span<const double> r) {
  const std::vector<double> ends = breakpoints(problem);
  std::vector<SampledPiece> pieces;
  for (std::size_t p = 1; p < ends.size(); ++p) {
    pieces.push_back(sample_piece(problem, part, r, ends[p - 1], ends[p]));
  }
  return pieces;
}

/// A real problem that the panel solver can take.
struct PanelProblem {
  RadialOperator<double> equation;
  Walls<double> walls;
  OutputOptions<double> output;

  [[nodiscard]] RadialSolution<double> solve(std::span<const SampledPiece> pieces, std::size_t degree) const {
    std::vector<RadialGrid<double>> grids;
    std::vector<double> f;
    for (const SampledPiece& piece : pieces) {
      grids.push_back(
          RadialGrid<double>::local(piece.r, std::min(degree, piece.r.size() - 1), piece.end, piece.start));
      f.insert(f.end(), piece.f.begin(), piece.f.end());
    }
    return RadialPanels<double>(equation, std::move(grids), output).solve(f, walls);
  }

  /// A high degree is best where f is resolved, and a low one where it is not.
  [[nodiscard]] SamplingError least_error(std::span<const SampledPiece> pieces, std::span<const BigFloat> u,
                                          std::span<const BigFloat> derivative) const {
    SamplingError least{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    for (const std::size_t degree : std::array<std::size_t, 3>{1, 3, 7}) {
      const RadialSolution<double> solution = solve(pieces, degree);
      least.u = std::min(least.u, distance_to_truth(solution.u, u));
      least.derivative = std::min(least.derivative, distance_to_truth(solution.derivative, derivative));
    }
    return least;
  }
};

/// The radii, with three more in each gap between them.
std::vector<double> subdivided(const reference::FormulaProblem& problem, std::span<const double> r) {
  std::vector<double> edges{problem.inner_radius.nearest()};
  edges.insert(edges.end(), r.begin(), r.end());
  edges.push_back(problem.radius.nearest());
  std::vector<double> finer;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    for (const double share : {0.0, 0.25, 0.5, 0.75}) {
      finer.push_back(std::lerp(edges[i - 1], edges[i], share));
    }
  }
  finer.push_back(edges.back());
  return finer;
}

}  // namespace

SamplingError sampling_error(const reference::FormulaProblem& problem, std::span<const double> r,
                             const reference::ProvenSolution& proven) {
  using reference::ProvenValues;
  const WorkingPrecision precision(64);
  PanelProblem panels{{reference::detail::nonnegative_order(problem.order.nearest(), problem.geometry),
                       std::hypot(problem.kappa.nearest(), problem.kappa_imag.nearest()), problem.geometry},
                      narrowed<double>(proven.walls),
                      {{r.begin(), r.end()}, !proven.derivative.values.empty()}};
  if (proven.u.imag.empty() && !proven.up_to_constant) {
    return panels.least_error(sample_pieces(problem, &ProvenValues::values, r), proven.u.values,
                              proven.derivative.values);
  }
  for (std::optional<Wall<double>>* wall : {&panels.walls.outer, &panels.walls.inner}) {
    if (*wall) *wall = Wall<double>::dirichlet();
  }
  SamplingError total;
  for (const auto part : {&ProvenValues::values, &ProvenValues::imag}) {
    const RadialSolution<double> truth =
        panels.solve(sample_pieces(problem, part, subdivided(problem, r)), 7);
    const SamplingError error =
        panels.least_error(sample_pieces(problem, part, r), widened(truth.u), widened(truth.derivative));
    total = {std::hypot(total.u, error.u), std::hypot(total.derivative, error.derivative)};
  }
  return total;
}

}  // namespace besselcert::verify::detail
