// The functions J_ν(jₘ r/R) in guard precision: what the transform and the solver build their tables from.
#pragma once

#include <besselcert/detail/j_table.hpp>
#include <besselcert/detail/matrix.hpp>
#include <besselcert/hankel_transform.hpp>

namespace besselcert::detail {

/// Entries this far below the largest cannot change a sum.
inline double negligible_decay(int bits) { return nats(bits + 16); }

/// Up to this fraction of R, every mode and its slope are negligible, by the bound of decay_exponent().
/// At order 1e6 that is all but the outer thirtieth. `bits` are those of the scalar type.
[[nodiscard]] double hollow_fraction(double order, std::size_t modes, int bits);

template <Scalar T>
struct HankelBasis {
  using G = Guard<T>;

  /// Refuses at once unless matrices with `matrix_rows` rows in all will fit in memory.
  HankelBasis(const HankelOptions<T>& options, std::size_t matrix_rows);

  /// The true nodes. Call it inside a GuardScope<T>.
  [[nodiscard]] std::vector<G> nodes() const;
  [[nodiscard]] JTable<T> slope_table() const;

  /// What `table` gives at jₘ·jₖ/S.
  [[nodiscard]] Matrix<T> node_matrix(const JTable<T>& table) const;

  HankelOptions<T> options;
  std::vector<G> zeros;   ///< j₁ to j_{M+1}
  std::vector<G> slopes;  ///< J′_ν = −J_{ν+1} at each of them
  JTable<T> values;
};

}  // namespace besselcert::detail
