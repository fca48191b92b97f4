// Starting the code under test may cost more than many calls, so all edges are narrowed together, each by
// several probes at a time.
#include "search/edges.hpp"

#include <besselcert/detail/default_modes.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "values/known.hpp"
#include "values/region_limits.hpp"

namespace besselcert::verify::detail {
namespace {

/// An end of a region, which lies from `inside` up to but not including `outside`. Both are ordinals.
class Edge {
 public:
  Edge(Region& region, bool is_upper, std::uint64_t outside, FloatType inputs)
      : region_(&region),
        is_upper_(is_upper),
        inputs_(inputs),
        inside_(ordinal(is_upper ? region.x.high : region.x.low)),
        outside_(outside) {}

  /// How many halvings are left.
  [[nodiscard]] std::size_t bits() const { return static_cast<std::size_t>(std::bit_width(width())); }

  /// The inputs to try next, going outward: those that cut the interval into 2^halvings parts. At first they
  /// are steps of growing length, so as not to leap to another fault. There are none once the edge is found.
  [[nodiscard]] std::vector<reference::Point> probes(unsigned halvings) const {
    std::vector<reference::Point> points;
    if (!has_outside_) {
      for (const unsigned twos : {0U, 29U, 42U, 46U, 49U, 52U, 55U}) add(points, std::uint64_t{1} << twos);
      add(points, width() - 1);
    }
    const std::uint64_t parts = points.empty() ? std::uint64_t{1} << halvings : 0;
    for (std::uint64_t k = 1; k < parts; ++k) add(points, width() / parts * k + width() % parts * k / parts);
    // Near zero, the numbers of a narrow format are evenly spaced in x, and not in its ordinal.
    if (points.empty()) add_x(points, std::midpoint(from_ordinal(inside_), from_ordinal(outside_)));
    return points;
  }

  void learn(std::span<const reference::Point> points, std::span<const ProbeResult> results,
             const CheckOptions& options) {
    has_outside_ = true;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double x = points[i].x.nearest();
      if (!fails_like(*region_, results[i].failure, results[i].error, is_known(points[i], options))) {
        outside_ = ordinal(x);
        return;
      }
      inside_ = ordinal(x);
      region_->x.include({x, x});
    }
  }

 private:
  [[nodiscard]] std::uint64_t width() const { return is_upper_ ? outside_ - inside_ : inside_ - outside_; }

  void add(std::vector<reference::Point>& points, std::uint64_t step) const {
    if (step < width()) add_x(points, from_ordinal(is_upper_ ? inside_ + step : inside_ - step));
  }

  void add_x(std::vector<reference::Point>& points, double x) const {
    const Function function = region_->worst.row.point.function;
    x = round_to(inputs_, takes_index(function) ? std::round(x) : x) + 0.0;
    const std::uint64_t last = points.empty() ? inside_ : ordinal(points.back().x.nearest());
    if (ordinal(x) <= std::min(last, outside_) || ordinal(x) >= std::max(last, outside_)) return;
    points.push_back({function, is_upper_ ? region_->order_at_x_high : region_->order_at_x_low, x});
  }

  Region* region_;
  bool is_upper_;
  FloatType inputs_;
  std::uint64_t inside_;
  std::uint64_t outside_;
  bool has_outside_ = false;  ///< whether any probes have been tried
};

std::vector<Edge> edges_of(std::span<Region> regions, const EdgeSearch& search) {
  std::vector<Edge> edges;
  for (Region& region : regions) {
    const reference::Point& point = region.worst.row.point;
    if (region.known || point.x_imag || takes_y(point.function) || !point.order.is_double() ||
        !search.x.contains(region.x)) {
      continue;
    }
    std::uint64_t below = ordinal(search.x.low) - 1;
    std::uint64_t above = ordinal(search.x.high) + 1;
    for (const Region& other : regions) {
      if (!fails_like(region, other.failure, other.worst.error, other.known)) continue;
      if (other.x.high < region.x.low && other.orders.contains(region.order_at_x_low)) {
        below = std::max(below, ordinal(other.x.high));
      }
      if (other.x.low > region.x.high && other.orders.contains(region.order_at_x_high)) {
        above = std::min(above, ordinal(other.x.low));
      }
    }
    edges.emplace_back(region, false, below, search.inputs);
    edges.emplace_back(region, true, above, search.inputs);
  }
  return edges;
}

}  // namespace

void bisect_regions(std::span<Region> regions, const CheckOptions& options, const EdgeSearch& search) {
  std::vector<Edge> edges = edges_of(regions, search);
  for (std::size_t calls_left = search.most_calls;;) {
    std::erase_if(edges, [](const Edge& edge) { return edge.probes(1).empty(); });
    // h halvings at once take 2^h − 1 calls, so they are made only as far as the calls allow.
    std::size_t served = 0;
    std::size_t bits = 0;
    while (served < edges.size() && (served == 0 || bits + edges[served].bits() <= calls_left)) {
      bits += edges[served++].bits();
    }
    unsigned halvings = 4;
    while (halvings > 1 && bits * ((1U << halvings) - 1) > calls_left * halvings) --halvings;

    std::vector<reference::Point> points;
    std::vector<std::size_t> counts;
    for (const Edge& edge : std::span(edges).first(served)) {
      const std::vector<reference::Point> own = edge.probes(halvings);
      points.insert(points.end(), own.begin(), own.end());
      counts.push_back(own.size());
    }
    if (points.empty() || points.size() > calls_left) return;
    calls_left -= points.size();
    const std::vector<ProbeResult> results = search.probe(points);
    for (std::size_t i = 0, first = 0; i < served; first += counts[i++]) {
      edges[i].learn(std::span(points).subspan(first, counts[i]),
                     std::span(results).subspan(first, counts[i]), options);
    }
  }
}

void bisect_edges(CheckResult& result, const RowCandidate& candidate, FloatType inputs) {
  const besselcert::detail::DefaultModes default_modes;
  constexpr std::size_t most_calls = 2048;
  const std::vector<Range>& columns = result.accuracy.columns;
  if (columns.empty() || result.explained > 0) return;
  const auto probe = [&](std::span<const reference::Point> points) {
    std::vector<CheckRow> rows(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) rows[i].point = points[i];
    {
      const besselcert::detail::CallerModes caller_modes;
      candidate(rows);
    }
    std::vector<ProbeResult> results;
    for (const Finding& finding : findings_for(rows, result.options)) {
      results.push_back({finding.failure, finding.error});
    }
    return results;
  };
  bisect_regions(result.regions, result.options,
                 {{columns.front().low, columns.back().high}, inputs, most_calls, probe});
}

}  // namespace besselcert::verify::detail
