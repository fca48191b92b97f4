// The rows of a solution that a fit uses, and the norm in which it measures them.
#pragma once

#include <besselcert/verify/slips/equation.hpp>

namespace besselcert::verify::detail::fitting {

/// A few hundred rows off the axis, with distinct radii. The worst row is among them.
struct Rows {
  /// `points` ascend in r, and are finite.
  explicit Rows(std::span<const ProfilePoint> points);

  std::vector<double> r;
  std::vector<double> step;  ///< of the solver's own grid, at each r
  /// Near 1, but small in the first cells around the axis, where every scheme is poor if u is not smooth.
  std::vector<double> weight;
  double scale = 0;  ///< the unit of the three columns: the largest |u| or |reference|
  Column u;
  Column reference;
  Column error;

  [[nodiscard]] std::size_t size() const { return r.size(); }
  /// The weighted mean of conj(a)·b.
  [[nodiscard]] Complex dot(const Column& a, const Column& b) const;
  [[nodiscard]] double norm(const Column& values) const;

  /// By differences of three rows, and 0 in the first and last row.
  [[nodiscard]] Column first_derivative(const Column& values) const;
  [[nodiscard]] Column second_derivative(const Column& values) const;

  /// h²·values″ in each row, which is a few times the error of a second-order scheme.
  [[nodiscard]] Column bending(const Column& values) const;
};

[[nodiscard]] double peak_of(const Column& values);

/// values += factor·other.
void add_multiple(Column& values, Complex factor, const Column& other);

}  // namespace besselcert::verify::detail::fitting
