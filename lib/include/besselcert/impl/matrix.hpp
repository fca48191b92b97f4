#pragma once

#include <besselcert/detail/matrix.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert::detail {

inline std::size_t groups_of(std::size_t size, std::size_t count) { return (count + size - 1) / size; }

/// Fewer products than this take less time than waking a thread.
template <Scalar T>
constexpr std::size_t parallel_products = std::same_as<T, double> ? 1U << 20U : 1U << 12U;

template <Scalar T>
Matrix<T>::Matrix(std::size_t rows, std::size_t columns)
    : rows_(rows),
      columns_(columns),
      depth_(groups_of(partial_sums, columns) * partial_sums),
      panels_(groups_of(panel_rows, rows)),
      entries_(panels_ * depth_ * panel_rows) {}

template <Scalar T>
Matrix<T>::Matrix(std::size_t rows, std::size_t columns, const Filler& fill) : Matrix(rows, columns) {
  parallel_for_scalar<T>(panels_, [&](std::size_t panel) {
    for (std::size_t column = 0; column < columns; ++column) {
      fill(column, panel * panel_rows, strip(panel, column));
    }
  });
}

template <Scalar T>
Matrix<T> Matrix<T>::symmetric(std::size_t size, const Filler& fill) {
  Matrix matrix(size, size);
  parallel_for_scalar<T>(matrix.panels_, [&](std::size_t panel) {
    const std::size_t top = panel * panel_rows;
    for (std::size_t column = 0; column < std::min(size, top + panel_rows); ++column) {
      const std::size_t first_row = std::max(top, column);
      fill(column, first_row, matrix.lower_strip(column, first_row));
      matrix.mirror(column, first_row);
    }
  });
  return matrix;
}

template <Scalar T>
std::array<Matrix<T>, 2> Matrix<T>::symmetric_pair(std::size_t size, const PairFiller& fill) {
  Matrix second(size, size);
  Matrix first = symmetric(size, [&](std::size_t column, std::size_t first_row, std::span<T> entries) {
    fill(column, first_row, entries, second.lower_strip(column, first_row));
    second.mirror(column, first_row);
  });
  return {std::move(first), std::move(second)};
}

template <Scalar T>
std::span<T> Matrix<T>::lower_strip(std::size_t column, std::size_t first_row) {
  return strip(first_row / panel_rows, column).subspan(first_row % panel_rows);
}

template <Scalar T>
void Matrix<T>::mirror(std::size_t column, std::size_t first_row) {
  const std::span<const T> entries = lower_strip(column, first_row);
  for (std::size_t i = first_row == column ? 1 : 0; i < entries.size(); ++i) {
    strip(column / panel_rows, first_row + i)[column % panel_rows] = entries[i];
  }
}

template <Scalar T>
double Matrix<T>::bytes(std::size_t rows, std::size_t columns) {
  return (static_cast<double>(rows) + panel_rows) * (static_cast<double>(columns) + partial_sums) *
         static_cast<double>(bytes_per_value<T>());
}

template <Scalar T>
std::span<T> Matrix<T>::strip(std::size_t panel, std::size_t column) {
  return std::span(entries_).subspan((panel * depth_ + slot(column)) * panel_rows,
                                     std::min(panel_rows, rows_ - panel * panel_rows));
}

template <Scalar T>
void Matrix<T>::multiply(std::span<const T> x, std::span<T> y, std::span<const T> scale) const {
  // The packed vectors of one block share the second-level cache with a panel.
  const std::size_t block = std::max<std::size_t>(1, (1U << 16U) / depth_ / tile_vectors) * tile_vectors;
  const std::size_t all_vectors = x.size() / columns_;
  std::vector<T> packed;
  for (std::size_t first = 0; first < all_vectors; first += block) {
    const std::size_t vectors = std::min(block, all_vectors - first);
    packed.assign(vectors * depth_, T());
    for (std::size_t v = 0; v < vectors; ++v) {
      const std::size_t tile = v - v % tile_vectors;
      const std::size_t width = std::min(tile_vectors, vectors - tile);
      const std::span<const T> source = x.subspan((first + v) * columns_, columns_);
      for (std::size_t k = 0; k < columns_; ++k) {
        packed[tile * depth_ + slot(k) * width + v - tile] =
            scale.empty() ? source[k] : T(source[k] * scale[k]);
      }
    }
    const auto multiply_one = [&](std::size_t panel) {
      const std::size_t top = panel * panel_rows;
      std::array<T, tile_vectors * panel_rows> results;
      for (std::size_t tile = 0; tile < vectors; tile += tile_vectors) {
        const std::size_t width = std::min(tile_vectors, vectors - tile);
        multiply_panel(std::span<const T>(entries_).subspan(top * depth_, panel_rows * depth_),
                       std::span<const T>(packed).subspan(tile * depth_, width * depth_),
                       std::span<T>(results).first(width * panel_rows));
        for (std::size_t v = 0; v < width; ++v) {
          std::copy_n(&results[v * panel_rows], std::min(panel_rows, rows_ - top),
                      &y[(first + tile + v) * rows_ + top]);
        }
      }
    };
    if (rows_ * columns_ * vectors >= parallel_products<T>) {
      parallel_for_scalar<T>(panels_, multiply_one);
    } else {
      for (std::size_t panel = 0; panel < panels_; ++panel) multiply_one(panel);
    }
  }
}

#define BESSELCERT_MATRIX(LEAD, T) LEAD template class Matrix<T>;
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_MATRIX, extern)

}  // namespace besselcert::detail
