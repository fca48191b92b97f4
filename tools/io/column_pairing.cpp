#include "io/column_pairing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"

namespace besselcert::io {
namespace {

/// The column of this name, in exactly this case if there is one. The k-th of a name pairs with the k-th.
std::optional<std::size_t> column_named(const TableReader& table, std::string_view name,
                                        std::span<const ColumnPair> taken = {}) {
  for (const bool exact : {true, false}) {
    for (std::size_t c = 0; c < table.names().size(); ++c) {
      const std::string& own = table.names()[c];
      if ((exact ? own == name : lowercase(own) == lowercase(name)) &&
          std::ranges::count(taken, c, &ColumnPair::in_reference) == 0) {
        return c;
      }
    }
  }
  return std::nullopt;
}

/// The column x_imag or value_imag that completes this one.
std::optional<std::size_t> imaginary_part(const TableReader& table, std::size_t column) {
  const std::string name = lowercase(table.names()[column]);
  return name == "x" || name == "value" ? column_named(table, name + "_imag") : std::nullopt;
}

/// Makes one complex column of each that has an imaginary part beside it.
void join_parts(Pairing& pairing, const TableReader& file, const TableReader& reference) {
  for (ColumnPair& pair : pairing.columns) {
    pair.imag_in_file = imaginary_part(file, pair.in_file);
    pair.imag_in_reference = imaginary_part(reference, pair.in_reference);
  }
  const std::vector<ColumnPair> all = pairing.columns;
  const auto is_part = [&](bool in_reference, std::size_t column) {
    return std::ranges::count(all, std::optional(column),
                              in_reference ? &ColumnPair::imag_in_reference : &ColumnPair::imag_in_file) > 0;
  };
  std::erase_if(pairing.columns, [&](const ColumnPair& pair) {
    return is_part(false, pair.in_file) && is_part(true, pair.in_reference);
  });
  std::erase_if(pairing.lone,
                [&](const LoneColumn& lone) { return is_part(lone.in_reference, lone.column); });
}

Pairing pair_by_name(const TableReader& file, const TableReader& reference) {
  Pairing pairing;
  for (std::size_t c = 0; c < file.width(); ++c) {
    const std::string& name = file.names()[c];
    if (const auto other = column_named(reference, name, pairing.columns)) {
      pairing.columns.push_back({name, c, *other});
    } else {
      pairing.lone.push_back(
          {false, c, fmt::format("The column {} is only in {}", excerpt(name), file.name())});
    }
  }
  for (std::size_t c = 0; c < reference.width(); ++c) {
    if (std::ranges::count(pairing.columns, c, &ColumnPair::in_reference) > 0) continue;
    pairing.lone.push_back(
        {true, c,
         fmt::format("The column {} is only in {}", excerpt(reference.names()[c]), reference.name())});
  }
  join_parts(pairing, file, reference);
  return pairing;
}

}  // namespace

Pairing pair_columns(const TableReader& file, const TableReader& reference) {
  if (!file.names().empty() && !reference.names().empty()) {
    Pairing pairing = pair_by_name(file, reference);
    const bool mere_remarks =
        pairing.columns.empty() && (file.names_in_comment() || reference.names_in_comment());
    if (!mere_remarks) return pairing;
  }
  const std::span<const std::string> names = file.names().empty() ? reference.names() : file.names();
  Pairing pairing;
  for (std::size_t c = 0; c < std::min(file.width(), reference.width()); ++c) {
    pairing.columns.push_back({names.empty() ? std::to_string(c + 1) : names[c], c, c});
  }
  if (file.width() != reference.width()) {
    pairing.mismatches.push_back(fmt::format("{} has {} columns but {} has {}", file.name(), file.width(),
                                             reference.name(), reference.width()));
  }
  return pairing;
}

std::size_t find_pair(std::span<const ColumnPair> columns, std::string_view wanted) {
  auto found = std::ranges::find(columns, wanted, &ColumnPair::name);
  if (found == columns.end()) {
    found = std::ranges::find_if(columns, [&](const ColumnPair& c) {
      return lowercase(c.name) == lowercase(wanted) || std::to_string(c.in_file + 1) == wanted;
    });
  }
  if (found == columns.end()) {
    throw std::invalid_argument("the files do not both have a column " + excerpt(wanted));
  }
  return static_cast<std::size_t>(found - columns.begin());
}

}  // namespace besselcert::io
