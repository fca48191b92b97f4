#include "report/values/describe_regions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/values/value_text.hpp"

namespace besselcert::report {
namespace {

using verify::Failure;
using verify::Range;

std::string fault_text(const verify::Region& region) {
  switch (region.failure) {
    case Failure::nan:
      return "returns NaN";
    case Failure::early_overflow:
      return "returns an infinity";
    case Failure::early_underflow:
      return "returns 0";
    case Failure::wrong_sign:
      return "has the wrong sign";
    case Failure::near_zero:
      return "is inaccurate near a zero";
    case Failure::not_real:
      return "returns a number where NaN is due";
    case Failure::crash:
      return "crashes";
    case Failure::none:
    case Failure::inaccurate:
      break;
  }
  return fmt::format("is off by {}{} ULP", region.count > 1 ? "up to " : "", figure(region.worst.ulp));
}

std::string orders_text(const verify::Region& region, const verify::AccuracyTable& table) {
  const auto [low, high] = region.orders;
  if (!(low < high)) return fmt::format("at order {}", low);
  const bool spans_all = std::ranges::all_of(table.rows, [&](const verify::AccuracyTable::Row& row) {
    return row.function != region.worst.row.point.function || region.orders.contains(row.orders);
  });
  return spans_all ? "for every order" : fmt::format("for orders {} to {}", low, high);
}

struct Bound {
  std::string number;
  std::string_view or_equal;
};

/// An edge that lies just beside a round number is given by that number.
Bound bound_at(double x, double outward, verify::FloatType type) {
  const double beyond = type == verify::FloatType::binary32
                            ? std::nextafter(static_cast<float>(x), static_cast<float>(outward))
                            : std::nextafter(x, outward);
  const std::string inside = fmt::format("{}", x);
  const std::string outside = fmt::format("{}", beyond);
  return outside.size() + 4 < inside.size() && std::isfinite(beyond) && round_to(type, x) == x
             ? Bound{outside, ""}
             : Bound{inside, "="};
}

std::string x_text(const verify::Region& region, const verify::CheckResult& result) {
  const std::string_view x = region.worst.row.point.x_imag ? "Re x" : "x";
  if (!(region.x.low < region.x.high)) return fmt::format("at {} = {}", x, region.x.low);
  const std::vector<Range>& columns = result.accuracy.columns;
  const bool from_start = !columns.empty() && region.x.low <= columns.front().low;
  const bool to_end = !columns.empty() && region.x.high >= columns.back().high;
  const Bound low = bound_at(region.x.low, -HUGE_VAL, result.options.yardstick.type);
  const Bound high = bound_at(region.x.high, HUGE_VAL, result.options.yardstick.type);
  if (to_end && !from_start) return fmt::format("when {} >{} {}", x, low.or_equal, low.number);
  if (from_start && !to_end) return fmt::format("when {} <{} {}", x, high.or_equal, high.number);
  return fmt::format("when {} <{} {} <{} {}", low.number, low.or_equal, x, high.or_equal, high.number);
}

std::string span_text(const Range& range) {
  return range.low == range.high ? fmt::format("{:g}", range.low)
                                 : fmt::format("{:g} to {:g}", range.low, range.high);
}

}  // namespace

std::string region_text(const verify::Region& region, const verify::CheckResult& result) {
  return fmt::format("{} {} {} {}", name(region.worst.row.point.function), fault_text(region),
                     orders_text(region, result.accuracy), x_text(region, result));
}

std::string known_reason(const verify::Region& region, const verify::CheckOptions& options) {
  const auto range = std::ranges::find_if(
      options.known, [&](const verify::KnownRange& known) { return known.contains(region.worst.row.point); });
  return range == options.known.end() ? "" : range->reason;
}

std::string known_range_text(const verify::KnownRange& range) {
  std::vector<std::string> parts;
  const auto add = [&](std::string_view key, const std::vector<Range>& ranges) {
    std::vector<std::string> texts;
    texts.reserve(ranges.size());
    for (const auto& [low, high] : ranges) {
      texts.push_back(low == high ? fmt::format("{}", low) : fmt::format("{}:{}", low, high));
    }
    if (!texts.empty()) parts.push_back(fmt::format("{} {}", key, fmt::join(texts, ",")));
  };
  add("orders", range.orders);
  add("x", range.x);
  add("x_imag", range.x_imag);
  add("y", range.y);
  return fmt::format("{}{}", fmt::join(parts, ", "), range.reason.empty() ? "" : " (" + range.reason + ")");
}

Table accuracy_table(const verify::CheckResult& result) {
  const auto& [columns, rows] = result.accuracy;
  Table table{fmt::format("Worst error in {}, by order and x", error_unit(result.options)), {"order"}, 1};
  for (const Range& column : columns) table.columns.push_back(span_text(column));
  const bool names_function = !rows.empty() && rows.front().function != rows.back().function;
  for (const verify::AccuracyTable::Row& row : rows) {
    Table::Row& line = table.rows.emplace_back();
    line.cells.push_back((names_function ? std::string(name(row.function)) + ", " : "") +
                         span_text(row.orders));
    for (const std::optional<double>& error : row.errors) {
      line.cells.push_back(error ? figure(*error) : "-");
      line.flagged = line.flagged || error.value_or(0) > result.options.limit();
    }
  }
  constexpr std::size_t most_terminal_rows = 24;
  table.page_only = rows.size() > most_terminal_rows;
  return table;
}

}  // namespace besselcert::report
