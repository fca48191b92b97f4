// A dense matrix laid out for the kernels. Products have the same bits on any machine and thread count.
#pragma once

#include <besselcert/detail/kernels.hpp>

#include <functional>
#include <new>
#include <span>
#include <vector>

namespace besselcert::detail {

/// With small pages, first touching a large matrix takes as long as computing its entries.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// A vector load that straddles two cache lines costs double.
template <typename T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <typename Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(T), alignment);
    prefer_huge_pages(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* pointer, std::size_t /*count*/) { ::operator delete(pointer, alignment); }
  bool operator==(const CacheLineAllocator&) const = default;
};

template <Scalar T>
class Matrix {
 public:
  /// Writes the entries of one column, from `first_row` down. It is called from several threads.
  using Filler = std::function<void(std::size_t column, std::size_t first_row, std::span<T> entries)>;

  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, const Filler& fill);

  /// Asks `fill` for the lower triangle only.
  [[nodiscard]] static Matrix symmetric(std::size_t size, const Filler& fill);

  /// Two symmetric matrices whose entries are found together.
  using PairFiller =
      std::function<void(std::size_t column, std::size_t first_row, std::span<T>, std::span<T>)>;
  [[nodiscard]] static std::array<Matrix, 2> symmetric_pair(std::size_t size, const PairFiller& fill);

  [[nodiscard]] static double bytes(std::size_t rows, std::size_t columns);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] const T& operator()(std::size_t row, std::size_t column) const {
    return entries_[(row / panel_rows * depth_ + slot(column)) * panel_rows + row % panel_rows];
  }

  /// y = A·diag(scale)·x for each of the vectors that lie end to end in x. An empty scale is all ones.
  /// x and y must not overlap.
  void multiply(std::span<const T> x, std::span<T> y, std::span<const T> scale = {}) const;

 private:
  Matrix(std::size_t rows, std::size_t columns);

  /// Columns are dealt out in turn to the partial sums, so that each gets a share of any peak.
  [[nodiscard]] std::size_t slot(std::size_t column) const {
    return column % partial_sums * (depth_ / partial_sums) + column / partial_sums;
  }
  [[nodiscard]] std::span<T> strip(std::size_t panel, std::size_t column);
  /// Column `column` from `first_row` to the end of that row's panel, and its copy across the diagonal.
  [[nodiscard]] std::span<T> lower_strip(std::size_t column, std::size_t first_row);
  void mirror(std::size_t column, std::size_t first_row);

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t depth_ = 0;  ///< columns, padded to a multiple of partial_sums
  std::size_t panels_ = 0;
  std::vector<T, CacheLineAllocator<T>> entries_;
};

}  // namespace besselcert::detail
