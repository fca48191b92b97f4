// The two ways to a solution in balls: from a source, by refinement and proof, and from its own formula.
#pragma once

#include "defect.hpp"
#include "formula_parts.hpp"

namespace besselcert::reference::detail {

struct Accuracy {
  Ball tolerance;  ///< relative to the peak
  bool derivative;
  long terms;       ///< of the polynomials
  int finest_bits;  ///< no block is narrower than 2^(−finest_bits) of its radius
};

/// Where u is wanted.
struct Places {
  std::span<const Ball> radii{};
  std::span<const Ball> faces{};  ///< of the cells to average over, if any
};

struct EnclosedSolution {
  std::vector<ValueAndSlope> values{};
  std::vector<BallParts> averages{};
  /// Lower bounds, over the whole domain.
  Ball peak{};
  Ball slope_peak{};
  Walls<BallParts> walls{};
  Defect of_open_ends{};
  Defect of_jumps{};

  /// Raises the peaks to those of these values.
  void include_in_peaks(std::span<const ValueAndSlope> more, const Ball& radius) {
    const auto raise = [](Ball& highest, const BallParts& z) {
      if (is_smaller(highest, modulus(z))) highest = larger(highest, least_modulus(z));
    };
    for (const ValueAndSlope& y : more) {
      raise(peak, y.value);
      raise(slope_peak, y.slope);
    }
    raise(slope_peak, peak / radius);
  }
};

[[nodiscard]] EnclosedSolution enclose_from_source(const Equation& equation, const FormulaParts& f,
                                                   const Places& places, const Accuracy& accuracy);

[[nodiscard]] EnclosedSolution enclose_from_solution(const Equation& equation, const FormulaParts& u,
                                                     const Places& places, const Accuracy& accuracy);

/// f or Lu at r, with each `where` decided by the segment. On the axis, the limit.
[[nodiscard]] BallParts source_at(const Equation& equation, const FormulaParts& formula, Given given,
                                  const Ball& r, const Segment& segment);

/// Both ends of the domain, and some radii between.
[[nodiscard]] std::vector<Ball> probe_radii(const Equation& equation);

/// The ends of the domain and each threshold within it, ascending and exact. A number that is not exact
/// gives a pair around it. Instead of the axis, they start at `reach`.
[[nodiscard]] std::vector<Ball> fixed_edges(const Equation& equation, const Expression& formula,
                                            const Ball& reach, int finest_bits);

/// A core of this radius is a negligible part of the first cell.
[[nodiscard]] Ball core_within_cell(std::span<const Ball> faces, int finest_bits);

/// Where to bisect: far from the axis in r, and near it in ln r.
[[nodiscard]] Ball split_point(const Ball& low, const Ball& high);

/// Such as "r = 0.25".
[[nodiscard]] std::string place_text(const Ball& r);

}  // namespace besselcert::reference::detail
