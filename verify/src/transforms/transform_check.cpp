#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "transforms/transform_hints.hpp"

namespace besselcert::verify {
namespace {

using reference::Signal;
using Kind = TransformHint::Kind;

constexpr std::size_t rows_kept = 5;
constexpr int reference_bits = 53 + 24;

BigFloat imag_at(const Signal& signal, std::size_t i) {
  return signal.imag.empty() ? BigFloat(0) : signal.imag[i];
}

BigFloat largest_modulus(const Signal& signal, std::size_t first = 0) {
  BigFloat largest = 0;
  for (std::size_t i = first; i < signal.size(); ++i) {
    largest = std::max(largest, hypot(signal.real[i], imag_at(signal, i)));
  }
  return largest;
}

/// What lies beyond the last k is folded back into the sum, so the transform should have died out before.
std::optional<double> unresolved_share(const Signal& transform) {
  constexpr double plain = 1e-3;
  const std::size_t last_tenth = transform.size() - (transform.size() + 9) / 10;
  const auto share = static_cast<double>(largest_modulus(transform, last_tenth) / largest_modulus(transform));
  return share > plain ? std::optional(share) : std::nullopt;
}

/// Why an error of this size, against a truth with this peak, says nothing about the transform.
std::optional<Kind> reason_to_be_undecided(const BigFloat& peak, double error_eps, double max_eps) {
  using Double = std::numeric_limits<double>;
  if (error_eps <= max_eps) {
    return peak == 0 || max_eps * Double::epsilon() >= 1 ? std::optional(Kind::empty) : std::nullopt;
  }
  // Below the least normal double, the spacing no longer shrinks with the peak.
  return peak > 0 && peak * error_eps <= BigFloat(Double::min()) * max_eps ? std::optional(Kind::underflow)
                                                                           : std::nullopt;
}

void judge_values(const Signal& values, const Signal& truth, TransformCheck& check) {
  const BigFloat unit = largest_modulus(truth) * epsilon(FloatType::binary64);
  for (std::size_t i = 0; i < truth.size(); ++i) {
    const BigFloat distance = hypot(values.real[i] - truth.real[i], imag_at(values, i) - imag_at(truth, i));
    const double eps = distance == 0        ? 0
                       : isfinite(distance) ? static_cast<double>(distance / unit)
                                            : HUGE_VAL;
    check.by_row.push_back({0, static_cast<double>(i + 1), eps});
    check.worst.push_back({i,
                           {static_cast<double>(values.real[i]), static_cast<double>(imag_at(values, i))},
                           truth.real[i],
                           imag_at(truth, i),
                           eps});
  }
  std::ranges::stable_sort(check.worst, std::greater<>(), &TransformCheck::Row::eps);
  check.worst.resize(std::min(rows_kept, check.worst.size()));
  check.error_eps = check.worst.front().eps;
}

void judge_nodes(std::span<const BigFloat> nodes, std::span<const BigFloat> truth, TransformCheck& check) {
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double ulp = ulp_error(FloatType::binary64, nodes[i], truth[i]);
    check.nodes_by_row.push_back({0, static_cast<double>(i + 1), ulp});
    check.nodes_ulp = std::max(check.nodes_ulp.value_or(0), ulp);
  }
}

bool printing_explains(int digits, double relative_error) {
  constexpr int double_digits = 16;
  return digits < double_digits && relative_error <= std::min(std::pow(10.0, 1 - digits), 0.01);
}

void hint_at_short_nodes(int digits, std::span<TransformHint> hints) {
  for (TransformHint& hint : hints) {
    if (hint.kind == Kind::inaccurate_zeros && !hint.remaining_eps &&
        printing_explains(digits, hint.number)) {
      hint = {.kind = Kind::short_nodes, .index = static_cast<std::size_t>(digits)};
    }
  }
}

bool holds_floats(const Signal& values) {
  const auto is_float = [](const BigFloat& x) {
    return nearest_in(FloatType::binary32, x) == static_cast<double>(x);
  };
  return std::ranges::all_of(values.real, is_float) && std::ranges::all_of(values.imag, is_float);
}

/// For values that no faulty transform reproduces.
std::optional<TransformHint> guess_from_size(const reference::TransformSetting& setting,
                                             const GivenTransform& given, const TransformCheck& check) {
  const double error = check.error_eps * std::numeric_limits<double>::epsilon();
  if (holds_floats(given.output) && error < 1e-3) return TransformHint{Kind::single_precision};
  if (printing_explains(given.output_digits, error)) {
    return TransformHint{.kind = Kind::short_values, .index = static_cast<std::size_t>(given.output_digits)};
  }
  if (check.error_eps <= 4 * static_cast<double>(given.input.size()) + static_cast<double>(setting.order)) {
    return TransformHint{Kind::rounding};
  }
  if (!check.nodes_ulp && error < 1e-5) return TransformHint{Kind::nodes_missing};
  return std::nullopt;
}

}  // namespace

std::string_view name(TransformHint::Kind kind) {
  switch (kind) {
    case Kind::convention:
      return "convention";
    case Kind::inverse:
      return "inverse";
    case Kind::factor:
      return "factor";
    case Kind::order:
      return "order";
    case Kind::skipped_zero:
      return "skipped_zero";
    case Kind::inaccurate_zeros:
      return "inaccurate_zeros";
    case Kind::modes:
      return "modes";
    case Kind::radius:
      return "radius";
    case Kind::frequency:
      return "frequency";
    case Kind::foreign_nodes:
      return "foreign_nodes";
    case Kind::short_nodes:
      return "short_nodes";
    case Kind::short_values:
      return "short_values";
    case Kind::single_precision:
      return "single_precision";
    case Kind::rounding:
      return "rounding";
    case Kind::nodes_missing:
      return "nodes_missing";
    case Kind::empty:
      return "empty";
    case Kind::underflow:
      return "underflow";
  }
  return {};
}

TransformCheck check_transform(const reference::TransformSetting& setting, const GivenTransform& given,
                               const TransformLimits& limits) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_limit(limits.max_eps, "the limit in eps");
  detail::check_limit(limits.max_node_ulp, "the limit in ULP");
  const std::size_t modes = given.input.size();
  const auto fits = [&](const std::vector<BigFloat>& column) {
    return column.empty() || column.size() == modes;
  };
  besselcert::detail::require(
      given.output.size() == modes && fits(given.output.imag) && fits(given.nodes.r) && fits(given.nodes.k),
      "the columns of a transform differ in length");

  const WorkingPrecision precision(reference_bits);
  TransformCheck check{.limits = limits};
  const Signal& true_values = check.true_values = true_transform(setting, given.input);
  check.unresolved =
      unresolved_share(setting.direction == HankelDirection::forward ? true_values : given.input);
  judge_values(given.output, true_values, check);
  const reference::TransformNodes truth = transform_nodes(setting, modes);
  const GivenTransform judged{given.input, given.output,
                              detail::with_wavenumbers(setting, given.nodes, truth)};
  judge_nodes(judged.nodes.r, truth.r, check);
  judge_nodes(judged.nodes.k, truth.k, check);

  const std::optional<Kind> reason =
      reason_to_be_undecided(largest_modulus(true_values), check.error_eps, limits.max_eps);
  const Verdict values = reason ? Verdict::undecided : within(check.error_eps, limits.max_eps);
  const Verdict nodes = within(check.nodes_ulp.value_or(0), limits.max_node_ulp);
  check.verdict = worse(values, nodes);
  if (nodes != Verdict::pass) {
    if (const auto hint = explain_nodes(setting, judged.nodes, truth, 0)) check.hints.push_back(*hint);
  }
  if (values == Verdict::fail) detail::explain_values(setting, judged, check);
  hint_at_short_nodes(given.node_digits, check.hints);
  const auto explains_values = [](const TransformHint& hint) { return hint.remaining_eps.has_value(); };
  if (values == Verdict::fail && std::ranges::none_of(check.hints, explains_values)) {
    if (const auto guess = guess_from_size(setting, given, check)) check.hints.push_back(*guess);
  }
  if (reason) check.hints.push_back({*reason});
  return check;
}

}  // namespace besselcert::verify
