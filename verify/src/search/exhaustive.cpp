// Planning an exhaustive search, calling the code under test, and merging what the parts found.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/verify/exhaustive.hpp>
#include <besselcert/verify/inputs.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <memory>
#include <numeric>
#include <tuple>
#include <utility>

#include "measure/ulp.hpp"
#include "measure/worst_list.hpp"
#include "search/exhaustive_part.hpp"
#include "values/accuracy_table.hpp"

namespace besselcert::verify {
namespace {

using detail::part_inputs;

constexpr std::size_t block_inputs = 1U << 16U;
static_assert(std::tuple_size_v<decltype(ExhaustiveSearch::Tally::worst)> == detail::worst_list_length);

}  // namespace

ExhaustiveSearch::ExhaustiveSearch(ExhaustiveOptions options) : options_(std::move(options)) {
  const besselcert::detail::DefaultModes default_modes;
  const FloatType type = options_.check.yardstick.type;
  const Format& format = layout_of(type);
  const Function function = options_.function;
  std::vector<double>& orders = options_.orders;
  if (orders.empty()) throw std::invalid_argument("a hunt needs at least one order");
  if (takes_y(function)) throw std::invalid_argument("an exhaustive search takes no function of x and y");
  if (options_.check.yardstick.proof != reference::Proof::none || options_.check.printed) {
    throw std::invalid_argument("an exhaustive search can neither prove its values nor allow for printing");
  }
  detail::check_limits(options_.check);
  besselcert::detail::require_at_most(options_.check.known.size(), max_known_ranges,
                                      "the number of known ranges in an exhaustive search");
  std::tie(options_.x_low, options_.x_high) = detail::range_in(type, options_.x_low, options_.x_high);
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
  return options_.orders.size() * ((per_order_ - 1) / part_inputs + 1);
}

ExhaustiveSearch::Tally ExhaustiveSearch::run(std::size_t part, const BlockCandidate& candidate) const {
  const besselcert::detail::DefaultModes default_modes;
  return run_blocks(part, [&](double order, std::span<const double> x, std::span<double> values,
                              std::vector<double>& /*imag*/) {
    const besselcert::detail::CallerModes caller_modes;
    candidate(order, x, values);
  });
}

ExhaustiveSearch::Tally ExhaustiveSearch::run_rows(std::size_t part, const RowCandidate& candidate) const {
  const besselcert::detail::DefaultModes default_modes;
  return run_blocks(part, [&](double order, std::span<const double> x, std::span<double> values,
                              std::vector<double>& imag) {
    std::vector<CheckRow> rows(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) rows[i].point = {options_.function, order, x[i]};
    {
      const besselcert::detail::CallerModes caller_modes;
      candidate(rows);
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      values[i] = rows[i].crashed ? detail::crash_mark() : rows[i].value;
      if (const std::optional<BigFloat>& value_imag = rows[i].value_imag) {
        imag.resize(x.size());
        imag[i] = static_cast<double>(*value_imag);
      }
    }
  });
}

ExhaustiveSearch::Tally ExhaustiveSearch::run_blocks(std::size_t part,
                                                     const ComplexCandidate& candidate) const {
  const std::size_t parts_per_order = parts() / options_.orders.size();
  const std::size_t which_order = part / parts_per_order;
  const double order = options_.orders.at(which_order);
  const detail::Numbering numbering(options_);
  std::uint64_t at = part % parts_per_order * part_inputs;
  const std::uint64_t end = std::min(at + part_inputs, per_order_);
  std::vector<double> x;
  std::vector<double> values;
  std::vector<double> imag;
  return detail::judge_part(options_, order, inputs(), [&] {
    std::vector<detail::RunValues> runs;
    if (at == end) return runs;
    x.resize(std::min<std::uint64_t>(block_inputs, end - at));
    values.resize(x.size());
    imag.clear();
    for (std::size_t done = 0; done < x.size(); done += runs.back().inputs.count) {
      detail::Numbering::Run run = numbering.run_from(first_ + static_cast<std::int64_t>(at + done));
      run.count = std::min(run.count, x.size() - done);
      for (std::size_t i = 0; i < run.count; ++i) x[done + i] = run.x_at(i);
      runs.push_back({which_order * per_order_ + at + done + 1, run});
    }
    candidate(order, x, values, imag);
    for (std::size_t done = 0; detail::RunValues & run : runs) {
      run.real = std::span(values).subspan(done, run.inputs.count);
      if (!imag.empty()) run.imag = std::span(imag).subspan(done, run.inputs.count);
      done += run.inputs.count;
    }
    at += x.size();
    return runs;
  });
}

/// Adds the regions, the known failures, the table and the points of the plots.
void ExhaustiveSearch::add_places(std::span<const Tally> tallies, CheckResult& result) const {
  const Function function = options_.function;
  const detail::Numbering numbering(options_);
  const auto x_of = [&](std::uint64_t call) {
    return numbering.run_from(first_ + static_cast<std::int64_t>((call - 1) % per_order_)).first;
  };
  detail::RegionFinder finder;
  detail::AccuracyBins accuracy;
  detail::ErrorBins by_x(1, 1500);
  detail::ErrorBins by_order_and_x(48, 96);
  std::vector<std::vector<Range>> failing(options_.orders.size());
  std::vector<double> failing_xs;
  std::uint64_t last_failure = 0;
  std::uint64_t last_reach = 1;
  result.failed_by_known_range.resize(options_.check.known.size());
  for (std::size_t part = 0; part < tallies.size(); ++part) {
    const Tally& tally = tallies[part];
    const std::size_t which_order = part / (parts() / options_.orders.size());
    const double order = options_.orders.at(which_order);
    result.known_rows += tally.known_rows;
    for (std::size_t k = 0; k < options_.check.known.size(); ++k) {
      result.failed_by_known_range[k] += tally.failed_by_known_range.at(k);
    }
    for (const Peak& peak : tally.peaks) {
      if (peak.error < 0) continue;
      accuracy.add(function, order, peak.x, peak.error);
      if (!options_.check.plots) continue;
      by_x.add({order, peak.x, peak.error});
      by_order_and_x.add({order, peak.x, peak.error});
    }
    for (const Streak& streak : tally.streaks) {
      if (streak.count == 0) continue;
      const Range x{x_of(streak.first_call), x_of(streak.last_call)};
      finder.add({function,
                  streak.worst.failure,
                  streak.known,
                  streak.count,
                  {order, order},
                  x,
                  order,
                  order,
                  streak.least_error,
                  streak.worst.error,
                  0,
                  std::make_shared<const CheckRow>(detail::row_of(function, streak.worst))});
      if (streak.known) result.known_failed += streak.count;
      // A gap that is not far beyond the reach may be just one of many that the streaks have closed.
      const std::uint64_t reach = std::max(tally.reach, std::exchange(last_reach, tally.reach));
      if (!failing[which_order].empty() && streak.first_call > last_failure + (reach == 1 ? 1 : 8 * reach)) {
        finder.add(
            detail::RowCluster::at(function, order, x_of(std::midpoint(last_failure, streak.first_call)), 0));
      }
      last_failure = std::max(last_failure, streak.last_call);
      failing[which_order].push_back(x);
      failing_xs.push_back(x.low);
    }
  }
  // Where other orders fail, show the finder which of them pass.
  constexpr std::size_t most_xs = 256;
  for (std::size_t i = 0; i < failing_xs.size(); i += failing_xs.size() / most_xs + 1) {
    for (std::size_t k = 0; k < failing.size(); ++k) {
      if (std::ranges::any_of(failing[k], [&](const Range& x) { return x.contains(failing_xs[i]); })) {
        continue;
      }
      finder.add(detail::RowCluster::at(function, options_.orders[k], failing_xs[i], 0));
    }
  }
  result.regions = finder.regions(options_.check);
  result.accuracy = accuracy.table(detail::accuracy_columns({options_.x_low, options_.x_high}));
  result.by_x = by_x.points();
  result.by_order_and_x = by_order_and_x.points();
}

CheckResult ExhaustiveSearch::result(std::span<const Tally> tallies) const {
  const besselcert::detail::DefaultModes default_modes;
  CheckResult result{.options = options_.check,
                     .median_ulp = std::nan(""),
                     .rms_ulp = std::nan(""),
                     .if_zero = IfZero::right};
  std::vector<Sample> samples;
  for (const Tally& tally : tallies) {
    result.rows += tally.calls;
    result.max_ulp = std::max(result.max_ulp, tally.max_ulp);
    result.confirmed += tally.confirmed;
    result.filtered += tally.filtered;
    result.if_zero = std::max(result.if_zero, tally.if_zero);
    result.correctly_rounded += tally.correctly_rounded;
    for (std::size_t kind = 0; kind < tally.by_failure.size(); ++kind) {
      if (tally.by_failure[kind] > 0) result.failures[static_cast<Failure>(kind)] += tally.by_failure[kind];
      result.failed += tally.by_failure[kind];
    }
    std::ranges::copy_if(tally.worst, std::back_inserter(samples), &Sample::call);
  }
  if (result.rows != inputs()) throw Undecided("a part of the search is missing");
  add_places(tallies, result);
  if (result.rows == result.known_rows) return result;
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
  samples.resize(std::min(samples.size(), detail::worst_list_length));
  result.worst = detail::judge_samples(options_, samples);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    detail::require_agreement({samples[i].error, detail::ulp_resolution, samples[i].failure != Failure::none},
                              result.worst[i], options_.check);
  }
  std::ranges::stable_sort(result.worst, std::greater<>(), &Finding::error);
  result.max_error = result.worst.front().error;
  if (!options_.check.tolerance) result.max_ulp = result.max_error;
  result.confirmed += detail::confirm_worst(result.worst, options_.check);
  return result;
}

CheckResult hunt_exhaustively(const BlockCandidate& candidate, const ExhaustiveOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  const ExhaustiveSearch search(options);
  std::vector<ExhaustiveSearch::Tally> tallies(search.parts());
  besselcert::detail::parallel_for(tallies.size(),
                                   [&](std::size_t i) { tallies[i] = search.run(i, candidate); });
  return search.result(tallies);
}

}  // namespace besselcert::verify
