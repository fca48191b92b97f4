// The cells of one row of each of two tables, as a Differ takes them.
#pragma once

#include <besselcert/verify/diff.hpp>

#include <deque>

#include "io/tables/column_pairing.hpp"

namespace besselcert::io {

class CellPairs {
 public:
  CellPairs(TableReader& file, TableReader& reference, verify::FloatType type)
      : tables_{&file, &reference}, type_(type) {}

  /// The cells refer to the rows, and last until the next call.
  void read(const Row& row, const Row& other, std::span<const ColumnPair> columns);
  [[nodiscard]] std::span<const verify::DiffCell> values() const { return values_; }
  [[nodiscard]] std::span<const verify::DiffCell> references() const { return references_; }

  /// Names the first number that was beyond the format, since ULP cannot tell such numbers apart.
  void remark_on_range() const;

 private:
  std::string_view text(const Row& row, std::size_t column, std::optional<std::size_t> imag);
  std::optional<ComplexNumber> number(TableReader& table, const Row& row, std::size_t column,
                                      std::optional<std::size_t> imag);

  std::array<TableReader*, 2> tables_;
  verify::FloatType type_;
  std::vector<verify::DiffCell> values_;
  std::vector<verify::DiffCell> references_;
  std::deque<std::string> joined_;
  std::string place_beyond_;
};

}  // namespace besselcert::io
