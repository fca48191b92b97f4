// Tables of function, order, x, y and value.
#pragma once

#include "io/table_reader.hpp"

namespace besselcert::io {

struct PointColumns {
  /// These stand in for columns that the file lacks. If it has them too, they must agree.
  std::optional<Function> function{};
  std::optional<reference::Input> order{};
  InputMode inputs = InputMode::nearest_double;
  /// If set, the file needs a column of values, which are read as numbers of this type.
  std::optional<verify::FloatType> values{};
};

class PointReader {
 public:
  PointReader(const std::string& path, PointColumns wanted);

  [[nodiscard]] const std::string& name() const { return table_.name(); }

  /// Up to `count` more rows, each within its function's domain. Throws InputError if the file has none.
  [[nodiscard]] std::vector<verify::CheckRow> read(std::size_t count);

 private:
  void find_named_columns();
  void assign_positions(const Row& first);
  [[nodiscard]] verify::CheckRow convert(const Row& row);

  TableReader table_;
  PointColumns wanted_;
  bool any_rows_ = false;
  std::optional<std::size_t> function_, order_, x_, y_, value_;
};

/// Throws std::invalid_argument, with the names that there are.
[[nodiscard]] Function parse_function(std::string_view text);

}  // namespace besselcert::io
