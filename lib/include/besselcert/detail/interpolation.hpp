// Barycentric interpolation from a grid to fixed targets (Berrut and Trefethen, SIAM Review 46, 2004).
#pragma once

#include <besselcert/detail/compensated.hpp>
#include <besselcert/radial_grid.hpp>

namespace besselcert::detail {

template <Scalar T>
class Interpolation {
 public:
  Interpolation(const RadialGrid<T>& grid, std::span<const Guard<T>> targets);

  /// Takes one vector of values on the grid, or a batch laid end to end.
  [[nodiscard]] std::vector<T> operator()(std::span<const T> values) const;

  /// The same in the guard type.
  [[nodiscard]] Compensated<T> compensated(std::span<const T> values) const;

 private:
  struct Row {
    std::size_t first;
    std::size_t nearest;
  };

  std::size_t nodes_;
  std::size_t points_;
  std::vector<Row> rows_;
  std::vector<T> weights_;
  std::vector<Guard<T>> exact_weights_;
};

}  // namespace besselcert::detail
