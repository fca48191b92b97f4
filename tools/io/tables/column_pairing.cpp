#include "io/tables/column_pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

/// The columns of a table by name. Each is handed out once, so the k-th of a name pairs with the k-th.
class ColumnIndex {
 public:
  explicit ColumnIndex(const TableReader& table) : names_(table.names()) {
    for (std::size_t c = 0; c < names_.size(); ++c) {
      exact_.emplace(names_[c], c);
      lowercase_.emplace(lowercase(names_[c]), c);
    }
  }

  /// In exactly this case if there is such a column.
  std::optional<std::size_t> take(const std::string& name) {
    std::optional<std::size_t> column = first(exact_, name);
    if (!column) column = first(lowercase_, lowercase(name));
    if (!column) return std::nullopt;
    exact_.erase({names_[*column], *column});
    lowercase_.erase({lowercase(names_[*column]), *column});
    return column;
  }

  [[nodiscard]] bool is_taken(std::size_t column) const { return !exact_.contains({names_[column], column}); }

 private:
  using Entries = std::set<std::pair<std::string, std::size_t>>;

  static std::optional<std::size_t> first(const Entries& entries, const std::string& name) {
    const auto found = entries.lower_bound({name, 0});
    return found != entries.end() && found->first == name ? std::optional(found->second) : std::nullopt;
  }

  std::span<const std::string> names_;
  Entries exact_;
  Entries lowercase_;
};

/// Makes one complex column of x and x_imag, and one of value and value_imag.
void join_parts(Pairing& pairing, const TableReader& file, const TableReader& reference) {
  for (const std::string name : {"x", "value"}) {
    const std::optional<std::size_t> in_file = ColumnIndex(file).take(name + "_imag");
    const std::optional<std::size_t> in_reference = ColumnIndex(reference).take(name + "_imag");
    bool joined = false;
    for (ColumnPair& pair : pairing.columns) {
      if (lowercase(pair.name) != name) continue;
      pair.imag_in_file = in_file;
      pair.imag_in_reference = in_reference;
      joined = true;
    }
    if (!joined) continue;
    std::erase_if(pairing.columns, [&](const ColumnPair& pair) {
      return pair.in_file == in_file && pair.in_reference == in_reference;
    });
    std::erase_if(pairing.lone, [&](const LoneColumn& lone) {
      return lone.column == (lone.in_reference ? in_reference : in_file);
    });
  }
}

Pairing pair_by_name(const TableReader& file, const TableReader& reference) {
  Pairing pairing;
  const auto add_lone = [&](const TableReader& table, std::size_t c) {
    pairing.lone.push_back(
        {&table == &reference, c,
         fmt::format("The column {} is only in {}", excerpt(table.names()[c]), table.name())});
  };
  ColumnIndex in_reference(reference);
  for (std::size_t c = 0; c < file.width(); ++c) {
    if (const std::optional<std::size_t> other = in_reference.take(file.names()[c])) {
      pairing.columns.push_back({file.names()[c], c, *other});
    } else {
      add_lone(file, c);
    }
  }
  for (std::size_t c = 0; c < reference.width(); ++c) {
    if (!in_reference.is_taken(c)) add_lone(reference, c);
  }
  join_parts(pairing, file, reference);
  return pairing;
}

}  // namespace

Pairing pair_columns(const TableReader& file, const TableReader& reference) {
  if (!file.names().empty() && !reference.names().empty()) {
    Pairing pairing = pair_by_name(file, reference);
    const bool only_comments =
        pairing.columns.empty() && (file.names_in_comment() || reference.names_in_comment());
    if (!only_comments) return pairing;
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
