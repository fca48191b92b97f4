// The search runs in rounds, because starting the code under test may cost more than many calls.
// The first rounds survey hard places and the whole range. The rest take the worst points so far, a few
// from each neighbourhood, and bisect toward their neighbours in x and in the order.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/verify/hunt.hpp>
#include <besselcert/verify/inputs.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <set>
#include <tuple>

#include "search/hard_places.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

constexpr std::size_t rounds = 24;
constexpr std::size_t survey_rounds = 8;
/// Each order surveyed costs some bisections of our own.
constexpr std::size_t most_surveyed_orders = 256;

struct Place {
  std::size_t order;  ///< an index into the sorted orders
  std::uint64_t x;    ///< an ordinal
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
    std::ranges::sort(orders);
    orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
  }

  /// Up to `count` points not tried before; fewer only if the range is nearly used up.
  std::vector<reference::Point> propose(std::size_t round, std::size_t count) {
    const bool guided = options_.strategy == Strategy::guided;
    const std::vector<Place> leaders =
        guided && round >= survey_rounds ? find_leaders(round) : std::vector<Place>();
    pending_.clear();
    std::vector<reference::Point> points;
    for (std::size_t attempt = 0; points.size() < count && attempt < 16 * count + 64; ++attempt) {
      const bool explore = !guided || below(round < survey_rounds ? 2 : 8) == 0;
      const Place place = snapped(explore           ? in_box(anywhere())
                                  : leaders.empty() ? in_box(hard_place())
                                                    : beside(leaders[below(1 + below(leaders.size()))]));
      if (!errors_.try_emplace(place, 0).second) continue;
      pending_.push_back(place);
      points.push_back(point_at(place));
    }
    return points;
  }

  void learn(std::span<const Finding> findings) {
    for (std::size_t i = 0; i < findings.size(); ++i) errors_[pending_[i]] = findings[i].error;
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

  Place anywhere() {
    const std::size_t order = below(options_.orders.size());
    const std::uint64_t kind = below(options_.strategy == Strategy::guided ? 3 : 2);
    if (kind == 0) return {order, low() + below(high() - low() + 1)};
    if (kind == 1) return {order, ordinal(std::lerp(options_.x_low, options_.x_high, fraction()))};
    // In a vast range, the few decades around the order hold most of what can go wrong.
    const double x =
        (std::abs(options_.orders[order]) + 1) * std::ldexp(1 + fraction(), static_cast<int>(below(14)) - 7);
    return {order,
            x >= options_.x_low && x <= options_.x_high ? ordinal(x) : low() + below(high() - low() + 1)};
  }

  Place hard_place() {
    const std::size_t count = options_.orders.size();
    const std::size_t surveyed = std::min(count, most_surveyed_orders);
    const std::size_t order = surveyed == 1 ? 0 : below(surveyed) * (count - 1) / (surveyed - 1);
    const auto [entry, is_new] = hard_places_.try_emplace(order);
    if (is_new) entry->second = hard_places(options_, options_.orders[order]);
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
      const std::size_t last = options_.orders.size() - 1;
      const std::size_t order = moved(leader.order, any_step(std::bit_width(last) - 1), 0, last);
      // What goes wrong may be tied to x itself, or to x/n.
      const double scale = kind == 0 ? 1
                                     : (std::abs(options_.orders[order]) + 0.5) /
                                           (std::abs(options_.orders[leader.order]) + 0.5);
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

  /// The worst points, no two in one neighbourhood. They get fewer as the budget runs out.
  [[nodiscard]] std::vector<Place> find_leaders(std::size_t round) const {
    constexpr unsigned neighbourhood_bits = 50;
    std::map<Place, std::pair<double, Place>> best;
    for (const auto& [place, error] : errors_) {
      const auto entry = best.try_emplace({place.order, place.x >> neighbourhood_bits,
                                           static_cast<double>(ordinal(place.imag) >> neighbourhood_bits)},
                                          error, place)
                             .first;
      if (error > entry->second.first) entry->second = {error, place};
    }
    std::vector<std::pair<double, Place>> ranked;
    ranked.reserve(best.size());
    for (const auto& entry : best) ranked.push_back(entry.second);
    std::sort(ranked.rbegin(), ranked.rend());
    std::vector<Place> leaders;
    for (std::size_t i = 0; i < std::min(ranked.size(), 2 * (rounds - round)); ++i) {
      leaders.push_back(ranked[i].second);
    }
    return leaders;
  }

  /// The nearest place that is in range and that the code under test can be given.
  [[nodiscard]] Place snapped(Place place) const {
    double x = round_to(options_.check.yardstick.type, from_ordinal(std::clamp(place.x, low(), high())));
    if (takes_index(options_.function)) x = std::round(x);
    const auto [lowest, highest] = options_.x_imag.value_or(std::pair(0.0, 0.0));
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
    reference::Point point{options_.function, options_.orders[place.order],
                           filled_out(x, options_.x_low, options_.x_high)};
    if (options_.x_imag) {
      point.x_imag = filled_out(place.imag, options_.x_imag->first, options_.x_imag->second);
    }
    if (!options_.y.empty()) {
      point.y = options_.y[below(options_.y.size())];
    } else if (takes_y(options_.function) && below(2) == 0) {
      point.y = from_ordinal(snapped({0, moved(place.x, any_step(52), low(), high())}).x);
    }
    return point;
  }

  HuntOptions options_;
  std::mt19937_64 random_;
  std::map<Place, double> errors_;
  std::vector<Place> pending_;
  std::map<std::size_t, std::vector<std::vector<double>>> hard_places_;
};

HuntOptions checked(HuntOptions options) {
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

}  // namespace
}  // namespace detail

CheckResult hunt_rows(const RowCandidate& candidate, const HuntOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  Checker checker(options.check);
  detail::Search search(detail::checked(options));
  std::size_t spent = 0;
  for (std::size_t round = 0; round < detail::rounds; ++round) {
    const std::vector<reference::Point> points =
        search.propose(round, options.budget * (round + 1) / detail::rounds - spent);
    if (points.empty()) continue;
    std::vector<CheckRow> rows(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      rows[i].line = ++spent;
      rows[i].point = points[i];
    }
    {
      const besselcert::detail::CallerModes caller_modes;
      candidate(rows);
    }
    search.learn(checker.add(rows));
  }
  return checker.result();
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
