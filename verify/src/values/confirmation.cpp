#include <besselcert/parallel.hpp>
#include <besselcert/verify/confirmation.hpp>

#include <algorithm>
#include <cmath>
#include <string>

#include "measure/ulp.hpp"
#include "values/failure.hpp"

namespace besselcert::verify::detail {
namespace {

/// Of the time of a run, for the sample.
constexpr double sample_share = 0.03;
/// What the worst rows after the first may take, and the rows that make up a short run's sample.
constexpr double allowed_microseconds = 20000;
constexpr std::size_t rows_confirmed_together = 64;

/// Roughly, on the large side. Arb takes a step for each order, and a zero takes several values.
double arb_microseconds(const reference::Point& point) {
  const double value = 300 + 2 * std::abs(point.order.nearest());
  return takes_index(point.function) ? 10 * value : value;
}

struct ClaimedRow {
  const CheckRow* row;
  Claim claim;
};

/// A row that Arb cannot enclose stays unconfirmed.
std::size_t confirm_each(std::span<const ClaimedRow> claims, CheckOptions options) {
  options.yardstick.proof = reference::Proof::arb;
  std::vector<char> confirmed(claims.size());
  besselcert::detail::parallel_for(claims.size(), [&](std::size_t i) {
    try {
      const Finding finding = findings_for({claims[i].row, 1}, options).front();
      require_agreement(claims[i].claim, finding, options);
      confirmed[i] = static_cast<char>(!isnan(finding.truth));
    } catch (const reference::detail::Disagreement&) {
      throw;
    } catch (const Undecided&) {
      confirmed[i] = 0;
    }
  });
  return static_cast<std::size_t>(std::ranges::count(confirmed, 1));
}

std::string claim_text(const Claim& claim, const CheckOptions& options) {
  const char* rounding = !claim.correctly_rounded   ? ""
                         : *claim.correctly_rounded ? ", correctly rounded"
                                                    : ", not correctly rounded";
  return reference::Input(claim.error).to_string() +
         (options.tolerance ? " times the tolerance (" : " ULP (") + (claim.failed ? "failed" : "passed") +
         rounding + ")";
}

}  // namespace

void require_agreement(const Claim& claim, const Finding& finding, const CheckOptions& options) {
  const Claim found{finding.error, 0, finding.failure != Failure::none,
                    is_correctly_rounded(finding, options)};
  // A tolerance may be far below one ULP.
  const double per_ulp =
      options.tolerance && finding.ulp > 0 && std::isfinite(finding.error) ? finding.error / finding.ulp : 1;
  const double rounding = 2 * ulp_resolution * std::max({1.0, per_ulp, std::min(claim.error, found.error)});
  const bool same_error =
      claim.error == found.error || std::abs(claim.error - found.error) <= claim.error_bound + rounding;
  const bool same_verdict =
      claim.failed == found.failed || std::abs(found.error - options.limit()) <= rounding;
  const bool same_rounding = !claim.correctly_rounded || claim.correctly_rounded == found.correctly_rounded;
  if (same_error && same_verdict && same_rounding) return;
  throw reference::detail::Disagreement("for " + to_string(finding.row.point) + " one method gives " +
                                        claim_text(claim, options) + " but another gives " +
                                        claim_text(found, options) + "; please report this");
}

std::size_t confirm_worst(std::span<const Finding> worst, const CheckOptions& options) {
  std::vector<ClaimedRow> claims;
  double microseconds = 0;
  for (const Finding& finding : worst) {
    if (finding.truth_imag != 0 || isnan(finding.truth)) continue;
    if (!claims.empty()) microseconds += arb_microseconds(finding.row.point);
    if (microseconds > allowed_microseconds) break;
    claims.push_back({&finding.row, {finding.error, 0, finding.failure != Failure::none}});
  }
  return confirm_each(claims, options);
}

double chance_of_draw(const reference::Point& point, double microseconds) {
  return sample_share * microseconds / arb_microseconds(point);
}

double seeded_fraction(std::uint64_t index) {
  // SplitMix64 (Steele, Lea and Flood, 2014).
  std::uint64_t bits = (index + 1) * 0x9e3779b97f4a7c15ULL;
  bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebULL;
  return static_cast<double>((bits ^ bits >> 31U) >> 11U) * 0x1p-53;
}

void ConfirmedSample::add(double ticket, const CheckRow& row, const Claim& claim) {
  if (ticket < 1) return waiting_.push_back({ticket, row, claim});
  reserve_.insert(std::ranges::upper_bound(reserve_, ticket, {}, &Entry::ticket), {ticket, row, claim});
  if (reserve_.size() > least_rows) reserve_.pop_back();
}

void ConfirmedSample::confirm_if_due(std::span<const CheckRow> worst) {
  if (waiting_.size() < rows_confirmed_together) return;
  confirmed_ += confirm(waiting_, worst);
  waiting_.clear();
}

std::size_t ConfirmedSample::finish(std::span<const CheckRow> worst) const {
  std::vector<Entry> entries = waiting_;
  double microseconds = 0;
  for (const Entry& entry : reserve_) {
    microseconds += arb_microseconds(entry.row.point);
    if (confirmed_ + entries.size() >= least_rows || microseconds > allowed_microseconds) break;
    entries.push_back(entry);
  }
  return confirmed_ + confirm(entries, worst);
}

std::size_t ConfirmedSample::confirm(std::span<const Entry> entries, std::span<const CheckRow> worst) const {
  std::vector<ClaimedRow> claims;
  for (const Entry& entry : entries) {
    const auto is_same = [&](const CheckRow& row) {
      return row.line == entry.row.line && row.point == entry.row.point;
    };
    if (std::ranges::none_of(worst, is_same)) claims.push_back({&entry.row, entry.claim});
  }
  return confirm_each(claims, options_);
}

}  // namespace besselcert::verify::detail
