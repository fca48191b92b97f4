// The search runs in rounds, because starting the code under test may cost more than many calls.
// The first rounds survey hard places and the whole range. The rest take the worst points so far, a few
// from each neighbourhood, and bisect toward their neighbours in x and in the order. Some calls are kept
// back, to find the edges of the regions that fail.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/verify/hunt.hpp>
#include <besselcert/verify/inputs.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <random>
#include <set>
#include <tuple>

#include "search/edges.hpp"
#include "search/hard_places.hpp"
#include "values/known.hpp"
#include "values/region_limits.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

constexpr std::size_t rounds = 24;
constexpr std::size_t survey_rounds = 8;
/// Each order surveyed costs some bisections of our own.
constexpr std::size_t most_surveyed_orders = 256;

struct Place {
  std::uint64_t order;  ///< an index into the sorted orders, or in a range of orders, an ordinal
  std::uint64_t x;      ///< an ordinal
  double imag = 0;

  friend bool operator<(const Place& a, const Place& b) {
    const auto key = [](const Place& p) {
      return std::tuple(p.order, p.x, std::bit_cast<std::uint64_t>(p.imag));
    };
    return key(a) < key(b);
  }
};

class Search {
 public:
  explicit Search(HuntOptions options) : options_(std::move(options)), random_(options_.seed) {
    std::vector<double>& orders = options_.orders;
    if (options_.order_range) orders = hard_orders(*options_.order_range, most_surveyed_orders);
    std::ranges::sort(orders);
    orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
    if (options_.strategy == Strategy::guided && !options_.x_imag) list_first_places();
  }

  /// Up to `count` points not tried before; fewer only if the range is nearly used up.
  std::vector<reference::Point> propose(std::size_t round, std::size_t count) {
    const bool guided = options_.strategy == Strategy::guided;
    const std::vector<Place> leaders =
        guided && round >= survey_rounds ? find_leaders(round) : std::vector<Place>();
    pending_.clear();
    std::vector<reference::Point> points;
    for (; round < survey_rounds && !first_places_.empty() && points.size() < count / 4;
         first_places_.pop_back()) {
      take(snapped(first_places_.back()), points);
    }
    for (std::size_t attempt = 0; points.size() < count && attempt < 16 * count + 64; ++attempt) {
      const bool explore = !guided || below(round < survey_rounds ? 2 : 8) == 0;
      const Place place = snapped(explore           ? in_box(anywhere())
                                  : leaders.empty() ? in_box(hard_place())
                                                    : beside(leaders[below(1 + below(leaders.size()))]));
      take(place, points);
    }
    return points;
  }

  /// Those of the points that have not been tried. They must be real, and have no y.
  std::vector<reference::Point> propose(std::span<const reference::Point> wanted) {
    pending_.clear();
    std::vector<reference::Point> points;
    for (const reference::Point& point : wanted) {
      if (!errors_.try_emplace(place_of(point)).second) continue;
      pending_.push_back(place_of(point));
      points.push_back(point);
    }
    return points;
  }

  [[nodiscard]] ProbeResult result_at(const reference::Point& point) const {
    return errors_.at(place_of(point));
  }

  void learn(std::span<const Finding> findings) {
    for (std::size_t i = 0; i < findings.size(); ++i) {
      // There is nothing to look for where failures are known.
      const bool known = is_known(findings[i].row.point, options_.check);
      errors_[pending_[i]] = known ? ProbeResult() : ProbeResult{findings[i].failure, findings[i].error};
    }
  }

 private:
  // The standard distributions differ between libraries, and the seed has to mean the same everywhere.
  std::uint64_t below(std::uint64_t limit) { return random_() % limit; }
  double fraction() { return std::ldexp(static_cast<double>(random_() >> 11U), -53); }
  /// A step of any size up to 2^bits, each power of two as likely as the next.
  std::uint64_t any_step(std::uint64_t bits) { return 1 + below(std::uint64_t{1} << below(bits + 1)); }

  [[nodiscard]] std::uint64_t low() const { return ordinal(options_.x_low); }
  [[nodiscard]] std::uint64_t high() const { return ordinal(options_.x_high); }

  std::uint64_t moved(std::uint64_t from, std::uint64_t step, std::uint64_t lowest, std::uint64_t highest) {
    return below(2) == 0 ? from + std::min(step, highest - from) : from - std::min(step, from - lowest);
  }

  [[nodiscard]] double order_of(std::uint64_t order) const {
    return options_.order_range ? from_ordinal(order) : options_.orders[order];
  }

  [[nodiscard]] Place place_of(const reference::Point& point) const {
    const double order = point.order.nearest();
    const auto index = std::ranges::lower_bound(options_.orders, order) - options_.orders.begin();
    return {options_.order_range ? ordinal(order) : static_cast<std::uint64_t>(index),
            ordinal(point.x.nearest())};
  }

  void take(Place place, std::vector<reference::Point>& points) {
    if (!errors_.try_emplace(place).second) return;
    pending_.push_back(place);
    points.push_back(point_at(place));
  }

  [[nodiscard]] std::size_t surveyed_orders() const {
    return std::min(options_.orders.size(), most_surveyed_orders);
  }
  /// An index into the orders.
  [[nodiscard]] std::size_t surveyed_order(std::size_t rank) const {
    return surveyed_orders() == 1 ? 0 : rank * (options_.orders.size() - 1) / (surveyed_orders() - 1);
  }

  /// A recurrence may divide by zero at just one x of one order, which is too few to leave to chance.
  void list_first_places() {
    constexpr std::size_t lowest_orders = 32;
    const std::vector<double>& orders = options_.orders;
    std::set<std::size_t> chosen;
    for (std::size_t rank = 0; rank < surveyed_orders(); ++rank) chosen.insert(surveyed_order(rank));
    for (std::size_t i = 0; i < std::min(orders.size(), lowest_orders); ++i) chosen.insert(i);
    for (const double x : zeros_of_lowest_orders(options_, 2)) {
      for (const std::size_t i : chosen) first_places_.push_back(place_of({options_.function, orders[i], x}));
    }
    std::ranges::reverse(first_places_);
  }

  /// A real order beside this one, at any distance from a half down to well below the format's epsilon.
  double beside_order(double order) {
    const int bits = std::min(layout_of(options_.check.yardstick.type).precision, 53) + 8;
    const int twos = 2 + static_cast<int>(below(static_cast<std::uint64_t>(bits)));
    const double distance = std::ldexp(1 + fraction(), -twos);
    const bool upward = order <= options_.order_range.value().low ||
                        (order < options_.order_range.value().high && below(2) == 0);
    return upward ? order + distance : order - distance;
  }

  std::uint64_t any_order() {
    if (!options_.order_range) return below(options_.orders.size());
    const std::uint64_t kind = options_.strategy == Strategy::guided ? below(4) : 0;
    if (kind < 2) {
      return ordinal(std::lerp(options_.order_range->low, options_.order_range->high, fraction()));
    }
    const double hard = options_.orders[below(options_.orders.size())];
    return ordinal(kind == 2 ? hard : beside_order(hard));
  }

  /// A step of any size, or one toward or away from the nearest whole or half order.
  std::uint64_t order_near(std::uint64_t order) {
    if (!options_.order_range) {
      const std::size_t last = options_.orders.size() - 1;
      return moved(order, any_step(std::bit_width(last) - 1), 0, last);
    }
    const double from = from_ordinal(order);
    if (below(2) == 0) return ordinal(beside_order(from));
    const double hard = std::round(2 * from) / 2;
    const double factor = 1 + fraction();
    return ordinal(hard + std::ldexp((from - hard) * factor, static_cast<int>(below(12)) - 8));
  }

  Place anywhere() {
    const std::uint64_t order = any_order();
    const std::uint64_t kind = below(options_.strategy == Strategy::guided ? 3 : 2);
    if (kind == 0) return {order, low() + below(high() - low() + 1)};
    if (kind == 1) return {order, ordinal(std::lerp(options_.x_low, options_.x_high, fraction()))};
    // In a vast range, the few decades around the order hold most of what can go wrong.
    const double x =
        (std::abs(order_of(order)) + 1) * std::ldexp(1 + fraction(), static_cast<int>(below(14)) - 7);
    return {order,
            x >= options_.x_low && x <= options_.x_high ? ordinal(x) : low() + below(high() - low() + 1)};
  }

  Place hard_place() {
    const std::size_t index = surveyed_orders() == 1 ? 0 : surveyed_order(below(surveyed_orders()));
    const double hard = options_.orders[index];
    const auto [entry, is_new] = hard_places_.try_emplace(index);
    if (is_new) entry->second = hard_places(options_, hard);
    const std::uint64_t order =
        !options_.order_range ? index : ordinal(below(2) == 0 ? hard : beside_order(hard));
    const std::vector<double>& family = entry->second[below(entry->second.size())];
    const Place exact{order, ordinal(family[below(family.size())])};
    return errors_.contains(snapped(exact)) ? Place{order, moved(exact.x, any_step(48), low(), high())}
                                            : exact;
  }

  /// Adds an imaginary part, if there is a box. The cut, the edges and the diagonals are hard places.
  Place in_box(Place place) {
    if (!options_.x_imag) return place;
    const auto [lowest, highest] = *options_.x_imag;
    const double side = below(2) == 0 ? 1 : -1;
    const std::array<double, 4> hard{
        side * 0.0, side > 0 ? highest : lowest, side * from_ordinal(place.x),
        from_ordinal(ordinal(lowest) + below(ordinal(highest) - ordinal(lowest) + 1))};
    const bool guided = options_.strategy == Strategy::guided;
    place.imag = below(2) == 0 ? std::lerp(lowest, highest, fraction())
                               : hard.at(guided ? below(hard.size()) : hard.size() - 1);
    return place;
  }

  Place beside(Place leader) {
    if (options_.x_imag && below(2) == 0) {
      const auto [lowest, highest] = *options_.x_imag;
      leader.imag = from_ordinal(moved(ordinal(leader.imag), std::uint64_t{1} << 40U | any_step(54),
                                       ordinal(lowest), ordinal(highest)));
      return leader;
    }
    const Place place = near(leader);
    return {place.order, place.x, leader.imag};
  }

  Place near(Place leader) {
    const std::uint64_t kind = below(8);
    if (kind < 2 && options_.orders.size() > 1) {
      const std::uint64_t order = order_near(leader.order);
      // What goes wrong may be tied to x itself, or to x/n.
      const double scale =
          kind == 0 ? 1 : (std::abs(order_of(order)) + 0.5) / (std::abs(order_of(leader.order)) + 0.5);
      return {order, ordinal(from_ordinal(leader.x) * scale)};
    }
    if (kind < 5) {
      // Into the interval between the leader and the nearest point tried on one side.
      auto neighbour = errors_.find(leader);
      if (below(2) == 0 && neighbour != errors_.begin()) {
        --neighbour;
      } else {
        ++neighbour;
      }
      if (neighbour != errors_.end() && neighbour->first.order == leader.order) {
        return {leader.order, std::midpoint(leader.x, neighbour->first.x)};
      }
    }
    // Rounding errors are noise, whose worst is found by many tries nearby rather than by bisection.
    const std::uint64_t step = below(3) == 0 ? any_step(54) : below(std::uint64_t{1} << (44 + below(10)));
    return {leader.order, moved(leader.x, step, low(), high())};
  }

  /// The worst points, no two in one neighbourhood. They get fewer as the budget runs out. Each kind of
  /// failure, and the passes, take turns, so that one gross fault does not draw the whole search.
  [[nodiscard]] std::vector<Place> find_leaders(std::size_t round) const {
    constexpr unsigned neighbourhood_bits = 50;
    constexpr double neighbourhoods_per_order = 8;
    using Entry = std::pair<const Place, ProbeResult>;
    std::map<Place, const Entry*> best;
    for (const Entry& entry : errors_) {
      const Place& place = entry.first;
      const std::uint64_t order = options_.order_range
                                      ? ordinal(std::round(neighbourhoods_per_order * order_of(place.order)))
                                      : place.order;
      const Entry*& kept = best[{order, place.x >> neighbourhood_bits,
                                 static_cast<double>(ordinal(place.imag) >> neighbourhood_bits)}];
      if (kept == nullptr || entry.second.error > kept->second.error) kept = &entry;
    }
    std::vector<const Entry*> ranked;
    ranked.reserve(best.size());
    for (const auto& entry : best) ranked.push_back(entry.second);
    std::ranges::sort(ranked, [](const Entry* a, const Entry* b) {
      return std::pair(b->second.error, b->first) < std::pair(a->second.error, a->first);
    });
    std::map<std::pair<Failure, bool>, std::size_t> taken;
    std::multimap<std::size_t, Place> by_turn;
    const std::size_t count = 2 * (rounds - round);
    for (const Entry* entry : ranked) {
      const auto [failure, error] = entry->second;
      const bool is_gross = error > distinct_error_ratio * distinct_error_ratio * options_.check.limit();
      if (const std::size_t turn = taken[{failure, is_gross}]++; turn < count) {
        by_turn.emplace(turn, entry->first);
      }
    }
    std::vector<Place> leaders;
    for (auto it = by_turn.begin(); it != by_turn.end() && leaders.size() < count; ++it) {
      leaders.push_back(it->second);
    }
    return leaders;
  }

  /// The nearest place that is in range and that the code under test can be given.
  [[nodiscard]] Place snapped(Place place) const {
    double x = round_to(options_.check.yardstick.type, from_ordinal(std::clamp(place.x, low(), high())));
    if (takes_index(options_.function)) x = std::round(x);
    const auto [lowest, highest] = options_.x_imag.value_or(std::pair(0.0, 0.0));
    if (const std::optional<Range>& range = options_.order_range) {
      place.order = ordinal(round_to(options_.check.yardstick.type,
                                     std::clamp(from_ordinal(place.order), range->low, range->high)));
    }
    return {place.order, std::clamp(ordinal(x), low(), high()),
            round_to(options_.check.yardstick.type, std::clamp(place.imag, lowest, highest))};
  }

  /// The search moves among doubles. In a wider format, most inputs get further bits at random.
  reference::Input filled_out(double x, double lowest, double highest) {
    const FloatType type = options_.check.yardstick.type;
    if (fits_in_double(type)) return x;
    const WorkingPrecision precision(192);
    const bool as_it_is =
        x == 0 || x == lowest || x == highest || takes_index(options_.function) || below(4) == 0;
    const BigFloat share = ldexp(BigFloat(random_()), -64) - 0.5;
    return input_in(type, as_it_is ? x : x + share * spacing(FloatType::binary64, x));
  }

  reference::Point point_at(Place place) {
    const double x = from_ordinal(place.x);
    reference::Point point{options_.function, order_of(place.order),
                           filled_out(x, options_.x_low, options_.x_high)};
    if (options_.x_imag) {
      point.x_imag = filled_out(place.imag, options_.x_imag->first, options_.x_imag->second);
    }
    if (!options_.y.empty()) {
      point.y = options_.y[below(options_.y.size())];
    } else if (takes_y(options_.function) && below(2) == 0) {
      point.y = from_ordinal(snapped({place.order, moved(place.x, any_step(52), low(), high())}).x);
    }
    return point;
  }

  HuntOptions options_;
  std::mt19937_64 random_;
  std::map<Place, ProbeResult> errors_;
  std::vector<Place> first_places_;  ///< the next is last
  std::vector<Place> pending_;
  std::map<std::size_t, std::vector<std::vector<double>>> hard_places_;
};

HuntOptions checked(HuntOptions options) {
  if (std::optional<Range>& range = options.order_range) {
    if (!options.orders.empty()) {
      throw std::invalid_argument("a hunt takes orders or a range of them, not both");
    }
    if (!(range->low <= range->high) || !std::isfinite(range->high - range->low)) {
      throw std::invalid_argument("the range of orders must be finite, and ascend");
    }
    *range = {round_to(options.check.yardstick.type, range->low),
              round_to(options.check.yardstick.type, range->high)};
    // These stand for the range in the checks below. One is likely to be neither whole nor half.
    options.orders = {range->low, range->high, std::lerp(range->low, range->high, 1 / std::numbers::pi)};
  }
  if (options.orders.empty()) throw std::invalid_argument("a hunt needs at least one order");
  if (!(options.x_low <= options.x_high)) throw std::invalid_argument("the range of x must ascend");
  if (options.budget == 0) throw std::invalid_argument("the budget must be at least 1");
  besselcert::detail::require_at_most(options.budget, max_budget, "the budget");
  const FloatType type = options.check.yardstick.type;
  if (!std::isfinite(options.x_low) || !std::isfinite(options.x_high)) {
    throw std::invalid_argument("the range of x must be finite");
  }
  std::tie(options.x_low, options.x_high) = range_in(type, options.x_low, options.x_high);
  std::optional<reference::Input> imag;
  if (options.x_imag) {
    if (!(options.x_imag->first <= options.x_imag->second)) {
      throw std::invalid_argument("the range of the imaginary part must ascend");
    }
    options.x_imag = range_in(type, options.x_imag->first, options.x_imag->second);
    imag = options.x_imag->second;
  }
  if (options.y.empty() ? takes_y(options.function) && takes_index(options.function)
                        : !takes_y(options.function)) {
    throw std::invalid_argument(std::string(name(options.function)) +
                                (options.y.empty() ? " needs a y" : " takes no y"));
  }
  for (double& y : options.y) y = checked_inputs_in(type, {options.function, 0, 1, y}).y.nearest();
  for (double& order : options.orders) {
    order = round_to(type, order);
    for (const double x : {options.x_low, options.x_high}) {
      for (const double y : options.y.empty() ? std::vector{x} : options.y) {
        static_cast<void>(value_kind(reference::Point{options.function, order, x, y, imag}));
      }
    }
  }
  return options;
}

/// Spends the budget: on the search, and once something has failed, on the edges of the regions.
class Hunt {
 public:
  Hunt(const RowCandidate& candidate, HuntOptions options)
      : candidate_(candidate), options_(checked(std::move(options))), search_(options_) {}

  CheckResult run() {
    for (std::size_t round = 0; round < rounds; ++round) {
      const std::size_t due = (options_.budget - kept_back()) * (round + 1) / rounds;
      ask(search_.propose(round, due - std::min(due, spent_)));
    }
    // What the edges leave goes to the search, which may find further regions.
    for (int pass = 0; pass < 2 && has_failed_ && options_.strategy == Strategy::guided; ++pass) {
      bisect();
      if (pass == 0) ask(search_.propose(rounds - 1, 3 * calls_left() / 4));
    }
    ask(search_.propose(rounds - 1, calls_left()));
    return checker_.result();
  }

 private:
  [[nodiscard]] std::size_t calls_left() const { return options_.budget - spent_; }

  [[nodiscard]] std::size_t kept_back() const {
    constexpr std::size_t enough_for_a_few_edges = 400;
    if (options_.strategy != Strategy::guided) return 0;
    const std::size_t budget = options_.budget;
    return has_failed_ ? std::min(budget / 3, std::max(budget / 8, enough_for_a_few_edges)) : budget / 32;
  }

  void ask(std::span<const reference::Point> points) {
    if (points.empty()) return;
    std::vector<CheckRow> rows(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      rows[i].line = ++spent_;
      rows[i].point = points[i];
    }
    {
      const besselcert::detail::CallerModes caller_modes;
      candidate_(rows);
    }
    const std::vector<Finding> findings = checker_.add(rows);
    search_.learn(findings);
    for (const Finding& finding : findings) {
      const bool known = is_known(finding.row.point, options_.check);
      regions_.add(finding.row, finding.error, finding.failure, known);
      has_failed_ = has_failed_ || (finding.failure != Failure::none && !known);
    }
    if (options_.observer) options_.observer(findings);
  }

  /// The probes are rows like any other, so the checker's regions take them in.
  void bisect() {
    const auto probe = [this](std::span<const reference::Point> points) {
      ask(search_.propose(points));
      std::vector<ProbeResult> results;
      for (const reference::Point& point : points) results.push_back(search_.result_at(point));
      return results;
    };
    std::vector<Region> regions = regions_.regions(options_.check);
    bisect_regions(regions, options_.check,
                   {{options_.x_low, options_.x_high}, options_.check.yardstick.type, calls_left(), probe});
  }

  const RowCandidate& candidate_;
  HuntOptions options_;
  Checker checker_{options_.check};
  Search search_;
  RegionFinder regions_;
  std::size_t spent_ = 0;
  bool has_failed_ = false;
};

}  // namespace

void check_hunt_options(const HuntOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  static_cast<void>(checked(options));
}

}  // namespace detail

CheckResult hunt_rows(const RowCandidate& candidate, const HuntOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::Hunt(candidate, options).run();
}

CheckResult hunt(const Candidate& candidate, const HuntOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  return hunt_rows(
      [&](std::span<CheckRow> rows) {
        std::vector<reference::Point> points;
        points.reserve(rows.size());
        for (const CheckRow& row : rows) points.push_back(row.point);
        const std::vector<double> values = candidate(points);
        if (values.size() != points.size()) {
          throw Undecided("the code under test did not return one value for each point");
        }
        for (std::size_t i = 0; i < rows.size(); ++i) rows[i].value = values[i];
      },
      options);
}

}  // namespace besselcert::verify
