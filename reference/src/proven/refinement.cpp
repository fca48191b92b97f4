// Solve, bound the error, and bisect the blocks that add most to the bound, until it is small enough.
// No choice here can make the result wrong: residual.hpp proves the bound on whatever blocks it is given.
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

#include "enclosed_solution.hpp"
#include "galerkin.hpp"

namespace besselcert::reference::detail {
namespace {

using besselcert::detail::parallel_for;

/// A block's memory and time grow with its terms, so the limit is on their product.
constexpr long max_coefficients = 400'000;
constexpr int max_rounds = 200;
/// Over more octaves than this a block's Galerkin matrix is no longer definite at low order.
constexpr long octaves_per_block = 4;
/// The core around the axis shrinks to at most 2^(−deepest_core) of R. It is so deep because f may be nearly
/// as singular as 1/r².
constexpr long deepest_core = 4096;

class Refinement {
 public:
  Refinement(const Equation& equation, const Expression& f, std::span<const Ball> radii,
             const Accuracy& accuracy)
      : equation_(equation),
        f_(f),
        radii_(radii),
        accuracy_(accuracy),
        galerkin_(equation, static_cast<std::size_t>(accuracy.terms) + 2),
        probes_(probe_radii(equation)),
        least_radius_(equation.radius) {
    // The slope is least certain at the smallest r. On the axis itself it is 0, except at order 1.
    for (const Ball& r : radii) {
      if (is_smaller(r, least_radius_) && (!r.is_zero() || (equation.order - 1).is_zero())) least_radius_ = r;
    }
    probes_.push_back(least_radius_);
    probe_solutions_ = homogeneous_at(probes_);
    rebuild(first_edges());
  }

  EnclosedSolution run() {
    Ball share = accuracy_.tolerance;  // of the source's mass, that the error may have
    OpenEnds ends(equation_, blocks_.front().low, blocks_.back().high);
    for (int round = 0; round < max_rounds; ++round) {
      resolve_source(share);
      parallel_for(blocks_.size(), [&](std::size_t b) {
        if (solutions_[b].bubbles[0].empty()) solutions_[b] = galerkin_.solve(blocks_[b]);
      });
      ends.regular_at_start = equation_.regular(blocks_.front().low);
      const Approximation approximation = join(solutions_, ends);
      const OpenEnclosure open(equation_, blocks_, ends, core_, approximation);
      EnclosedSolution probed = with_walls(open, approximation, probes_, probe_solutions_);
      const Ball excess = excess_of(probed);
      if (certainly_less(excess, 0.5)) {
        EnclosedSolution solution = with_walls(open, approximation, radii_, homogeneous_at(radii_));
        solution.include_in_peaks(probed.values, equation_.radius);
        return solution;
      }

      std::vector<Ball> scores;
      Ball total = core_score();
      for (std::size_t b = 0; b < blocks_.size(); ++b) {
        scores.push_back(weighted(b, blocks_[b].missed + open.residual_masses()[b]));
        total = total + scores.back();
      }
      // While the bound still exceeds u, the excess is not known, and only the worst blocks are split.
      const Ball allowed = excess.is_finite() ? size_of(total / excess / 8) : Ball(0);
      if (excess.is_finite() && !source_mass().is_zero()) share = size_of(allowed / source_mass());
      if (!split_worst(scores, allowed, blocks_.size())) break;
    }
    throw Undecided("the bound on the error of u does not fall; u may be too small against f");
  }

 private:
  /// Graded toward the axis, and toward each fixed edge down to the width of a layer there.
  [[nodiscard]] std::vector<Ball> first_edges() const {
    const std::vector<Ball> fixed = fixed_edges(
        equation_, f_, ldexp(upper_end(equation_.radius), -4 * octaves_per_block), accuracy_.finest_bits);
    std::vector<Ball> edges{fixed.front()};
    const auto is_thick = [&](const Ball& r, const Ball& width) {
      return certainly_less(static_cast<double>(accuracy_.terms),
                            width * (equation_.kappa + equation_.order / r));
    };
    const auto cover = [&](const auto& self, const Ball& low, const Ball& high, bool at_low,
                           bool at_high) -> void {
      if (certainly_less(ldexp(low, octaves_per_block), high) || (at_low && is_thick(low, high - low)) ||
          (at_high && is_thick(high, high - low))) {
        const Ball middle = split_point(low, high);
        self(self, low, middle, at_low, false);
        self(self, middle, high, false, at_high);
      } else {
        edges.push_back(high);
      }
    };
    for (std::size_t i = 1; i < fixed.size(); ++i) {
      cover(cover, fixed[i - 1], fixed[i], i > 1 || !equation_.reaches_axis(), true);
    }
    return edges;
  }

  /// Keeps the blocks whose edges stay, and models f on the rest.
  void rebuild(const std::vector<Ball>& edges) {
    const std::size_t count = edges.size() - 1;
    if (static_cast<long>(count) * accuracy_.terms > max_coefficients) {
      throw Undecided("f is not resolved by " + std::to_string(blocks_.size()) + " blocks");
    }
    std::vector<SourceModel> blocks(count);
    std::vector<BlockSolutions> solutions(count);
    std::vector<std::size_t> fresh;
    for (std::size_t b = 0, old = 0; b < count; ++b) {
      while (old < blocks_.size() && is_smaller(blocks_[old].low, edges[b])) ++old;
      if (old < blocks_.size() && !is_smaller(edges[b], blocks_[old].low) &&
          !is_smaller(edges[b + 1], blocks_[old].high)) {
        blocks[b] = std::move(blocks_[old]);
        solutions[b] = std::move(solutions_[old++]);
      } else {
        fresh.push_back(b);
      }
    }
    parallel_for(fresh.size(), [&](std::size_t i) {
      const std::size_t b = fresh[i];
      SourceModel& block = blocks[b] = model_source(f_, edges[b], edges[b + 1], accuracy_.terms);
      // The blocks reach a little past an end that is not exact, and f is 0 there.
      const Ball overhang = (b == 0 ? radius_of(equation_.inner_radius) : Ball(0)) +
                            (b + 1 == count ? radius_of(equation_.radius) : Ball(0));
      block.missed = size_of(block.missed + 4 * overhang * block.high * sum_of_sizes(block.polynomial));
    });
    blocks_ = std::move(blocks);
    solutions_ = std::move(solutions);
    if (equation_.reaches_axis()) core_ = f_.bound_near_axis(edges.front());
  }

  /// Bisects for f alone, which needs no solve. A few blocks at a time, since the worst may hide a spike
  /// against which all the others are negligible.
  void resolve_source(const Ball& share) {
    constexpr std::size_t max_at_once = 16;
    for (;;) {
      std::vector<Ball> scores;
      scores.reserve(blocks_.size());
      for (std::size_t b = 0; b < blocks_.size(); ++b) scores.push_back(weighted(b, blocks_[b].missed));
      if (!split_worst(scores, size_of(share * source_mass()), max_at_once + blocks_.size() / 8)) return;
    }
  }

  /// Splits the blocks that score far more than their part of `allowed`. False if there are none.
  bool split_worst(const std::vector<Ball>& scores, const Ball& allowed, std::size_t most) {
    const Ball worst = larger(std::ranges::max(scores, is_smaller), core_score());
    const Ball least = larger(size_of(allowed / static_cast<double>(scores.size() + 1)),
                              worst.is_finite() ? ldexp(worst, -40) : worst);
    const auto is_due = [&](const Ball& score) { return !score.is_zero() && !is_smaller(score, least); };
    std::vector<std::size_t> due;
    for (std::size_t b = 0; b < scores.size(); ++b) {
      if (is_due(scores[b])) due.push_back(b);
    }
    // Among those that are not finite the narrowest go first, so that a pole is reached soon.
    const auto urgency = [&](std::size_t b) {
      return worst.is_finite() ? scores[b] : size_of(blocks_[b].low / blocks_[b].half_width());
    };
    std::ranges::stable_sort(
        due, [&](std::size_t a, std::size_t b) { return is_smaller(urgency(b), urgency(a)); });
    due.resize(std::min(due.size(), most));

    std::vector<Ball> edges{blocks_.front().low};
    for (const SourceModel& block : blocks_) edges.push_back(block.high);
    for (const std::size_t b : due) {
      require_width(blocks_[b]);
      edges.push_back(split_point(blocks_[b].low, blocks_[b].high));
    }
    if (is_due(core_score())) {
      if (is_smaller(ldexp(edges.front(), deepest_core), equation_.radius) ||
          (!core_score().is_finite() &&
           is_smaller(ldexp(edges.front(), accuracy_.finest_bits), equation_.radius))) {
        throw Undecided("f could not be bounded next to the axis; r*f must be integrable there");
      }
      edges.push_back(ldexp(edges.front(), -octaves_per_block));
    }
    if (edges.size() == blocks_.size() + 1) return false;
    std::ranges::sort(edges, is_smaller);
    rebuild(edges);
    return true;
  }

  void require_width(const SourceModel& block) const {
    if (!block.missed.is_finite() && !has_value_at(f_, block, -0.3) && !has_value_at(f_, block, 0.3)) {
      throw std::invalid_argument("the formula has no finite, real value at " + place_text(block.centre()));
    }
    if (is_smaller(ldexp(block.half_width(), accuracy_.finest_bits), block.low)) {
      throw Undecided("f could not be bounded closely near " + place_text(block.low) +
                      ", where it may have a pole");
    }
  }

  /// A mass counts for more in the slope, the nearer it is to the axis.
  [[nodiscard]] Ball weighted(std::size_t b, const Ball& mass) const {
    return size_of(accuracy_.derivative && least_radius_.is_zero() ? mass * equation_.radius / blocks_[b].low
                                                                   : mass);
  }
  [[nodiscard]] Ball core_score() const {
    return core_ ? weighted(0, core_mass(*core_, blocks_.front().low)) : Ball(0);
  }

  [[nodiscard]] Ball source_mass() const {
    Ball mass;
    for (const SourceModel& block : blocks_) {
      if (is_smaller(block.missed, ldexp(block.mass(), -1))) mass = mass + block.mass();
    }
    return size_of(mass);
  }

  [[nodiscard]] std::vector<Homogeneous> homogeneous_at(std::span<const Ball> radii) const {
    std::vector<Homogeneous> solutions(radii.size());
    parallel_for(radii.size(), [&](std::size_t i) { solutions[i] = equation_.for_walls(radii[i]); });
    return solutions;
  }

  [[nodiscard]] EnclosedSolution with_walls(const OpenEnclosure& open, const Approximation& approximation,
                                            std::span<const Ball> radii,
                                            std::span<const Homogeneous> solutions) const {
    const std::pair<Ball, Ball> c = equation_.fit_walls(open(equation_.inner_radius), open(equation_.radius));
    EnclosedSolution solution{.values = std::vector<ValueAndSlope>(radii.size()), .walls = equation_.walls};
    parallel_for(radii.size(), [&](std::size_t i) {
      const ValueAndSlope u = open(radii[i]);
      const auto& [regular, decaying] = solutions[i];
      solution.values[i] = {u.value + c.first * regular.value + c.second * decaying.value,
                            u.slope + c.first * regular.slope + c.second * decaying.slope};
    });
    solution.include_in_peaks(solution.values, equation_.radius);
    // A narrow peak lies near an edge. The walls' part is largest at the ends, which are the first two
    // probes.
    Ball error_bound = open.error();
    for (const Homogeneous& end : std::span(probe_solutions_).first(2)) {
      error_bound = error_bound + abs(c.first * end.regular.value) + abs(c.second * end.decaying.value);
    }
    for (std::size_t b = 1; b < blocks_.size(); ++b) {
      const ValueAndSlope at_edge{Ball(approximation.edge_values[b]).widened(error_bound), 0};
      solution.include_in_peaks({&at_edge, 1}, equation_.radius);
    }
    return solution;
  }

  /// By what factor the probes are less certain than they should be. Not finite if u may be 0.
  [[nodiscard]] Ball excess_of(const EnclosedSolution& probed) const {
    Ball excess;
    const auto include = [&](const Ball& value, const Ball& peak) {
      if (!radius_of(value).is_zero()) {
        excess = larger(excess, size_of(radius_of(value) / peak / accuracy_.tolerance));
      }
    };
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      include(probed.values[i].value, probed.peak);
      const bool wanted = accuracy_.derivative && !is_smaller(probes_[i], least_radius_);
      if (wanted && (!probes_[i].is_zero() || probed.values[i].slope.is_finite())) {
        include(probed.values[i].slope, probed.slope_peak);
      }
    }
    return excess;
  }

  const Equation& equation_;
  const Expression& f_;
  std::span<const Ball> radii_;
  Accuracy accuracy_;
  Galerkin galerkin_;
  std::vector<Ball> probes_;
  std::vector<Homogeneous> probe_solutions_;
  Ball least_radius_;
  std::vector<SourceModel> blocks_;
  std::vector<BlockSolutions> solutions_;  ///< empty until solved
  std::optional<AxisBound> core_;
};

}  // namespace

EnclosedSolution enclose_from_source(const Equation& equation, const Expression& f,
                                     std::span<const Ball> radii, const Accuracy& accuracy) {
  return Refinement(equation, f, radii, accuracy).run();
}

}  // namespace besselcert::reference::detail
