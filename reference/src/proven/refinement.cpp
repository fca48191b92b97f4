// Solve, bound the error, and bisect the blocks that add most to the bound, until it is small enough.
// No choice here can make the result wrong: residual.hpp proves the bound on whatever blocks it is given.
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/parameters.hpp>

#include "enclosed_solution.hpp"
#include "galerkin.hpp"

namespace besselcert::reference::detail {
namespace {

using besselcert::detail::parallel_for;

/// A block's memory and time grow with its terms, so the limit is on their product.
constexpr long max_coefficients = 400'000;
constexpr int max_rounds = 200;
/// Waves of more radians than this would need nearly all of those.
constexpr double max_phase = 20'000;
/// Over more octaves than this a block's Galerkin matrix is no longer definite at low order.
constexpr long octaves_per_block = 4;
/// The core around the axis shrinks to at most 2^(−deepest_core) of R. It is so deep because f may be nearly
/// as singular as 1/r².
constexpr long deepest_core = 4096;
/// Slopes that were rounded to doubles balance the source only to about this share of the fluxes.
constexpr double tolerated_imbalance = 1e-12;

class Refinement {
 public:
  Refinement(const Equation& equation, const FormulaParts& f, const Places& places, const Accuracy& accuracy)
      : equation_(equation),
        f_(f),
        radii_(places.radii),
        faces_(places.faces),
        accuracy_(accuracy),
        galerkin_(equation, static_cast<std::size_t>(accuracy.terms) + 2),
        probes_(probe_radii(equation)),
        least_radius_(equation.radius) {
    // The slope is least certain at the smallest r. On the axis itself it is 0, except at order 1.
    for (const Ball& r : radii_) {
      if (is_smaller(r, least_radius_) && (!r.is_zero() || (equation.order - 1).is_zero())) least_radius_ = r;
    }
    probes_.push_back(least_radius_);
    probe_solutions_ = homogeneous_at(probes_, slope());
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
      if (!faces_.empty() && equation_.walls.any()) take_in_walls(ends);
      const Approximation approximation = join(solutions_, ends);
      const OpenEnclosure open(equation_, blocks_, ends, core_, approximation);
      const Multiples walls = equation_.fit_walls(open(equation_.inner_radius), open(equation_.radius));
      EnclosedSolution probed = with_walls(open, walls, probes_, probe_solutions_);
      include_edges_in_peak(probed, open, approximation, walls);
      const Ball beside_v = faces_.empty() ? Ball(0) : homogeneous_bound(equation_, walls);
      const Ball excess =
          excess_of(probed, faces_.empty() ? Ball(0) : size_of(2 * (open.error() + beside_v)));
      if (certainly_less(excess, 0.5)) {
        EnclosedSolution solution = with_walls(open, walls, radii_, homogeneous_at(radii_, slope()));
        solution.peak = larger(solution.peak, probed.peak);
        solution.slope_peak = larger(solution.slope_peak, probed.slope_peak);
        if (!faces_.empty()) solution.averages = open.averages(faces_);
        for (BallParts& average : solution.averages) average = widened(average, beside_v);
        if (equation_.is_up_to_constant()) solution.of_jumps = imbalance(probed.values[1].slope);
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
  /// Graded toward the axis, and toward each fixed edge down to the width of a layer there. Waves that cross
  /// the domain need thin blocks everywhere.
  [[nodiscard]] std::vector<Ball> first_edges() const {
    Ball core = ldexp(upper_end(equation_.radius), -4 * octaves_per_block);
    if (!faces_.empty()) core = smaller(core, core_within_cell(faces_, accuracy_.finest_bits));
    const std::vector<Ball> fixed = fixed_edges(equation_, f_.real, core, accuracy_.finest_bits);
    std::vector<Ball> edges{fixed.front()};
    const auto terms = static_cast<double>(accuracy_.terms);
    const auto is_thick = [&](const Ball& r, const Ball& width) {
      return certainly_less(terms, width * (modulus(equation_.kappa) + equation_.order / r));
    };
    const Ball length = equation_.radius - equation_.inner_radius;
    const Ball wavenumber = certainly_less(equation_.kappa.real * length, 2 * terms)
                                ? abs(equation_.kappa.imag.value_or(Ball()))
                                : Ball(0);
    if (certainly_less(max_phase, wavenumber * length)) {
      throw LimitExceeded("for waves that cross the domain, |kappa|*(R - A) is limited to 20000");
    }
    const auto cover = [&](const auto& self, const Ball& low, const Ball& high, bool at_low,
                           bool at_high) -> void {
      if (certainly_less(ldexp(low, octaves_per_block), high) || (at_low && is_thick(low, high - low)) ||
          (at_high && is_thick(high, high - low)) || certainly_less(terms / 3, wavenumber * (high - low))) {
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
      block.missed = size_of(block.missed + 4 * overhang * block.high * block.size());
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
    const auto has_value = [&](const Expression& part) {
      return has_value_at(part, block, -0.3) || has_value_at(part, block, 0.3);
    };
    if (!block.missed.is_finite() && !f_.all(has_value)) {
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

  [[nodiscard]] Slope slope() const {
    return accuracy_.derivative || equation_.is_up_to_constant() ? Slope::wanted : Slope::skipped;
  }

  [[nodiscard]] std::vector<Homogeneous> homogeneous_at(std::span<const Ball> radii, Slope slope) const {
    std::vector<Homogeneous> solutions(radii.size());
    parallel_for(radii.size(), [&](std::size_t i) { solutions[i] = equation_.for_walls(radii[i], slope); });
    return solutions;
  }

  /// Only polynomials are averaged. So v is made to follow the walls' part of u too, and what is then left of
  /// that part is small enough to be bounded.
  void take_in_walls(OpenEnds& ends) const {
    ends.added = {};
    const OpenEnclosure open(equation_, blocks_, ends, core_, join(solutions_, ends));
    const Multiples walls = equation_.fit_walls(open(equation_.inner_radius), open(equation_.radius));
    const auto centre = [](const Ball& x) { return x.is_finite() ? x.without_radius() : Ball(0); };
    if (equation_.walls.outer) ends.added.regular = walls.regular.transformed(centre);
    if (equation_.walls.inner) ends.added.decaying = walls.decaying.transformed(centre);
  }

  [[nodiscard]] EnclosedSolution with_walls(const OpenEnclosure& open, const Multiples& c,
                                            std::span<const Ball> radii,
                                            std::span<const Homogeneous> solutions) const {
    EnclosedSolution solution{.values = std::vector<ValueAndSlope>(radii.size()), .walls = equation_.walls};
    parallel_for(radii.size(), [&](std::size_t i) {
      ValueAndSlope& u = solution.values[i] = open(radii[i]);
      const auto add = [&](const BallParts& multiple, const ValueAndSlope& y) {
        u.value += multiple * y.value;
        u.slope += multiple * y.slope;
      };
      if (equation_.walls.outer) add(c.regular, solutions[i].regular);
      if (equation_.walls.inner) add(c.decaying, solutions[i].decaying);
    });
    solution.include_in_peaks(solution.values, equation_.radius);
    return solution;
  }

  /// A narrow peak lies near an edge.
  void include_edges_in_peak(EnclosedSolution& solution, const OpenEnclosure& open,
                             const Approximation& approximation, const Multiples& c) const {
    std::size_t highest = 0;
    Ball height;
    for (std::size_t b = 1; b < blocks_.size(); ++b) {
      const Ball size = least_modulus(in_balls(approximation.edge_values[b]));
      if (is_smaller(height, size)) std::tie(highest, height) = std::pair(b, size);
    }
    if (highest == 0) return;
    const std::span<const Ball> edge(&blocks_[highest].low, 1);
    solution.include_in_peaks(with_walls(open, c, edge, homogeneous_at(edge, Slope::skipped)).values,
                              equation_.radius);
  }

  /// By what factor the probes, or a value with this error, are less certain than they should be. Not finite
  /// if u may be 0.
  [[nodiscard]] Ball excess_of(const EnclosedSolution& probed, const Ball& error) const {
    Ball excess;
    const auto include = [&](const Ball& spread, const Ball& peak) {
      if (!spread.is_zero()) excess = larger(excess, size_of(spread / peak / accuracy_.tolerance));
    };
    include(error, probed.peak);
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      include(spread_of(probed.values[i].value), probed.peak);
      const bool wanted = accuracy_.derivative && !is_smaller(probes_[i], least_radius_);
      if (wanted && (!probes_[i].is_zero() || is_finite(probed.values[i].slope))) {
        include(spread_of(probed.values[i].slope), probed.slope_peak);
      }
    }
    return excess;
  }

  /// Between Neumann walls the source and the inner wall fix the slope at R. If the outer wall gives another,
  /// there is no solution. A small difference is charged as if it were spread evenly over the source.
  [[nodiscard]] Defect imbalance(const BallParts& slope_at_radius) const {
    const Wall<BallParts>& outer = equation_.walls.outer.value();
    const BallParts given = outer.value / outer.beta;
    const BallParts difference = given - slope_at_radius;
    const Ball fluxes = source_mass() / equation_.radius + modulus(given);
    if (certainly_less(tolerated_imbalance * fluxes, modulus(difference))) {
      const auto nearest = [](const BallParts& z) {
        return std::complex(z.real.approximately(), z.imag.value_or(Ball()).approximately());
      };
      throw unbalanced_fluxes(nearest(slope_at_radius), nearest(given));
    }
    const Ball size = largest_modulus(difference);
    return {size_of(size * (equation_.radius - equation_.inner_radius)), size};
  }

  const Equation& equation_;
  const FormulaParts& f_;
  std::span<const Ball> radii_;
  std::span<const Ball> faces_;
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

EnclosedSolution enclose_from_source(const Equation& equation, const FormulaParts& f, const Places& places,
                                     const Accuracy& accuracy) {
  return Refinement(equation, f, places, accuracy).run();
}

}  // namespace besselcert::reference::detail
