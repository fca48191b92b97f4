#pragma once

#include <algorithm>
#include <string_view>

namespace besselcert::verify {

/// In order of severity: one failure outweighs any doubt, and one doubt any number of passes.
enum class Verdict { pass, undecided, fail };

[[nodiscard]] constexpr Verdict worse(Verdict a, Verdict b) { return std::max(a, b); }

[[nodiscard]] constexpr std::string_view name(Verdict verdict) {
  return verdict == Verdict::pass ? "pass" : verdict == Verdict::fail ? "fail" : "undecided";
}

/// A NaN on either side fails.
[[nodiscard]] constexpr Verdict within(double error, double limit) {
  return error <= limit ? Verdict::pass : Verdict::fail;
}

}  // namespace besselcert::verify
