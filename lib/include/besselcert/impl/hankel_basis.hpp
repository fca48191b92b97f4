#pragma once

#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/impl/matrix.hpp>

namespace besselcert::detail {

/// Matrix entries are rounded once and then averaged by the sums, so a few bits beyond T are enough.
inline int entry_bits(int guarded_bits) { return guarded_bits - 6; }

template <Scalar T>
JTable<T> empty_table(const T& order, Quantity quantity, int bits) {
  return {Guard<T>(order), quantity, entry_bits(bits), negligible_decay(bits)};
}

template <Scalar T>
HankelOptions<T> checked(const HankelOptions<T>& options, std::size_t matrix_rows) {
  check_order(options.order);
  check_length(options.radius, "the radius");
  require(options.modes >= 1, "the number of modes must be at least 1");
  require_at_most(options.modes, max_modes, "the number of modes");
  const auto rows_for_patches = static_cast<std::size_t>(precision_bits<T>()) / 4;
  require_memory(Matrix<T>::bytes(matrix_rows + rows_for_patches, options.modes),
                 "a plan of " + std::to_string(options.modes) + " modes");
  return options;
}

template <Scalar T>
HankelBasis<T>::HankelBasis(const HankelOptions<T>& options_asked, std::size_t matrix_rows)
    : options(checked(options_asked, matrix_rows)),
      values(
          empty_table(options.order, Quantity::value, precision_bits<T>() + GuardScope<T>::accuracy_margin)) {
  const GuardScope<T> guard;
  TaylorMarch<G> march(G(options.order),
                       start_of_patches(to_double(options.order), negligible_decay(guard.bits())),
                       guard.bits());
  while (zeros.size() <= options.modes) {
    const Patch<G> patch = march.advance();
    values.append(patch);
    if (std::optional<Zero<G>> zero = march.zero_after(patch)) {
      zeros.push_back(std::move(zero->position));
      slopes.push_back(std::move(zero->slope));
    }
  }
  values.append(march.patch());
}

template <Scalar T>
auto HankelBasis<T>::nodes() const -> std::vector<G> {
  const G scale = G(options.radius) / zeros.back();
  std::vector<G> result;
  result.reserve(options.modes);
  for (std::size_t k = 0; k < options.modes; ++k) result.push_back(zeros[k] * scale);
  return result;
}

template <Scalar T>
JTable<T> HankelBasis<T>::slope_table() const {
  const GuardScope<T> guard;
  JTable<T> table = empty_table(options.order, Quantity::slope, guard.bits());
  table.cover(start_of_patches(std::max(to_double(options.order) - 1, 0.0), negligible_decay(guard.bits())),
              to_double(zeros.back()));
  return table;
}

template <Scalar T>
Matrix<T> HankelBasis<T>::node_matrix(const JTable<T>& table) const {
  return Matrix<T>::symmetric(options.modes, [&](std::size_t m, std::size_t first_row, std::span<T> entries) {
    const GuardScope<T> guard;
    table.evaluate(zeros[m] / zeros.back(), std::span(zeros).subspan(first_row, entries.size()), entries);
  });
}

#define BESSELCERT_HANKEL_BASIS(LEAD, T) LEAD template struct HankelBasis<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_BASIS, extern)

}  // namespace besselcert::detail
