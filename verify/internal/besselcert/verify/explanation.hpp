// What a solution that fails does solve: the details behind its hints, and its course along r.
#pragma once

#include <besselcert/verify/sampled_solve.hpp>

#include <complex>
#include <optional>
#include <string_view>
#include <vector>

namespace besselcert::verify::detail {

/// The coefficients of u″ + a·u′/r − (b/r² + c)·u = d·f, in that order.
enum class Term { first_derivative, order, kappa, source };

/// A coefficient that differs in the equation which u solves.
struct TermFit {
  Term term = Term::source;
  Slip slip = Slip::factor;
  std::complex<double> value{};
  std::complex<double> expected{};
  std::string_view formula{};  ///< of the value, such as "4*pi", if it is that of a usual slip
};

/// An end at which u meets another condition.
struct WallFit {
  bool outer = true;
  double r = 0;                                        ///< 0 for the axis, where nothing below is set
  std::optional<Wall<std::complex<double>>> stated{};  ///< empty for an open end
  std::complex<double> met{};                          ///< the value that u gives the stated wall
  std::complex<double> u{};
  std::complex<double> slope{};
  /// Estimates of how well the grid fixes these three.
  double met_error = 0;
  double u_error = 0;
  double slope_error = 0;
};

struct ProfilePoint {
  double r = 0;
  std::complex<double> u{};
  std::complex<double> reference{};
  std::complex<double> error{};  ///< u − reference, taken before the reference was rounded
};

struct Explanation {
  /// Some hundreds of rows at most, each the worst among its neighbours.
  std::vector<ProfilePoint> profile{};
  /// Each equation that reproduces u, by the terms in which it differs. Several mean that u cannot tell them
  /// apart. One grid may be too coarse to trust these and the walls: SolutionCheck::hints has those it can.
  std::vector<std::vector<TermFit>> equations{};
  std::vector<WallFit> walls{};
  bool inexact_wall = false;  ///< whether u misses a wall by more than a second-order scheme does
  bool resolved = false;  ///< whether the error is more than coarse samples of f, or a resonance, could cause
};

}  // namespace besselcert::verify::detail
