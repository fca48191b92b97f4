// An estimate of the error in u that comes from knowing f only at its samples.
//
// The Green's function has one sign, so an error in f of unknown sign does most harm as a source of one
// sign: a solve with a bound on that error bounds its effect.
#pragma once

#include "sampled/radial_panels.hpp"
#include "sampled/sampled_grid.hpp"

namespace besselcert::verify::detail {

/// Errors in f are relative to max|f|, and changes in u are per unit of max|f|.
class SourceUncertainty {
 public:
  template <Scalar T>
  SourceUncertainty(const SampledGrid<T>& grid, const SampledOptions& options);

  /// From jumps, kinks and thin features.
  [[nodiscard]] double of_roughness() const { return of_interval_errors(interval_errors_); }
  /// From the noise in the samples, which partly averages out.
  [[nodiscard]] double of_noise() const;
  /// From errors of these sizes near each node of a grid with one piece.
  [[nodiscard]] double of_errors_around_nodes(std::span<const double> sizes) const;

  /// The largest error in f, between two nodes, that a jump, kink or thin feature could cause.
  [[nodiscard]] double largest_roughness() const { return std::ranges::max(interval_errors_); }
  /// The integral of such errors over r.
  [[nodiscard]] double roughness_integral() const;
  /// Where the largest is, if f is far smoother almost everywhere else.
  [[nodiscard]] std::optional<double> isolated_roughness() const;

 private:
  [[nodiscard]] double of_interval_errors(std::span<const double> errors) const;

  RadialOperator<double> equation_;
  Walls<double> walls_;
  std::vector<double> edges_;            ///< the ends of the source and the nodes between, distinct
  std::vector<double> interval_errors_;  ///< one between each two edges
  std::vector<double> noise_;            ///< one at each edge
};

}  // namespace besselcert::verify::detail
