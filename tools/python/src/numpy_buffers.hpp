// NumPy's arrays, through Python's buffer protocol alone.
//
// <pybind11/numpy.h> reads NumPy's private structs, whose layout changed in NumPy 2. Before pybind11 2.12 it
// then takes every item to have the size 0, and gives arrays that repeat their first element. Do not use it.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>

namespace besselcert::python {

/// The numbers of a flat, contiguous array of T, and nothing for any other array. They last as long as it
/// does.
template <typename T>
std::optional<std::span<T>> numbers_of(const pybind11::buffer& array) {
  const pybind11::buffer_info info = array.request(!std::is_const_v<T>);
  constexpr auto item_size = static_cast<pybind11::ssize_t>(sizeof(T));
  if (info.ndim != 1 || info.itemsize != item_size || (info.size > 1 && info.strides[0] != item_size) ||
      info.format != pybind11::format_descriptor<std::remove_const_t<T>>::format()) {
    return std::nullopt;
  }
  return std::span(static_cast<T*>(info.ptr), static_cast<std::size_t>(info.size));
}

/// A new NumPy array of zeros, and its numbers, which may be filled in without the GIL.
template <typename T>
struct NewArray {
  explicit NewArray(std::size_t size)
      : array(
            pybind11::module_::import("numpy").attr("zeros")(size, pybind11::format_descriptor<T>::format())),
        numbers(numbers_of<T>(array).value()) {}

  pybind11::buffer array;
  std::span<T> numbers;
};

}  // namespace besselcert::python
