// The two ways to a solution in balls: from a source, by refinement and proof, and from its own formula.
#pragma once

#include "defect.hpp"
#include "formula/expression.hpp"

namespace besselcert::reference::detail {

struct Accuracy {
  Ball tolerance;  ///< relative to the peak
  bool derivative;
  long terms;       ///< of the polynomials
  int finest_bits;  ///< no block is narrower than 2^(−finest_bits) of its radius
};

struct EnclosedSolution {
  std::vector<ValueAndSlope> values{};
  /// Lower bounds, over the whole domain.
  Ball peak{};
  Ball slope_peak{};
  Walls<Ball> walls{};
  Defect of_open_ends{};
  Defect of_jumps{};

  /// Raises the peaks to those of these values.
  void include_in_peaks(std::span<const ValueAndSlope> more, const Ball& radius) {
    for (const ValueAndSlope& y : more) {
      peak = larger(peak, least_size_of(y.value));
      slope_peak = larger(slope_peak, larger(least_size_of(y.slope), least_size_of(y.value / radius)));
    }
  }
};

[[nodiscard]] EnclosedSolution enclose_from_source(const Equation& equation, const Expression& f,
                                                   std::span<const Ball> radii, const Accuracy& accuracy);

[[nodiscard]] EnclosedSolution enclose_from_solution(const Equation& equation, const Expression& u,
                                                     std::span<const Ball> radii, const Accuracy& accuracy);

/// f or Lu at r, with each `where` decided by the segment. On the axis, the limit.
[[nodiscard]] Ball source_at(const Equation& equation, const Expression& formula, Given given, const Ball& r,
                             const Segment& segment);

/// Both ends of the domain, and some radii between.
[[nodiscard]] std::vector<Ball> probe_radii(const Equation& equation);

/// The ends of the domain and each threshold within it, ascending and exact. A number that is not exact
/// gives a pair around it. Instead of the axis, they start at `reach`.
[[nodiscard]] std::vector<Ball> fixed_edges(const Equation& equation, const Expression& formula,
                                            const Ball& reach, int finest_bits);

/// Where to bisect: far from the axis in r, and near it in ln r.
[[nodiscard]] Ball split_point(const Ball& low, const Ball& high);

/// Such as "r = 0.25".
[[nodiscard]] std::string place_text(const Ball& r);

}  // namespace besselcert::reference::detail
