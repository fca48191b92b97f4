// NumPy's .npy format, versions 1 to 3: real, complex and whole numbers of either byte order, in C or Fortran
// order, plain or in named fields.
#pragma once

#include <span>
#include <vector>

#include "io/files/input_file.hpp"
#include "io/tables/formats/npy_field.hpp"

namespace besselcert::io {

class NpyReader {
 public:
  [[nodiscard]] static bool recognises(InputFile& file);

  /// Throws InputError unless the file holds all the data that its header promises.
  explicit NpyReader(InputFile file);

  [[nodiscard]] const std::string& name() const { return file_.name(); }
  [[nodiscard]] std::span<const std::size_t> shape() const { return shape_; }
  [[nodiscard]] bool fortran_order() const { return fortran_order_; }
  /// Empty for a plain array.
  [[nodiscard]] std::vector<std::string> field_names() const;
  /// The relative precision of the coarsest floating-point field.
  [[nodiscard]] double epsilon() const;

  /// Without the padding.
  [[nodiscard]] std::span<const NpyField> fields() const { return fields_; }
  [[nodiscard]] std::size_t element_bytes() const { return element_bytes_; }
  /// `count` elements from `first` on, as they are stored. The view lasts until the next call.
  [[nodiscard]] std::string_view elements(std::size_t first, std::size_t count);

  /// A whole plain array of two or three dimensions, last index fastest.
  [[nodiscard]] std::vector<double> read_cube();

 private:
  void parse_header(std::string_view header);
  void detect_long_double(std::size_t count);
  void add_field(std::string_view field_name, std::string_view type);
  [[noreturn]] void fail(std::string_view cause) const;

  InputFile file_;
  std::vector<NpyField> fields_;
  std::vector<std::size_t> shape_;
  bool fortran_order_ = false;
  std::size_t data_offset_ = 0;
  std::size_t element_bytes_ = 0;
};

/// What precedes the data of an array of native doubles in C order.
[[nodiscard]] std::string npy_header(std::span<const std::size_t> shape);

}  // namespace besselcert::io
