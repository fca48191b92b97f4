// Searching for the inputs on which some code is least accurate. What it finds is a lower bound.
#pragma once

#include <besselcert/verify/check.hpp>

#include <cstdint>
#include <functional>

namespace besselcert::verify {

/// The code under test. It is given a batch of points at a time, and returns one value for each.
using Candidate = std::function<std::vector<double>(std::span<const reference::Point>)>;

/// The same for values that a double cannot hold. It fills in the value of each row.
using RowCandidate = std::function<void(std::span<CheckRow>)>;

enum class Strategy {
  guided,  ///< hard places first, then closing in on the worst errors
  random,  ///< for comparison: half uniform in x, half uniform in its bit pattern
};

struct HuntOptions {
  Function function = Function::j;
  std::vector<double> orders{};
  double x_low = 0;
  double x_high = 0;
  std::size_t budget = 20000;  ///< of points
  std::uint64_t seed = 1;
  CheckOptions check{.yardstick = {.measure = Measure::envelope}};
  Strategy strategy = Strategy::guided;
  /// The lowest and highest imaginary part, to search a box of complex x.
  std::optional<std::pair<double, double>> x_imag{};
  /// Each point takes one of these as its y. Without them, that of a product lies at or near x.
  std::vector<double> y{};
  /// In place of `orders`, to search the order as x is searched.
  std::optional<Range> order_range{};
  /// If set, it is shown every call, a batch at a time.
  std::function<void(std::span<const Finding>)> observer{};
};

inline constexpr std::size_t max_budget = 10'000'000;

/// The result's rows are the points tried, in order. The same options give the same points.
[[nodiscard]] CheckResult hunt(const Candidate& candidate, const HuntOptions& options);
[[nodiscard]] CheckResult hunt_rows(const RowCandidate& candidate, const HuntOptions& options);

namespace detail {

/// Throws what a hunt would for these options.
void check_hunt_options(const HuntOptions& options);

/// Moves the ends of each region in x out to where the candidate stops failing in that way, within the range
/// of the result's rows. It is sent numbers of the format `inputs`. These calls count toward nothing else.
void bisect_edges(CheckResult& result, const RowCandidate& candidate, FloatType inputs);

}  // namespace detail
}  // namespace besselcert::verify
