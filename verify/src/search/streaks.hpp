// Where the failures of one part of an exhaustive search lie, in a fixed number of bytes.
#pragma once

#include <besselcert/verify/exhaustive.hpp>

#include <vector>

namespace besselcert::verify::detail {

/// Joins failures of one kind that are within a reach of each other. The reach starts at one input, and
/// doubles whenever there are too many streaks.
class StreakList {
 public:
  /// The samples may come in any order.
  void add(const ExhaustiveSearch::Sample& sample, bool known);
  void store_in(ExhaustiveSearch::Tally& tally);

 private:
  void join_neighbours();

  std::vector<ExhaustiveSearch::Streak> streaks_;
  std::uint64_t reach_ = 1;
};

}  // namespace besselcert::verify::detail
