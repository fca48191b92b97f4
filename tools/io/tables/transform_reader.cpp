#include "io/tables/transform_reader.hpp"

#include <besselcert/limits.hpp>

#include <fmt/format.h>

#include <array>

namespace besselcert::io {
namespace {

/// An integral's grid is not bound by the size of a matrix, only by the memory that its rows take.
constexpr std::size_t max_integral_rows = std::size_t{1} << 20U;

/// f with its radii, or the transform with its wavenumbers.
struct Side {
  Aliases node_names;
  Aliases value_names;
  Aliases imag_names;
  std::vector<Number> TransformTable::*nodes;
  ComplexColumn TransformTable::*values;
  std::optional<std::size_t> node{};
  std::optional<std::size_t> value{};
  std::optional<std::size_t> imag{};
  bool is_complex = false;
};

std::vector<Side> sides_for(TransformColumns wanted) {
  std::vector<Side> sides;
  if (wanted != TransformColumns::transform) {
    sides.push_back({{"r", "radius", "rho", "x"},
                     {"f", "f_real", "samples", "source"},
                     {"f_imag"},
                     &TransformTable::r,
                     &TransformTable::f});
  }
  if (wanted != TransformColumns::f) {
    sides.push_back({{"k", "wavenumber", "kr", "v", "frequency"},
                     {"transform", "transform_real", "coefficients"},
                     {"transform_imag"},
                     &TransformTable::k,
                     &TransformTable::transform});
  }
  return sides;
}

/// Without a header, each side has its values; or its nodes and values; or those and the imaginary parts.
/// A table that is too wide for one side has both, and `wanted` says which to take.
void assign_by_position(TableReader& reader, std::vector<Side>& sides, TransformColumns wanted) {
  const std::size_t present = reader.width() > 3 ? 2 : sides.size();
  const std::size_t each = reader.width() / present;
  if (each * present != reader.width() || each < 1 || each > 3) {
    reader.fail_header(sides.size() == 1
                           ? fmt::format("expected the column {1}, or {0} and {1}",
                                         sides[0].node_names.front(), sides[0].value_names.front())
                           : "expected the columns f and transform, or r, f, k and transform");
  }
  std::size_t column = wanted == TransformColumns::transform ? reader.width() - each : 0;
  const auto next = [&](const Aliases& names) {
    reader.assign(column, names.front());
    return column++;
  };
  for (Side& side : sides) {
    if (each > 1) side.node = next(side.node_names);
    side.value = next(side.value_names);
    if (each > 2) side.imag = next(side.imag_names);
  }
}

void find_columns(TableReader& reader, std::vector<Side>& sides, TransformColumns wanted) {
  bool any_found = false;
  for (Side& side : sides) {
    side.node = reader.find(side.node_names);
    side.value = reader.find(side.value_names);
    side.imag = reader.find(side.imag_names);
    any_found = any_found || side.node || side.value || side.imag;
  }
  const bool by_position = reader.names().empty() || (reader.names_in_comment() && !any_found);
  if (wanted == TransformColumns::integral && (by_position ? reader.width() <= 3 : !sides.front().value)) {
    sides.erase(sides.begin());
  }
  if (by_position) return assign_by_position(reader, sides, wanted);
  for (const Side& side : sides) {
    if (!side.value) reader.fail_header(fmt::format("there is no column '{}'", side.value_names.front()));
  }
}

void read_side(TableReader& reader, const Row& row, Side& side, TransformTable& table) {
  if (side.node) (table.*side.nodes).push_back(reader.number(row, *side.node));
  ComplexNumber cell = reader.complex(row, side.value.value());
  if (side.imag) {
    if (cell.imag) reader.fail(row.line, "the imaginary part is given twice");
    cell.imag = reader.number(row, *side.imag);
  }
  side.is_complex = side.is_complex || cell.imag;
  (table.*side.values).real.push_back(std::move(cell.real));
  (table.*side.values).imag.push_back(cell.imag.value_or(Number::exactly(0.0)));
}

std::vector<Aliases> transform_aliases() {
  std::vector<Aliases> aliases;
  for (const Side& side : sides_for(TransformColumns::both)) {
    aliases.insert(aliases.end(), {side.node_names, side.value_names, side.imag_names});
  }
  return aliases;
}

template <typename ReadRow>
TransformTable read_transform_rows(TableReader& reader, std::size_t most, ReadRow read_row) {
  TransformTable table{reader.name()};
  while (const std::optional<Row> row = reader.next()) {
    if (table.lines.size() == most) {
      reader.fail(row->line, fmt::format("a transform is limited to {} rows", most));
    }
    table.lines.push_back(row->line);
    read_row(*row, table);
  }
  if (table.lines.empty()) reader.fail(0, "the file has no rows");
  return table;
}

}  // namespace

TransformTable read_wavenumbers(InputFile file, const ColumnChoices& choices) {
  const std::vector<Aliases> aliases = transform_aliases();
  TableReader reader(std::move(file), aliases, {}, choices);
  const std::optional<std::size_t> named =
      reader.find(sides_for(TransformColumns::transform).front().node_names);
  if (!named && !reader.names().empty() && !reader.names_in_comment()) {
    reader.fail_header("there is no column 'k'");
  }
  const std::size_t column = named.value_or(reader.width() > 3 ? reader.width() / 2 : 0);
  if (column < reader.width()) reader.assign(column, "k");
  return read_transform_rows(reader, max_integral_rows, [&](const Row& row, TransformTable& table) {
    table.k.push_back(reader.number(row, column));
  });
}

TransformTable read_transform_table(InputFile file, TransformColumns columns, const ColumnChoices& choices) {
  const std::vector<Aliases> aliases = transform_aliases();
  TableReader reader(std::move(file), aliases, {}, choices);
  std::vector<Side> sides = sides_for(columns);
  find_columns(reader, sides, columns);

  const std::size_t most = columns == TransformColumns::integral ? max_integral_rows : max_modes;
  TransformTable table = read_transform_rows(reader, most, [&](const Row& row, TransformTable& read) {
    for (Side& side : sides) read_side(reader, row, side, read);
  });
  for (const Side& side : sides) {
    if (!side.is_complex) (table.*side.values).imag.clear();
  }
  return table;
}

}  // namespace besselcert::io
