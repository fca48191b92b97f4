#include "search/streaks.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "search/exhaustive_part.hpp"
#include "values/region_limits.hpp"

namespace besselcert::verify::detail {
namespace {

using Streak = ExhaustiveSearch::Streak;

constexpr std::size_t most_streaks = std::tuple_size_v<decltype(ExhaustiveSearch::Tally::streaks)>;
static_assert(most_streaks >= 2 * static_cast<std::size_t>(Failure::crash) + 2);

/// Whether they fail alike, and lie within reach. A reach beyond any part joins errors of all sizes.
bool belong_together(const Streak& a, const Streak& b, std::uint64_t reach) {
  constexpr std::uint64_t beyond_any_part = 1U << 24U;
  return a.worst.failure == b.worst.failure && a.known == b.known && a.first_call <= b.last_call + reach &&
         b.first_call <= a.last_call + reach &&
         (a.worst.failure != Failure::inaccurate || reach >= beyond_any_part ||
          (a.least_error <= distinct_error_ratio * b.worst.error &&
           b.least_error <= distinct_error_ratio * a.worst.error));
}

bool join_into(std::vector<Streak>& streaks, const Streak& added, std::uint64_t reach) {
  const auto streak = std::find_if(streaks.rbegin(), streaks.rend(),
                                   [&](const Streak& each) { return belong_together(each, added, reach); });
  if (streak == streaks.rend()) return false;
  if (is_worse(added.worst, streak->worst)) streak->worst = added.worst;
  streak->first_call = std::min(streak->first_call, added.first_call);
  streak->last_call = std::max(streak->last_call, added.last_call);
  streak->least_error = std::min(streak->least_error, added.least_error);
  streak->count += added.count;
  return true;
}

}  // namespace

void StreakList::join_neighbours() {
  std::ranges::stable_sort(streaks_, {}, &Streak::first_call);
  for (const Streak& streak : std::exchange(streaks_, {})) {
    if (!join_into(streaks_, streak, reach_)) streaks_.push_back(streak);
  }
}

void StreakList::add(const ExhaustiveSearch::Sample& sample, bool known) {
  const Streak streak{sample, sample.call, sample.call, 1, known, sample.error};
  if (join_into(streaks_, streak, reach_)) return;
  streaks_.push_back(streak);
  while (streaks_.size() > most_streaks) {
    reach_ *= 2;
    join_neighbours();
  }
}

void StreakList::store_in(ExhaustiveSearch::Tally& tally) {
  join_neighbours();
  std::ranges::copy(streaks_, tally.streaks.begin());
  tally.reach = reach_;
}

}  // namespace besselcert::verify::detail
