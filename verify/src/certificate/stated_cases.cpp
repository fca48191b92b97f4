#include "certificate/stated_cases.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/radial_grid.hpp>

#include "certificate/solver_measures.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Formula;
using reference::FormulaProblem;
using reference::Input;
using reference::Problem;

/// Past this the case runs as it is, and fails if it is unresolved.
constexpr std::size_t max_adaptive_blocks = 2048;

FormulaProblem problem_for(const Case& c, const std::optional<FormulaProblem>& own_problem) {
  if (c.problem == Problem::formula && !own_problem) {
    throw std::invalid_argument("the options lack the formula of the cases");
  }
  // The first is the Gaussian bump, with a peak near 1. The second is resolved in any type by one block.
  const Formula standard(c.problem == Problem::wall ? "(r/sqrt((n + 1)/2))^n * exp((n + 1)/2 - r^2)"
                                                    : "1 + r^2");
  FormulaProblem problem =
      c.problem == Problem::formula && own_problem ? *own_problem : FormulaProblem{standard};
  problem.order = c.order;
  problem.kappa = c.kappa;
  problem.radius = c.radius;
  problem.inner_radius = c.inner_radius;
  problem.walls = c.walls.transformed([](double x) { return Input(x); });
  return problem;
}

}  // namespace

StatedCase::StatedCase(const Case& c, SolverType type, const std::optional<FormulaProblem>& own_problem)
    : case_(c), type_(type), problem_(problem_for(c, own_problem)) {
  check_parameters(problem_);
}

Mesh StatedCase::mesh() const {
  if (case_.problem == Problem::wall || case_.nodes == Nodes::dht) return {};
  std::vector<double> ends = breakpoints(problem_);
  if (case_.method == Method::hankel) ends = {ends.front(), ends.back()};
  constexpr std::size_t first_blocks = 16;
  const auto blocks = static_cast<double>(case_.adaptive ? first_blocks : case_.blocks);
  Mesh mesh;
  for (std::size_t p = 1; p < ends.size(); ++p) {
    const BigFloat low = nearest_in(type_, ends[p - 1]);
    const BigFloat high = nearest_in(type_, ends[p]);
    if (low == high) continue;
    const auto count = static_cast<std::size_t>(
        std::ceil(blocks * ((ends[p] - ends[p - 1]) / (ends.back() - ends.front()))));
    Values& edges = mesh.emplace_back();
    for (std::size_t b = 0; b < count; ++b) {
      edges.push_back(nearest_in(type_, low + (high - low) * b / count));
    }
    edges.push_back(high);
  }
  if (case_.adaptive) refine(mesh);
  return mesh;
}

void StatedCase::refine(Mesh& mesh) const {
  const WorkingPrecision precision(significand_bits(type_) + 32);
  struct Block {
    std::size_t piece;
    BigFloat low;
    BigFloat high;
  };
  std::vector<Block> open;
  for (std::size_t p = 0; p < mesh.size(); ++p) {
    for (std::size_t b = 1; b < mesh[p].size(); ++b) open.push_back({p, mesh[p][b - 1], mesh[p][b]});
  }
  BigFloat size = 0;
  for (std::size_t blocks = open.size(); !open.empty() && blocks + open.size() <= max_adaptive_blocks;
       blocks += open.size() / 2) {
    Values misses;
    for (const Block& block : open) {
      const auto grid = RadialGrid<BigFloat>::chebyshev(Values{block.low, block.high});
      const BigFloat middle = grid.nodes()[block_degree / 2];
      const Values f = source_on_piece(grid.nodes(), middle);
      Values probes;
      for (std::size_t i = 0; i < block_degree; i += 3) {
        probes.push_back((grid.nodes()[i] + grid.nodes()[i + 1]) / 2);
      }
      size = std::max(size, peak(f));
      // An error on a block that is narrow against the kernel reaches u only in part.
      const BigFloat reach =
          16 * (block.high - block.low) * (case_.kappa + case_.order / block.high + 1 / case_.radius);
      misses.push_back(std::min<BigFloat>(reach, 1) *
                       eps_error(type_, grid.interpolate(f, probes), source_on_piece(probes, middle), 1));
    }
    constexpr double tolerated_eps = 1.0 / 32;
    std::vector<Block> halves;
    for (std::size_t b = 0; b < open.size(); ++b) {
      const auto& [piece, low, high] = open[b];
      // The nodes of a block have to stay distinct in the type.
      const bool can_split =
          high - low > 2048 * epsilon(type_) * std::max(high, BigFloat(case_.radius) * epsilon(type_));
      if (misses[b] <= tolerated_eps * size || !can_split) continue;
      mesh[piece].push_back(nearest_in(type_, (low + high) / 2));
      halves.push_back({piece, low, mesh[piece].back()});
      halves.push_back({piece, mesh[piece].back(), high});
    }
    open = std::move(halves);
  }
  for (Values& edges : mesh) std::sort(edges.begin(), edges.end());
}

Values StatedCase::source_on_piece(std::span<const BigFloat> nodes, const BigFloat& inside) const {
  const bool whole = case_.method == Method::hankel;
  Values f = source_values(problem_, nodes, whole ? std::nullopt : std::optional(inside)).values;
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (!isnan(f[i])) continue;
    throw std::invalid_argument(
        "the solvers sample f at r = " + Input(static_cast<double>(nodes[i])).to_string() +
        ", where no finite value of it could be established");
  }
  return f;
}

Values StatedCase::source(const Values& nodes) const {
  Values f;
  for (std::size_t first = 0, end = 1; first < nodes.size(); first = end++) {
    while (end < nodes.size() && nodes[end - 1] < nodes[end]) ++end;
    std::ranges::move(
        source_on_piece(std::span(nodes).subspan(first, end - first), (nodes[first] + nodes[end - 1]) / 2),
        std::back_inserter(f));
  }
  return f;
}

reference::ProvenSolution StatedCase::solution(const Values& radii) const {
  constexpr int spare_digits = 6;
  const int digits = static_cast<int>(significand_bits(type_) * std::log10(2.0)) + spare_digits;
  reference::ProvenSolution proven = prove_solution(problem_, radii, {digits, case_.derivative});
  if (proven.open_defect > proven.u.peak * epsilon(type_) / 4) {
    throw std::invalid_argument(
        "the solution does not meet the condition of an open end; name a wall, or use a larger radius");
  }
  if (proven.jump_defect > proven.u.peak * epsilon(type_) / 4) {
    throw Undecided("the solution jumps by more than the type resolves; match its pieces more closely");
  }
  const BigFloat slope_scale = std::max(proven.derivative.peak, case_.kappa * proven.u.peak);
  if (case_.derivative && proven.derivative_defect > slope_scale * epsilon(type_)) {
    throw Undecided(
        "the slope of the solution misses the condition of an open end, or jumps, by more than the type "
        "resolves");
  }
  if (proven.u.error > peak(proven.u.values) * epsilon(type_) / 64) {
    throw Undecided("u is negligible at every node, against its peak between them; use more blocks");
  }
  return proven;
}

}  // namespace besselcert::verify::detail
