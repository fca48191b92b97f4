#include "sampled/sampling_error.hpp"

#include <besselcert/panel_solver.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "certificate/conversions.hpp"

namespace besselcert::verify::detail {
namespace {

/// The samples between two breakpoints of f. There are at least two.
struct SampledPiece {
  double start = 0;
  double end = 0;
  std::vector<double> r{};
  std::vector<double> f{};
};

SampledPiece sample_piece(const reference::FormulaProblem& problem, std::span<const double> r, double start,
                          double end) {
  std::vector<double> inside(std::ranges::lower_bound(r, start), std::ranges::upper_bound(r, end));
  inside.erase(std::unique(inside.begin(), inside.end()), inside.end());
  SampledPiece piece{start, end};
  if (!inside.empty()) {
    const Values f = source_values(problem, widened(inside), BigFloat((start + end) / 2)).values;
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

}  // namespace

SamplingError sampling_error(const reference::FormulaProblem& problem, std::span<const double> r,
                             const reference::ProvenSolution& proven) {
  const WorkingPrecision precision(64);
  const std::vector<double> ends = breakpoints(problem);
  std::vector<SampledPiece> pieces;
  std::vector<double> f;
  for (std::size_t p = 1; p < ends.size(); ++p) {
    pieces.push_back(sample_piece(problem, r, ends[p - 1], ends[p]));
    f.insert(f.end(), pieces.back().f.begin(), pieces.back().f.end());
  }
  const OutputOptions<double> output{{r.begin(), r.end()}, !proven.derivative.values.empty()};
  SamplingError least{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  // A high degree is best where f is resolved, and a low one where it is not.
  for (const std::size_t degree : std::array<std::size_t, 3>{1, 3, 7}) {
    std::vector<RadialGrid<double>> grids;
    grids.reserve(pieces.size());
    for (const SampledPiece& piece : pieces) {
      grids.push_back(
          RadialGrid<double>::local(piece.r, std::min(degree, piece.r.size() - 1), piece.end, piece.start));
    }
    const RadialSolution<double> solution =
        PanelSolver<double>(problem.order.nearest(), grids, output)
            .solve_with_derivative(problem.kappa.nearest(), f, narrowed<double>(proven.walls));
    least.u = std::min(least.u, distance_to_truth(solution.u, proven.u.values));
    least.derivative =
        std::min(least.derivative, distance_to_truth(solution.derivative, proven.derivative.values));
  }
  return least;
}

}  // namespace besselcert::verify::detail
