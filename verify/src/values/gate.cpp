#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/gate.hpp>

#include <algorithm>
#include <array>

namespace besselcert::verify {
namespace {

/// Rounded up to six digits, and to a millionth: the last bits of a true value depend on its batch.
double as_recorded(double error) {
  constexpr double least = 1e-6;
  if (error <= 0) return 0;
  std::array<char, 32> text{};
  mpfr_snprintf(text.data(), text.size(), "%.5RUe", BigFloat(std::max(error, least)).get());
  return static_cast<double>(BigFloat(std::string_view(text.data())));
}

Trend trend_of(const GateResult& result, const GateRecord& record) {
  if (record.quantity != result.measured.quantity) return Trend::incomparable;
  if (result.measured.error > record.error) return Trend::worse;
  if (!result.replayed_all) return Trend::incomparable;
  return as_recorded(result.measured.error) < record.error ? Trend::better : Trend::same;
}

/// An input that was once the worst stays, so that it is replayed for good.
void rewrite(GateRecord& record, const GateResult& result) {
  if (result.trend == Trend::incomparable || !result.replayed_all) record.worst_inputs.clear();
  record.quantity = result.measured.quantity;
  record.error = as_recorded(result.measured.error);
  for (const reference::Point& point : result.measured.worst_inputs) {
    if (std::ranges::find(record.worst_inputs, point) == record.worst_inputs.end()) {
      record.worst_inputs.push_back(point);
    }
  }
}

}  // namespace

std::string_view name(Trend trend) {
  constexpr std::array<std::string_view, 5> names{"unrecorded", "same", "better", "worse", "incomparable"};
  return names.at(static_cast<std::size_t>(trend));
}

const GateRecord* Baseline::find(std::string_view name) const {
  const auto record = std::ranges::find(records_, name, &GateRecord::name);
  return record == records_.end() ? nullptr : &*record;
}

void Baseline::apply(std::vector<GateResult>& results, BaselineMode mode) {
  const besselcert::detail::DefaultModes default_modes;
  for (GateResult& result : results) {
    auto record = std::ranges::find(records_, result.measured.name, &GateRecord::name);
    if (record != records_.end()) result.recorded = record->error;
    if (!result.has_figure) continue;
    if (record != records_.end()) result.trend = trend_of(result, *record);
    if (mode != BaselineMode::loosen && result.trend == Trend::worse) result.verdict = Verdict::fail;
    if (mode != BaselineMode::loosen && result.trend == Trend::incomparable) {
      result.verdict = worse(result.verdict, Verdict::undecided);
    }
    if (mode == BaselineMode::compare || result.verdict != Verdict::pass || result.trend == Trend::same) {
      continue;
    }
    if (record == records_.end()) {
      record = records_.insert(record, {.name = result.measured.name, .quantity = {}});
    }
    rewrite(*record, result);
  }
  if (mode != BaselineMode::loosen) return;
  std::erase_if(records_, [&](const GateRecord& record) {
    return std::ranges::none_of(
        results, [&](const GateResult& result) { return result.measured.name == record.name; });
  });
}

}  // namespace besselcert::verify
