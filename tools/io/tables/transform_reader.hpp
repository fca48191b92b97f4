// Tables with a row for each node of a Hankel transform.
#pragma once

#include "io/tables/table_reader.hpp"

namespace besselcert::io {

struct ComplexColumn {
  std::vector<Number> real{};
  std::vector<Number> imag{};  ///< empty if no cell has an imaginary part
};

/// A column that was not asked for, or that is optional and absent, is empty.
struct TransformTable {
  std::string name;
  std::vector<std::size_t> lines{};
  ComplexColumn f{};
  ComplexColumn transform{};
  std::vector<Number> r{};
  std::vector<Number> k{};
};

/// f brings r with it, and the transform k, if the file has them.
enum class TransformColumns {
  f,
  transform,
  both,
  integral,  ///< the transform on any grid, and f too if it is there
};

/// Throws InputError if there are no rows, or more than a transform can have.
[[nodiscard]] TransformTable read_transform_table(InputFile file, TransformColumns columns,
                                                  const ColumnChoices& choices);

/// The column k alone. Without a header it is where a table of the transform has it.
[[nodiscard]] TransformTable read_wavenumbers(InputFile file, const ColumnChoices& choices);

}  // namespace besselcert::io
