// Bisect the blocks, shrink the core and push out the tail, worst first, until each leaves out little enough.
// No choice here can make a result wrong, since the bounds hold for whatever parts there are.
#include "partition.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

#include <algorithm>

#include "proven/enclosed_solution.hpp"
#include "proven/source_model.hpp"

#include "proven/piecewise.hpp"

namespace besselcert::reference::detail {
namespace {

/// The core and the tail stay within 2^(±max_octaves), which is twice the range of a double.
constexpr long max_octaves = 2048;
/// The sector is thin, so that high powers of r stay bounded away from 0 in it. That only moves the tail out
/// by a few octaves.
constexpr double sector_opening = 0x1p-7;

/// ∫ size·(r/edge)^exponent·r^(power − 1) dr, from the edge on.
Magnitude tail_integral(const TailBound& bound, const Ball& edge, const Ball& power) {
  if (bound.size.is_zero()) return {};
  if (!certainly_less(bound.exponent + power, 0)) return Magnitude::unknown();
  return Magnitude(bound.size) * Magnitude(pow(edge, power) / (bound.exponent + power));
}

class Partitioner {
 public:
  Partitioner(const Integrand& integrand, std::span<const Kernel> probes, const Resolution& resolution)
      : integrand_(integrand), probes_(probes), resolution_(resolution) {
    std::vector<Ball> edges = breaks();
    place_core(edges.empty() ? Ball(1) : smaller(edges.front(), 1));
    if (!integrand.end) place_tail(edges.empty() ? Ball(1) : larger(edges.back(), 1));
    const Ball last = parts_.tail ? parts_.tail->edge : edges.back();
    for (Ball edge = parts_.core.reach; !is_smaller(last, edge); edge = ldexp(edge, 1)) edges.push_back(edge);
    add_edges(std::move(edges));
  }

  Partition run() && {
    while (refine()) {
    }
    return std::move(parts_);
  }

 private:
  /// The thresholds of `where` within the range, and its end. One that is not exact gives a pair around it.
  [[nodiscard]] std::vector<Ball> breaks() const {
    const auto around = [&](const Ball& x) {
      const Ball wide = radius_of(x).is_zero() ? x : x.widened(ldexp(x, -resolution_.finest_bits()));
      return std::vector{lower_end(wide), upper_end(wide)};
    };
    std::vector<Ball> edges = integrand_.end ? around(*integrand_.end) : std::vector<Ball>();
    for (const Ball& threshold : integrand_.f.thresholds()) {
      for (const Ball& edge : around(threshold)) {
        if (is_smaller(0, edge) && (!integrand_.end || is_smaller(edge, edges[0]))) edges.push_back(edge);
      }
    }
    std::ranges::sort(edges, is_smaller);
    return edges;
  }

  [[nodiscard]] AxisCore core_to(const Ball& reach) const {
    const Ball shift = integrand_.order + integrand_.weight + 2;
    const auto integral_of = [&](const Ball& size, const Ball& exponent) {
      return certainly_less(0, exponent + shift)
                 ? Magnitude(size) * Magnitude(pow(reach, exponent + shift) / (exponent + shift))
                 : Magnitude::unknown();
    };
    const AxisForm form = integrand_.f.near_axis(reach).reduced();
    if (certainly_at_most(form.exponent + shift, 0) && form.nearby[0].is_finite() &&
        certainly_less(0, abs(form.nearby[0]))) {
      throw Undecided("the integral diverges at r = 0, where f grows like r^" + short_text(form.exponent));
    }
    const AxisBound bound = integrand_.f.bound_near_axis(reach);
    AxisCore core{reach, 0, {}, bound.size.is_zero() ? Magnitude() : integral_of(bound.size, bound.exponent)};
    // By Taylor's theorem, the first coefficient that is left out, taken over the whole core, bounds the
    // rest.
    Series taylor;
    for (long k = 1; k < form.terms && certainly_less(0, form.exponent + shift); ++k) {
      if (!form.at_axis[k - 1].is_finite() || !form.nearby[k - 1].is_finite()) break;
      taylor.set(k - 1, form.at_axis[k - 1]);
      const Magnitude missed = integral_of(form.nearby[k], form.exponent + static_cast<double>(k));
      if (missed < core.missed) core = {reach, form.exponent, taylor, missed};
    }
    return core;
  }

  [[nodiscard]] SourceTail tail_from(const Ball& edge) const {
    const Ball& w = integrand_.weight;
    const TailBound real = integrand_.f.bound_tail(edge, 0);
    for (const Kernel& kernel : probes_) {
      // J falls like 1/√r, except at k = 0.
      const Ball needed = kernel.k.is_zero() ? -(integrand_.order + w + 2) : -(w + 0.5);
      if (!real.least_exponent || !certainly_at_most(needed, *real.least_exponent)) continue;
      throw UnboundedTail(std::string("the integral diverges") + (kernel.k.is_zero() ? " at k = 0" : "") +
                          ": at large r, f does not fall faster than r^" + short_text(needed));
    }
    SourceTail tail{.edge = edge,
                    .mass = tail_integral(real, edge, w + 2),
                    .moment = tail_integral(real, edge, integrand_.order + w + 2),
                    .steps = resolution_.steps()};
    // With θ = r·d/dr, Dᵐ(f·rʷ) = r^(w − 2m)·Π((θ + w − 2j)² − ν²)f. Cauchy's estimate in ln r, on a disc of
    // radius ρ, bounds θⁱf by (2m/ρ)ⁱ·max|f|. The terms at infinity vanish if f·rʷ falls faster than 1/√r.
    const TailBound sector = integrand_.f.bound_tail(edge, sector_opening);
    if (!certainly_less(sector.exponent + w, -0.5)) return tail;
    const auto derivatives = static_cast<double>(2 * tail.steps);
    const Ball theta = derivatives / log(Ball(1 + sector_opening));
    tail.residual = tail_integral(sector, edge, w + 2 - derivatives);
    for (long j = 0; j < tail.steps; ++j) {
      const Ball first = theta + abs(w - static_cast<double>(2 * j));
      tail.residual = tail.residual * Magnitude(first * first + integrand_.order * integrand_.order);
    }
    return tail;
  }

  /// Within the first break, and where kr is below 1.
  void place_core(const Ball& first_break) {
    Ball limit = first_break;
    for (const Kernel& kernel : probes_) limit = smaller(limit, upper_end(1 / kernel.k));
    const long start = 2 - std::lround(Magnitude(limit).rough_log2());
    for (long octaves = 0; octaves < max_octaves / 2; octaves += 1 + octaves / 4) {
      parts_.core = core_to(ldexp(Ball(1), -start - octaves));
      if (parts_.core.missed.is_finite()) return;
    }
    throw Undecided(
        "f could not be bounded next to r = 0, where it may not be real or the integral may diverge");
  }

  void place_tail(const Ball& last_break) {
    const long start = 1 + std::lround(Magnitude(last_break).rough_log2());
    for (long octaves = 0; octaves < max_octaves / 2; octaves += 1 + octaves / 4) {
      parts_.tail = tail_from(ldexp(Ball(1), start + octaves));
      if (tail_score().is_finite()) return;
    }
    throw UnboundedTail(
        "the tail could not be bounded: at large r, f may oscillate for ever, fall too slowly, have no real "
        "value, or use a function such as gamma or Ai, for which there is no bound there");
  }

  [[nodiscard]] SourceBlock block_between(const Ball& low, const Ball& high) const {
    const SourceModel model = model_source(integrand_.f, low, high, resolution_.terms());
    SourceBlock block{{low, high, in_powers(model.polynomial)}, Extent(low, high, integrand_.order)};
    // The polynomial is made exact, since the sums that it enters would amplify a radius.
    Magnitude rounding;
    for (long i = 0; i < arb_poly_length(block.polynomial.get()); ++i) {
      rounding += Magnitude(radius_of(block.polynomial[i]));
      block.polynomial.set(i, block.polynomial[i].without_radius());
    }
    const Magnitude measure = block.measure(integrand_.weight);
    block.mass = bound_on_block(block.polynomial) * measure;
    block.missed = Magnitude(model.missed) * largest_power(low, high, integrand_.weight) + rounding * measure;
    // An end that is not exact lies somewhere in the last block.
    if (integrand_.end && !certainly_at_most(high, *integrand_.end)) block.missed += block.mass;
    return block;
  }

  /// Keeps the blocks that no new edge divides, and models f on the rest.
  void add_edges(std::vector<Ball> edges) {
    std::vector<SourceBlock>& old = parts_.blocks;
    for (const SourceBlock& block : old) edges.insert(edges.end(), {block.low, block.high});
    std::ranges::sort(edges, is_smaller);
    const auto same = [](const Ball& a, const Ball& b) { return arb_equal(a.get(), b.get()) != 0; };
    edges.erase(std::unique(edges.begin(), edges.end(), same), edges.end());
    if (static_cast<long>(edges.size()) * resolution_.terms() > resolution_.max_coefficients) {
      const std::string cause = "f is not resolved by " + std::to_string(old.size()) + " blocks";
      if (parts_.tail) throw UnboundedTail(cause);
      throw Undecided(cause);
    }
    std::vector<SourceBlock> blocks(edges.size() - 1);
    std::vector<std::size_t> fresh;
    auto kept = old.begin();
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      while (kept != old.end() && is_smaller(kept->low, edges[b])) ++kept;
      if (kept != old.end() && same(kept->low, edges[b]) && same(kept->high, edges[b + 1])) {
        blocks[b] = std::move(*kept++);
      } else {
        fresh.push_back(b);
      }
    }
    besselcert::detail::parallel_for(fresh.size(), [&](std::size_t i) {
      blocks[fresh[i]] = block_between(edges[fresh[i]], edges[fresh[i] + 1]);
    });
    old = std::move(blocks);
  }

  /// The most that error(kernel) adds to F at any probe.
  template <typename Error>
  [[nodiscard]] Magnitude worst_over_k(Error error) const {
    Magnitude worst;
    for (const Kernel& kernel : probes_) worst = std::max(worst, Magnitude(kernel.factor) * error(kernel));
    return worst;
  }

  [[nodiscard]] Magnitude tail_score() const {
    if (!parts_.tail) return {};
    return worst_over_k([&tail = *parts_.tail](const Kernel& kernel) {
      return std::min(tail.error_if_dropped(kernel), tail.error_by_parts(kernel));
    });
  }

  /// A guess at the size of F, from the blocks that are resolved. Oscillation takes a factor kr from each,
  /// of which no more is counted than the spare bits of a block can bear.
  [[nodiscard]] Magnitude size_of_integrand() const {
    Magnitude size;
    for (const SourceBlock& block : parts_.blocks) {
      if (block.mass <= ldexp(block.missed, 1)) continue;
      const Magnitude low(block.low);
      size += worst_over_k([&](const Kernel& kernel) {
        const Magnitude cancellation = std::min(Magnitude(1) + Magnitude(kernel.k) * low, Magnitude(0x1p24));
        return rough_ratio(block.mass * kernel.bound(block.extent), cancellation);
      });
    }
    return size;
  }

  /// One round. False if no part needs it.
  bool refine() {
    const std::vector<SourceBlock>& blocks = parts_.blocks;
    std::vector<Magnitude> scores;
    scores.reserve(blocks.size());
    for (const SourceBlock& block : blocks) {
      scores.push_back(
          worst_over_k([&](const Kernel& kernel) { return block.missed * kernel.bound(block.extent); }));
    }
    const Magnitude of_core = worst_over_k([&](const Kernel& kernel) { return parts_.core.error(kernel); });
    const Magnitude of_tail = tail_score();
    parts_.allowed = ldexp(size_of_integrand(), -digits_to_bits(resolution_.digits));
    const Magnitude share = rough_ratio(parts_.allowed, Magnitude(static_cast<double>(blocks.size() + 2)));
    // The worst part may hide a spike, against which all the others are negligible.
    const Magnitude urgent =
        ldexp(std::max({*std::max_element(scores.begin(), scores.end()), of_core, of_tail}), -24);
    const auto is_due = [&](const Magnitude& score) { return share < score && urgent <= score; };

    std::vector<const SourceBlock*> due;
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      if (is_due(scores[b])) due.push_back(&blocks[b]);
    }
    if (!urgent.is_finite()) {
      // The narrowest go first, so that a pole is reached soon.
      std::ranges::stable_sort(due, std::less<>(), [](const SourceBlock* block) {
        return (block->half_width() / block->low).approximately();
      });
      due.resize(std::min<std::size_t>(due.size(), 8));
    }
    std::vector<Ball> edges;
    for (const SourceBlock* block : due) {
      require_width(*block);
      edges.push_back(block->centre().without_radius());
    }
    if (is_due(of_core)) shrink_core(edges);
    if (is_due(of_tail)) push_out_tail(edges, ldexp(share, 24) < of_tail);
    if (edges.empty()) return false;
    add_edges(std::move(edges));
    return true;
  }

  void shrink_core(std::vector<Ball>& edges) {
    if (is_smaller(ldexp(parts_.core.reach, max_octaves), 1)) {
      throw Undecided("the integral converges too slowly at r = 0 to be bounded");
    }
    for (const long octaves : {1, 2}) edges.push_back(ldexp(parts_.core.reach, -octaves));
    parts_.core = core_to(edges.back());
  }

  void push_out_tail(std::vector<Ball>& edges, bool has_far_to_go) {
    const SourceTail& tail = parts_.tail.value();
    if (is_smaller(ldexp(Ball(1), max_octaves), tail.edge)) {
      throw UnboundedTail("the integral converges too slowly at large r to be bounded");
    }
    // A wave doubles the blocks with each octave, which only a steep decay can make up for.
    constexpr std::size_t crowded = 512;
    constexpr double steep = -16;
    const std::vector<SourceBlock>& blocks = parts_.blocks;
    if (has_far_to_go && !tail.residual.is_finite() && blocks.size() > crowded &&
        is_smaller(ldexp(tail.edge, -4), blocks[blocks.size() - crowded].low) &&
        is_smaller(steep, integrand_.f.bound_tail(tail.edge, 0).exponent)) {
      throw UnboundedTail("the tail could not be bounded: f still oscillates at " + place_text(tail.edge) +
                          ", and falls too slowly to be left out");
    }
    for (const long octaves : {1, 2}) edges.push_back(ldexp(tail.edge, octaves));
    parts_.tail = tail_from(edges.back());
  }

  void require_width(const SourceBlock& block) const {
    const SourceModel place{block.low, block.high};
    if (!block.missed.is_finite() && !has_value_at(integrand_.f, place, -0.3) &&
        !has_value_at(integrand_.f, place, 0.3)) {
      throw std::invalid_argument("the formula has no finite, real value at " + place_text(block.centre()));
    }
    if (is_smaller(ldexp(block.half_width(), resolution_.finest_bits()), block.low)) {
      throw Undecided("f could not be bounded closely near " + place_text(block.low) +
                      ", where it may have a pole");
    }
  }

  [[nodiscard]] static std::string short_text(const Ball& x) { return Input(x.approximately()).to_string(); }

  const Integrand& integrand_;
  std::span<const Kernel> probes_;
  Resolution resolution_;
  Partition parts_;
};

}  // namespace

Magnitude SourceTail::error_if_dropped(const Kernel& kernel) const {
  return std::min(kernel.k.is_zero() ? Magnitude::unknown() : mass, Magnitude(kernel.leading) * moment);
}

Magnitude SourceTail::error_by_parts(const Kernel& kernel) const {
  const WorkingPrecision precision(64);
  return residual * Magnitude(pow(1 / kernel.k, static_cast<double>(2 * steps)));
}

Partition partition_source(const Integrand& integrand, std::span<const Kernel> probes,
                           const Resolution& resolution) {
  const WorkingPrecision precision(resolution.bits());
  return Partitioner(integrand, probes, resolution).run();
}

}  // namespace besselcert::reference::detail
