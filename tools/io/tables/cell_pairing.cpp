#include "io/tables/cell_pairing.hpp"

#include <fmt/core.h>

#include "io/text/point_text.hpp"

namespace besselcert::io {
namespace {

/// One part of two numbers: what each stands for, and if both are decimals, what each says.
struct Parts {
  std::array<BigFloat, 2> meant;
  std::array<BigFloat, 2> written = meant;
};

Parts parts_of(const Number& number, const Number& other, verify::FloatType type) {
  Parts parts{{number.as_written(type), other.as_written(type)}};
  // Beside a binary number, a printed one can only mean the binary number that it stands for.
  if (!number.printing || !other.printing) return parts;
  const WorkingPrecision precision(4 * static_cast<int>(std::max(number.text.size(), other.text.size())) +
                                   128);
  parts.written = {BigFloat(number.text), BigFloat(other.text)};
  // Two spellings of one decimal are equal, even where only one of them could be a printed double.
  if (parts.written[0] == parts.written[1]) parts.meant = parts.written;
  return parts;
}

void set_numbers(std::array<verify::DiffCell*, 2> cells, const ComplexNumber& number,
                 const ComplexNumber& other, verify::FloatType type) {
  const Parts real = parts_of(number.real, other.real, type);
  for (const std::size_t side : {0U, 1U}) {
    cells.at(side)->number = real.meant.at(side);
    cells.at(side)->written = real.written.at(side);
  }
  if (!number.imag && !other.imag) return;
  const Number zero = Number::exactly(0.0);
  const Parts imag = parts_of(number.imag.value_or(zero), other.imag.value_or(zero), type);
  for (const std::size_t side : {0U, 1U}) {
    cells.at(side)->imag = imag.meant.at(side);
    cells.at(side)->written_imag = imag.written.at(side);
  }
}

}  // namespace

std::string_view CellPairs::text(const Row& row, std::size_t column, std::optional<std::size_t> imag) {
  return imag ? joined_.emplace_back(complex_text(row.cells[column], row.cells[*imag])) : row.cells[column];
}

std::optional<ComplexNumber> CellPairs::number(TableReader& table, const Row& row, std::size_t column,
                                               std::optional<std::size_t> imag) {
  std::optional<ComplexNumber> found = table.try_complex(row, column);
  if (!found) return std::nullopt;
  if (imag && !row.cells[*imag].empty()) found = {table.number(row, column), table.number(row, *imag)};
  if (place_beyond_.empty() && found->real.is_beyond(type_)) {
    place_beyond_ = fmt::format("{}:{}", table.name(), row.line);
  }
  return found;
}

void CellPairs::read(const Row& row, const Row& other, std::span<const ColumnPair> columns) {
  values_.clear();
  references_.clear();
  joined_.clear();
  for (const ColumnPair& column : columns) {
    values_.emplace_back().text = text(row, column.in_file, column.imag_in_file);
    references_.emplace_back().text = text(other, column.in_reference, column.imag_in_reference);
    const std::optional<ComplexNumber> value = number(*tables_[0], row, column.in_file, column.imag_in_file);
    const std::optional<ComplexNumber> truth =
        number(*tables_[1], other, column.in_reference, column.imag_in_reference);
    if (value && truth) set_numbers({&values_.back(), &references_.back()}, *value, *truth, type_);
  }
}

void CellPairs::remark_on_range() const {
  if (place_beyond_.empty()) return;
  Origin{place_beyond_, tables_[0]->origin().audience}.remark(
      fmt::format("a number is beyond the range of a {}, where ULP say little; {} compares such numbers",
                  name(type_), tables_[0]->origin().spelled("rel")));
}

}  // namespace besselcert::io
