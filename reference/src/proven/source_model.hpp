// f on one block, as a polynomial and a proven bound on what that leaves out.
#pragma once

#include "formula_parts.hpp"
#include "legendre.hpp"

namespace besselcert::reference::detail {

struct SourceModel {
  /// Exact, with 0 < low < high. Polynomials are in the t that runs from −1 to 1 between them.
  Ball low;
  Ball high;
  Legendre<Ball> polynomial{};
  /// Bounds ∫ s·|f − polynomial| ds. It is infinite if f may be.
  Ball missed{};
  /// The polynomial's imaginary part. It is empty if f is real.
  Legendre<Ball> imag{};

  [[nodiscard]] Ball centre() const { return ldexp(low + high, -1); }
  [[nodiscard]] Ball half_width() const { return ldexp(high - low, -1); }
  /// Bounds |polynomial|.
  [[nodiscard]] Ball size() const;
  /// Bounds ∫ s·|polynomial| ds.
  [[nodiscard]] Ball mass() const;
};

/// The Taylor polynomial, of at most this many terms, that has the least remainder.
[[nodiscard]] SourceModel model_source(const Expression& f, const Ball& low, const Ball& high, long terms);
[[nodiscard]] SourceModel model_source(const FormulaParts& f, const Ball& low, const Ball& high, long terms);

/// Whether f is finite and real at this t of the block.
[[nodiscard]] bool has_value_at(const Expression& f, const SourceModel& block, double t);

/// Bounds |p|.
[[nodiscard]] Ball sum_of_sizes(const Legendre<Ball>& p);

}  // namespace besselcert::reference::detail
