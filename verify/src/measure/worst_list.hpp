// The short list of worst rows that every result carries.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace besselcert::verify::detail {

inline constexpr std::size_t worst_list_length = 10;

/// Inserts make() if an entry of this rank belongs in the list. Of equal ranks, the earlier come first.
template <typename Entry, typename Rank, typename RankOf, std::invocable Make>
void offer(std::vector<Entry>& worst, const Rank& rank, RankOf rank_of, Make make) {
  const auto place = std::ranges::upper_bound(worst, rank, std::greater<>(), rank_of);
  if (place == worst.end() && worst.size() == worst_list_length) return;
  worst.insert(place, make());
  if (worst.size() > worst_list_length) worst.pop_back();
}

}  // namespace besselcert::verify::detail
