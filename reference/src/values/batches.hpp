// Sorting points into batches that share work, and evaluating a batch with the library.
#pragma once

#include <besselcert/reference/point.hpp>

#include <span>
#include <vector>

namespace besselcert::reference::detail {

enum class Sharing {
  none,
  recursion,  ///< one function and x, at orders a whole number apart
  patches,    ///< one function at one order
  march,      ///< the first zeros at one order
};

struct Batch {
  Sharing sharing = Sharing::none;
  std::vector<std::size_t> members;
};

/// Each of the `remaining` points, whose values are real, is in exactly one batch.
[[nodiscard]] std::vector<Batch> make_batches(std::span<const Point> points,
                                              std::vector<std::size_t> remaining);

/// The same for points of added functions, real or not. Those that share no recursion have a batch each.
[[nodiscard]] std::vector<Batch> make_formula_batches(std::span<const Point> points,
                                                      std::vector<std::size_t> remaining);

/// The members' values at the working precision, each divided by 10^decades(point).
[[nodiscard]] std::vector<BigFloat> evaluate_batch(std::span<const Point> points, const Batch& batch);

}  // namespace besselcert::reference::detail
