// What a verifier knows of each function: its envelope, where it is hard, and what it is mistaken for.
#pragma once

#include <besselcert/verify/check.hpp>

#include <optional>
#include <vector>

namespace besselcert::verify::detail {

/// A value that people compute in place of the one asked for.
struct OtherReading {
  enum class Change { none, reciprocal };

  ValueHint hint;
  /// The point whose value that is. It may lie outside the domain.
  reference::Point (*instead)(reference::Point);
  Change change = Change::none;
  /// What that value is then multiplied by, given the point that was asked for.
  BigFloat (*factor)(const reference::Point&) = nullptr;
};

struct Traits {
  Function function;
  /// The envelope is hypot(value, the value at this point), where there is one, but at least
  /// `least_envelope`.
  std::optional<reference::Point> (*companion)(const reference::Point&) = nullptr;
  double least_envelope = 0;
  /// If it oscillates, the zeros of J or Y that it has, at order n + 1/2 if it is spherical. A derivative has
  /// its own between those.
  std::optional<Function> zeros{};
  /// Besides those of any function, such as the next order. The most specific come first.
  std::vector<OtherReading> readings{};
};

[[nodiscard]] const Traits& traits(Function function);

[[nodiscard]] std::optional<reference::Point> envelope_companion(const reference::Point& point);

}  // namespace besselcert::verify::detail
