// The proof: how far a piecewise polynomial v can be from the solution u of the open problem.
//
// Continue v beyond its blocks by the homogeneous solutions. Then L(v − u) is the residual Lv − f, plus a
// point source wherever v′ jumps. Call ∫ s·|that| ds a mass. By the bounds on G in equation.hpp,
//
//   |v − u| ≤ Σ mass·green_bound,   |v′ − u′| ≤ Σ mass / r.
//
// The second holds for a real κ. Otherwise v − u is taken as a solution for κ = 0, whose source has the
// further term κ²·(v − u), which the first has bounded.
//
// Nothing is assumed about how v was found.
#pragma once

#include "piecewise.hpp"
#include "source_model.hpp"

namespace besselcert::reference::detail {

/// v on each block, in the form that from_ends_and_bubbles() takes.
struct Approximation {
  std::vector<FloatParts> edge_values;
  std::vector<std::vector<FloatParts>> bubbles;
};

/// The homogeneous solutions at the two ends of the blocks.
struct OpenEnds {
  ValueAndSlope regular_at_start;
  ValueAndSlope regular_at_end;
  ValueAndSlope decaying_at_end;
  Ball area_at_start;
  Ball area_at_end;
  /// An exact homogeneous solution that is counted as part of u, so that v follows it too. It has no K unless
  /// the blocks start at an inner wall.
  Multiples added{};

  OpenEnds(const Equation& equation, const Ball& start, const Ball& end)
      : regular_at_start(equation.regular(start)),
        regular_at_end(equation.regular(end)),
        decaying_at_end(equation.decaying(end)),
        area_at_start(equation.area(start)),
        area_at_end(equation.area(end)) {}

  /// The slope that u has at the start, if it has this value there.
  [[nodiscard]] BallParts slope_at_start(const BallParts& value) const {
    return (value * regular_at_start.slope - added.decaying / area_at_start) / regular_at_start.value;
  }
};

/// The mass of f between the axis and `reach`, where no block lies.
[[nodiscard]] Ball core_mass(const AxisBound& f, const Ball& reach);

class OpenEnclosure {
 public:
  /// The blocks adjoin, and cover [A, R] but for a core around the axis. `core` bounds f there.
  OpenEnclosure(const Equation& equation, std::span<const SourceModel> blocks, const OpenEnds& ends,
                const std::optional<AxisBound>& core, const Approximation& approximation);

  /// Encloses u and u′. The slope on the axis is not finite unless it is known to exist.
  [[nodiscard]] ValueAndSlope operator()(const Ball& r) const;
  /// Encloses the averages of u between these faces.
  [[nodiscard]] std::vector<BallParts> averages(std::span<const Ball> faces) const;

  [[nodiscard]] const Ball& error() const { return error_; }
  /// Of Lv less the polynomial of f, on each block.
  [[nodiscard]] std::span<const Ball> residual_masses() const { return residuals_; }

 private:
  void add_mass(const Ball& mass, const Ball& r);
  [[nodiscard]] ValueAndSlope approximation_at(const Ball& r) const;

  const Equation* equation_;
  bool is_complex_;
  ValueAndSlope regular_at_start_;
  std::vector<Piece> pieces_;
  std::vector<Ball> residuals_;
  Ball error_;
  Ball mass_;
  Ball mass_over_radius_;
};

}  // namespace besselcert::reference::detail
