// Judging one part of an exhaustive search. Each value is first set against reference::sweep(). MPFR is asked
// only where that leaves open the rounding, the kind of failure or a place among the ten worst: near zeros,
// ties and the running maximum. Where both have judged a value, they must agree.
#pragma once

#include <besselcert/verify/exhaustive.hpp>

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "search/numbering.hpp"

namespace besselcert::verify::detail {

inline constexpr std::uint64_t part_inputs = 1U << 20U;

using SearchSample = ExhaustiveSearch::Sample;

[[nodiscard]] inline bool is_worse(const SearchSample& a, const SearchSample& b) {
  return a.error != b.error ? a.error > b.error : a.call < b.call;
}

[[nodiscard]] CheckRow row_of(Function function, const SearchSample& sample);

/// By MPFR.
[[nodiscard]] std::vector<Finding> judge_samples(const ExhaustiveOptions& options,
                                                 std::span<const SearchSample> samples);

/// What the code under test gave for a run of inputs.
struct RunValues {
  std::uint64_t first_call = 0;
  Numbering::Run inputs{};
  std::span<const double> real{};
  std::span<const double> imag{};  ///< empty if all are real

  [[nodiscard]] RunValues slice(std::size_t from, std::size_t count) const {
    return {first_call + from,
            {inputs.x_at(from), inputs.step, count},
            real.subspan(from, count),
            imag.empty() ? imag : imag.subspan(from, count)};
  }
};

/// Gives the next runs of a part, or none at its end. Their values are valid until the next call.
using RunSource = std::function<std::vector<RunValues>()>;

/// `inputs` are those of the whole search, so that Arb confirms a few of even the shortest.
[[nodiscard]] ExhaustiveSearch::Tally judge_part(const ExhaustiveOptions& options, double order,
                                                 std::uint64_t inputs, const RunSource& next_runs);

}  // namespace besselcert::verify::detail
