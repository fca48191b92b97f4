// A second opinion in every run. Quick values and MPFR share the library's formulas, so the worst rows and a
// seeded sample of the rest are judged again, each on its own and against a true value that Arb confirms.
//
// Arb is hundreds of times slower, so a row's chance of being drawn is set by what it is expected to cost.
// No clock is read: the same rows are drawn on any machine and any number of threads.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace besselcert::verify::detail {

/// What one method made of a row.
struct Claim {
  double error = 0;        ///< as Finding::error
  double error_bound = 0;  ///< of `error`
  bool failed = false;
  std::optional<bool> correctly_rounded{};
};

/// Throws reference::detail::Disagreement unless the finding bears out the claim.
void require_agreement(const Claim& claim, const Finding& finding, const CheckOptions& options);

/// Confirms the worst rows, and gives their number. Past the first, it leaves out those that Arb would be
/// slow on. Complex values, which came from Arb, and rows without a value are not counted.
[[nodiscard]] std::size_t confirm_worst(std::span<const Finding> worst, const CheckOptions& options);

/// The chance with which to draw a row that takes so long to judge, for Arb to add a few percent to that.
[[nodiscard]] double chance_of_draw(const reference::Point& point, double microseconds);

/// A number in [0, 1) that looks random, and depends only on the index.
[[nodiscard]] double seeded_fraction(std::uint64_t index);

/// The rows that were drawn. They are confirmed some dozens at a time, so that all threads have work.
class ConfirmedSample {
 public:
  /// However short the run, so many are drawn.
  static constexpr std::size_t least_rows = 4;

  explicit ConfirmedSample(const CheckOptions& options) : options_(options) {}

  /// Every row with a `ticket` below 1 is drawn, and the lowest tickets above that make up `least_rows`.
  [[nodiscard]] bool wants(double ticket) const {
    return ticket < 1 || reserve_.size() < least_rows || ticket < reserve_.back().ticket;
  }
  void add(double ticket, const CheckRow& row, const Claim& claim);

  /// Confirms the waiting rows if they are many. Those among the `worst` are left to confirm_worst().
  void confirm_if_due(std::span<const CheckRow> worst);

  /// Confirms the rest likewise, and gives the number of all that were confirmed.
  [[nodiscard]] std::size_t finish(std::span<const CheckRow> worst) const;

 private:
  struct Entry {
    double ticket = 0;
    CheckRow row{};
    Claim claim{};
  };

  [[nodiscard]] std::size_t confirm(std::span<const Entry> entries, std::span<const CheckRow> worst) const;

  CheckOptions options_;
  std::vector<Entry> waiting_;
  std::vector<Entry> reserve_;  ///< by ticket
  std::size_t confirmed_ = 0;
};

}  // namespace besselcert::verify::detail
