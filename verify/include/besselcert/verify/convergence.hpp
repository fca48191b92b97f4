// Whether errors on several grids show an order of convergence. Nothing here depends on the equation or on
// the number of dimensions.
//
// The observed order is ln(e₁/e₂) / ln(h₁/h₂) for the two finest grids. It is the solver's order only where
// e ≈ C·hᵖ holds: not while the grids are too coarse, nor once rounding takes over. Outside that range a
// wrong solver can show a high order and a right one a low order, so the verdict is undecided.
#pragma once

#include <besselcert/verify/verdict.hpp>

#include <limits>
#include <optional>
#include <span>

namespace besselcert::verify::detail {

/// The error on one grid. Errors are fractions of one scale, the same for every grid: the peak of the truth.
struct GridError {
  double spacing = 0;  ///< the largest gap, between neighbouring points or to an end of the domain
  double error = 0;
  double uncertainty = 0;  ///< how much of `error` may have another cause than the solver's order
  /// How far the truth is from linear over two steps, relative to its peak on this grid. It tells whether the
  /// grid resolves the solution. If it is not known, the error stands in for it.
  std::optional<double> curvature{};
  double precision = std::numeric_limits<double>::epsilon();  ///< of the solver's arithmetic
};

/// Why an order is undecided.
enum class OrderObstacle {
  none,
  rounding,     ///< the errors are near the solver's rounding
  uncertainty,  ///< their uncertainty allows orders on both sides of the limit
  coarse,       ///< the errors are too large, or a grid does not resolve the solution
  unsteady,     ///< the three finest grids give two different orders
  unconfirmed,  ///< the order is far above the limit, and there is no third grid
  near_limit,   ///< it is below the limit by less than finer grids could make up
  missing,      ///< the quantity is given on some of the grids only
};

struct OrderCheck {
  Verdict verdict = Verdict::undecided;
  OrderObstacle obstacle = OrderObstacle::none;
};

/// Spacings within 1% count as equal, since their ratio would magnify any noise in the errors.
[[nodiscard]] bool same_spacing(double a, double b);

/// Empty for a single grid, or if the two finest have the same spacing. The grids may come in any order.
[[nodiscard]] std::optional<double> observed_order(std::span<const GridError> grids);

/// `length` is the size of the domain, in the unit of the spacings. An error that is not finite fails on any
/// grid. Throws std::invalid_argument if there is no observed order.
[[nodiscard]] OrderCheck judge_order(std::span<const GridError> grids, double length, double min_order);

}  // namespace besselcert::verify::detail
