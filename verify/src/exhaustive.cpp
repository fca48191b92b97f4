// Each value is first set against reference::sweep(). MPFR is asked only where that leaves in doubt the
// rounding, the kind of failure or a place among the ten worst: near zeros, ties and the running maximum.
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/quick_values.hpp>
#include <besselcert/verify/exhaustive.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <utility>

#include "bracket.hpp"
#include "catalogue.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

using reference::Point;
using Sample = ExhaustiveSearch::Sample;
using Tally = ExhaustiveSearch::Tally;

constexpr std::uint64_t part_inputs = 1U << 20U;
constexpr std::size_t block_inputs = 1U << 16U;
constexpr std::size_t kept = std::tuple_size_v<decltype(Tally::worst)>;
/// Errors that are nearer than this, in ULP, count as equal, as they do in measure().
constexpr double resolution = 1e-9;

/// Numbers the inputs in ascending order, with 0 for zero. The indices of zeros are like a format whose
/// smallest spacing is 1.
class Numbering {
 public:
  explicit Numbering(const ExhaustiveOptions& options)
      : format_(layout_of(options.check.yardstick.type)),
        least_twos_(
            takes_index(options.function) ? 0 : static_cast<int>(format_.min_exponent) - format_.precision),
        binade_(std::int64_t{1} << std::min(format_.precision - 1, 62)) {}

  /// As a double, since wider formats have too many numbers for an integer.
  [[nodiscard]] double number_of(double x) const {
    const int twos = x == 0 ? least_twos_ : std::max(std::ilogb(x) + 1 - format_.precision, least_twos_);
    return std::copysign(
        std::ldexp(twos - least_twos_, format_.precision - 1) + std::ldexp(std::abs(x), -twos), x);
  }

  struct Run {
    double first;
    double step;
    std::size_t count;

    [[nodiscard]] double x_at(std::size_t i) const {
      return first + static_cast<double>(static_cast<int>(i)) * step;
    }
  };

  /// The inputs from this one on that are evenly spaced and within a factor of 2, or else zero alone.
  [[nodiscard]] Run run_from(std::int64_t number) const {
    if (number == 0) return {0, 1, 1};
    const std::int64_t size = std::abs(number);
    const std::int64_t doublings = std::max<std::int64_t>(size / binade_ - 1, 0);
    const std::int64_t steps = size - doublings * binade_;
    const auto lowest = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(steps)));
    const double step = std::ldexp(1.0, least_twos_ + static_cast<int>(doublings));
    return {static_cast<double>(number < 0 ? -steps : steps) * step, step,
            static_cast<std::size_t>(number < 0 ? steps - lowest + 1 : 2 * lowest - steps)};
  }

 private:
  Format format_;
  int least_twos_;
  std::int64_t binade_;
};

class SweptValues {
 public:
  void fill(Function function, double order, const Numbering::Run& run) {
    for (std::vector<double>* column : {&high_, &low_, &radius_}) {
      column->resize(std::max(run.count, column->size()));
    }
    const auto used = [&](std::vector<double>& column) { return std::span(column).first(run.count); };
    reference::sweep(function, order, run.first, run.step, {used(high_), used(low_), used(radius_)});
  }

  [[nodiscard]] BESSELCERT_INLINE Ball operator[](std::size_t i) const {
    return Ball::of(high_[i], low_[i], radius_[i]);
  }

 private:
  std::vector<double> high_;
  std::vector<double> low_;
  std::vector<double> radius_;
};

bool is_worse(const Sample& a, const Sample& b) { return a.ulp != b.ulp ? a.ulp > b.ulp : a.call < b.call; }

CheckRow row_of(Function function, const Sample& sample) {
  return {sample.call, {function, sample.order, sample.x}, sample.value};
}

std::vector<Finding> judged(const ExhaustiveOptions& options, std::span<const Sample> samples) {
  std::vector<CheckRow> rows;
  for (const Sample& sample : samples) rows.push_back(row_of(options.function, sample));
  return findings_for(rows, options.check);
}

/// Judges the blocks of one part.
class Judge {
 public:
  Judge(const ExhaustiveOptions& options, double order)
      : options_(options), order_(order), grid_(layout_of(options.check.yardstick.type)) {}

  void add(std::uint64_t first_call, const Numbering::Run& run, std::span<const double> values) {
    if (value_kind(Point{options_.function, order_, run.first}) == reference::ValueKind::not_real) {
      return expect_nans(first_call, run, values);
    }
    companion_ = envelope_companion({options_.function, order_, run.first});
    if (companion_.has_value() !=
        envelope_companion({options_.function, order_, run.x_at(run.count - 1)}).has_value()) {
      const std::size_t half = run.count / 2;
      add(first_call, {run.first, run.step, half}, values.first(half));
      return add(first_call + half, {run.x_at(half), run.step, run.count - half}, values.subspan(half));
    }
    run_ = run;
    companions_known_ = false;
    truths_.fill(options_.function, order_, run);
    screen(first_call, values);
    settle_doubts();
  }

  [[nodiscard]] Tally finish() {
    prune(0);
    for (std::size_t i = 0; i < contenders_.size(); ++i) tally_.worst.at(i) = contenders_[i].sample;
    return tally_;
  }

 private:
  struct Contender {
    Sample sample;
    double doubt;
  };

  void expect_nans(std::uint64_t first_call, const Numbering::Run& run, std::span<const double> values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Bracket found =
          std::isnan(values[i]) ? Bracket{0, 0, true} : Bracket{HUGE_VAL, 0, false, Failure::not_real};
      count({first_call + i, order_, run.x_at(i), values[i]}, found);
    }
  }

  BESSELCERT_INLINE void count(const Sample& sample, const Bracket& found) {
    ++tally_.calls;
    tally_.correctly_rounded += found.correctly_rounded ? 1 : 0;
    if (found.failure != Failure::none) ++tally_.by_failure.at(static_cast<std::size_t>(found.failure));
    if (found.ulp + found.doubt > bar_) offer(sample, found);
  }

  BESSELCERT_FMA_CLONES void screen(std::uint64_t first_call, std::span<const double> values) {
    const CheckOptions options = options_.check;
    const Grid grid = grid_;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Ball truth = truths_[i];
      const std::optional<Bracket> found =
          truth.radius == std::numeric_limits<double>::infinity()
              ? std::nullopt
              : bracket(options, grid, values[i], truth, [&] { return envelope_spacing_at(i, truth); });
      const Sample sample{first_call + i, order_, run_.x_at(i), values[i]};
      found ? count(sample, *found) : doubtful_.push_back(sample);
    }
  }

  BESSELCERT_INLINE double envelope_spacing_at(std::size_t i, const Ball& truth) {
    if (!companion_) {
      return truth.size + truth.radius <= least_envelope_ ? least_envelope_ * grid_.epsilon
                                                          : spacing_in(grid_, truth);
    }
    if (!companions_known_) sweep_companions(*companion_);
    return envelope_spacing(grid_, truth, companions_[mirrored_ ? run_.count - 1 - i : i]);
  }

  void sweep_companions(const Point& first) {
    Numbering::Run run = run_;
    mirrored_ = first.x.nearest() != run.first;
    if (mirrored_) run.first = -run.x_at(run.count - 1);
    companions_.fill(first.function, first.order.nearest(), run);
    companions_known_ = true;
  }

  void settle_doubts() {
    if (doubtful_.empty()) return;
    const FloatType type = options_.check.yardstick.type;
    const auto round = [type](const BigFloat& x) { return nearest_in(type, x); };
    const std::vector<Finding> findings = judged(options_, doubtful_);
    for (std::size_t i = 0; i < findings.size(); ++i) {
      const Finding& finding = findings[i];
      const BigFloat& truth = finding.truth;
      BigFloat right = round(truth);
      if (const BigFloat slack = ldexp(truth, -80);
          isfinite(truth) && round(truth - slack) != round(truth + slack)) {
        right = reference::rounded_by({&finding.row.point, 1}, layout_of(type).precision, round).front().real;
      }
      count(doubtful_[i], {finding.ulp, 0, right == BigFloat(finding.row.value), finding.failure});
    }
    doubtful_.clear();
  }

  void offer(Sample sample, const Bracket& found) {
    constexpr std::size_t most_contenders = 512;
    sample.ulp = found.ulp;
    sample.failure = found.failure;
    contenders_.push_back({sample, found.doubt});
    if (contenders_.size() == most_contenders) prune(most_contenders / 2);
  }

  /// Drops those that cannot be among the worst. If over `room` are left, MPFR settles which are.
  void prune(std::size_t room) {
    const auto lead = [&] {
      const auto end = contenders_.begin() + static_cast<std::ptrdiff_t>(std::min(kept, contenders_.size()));
      std::ranges::nth_element(contenders_, end, is_worse, &Contender::sample);
      if (end == contenders_.end()) return;
      double least = std::numeric_limits<double>::infinity();
      for (const Contender& c : std::span(contenders_).first(kept)) {
        least = std::min(least, c.sample.ulp - c.doubt);
      }
      bar_ = std::max(bar_, least + resolution);
      const auto is_out = [&](const Contender& c) { return c.sample.ulp + c.doubt <= bar_; };
      contenders_.erase(std::remove_if(end, contenders_.end(), is_out), contenders_.end());
    };
    lead();
    if (contenders_.size() <= room) return;
    std::vector<Sample> unsure;
    for (const Contender& c : contenders_) {
      if (c.doubt > resolution / 2) unsure.push_back(c.sample);
    }
    const std::vector<Finding> findings = judged(options_, unsure);
    for (std::size_t next = 0; Contender & c : contenders_) {
      if (std::exchange(c.doubt, 0) > resolution / 2) c.sample.ulp = findings[next++].ulp;
    }
    lead();
  }

  const ExhaustiveOptions& options_;
  double order_;
  Grid grid_;
  double least_envelope_ = traits(options_.function).least_envelope;
  Numbering::Run run_{};
  SweptValues truths_;
  std::optional<Point> companion_;  ///< of the run's first input
  SweptValues companions_;
  bool companions_known_ = false;
  bool mirrored_ = false;
  std::vector<Sample> doubtful_;
  std::vector<Contender> contenders_;
  double bar_ = -1;  ///< that an error must pass to contend
  Tally tally_;
};

}  // namespace
}  // namespace detail

ExhaustiveSearch::ExhaustiveSearch(ExhaustiveOptions options) : options_(std::move(options)) {
  const FloatType type = options_.check.yardstick.type;
  const Format& format = layout_of(type);
  const Function function = options_.function;
  std::vector<double>& orders = options_.orders;
  if (orders.empty()) throw std::invalid_argument("a hunt needs at least one order");
  if (!(options_.x_low <= options_.x_high)) throw std::invalid_argument("the range of x must ascend");
  if (takes_y(function)) throw std::invalid_argument("an exhaustive search takes no function of x and y");
  if (options_.check.yardstick.proof != reference::Proof::none || options_.check.printed) {
    throw std::invalid_argument("an exhaustive search can neither prove its values nor allow for printing");
  }
  detail::check_limit(options_.check.max_ulp, "the limit in ULP");
  const double largest = fits_in_double(type)
                             ? std::ldexp(2 - epsilon(type), static_cast<int>(format.max_exponent) - 1)
                             : DBL_MAX;
  for (double* end : {&options_.x_low, &options_.x_high}) {
    *end = std::clamp(round_to(type, *end), -largest, largest);
  }
  for (double& order : orders) {
    order = round_to(type, order);
    for (const double x : {options_.x_low, options_.x_high}) {
      const reference::Point point{function, order, x};
      if (value_kind(point) == reference::ValueKind::complex) {
        throw std::invalid_argument("an exhaustive search takes only real functions");
      }
    }
  }
  std::ranges::sort(orders);
  orders.erase(std::unique(orders.begin(), orders.end()), orders.end());

  const detail::Numbering numbering(options_);
  const double first = numbering.number_of(options_.x_low);
  const double per_order = numbering.number_of(options_.x_high) - first + 1;
  const double total = per_order * static_cast<double>(orders.size());
  if (format.precision > layout_of(FloatType::binary32).precision) {
    throw LimitExceeded("an exhaustive search is for float, half and bfloat16; in " +
                        std::string(format.name) + " this range has about " +
                        reference::decimal_text(total, 3) + " inputs");
  }
  // A zero takes a thousand times as long as a value.
  const std::uint64_t most = std::min(options_.most_inputs, takes_index(function) ? 1U << 26U : UINT64_MAX);
  if (total > static_cast<double>(most)) {
    throw LimitExceeded("this range has " + std::to_string(static_cast<std::uint64_t>(total)) +
                        " inputs, past the limit of " + std::to_string(most) +
                        " for an exhaustive search; take fewer orders or a shorter range");
  }
  first_ = static_cast<std::int64_t>(first);
  per_order_ = static_cast<std::uint64_t>(per_order);
}

std::size_t ExhaustiveSearch::parts() const {
  return options_.orders.size() * ((per_order_ - 1) / detail::part_inputs + 1);
}

ExhaustiveSearch::Tally ExhaustiveSearch::run(std::size_t part, const BlockCandidate& candidate) const {
  using detail::Numbering;
  const std::size_t parts_per_order = parts() / options_.orders.size();
  const std::size_t which_order = part / parts_per_order;
  const double order = options_.orders.at(which_order);
  const Numbering numbering(options_);
  const WorkingPrecision precision(192);
  detail::Judge judge(options_, order);
  std::vector<Numbering::Run> runs;
  std::vector<double> x;
  std::vector<double> values;
  std::uint64_t at = part % parts_per_order * detail::part_inputs;
  for (const std::uint64_t end = std::min(at + detail::part_inputs, per_order_); at < end; at += x.size()) {
    x.resize(std::min<std::uint64_t>(detail::block_inputs, end - at));
    values.resize(x.size());
    runs.clear();
    for (std::size_t done = 0; done < x.size(); done += runs.back().count) {
      Numbering::Run run = numbering.run_from(first_ + static_cast<std::int64_t>(at + done));
      run.count = std::min(run.count, x.size() - done);
      for (std::size_t i = 0; i < run.count; ++i) x[done + i] = run.x_at(i);
      runs.push_back(run);
    }
    candidate(order, x, values);
    for (std::size_t done = 0; const Numbering::Run& run : runs) {
      judge.add(which_order * per_order_ + at + done + 1, run, std::span(values).subspan(done, run.count));
      done += run.count;
    }
  }
  return judge.finish();
}

CheckResult ExhaustiveSearch::result(std::span<const Tally> tallies) const {
  CheckResult result{.options = options_.check, .median_ulp = std::nan(""), .rms_ulp = std::nan("")};
  std::vector<Sample> samples;
  for (const Tally& tally : tallies) {
    result.rows += tally.calls;
    result.correctly_rounded += tally.correctly_rounded;
    for (std::size_t kind = 0; kind < tally.by_failure.size(); ++kind) {
      if (tally.by_failure[kind] > 0) result.failures[static_cast<Failure>(kind)] += tally.by_failure[kind];
      result.failed += tally.by_failure[kind];
    }
    std::ranges::copy_if(tally.worst, std::back_inserter(samples), &Sample::call);
  }
  if (result.rows != inputs()) throw Undecided("a part of the search is missing");
  result.verdict = result.failed == 0 ? Verdict::pass : Verdict::fail;

  constexpr std::size_t sampled_failures = 64;
  std::vector<Sample> failed;
  std::ranges::copy_if(samples, std::back_inserter(failed),
                       [](const Sample& s) { return s.failure != Failure::none; });
  std::vector<CheckRow> spread;
  for (std::size_t i = 0; i < failed.size(); i += failed.size() / sampled_failures + 1) {
    spread.push_back(detail::row_of(options_.function, failed[i]));
  }
  result.false_alarms = check(spread, options_.check).false_alarms;
  if (result.failures.size() > 1) std::erase(result.false_alarms, FalseAlarm::zero_crossing);

  std::ranges::sort(samples, detail::is_worse);
  samples.resize(std::min(samples.size(), detail::kept));
  result.worst = detail::judged(options_, samples);
  // Where the truth is within 2^-100 of a power of two, only the sweep knows on which side.
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (std::abs(result.worst[i].ulp - samples[i].ulp) > detail::resolution) {
      result.worst[i].ulp = samples[i].ulp;
    }
    result.worst[i].failure = samples[i].failure;
  }
  std::ranges::stable_sort(result.worst, std::greater<>(), &Finding::ulp);
  result.max_ulp = result.worst.front().ulp;
  return result;
}

CheckResult hunt_exhaustively(const BlockCandidate& candidate, const ExhaustiveOptions& options) {
  const ExhaustiveSearch search(options);
  std::vector<ExhaustiveSearch::Tally> tallies(search.parts());
  besselcert::detail::parallel_for(tallies.size(),
                                   [&](std::size_t i) { tallies[i] = search.run(i, candidate); });
  return search.result(tallies);
}

}  // namespace besselcert::verify
