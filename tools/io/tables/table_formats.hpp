// The formats of `besselcert table`. Each is a head, independent rows and a foot, so any run of rows can be
// made on its own, by any thread or process.
#pragma once

#include <besselcert/reference/true_values.hpp>
#include <besselcert/verify/float_type.hpp>

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "io/text/audience.hpp"

namespace besselcert::io {

enum class TableFormat { csv, json, cpp, fortran, python, c };

[[nodiscard]] std::string_view name(TableFormat format);

struct TableDescription {
  TableFormat format = TableFormat::csv;
  std::string identifier;  ///< of the namespace or module, or the start of each name in C
  std::size_t rows = 0;
  int digits = 0;  ///< the most that a value has
  std::vector<std::pair<std::string, std::string>> provenance;
  bool complex = false;  ///< whether it has columns for imaginary parts
  std::size_t longest_name = 0;
  /// Of the numbers in source code: double, or the wider format that the values are rounded to.
  verify::FloatType number_type = verify::FloatType::binary64;
  Spelling spelling = Spelling::flag;
  bool bounded = false;  ///< whether it has the columns `low` and `high`
};

struct TableValue {
  reference::ComplexText text;
  std::array<double, 2>
      nearest{};  ///< to the parts of the true value, not of the text; for code in double only
  std::string low{};
  std::string high{};
};

[[nodiscard]] inline bool is_source_code(TableFormat format) {
  return format != TableFormat::csv && format != TableFormat::json;
}

/// Throws std::invalid_argument if the identifier or the number type will not do in the format's language.
[[nodiscard]] std::string table_head(const TableDescription& table);
/// Throws std::invalid_argument if source code cannot hold an input exactly.
[[nodiscard]] std::string table_row(const TableDescription& table, std::size_t index,
                                    const reference::Point& point, const TableValue& value);
[[nodiscard]] std::string table_foot(const TableDescription& table);

}  // namespace besselcert::io
