#include "search/exhaustive_part.hpp"

#include <besselcert/reference/quick_values.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "measure/bracket.hpp"
#include "measure/catalogue.hpp"
#include "measure/ulp.hpp"
#include "measure/worst_list.hpp"
#include "search/streaks.hpp"
#include "values/accuracy_table.hpp"

namespace besselcert::verify::detail {
namespace {

using reference::Point;

/// A call of a compiled function and its judging, on the small side.
constexpr double microseconds_an_input = 0.02;

constexpr Bracket crashed_call{std::numeric_limits<double>::infinity(), 0, false, Failure::crash};

class SweptValues {
 public:
  void fill(Function function, double order, const Numbering::Run& run) {
    for (std::vector<double>* column : {&high_, &low_, &radius_}) {
      column->resize(std::max(run.count, column->size()));
    }
    const auto used = [&](std::vector<double>& column) { return std::span(column).first(run.count); };
    reference::sweep(function, order, run.first, run.step, {used(high_), used(low_), used(radius_)});
  }

  [[nodiscard]] BESSELCERT_INLINE QuickTruth operator[](std::size_t i) const {
    return QuickTruth::of(high_[i], low_[i], radius_[i]);
  }

 private:
  std::vector<double> high_;
  std::vector<double> low_;
  std::vector<double> radius_;
};

/// The samples that may be among the worst.
class Shortlist {
 public:
  explicit Shortlist(const ExhaustiveOptions& options) : options_(options) {}

  [[nodiscard]] BESSELCERT_INLINE bool wants(const Bracket& found) const {
    return found.error + found.error_bound > threshold_;
  }

  void add(SearchSample sample, const Bracket& found) {
    constexpr std::size_t longest = 512;
    sample.ulp = found.ulp;
    sample.error = found.error;
    sample.failure = found.failure;
    entries_.push_back({sample, found.claim()});
    if (entries_.size() == longest) prune(longest / 2);
  }

  [[nodiscard]] std::vector<SearchSample> finish() {
    prune(0);
    std::vector<SearchSample> worst;
    worst.reserve(entries_.size());
    for (const Entry& entry : entries_) worst.push_back(entry.sample);
    return worst;
  }

 private:
  struct Entry {
    SearchSample sample;
    Claim claim;
  };

  void drop_outranked() {
    if (entries_.size() <= worst_list_length) return;
    const auto end = entries_.begin() + std::ptrdiff_t{worst_list_length};
    std::ranges::nth_element(entries_, end, is_worse, &Entry::sample);
    double least = std::numeric_limits<double>::infinity();
    for (const Entry& entry : std::span(entries_).first(worst_list_length)) {
      least = std::min(least, entry.sample.error - entry.claim.error_bound);
    }
    threshold_ = std::max(threshold_, least + ulp_resolution);
    const auto is_out = [&](const Entry& e) { return e.sample.error + e.claim.error_bound <= threshold_; };
    entries_.erase(std::remove_if(end, entries_.end(), is_out), entries_.end());
  }

  /// If over `room` may be among the worst, MPFR settles which are.
  void prune(std::size_t room) {
    drop_outranked();
    if (entries_.size() <= room) return;
    const auto is_rough = [](const Entry& entry) { return entry.claim.error_bound > ulp_resolution / 2; };
    std::vector<SearchSample> rough;
    for (const Entry& entry : entries_) {
      if (is_rough(entry)) rough.push_back(entry.sample);
    }
    const std::vector<Finding> findings = judge_samples(options_, rough);
    for (std::size_t next = 0; Entry & entry : entries_) {
      if (is_rough(entry)) {
        require_agreement(entry.claim, findings[next], options_.check);
        entry.sample.ulp = findings[next].ulp;
        entry.sample.error = findings[next++].error;
      }
      entry.claim.error_bound = 0;
    }
    drop_outranked();
  }

  const ExhaustiveOptions& options_;
  std::vector<Entry> entries_;
  double threshold_ = -1;  ///< that an error must pass to join
};

class PartJudge {
 public:
  PartJudge(const ExhaustiveOptions& options, double order, std::uint64_t inputs)
      : options_(options),
        order_(order),
        chance_(std::max(chance_of_draw({options.function, order}, microseconds_an_input),
                         ConfirmedSample::least_rows / static_cast<double>(inputs))),
        inputs_(std::min(inputs / options.orders.size(), part_inputs)) {}

  void add(const RunValues& run) {
    if (tally_.calls == 0) first_call_ = run.first_call;
    const std::size_t slot = peak_slot(run, 0);
    if (std::size_t beyond = run.inputs.count - 1; peak_slot(run, beyond) != slot) {
      for (std::size_t within = 0; beyond - within > 1;) {
        const std::size_t middle = std::midpoint(within, beyond);
        (peak_slot(run, middle) == slot ? within : beyond) = middle;
      }
      add(run.slice(0, beyond));
      return add(run.slice(beyond, run.inputs.count - beyond));
    }
    peak_ = &tally_.peaks.at(slot);
    run_ = run;
    const Point first{options_.function, order_, run.inputs.first};
    if (value_kind(first) == reference::ValueKind::not_real) {
      expect_nans();
      return judge_unsettled();
    }
    companion_ = envelope_companion(first);
    const std::size_t count = run.inputs.count;
    const Point last{options_.function, order_, run.inputs.x_at(count - 1)};
    if (companion_.has_value() != envelope_companion(last).has_value()) {
      add(run.slice(0, count / 2));
      return add(run.slice(count / 2, count - count / 2));
    }
    companions_known_ = false;
    truths_.fill(options_.function, order_, run.inputs);
    screen_run();
    judge_unsettled();
    draw_for_arb();
  }

  [[nodiscard]] ExhaustiveSearch::Tally finish() {
    std::vector<CheckRow> worst;
    for (const SearchSample& sample : shortlist_.finish()) {
      tally_.worst.at(worst.size()) = sample;
      worst.push_back(row_of(options_.function, sample));
    }
    tally_.confirmed += confirmed_sample_.finish(worst);
    streaks_.store_in(tally_);
    tally_.filtered = tally_.calls - judged_by_mpfr_;
    return tally_;
  }

 private:
  /// A part has a peak for each of its slices, and a further one wherever a column of the table begins.
  [[nodiscard]] std::size_t peak_slot(const RunValues& run, std::size_t i) const {
    constexpr std::size_t slices = 16;
    static_assert(slices + most_accuracy_columns <= std::tuple_size_v<decltype(tally_.peaks)>);
    return (run.first_call + i - first_call_) * slices / inputs_ + column_of(columns_, run.inputs.x_at(i));
  }

  [[nodiscard]] BESSELCERT_INLINE bool is_complex(std::size_t i) const {
    return !run_.imag.empty() && run_.imag[i] != 0;
  }

  [[nodiscard]] SearchSample sample_at(std::size_t i) const {
    return {.call = run_.first_call + i,
            .order = order_,
            .x = run_.inputs.x_at(i),
            .value = run_.real[i],
            .value_imag = is_complex(i) ? run_.imag[i] : 0};
  }

  BESSELCERT_INLINE void count(std::size_t i, const Bracket& found) {
    ++tally_.calls;
    if (found.error > peak_->error) *peak_ = {found.error, run_.inputs.x_at(i)};
    if (has_known_ && count_if_known(i, found.failure, found.error)) return;
    tally_.correctly_rounded += found.correctly_rounded ? 1 : 0;
    if (found.if_zero > tally_.if_zero) tally_.if_zero = found.if_zero;
    if (found.failure != Failure::none) {
      ++tally_.by_failure.at(static_cast<std::size_t>(found.failure));
      add_to_streaks(i, found.failure, found.error, false);
    }
    if (found.ulp > tally_.max_ulp) tally_.max_ulp = found.ulp;
    if (shortlist_.wants(found)) shortlist_.add(sample_at(i), found);
  }

  void add_to_streaks(std::size_t i, Failure failure, double error, bool known) {
    SearchSample sample = sample_at(i);
    sample.failure = failure;
    sample.error = error;
    streaks_.add(sample, known);
  }

  bool count_if_known(std::size_t i, Failure failure, double error) {
    known_point_.x = known_point_.y = run_.inputs.x_at(i);
    bool known = false;
    for (std::size_t k = 0; k < options_.check.known.size(); ++k) {
      if (!options_.check.known[k].contains(known_point_)) continue;
      known = true;
      if (failure != Failure::none) ++tally_.failed_by_known_range.at(k);
    }
    if (known) ++tally_.known_rows;
    if (known && failure != Failure::none) add_to_streaks(i, failure, error, true);
    return known;
  }

  /// By value, so that the inner loop keeps its index in a register.
  void leave_to_mpfr(std::size_t i) { unsettled_.push_back(i); }

  void expect_nans() {
    for (std::size_t i = 0; i < run_.real.size(); ++i) {
      if (is_complex(i)) {
        leave_to_mpfr(i);
      } else if (is_crash_mark(run_.real[i])) {
        count(i, crashed_call);
      } else {
        count(i, std::isnan(run_.real[i]) ? Bracket{0, 0, true}
                                          : Bracket{HUGE_VAL, 0, false, Failure::not_real});
      }
    }
  }

  [[nodiscard]] BESSELCERT_INLINE std::optional<Bracket> bracket_at(std::size_t i,
                                                                    const CheckOptions& options,
                                                                    const ScaledFormat& format) {
    if (is_crash_mark(run_.real[i])) return crashed_call;
    const QuickTruth truth = truths_[i];
    if (truth.radius == std::numeric_limits<double>::infinity() || is_complex(i)) return std::nullopt;
    return bracket(options, format, run_.real[i], truth, [&] { return envelope_spacing_at(i, truth); });
  }

  BESSELCERT_FMA_CLONES void screen_run() {
    // Copies stay in registers.
    const CheckOptions options{.yardstick = options_.check.yardstick,
                               .max_ulp = options_.check.max_ulp,
                               .tolerance = options_.check.tolerance};
    const ScaledFormat format = format_;
    for (std::size_t i = 0; i < run_.real.size(); ++i) {
      const std::optional<Bracket> found = bracket_at(i, options, format);
      found ? count(i, *found) : leave_to_mpfr(i);
    }
  }

  BESSELCERT_INLINE double envelope_spacing_at(std::size_t i, const QuickTruth& truth) {
    if (!companion_) {
      return truth.size + truth.radius <= least_envelope_ ? least_envelope_ * format_.epsilon
                                                          : spacing_in(format_, truth);
    }
    if (!companions_known_) sweep_companions(*companion_);
    return envelope_spacing(format_, truth, companions_[mirrored_ ? run_.inputs.count - 1 - i : i]);
  }

  void sweep_companions(const Point& first) {
    Numbering::Run run = run_.inputs;
    mirrored_ = first.x.nearest() != run.first;
    if (mirrored_) run.first = -run.x_at(run.count - 1);
    companions_.fill(first.function, first.order.nearest(), run);
    companions_known_ = true;
  }

  void judge_unsettled() {
    if (unsettled_.empty()) return;
    std::vector<SearchSample> samples;
    samples.reserve(unsettled_.size());
    for (const std::size_t i : unsettled_) samples.push_back(sample_at(i));
    const std::vector<Finding> findings = judge_samples(options_, samples);
    for (std::size_t k = 0; k < findings.size(); ++k) {
      const Finding& finding = findings[k];
      count(unsettled_[k], {finding.ulp, 0, is_correctly_rounded(finding, options_.check), finding.failure,
                            finding.if_zero, finding.error});
      if (finding.truth_imag != 0) ++tally_.confirmed;
    }
    judged_by_mpfr_ += findings.size();
    unsettled_.clear();
  }

  /// Inputs a fixed stride apart, from a seeded start.
  void draw_for_arb() {
    const double stride = std::max(1 / chance_, 1.0);
    const double start = seeded_fraction(run_.first_call);
    for (int k = 0; (start + k) * stride < static_cast<double>(run_.inputs.count); ++k) {
      const auto i = static_cast<std::size_t>((start + k) * stride);
      const CheckRow row = row_of(options_.function, sample_at(i));
      if (const std::optional<Bracket> found = bracket_at(i, options_.check, format_)) {
        confirmed_sample_.add(0, row, found->claim());
      } else {
        const Finding finding = findings_for({&row, 1}, options_.check).front();
        confirmed_sample_.add(0, row, {finding.error, 0, finding.failure != Failure::none});
      }
    }
  }

  const ExhaustiveOptions& options_;
  double order_;
  double chance_;         ///< that Arb confirms an input
  std::uint64_t inputs_;  ///< of the part, at most
  std::uint64_t first_call_ = 0;
  std::vector<Range> columns_ = accuracy_columns({options_.x_low, options_.x_high});
  ExhaustiveSearch::Peak* peak_ = nullptr;  ///< of the run
  bool has_known_ = !options_.check.known.empty();
  Point known_point_{options_.function, order_};
  StreakList streaks_;
  ScaledFormat format_{layout_of(options_.check.yardstick.type)};
  double least_envelope_ = traits(options_.function).least_envelope;
  RunValues run_{};
  SweptValues truths_;
  std::optional<Point> companion_;  ///< of the run's first input
  SweptValues companions_;
  bool companions_known_ = false;
  bool mirrored_ = false;
  std::vector<std::size_t> unsettled_;  ///< places in the run
  std::uint64_t judged_by_mpfr_ = 0;
  Shortlist shortlist_{options_};
  ConfirmedSample confirmed_sample_{options_.check};
  ExhaustiveSearch::Tally tally_;
};

}  // namespace

CheckRow row_of(Function function, const SearchSample& sample) {
  CheckRow row{sample.call, {function, sample.order, sample.x}, sample.value};
  if (sample.value_imag != 0) row.value_imag = sample.value_imag;
  row.crashed = is_crash_mark(sample.value);
  return row;
}

std::vector<Finding> judge_samples(const ExhaustiveOptions& options, std::span<const SearchSample> samples) {
  std::vector<CheckRow> rows;
  rows.reserve(samples.size());
  for (const SearchSample& sample : samples) rows.push_back(row_of(options.function, sample));
  return findings_for(rows, options.check);
}

ExhaustiveSearch::Tally judge_part(const ExhaustiveOptions& options, double order, std::uint64_t inputs,
                                   const RunSource& next_runs) {
  const WorkingPrecision precision(192);
  PartJudge judge(options, order, inputs);
  for (std::vector<RunValues> runs = next_runs(); !runs.empty(); runs = next_runs()) {
    for (const RunValues& run : runs) judge.add(run);
  }
  return judge.finish();
}

}  // namespace besselcert::verify::detail
