// Which column of one table goes with which of another.
#pragma once

#include "io/tables/table_reader.hpp"

namespace besselcert::io {

struct ColumnPair {
  std::string name;
  std::size_t in_file;
  std::size_t in_reference;
  /// Where x or the value has its imaginary part in a further column.
  std::optional<std::size_t> imag_in_file{};
  std::optional<std::size_t> imag_in_reference{};
};

/// A column that only one of the files has. That is a difference unless it is empty.
struct LoneColumn {
  bool in_reference;
  std::size_t column;
  std::string mismatch;
};

struct Pairing {
  std::vector<ColumnPair> columns;
  std::vector<LoneColumn> lone;
  std::vector<std::string> mismatches;
};

/// By name where both files have a header, and otherwise by position.
[[nodiscard]] Pairing pair_columns(const TableReader& file, const TableReader& reference);

/// The pair with this name, or this position in the first file. Otherwise it throws std::invalid_argument.
[[nodiscard]] std::size_t find_pair(std::span<const ColumnPair> columns, std::string_view wanted);

}  // namespace besselcert::io
