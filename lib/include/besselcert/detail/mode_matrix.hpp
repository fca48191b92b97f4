// The modes J_ν(αₘr), or their slopes, at the radii where u is wanted.
//
// Only the rows that matter are kept. Beyond R the modes are zero, and at high orders they are negligible
// in all but a thin shell, so time and memory follow that shell and not the whole radius.
#pragma once

#include <besselcert/impl/hankel_basis.hpp>

namespace besselcert::detail {

/// The indices of the radii at which some mode matters.
template <Scalar T>
std::vector<std::size_t> live_rows(const HankelOptions<T>& options, std::span<const T> radii) {
  const double hollow = to_double(options.radius) *
                        hollow_fraction(to_double(options.order), options.modes, precision_bits<T>());
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    if (to_double(radii[i]) >= hollow && radii[i] <= options.radius) rows.push_back(i);
  }
  return rows;
}

template <Scalar T>
class ModeMatrix {
 public:
  ModeMatrix() = default;

  ModeMatrix(const HankelBasis<T>& basis, const JTable<T>& table, std::span<const T> radii)
      : radii_(radii.size()), modes_(basis.options.modes), rows_(live_rows(basis.options, radii)) {
    using G = Guard<T>;
    std::vector<G> fractions;
    {
      const GuardScope<T> guard;
      for (const std::size_t i : rows_) fractions.push_back(G(radii[i]) / G(basis.options.radius));
    }
    matrix_ = {rows_.size(), modes_, [&](std::size_t m, std::size_t first_row, std::span<T> entries) {
                 const GuardScope<T> guard;
                 table.evaluate(basis.zeros[m], std::span(fractions).subspan(first_row, entries.size()),
                                entries);
               }};
  }

  /// Σₘ scale[m]·amplitudes[m]·mode m at every radius, for each vector of amplitudes.
  [[nodiscard]] std::vector<T> sum(std::span<const T> amplitudes, std::span<const T> scale = {}) const {
    const std::size_t vectors = amplitudes.size() / modes_;
    std::vector<T> live(vectors * rows_.size());
    matrix_.multiply(amplitudes, live, scale);
    if (rows_.size() == radii_) return live;
    std::vector<T> all(vectors * radii_);
    for (std::size_t v = 0; v < vectors; ++v) {
      for (std::size_t i = 0; i < rows_.size(); ++i) all[v * radii_ + rows_[i]] = live[v * rows_.size() + i];
    }
    return all;
  }

 private:
  std::size_t radii_ = 0;
  std::size_t modes_ = 0;
  std::vector<std::size_t> rows_;
  Matrix<T> matrix_;
};

}  // namespace besselcert::detail
