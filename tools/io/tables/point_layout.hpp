// Which column of a table of function values holds what.
#pragma once

#include "io/tables/table_reader.hpp"

namespace besselcert::io {

struct PointColumns {
  /// These stand in for columns that the file lacks. If it has them too, they must agree.
  std::optional<Function> function{};
  std::optional<reference::Input> order{};
  InputMode inputs = InputMode::nearest_double;
  /// If set, the file needs a column of values, which are read as numbers of this type.
  std::optional<verify::FloatType> values{};
  /// Keeps every digit of the values instead.
  bool as_printed = false;
  /// Leaves out and counts the rows outside a function's domain or past our limits.
  bool skip_unsupported = false;
  ColumnChoices choices{};
  /// Takes points that have no real value too, as it does with `values`.
  bool to_be_judged = false;
};

/// A wide table has several, each headed by what sets it apart.
struct ValueColumn {
  std::optional<std::size_t> real{};  ///< empty if only the points are wanted
  std::optional<std::size_t> imag{};
  std::optional<Function> function{};
  std::optional<Number> order{};
  std::optional<Number> x{};
};

struct PointLayout {
  std::optional<std::size_t> function{}, order{}, x{}, x_imag{}, y{};
  std::vector<ValueColumn> values{};
  /// Whether x has a name that only the index of a zero may have.
  bool x_is_index = false;
};

[[nodiscard]] std::span<const Aliases> point_column_names();

/// From the header, or nothing if there is none to go by.
[[nodiscard]] std::optional<PointLayout> named_layout(TableReader& table, const PointColumns& wanted);

/// [function] [order] x [y] value.
[[nodiscard]] PointLayout positional_layout(const TableReader& table, const Row& first,
                                            const PointColumns& wanted);

}  // namespace besselcert::io
