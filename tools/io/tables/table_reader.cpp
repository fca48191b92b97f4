#include "io/tables/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/files/encoding.hpp"
#include "io/tables/formats/npy.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

/// What a word for a part of a complex number adds to a key.
std::optional<std::string_view> part_suffix(std::string_view word) {
  if (word == "re" || word == "real") return "";
  if (word == "im" || word == "imag" || word == "imaginary") return "_imag";
  return std::nullopt;
}

}  // namespace

ColumnChoices parse_column_choices(std::string_view text) {
  ColumnChoices choices;
  for (const std::string_view item : split(text, ',')) {
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos) throw std::invalid_argument(excerpt(item) + " is not ROLE=COLUMN");
    if (!choices.emplace(lowercase(trimmed(item.substr(0, equals))), trimmed(item.substr(equals + 1)))
             .second) {
      throw std::invalid_argument(excerpt(item.substr(0, equals)) + " is chosen twice");
    }
  }
  return choices;
}

std::string column_key(std::string_view name) {
  const std::size_t bracket = std::min(name.find_first_of("(["), name.size());
  std::string key = lowercase(trimmed(name.substr(0, bracket)));
  std::ranges::replace_if(
      key, [](char c) { return c == ' ' || c == '.'; }, '_');
  const std::string_view after = name.substr(std::min(bracket + 1, name.size()));
  const std::string inside = lowercase(trimmed(after.substr(0, after.find_first_of("()[]"))));
  const std::size_t first = key.find('_');
  const std::size_t last = key.rfind('_');
  if (const auto suffix = part_suffix(key)) return (inside.empty() ? "value" : inside) + std::string(*suffix);
  if (const auto suffix = part_suffix(inside)) return key.append(*suffix);
  if (first == std::string::npos) return key;
  if (const auto suffix = part_suffix(key.substr(last + 1))) return key.substr(0, last).append(*suffix);
  if (const auto suffix = part_suffix(key.substr(0, first))) return key.substr(first + 1).append(*suffix);
  return key;
}

TableReader::TableReader(InputFile file, std::span<const Aliases> columns, std::string_view may_be_blank,
                         const ColumnChoices& choices) {
  std::set<std::string> keys;
  for (const Aliases& aliases : columns) {
    for (const std::string_view alias : aliases) keys.emplace(alias);
  }
  const KnownName known = [keys, choices](std::string_view cell) {
    return keys.contains(column_key(cell)) || std::ranges::any_of(choices, [&](const auto& choice) {
             return choice.second == cell && !parse_number(cell);
           });
  };
  origin_ = file.origin();
  if (NpyReader::recognises(file)) {
    source_ = array_rows(std::move(file));
  } else {
    InputFile text = as_text(std::move(file));
    source_ = starts_nested(text) ? nested_rows(std::move(text), known)
                                  : delimited_rows(std::move(text), known, may_be_blank);
  }
  roles_.resize(width());
  choose(choices, columns);
  for (std::size_t c = 0; c < names().size(); ++c) columns_by_key_.emplace(column_key(names()[c]), c);
}

void TableReader::choose(const ColumnChoices& choices, std::span<const Aliases> columns) {
  if (choices.empty()) return;
  Cells& header = source_.heading.names;
  source_.heading.in_comment = false;
  while (header.size() < width()) header.push_back("column " + std::to_string(header.size() + 1));
  std::vector<std::string_view> roles;
  for (const Aliases& aliases : columns) roles.push_back(aliases.front());
  for (const auto& choice : choices) {
    const std::string& role = choice.first;
    const std::string& wanted = choice.second;
    if (std::ranges::count(roles, role) == 0) {
      fail(0,
           fmt::format("no column has the role {}; the roles are {}", excerpt(role), fmt::join(roles, ", ")));
    }
    if (std::ranges::count(header, wanted) > 1) {
      fail_header(fmt::format("two columns are named {}; choose one by its position", excerpt(wanted)));
    }
    auto column = static_cast<std::size_t>(std::ranges::find(header, wanted) - header.begin());
    for (std::size_t c = 0; c < width() && column == width(); ++c) {
      if (lowercase(header[c]) == lowercase(wanted) || std::to_string(c + 1) == wanted) column = c;
    }
    if (column == width()) fail_header("there is no column " + excerpt(wanted));
    if (!is_free(column)) fail_header("two roles are given to the column " + excerpt(wanted));
    assign(column, role);
    chosen_[role] = column;
  }
}

std::optional<std::size_t> TableReader::find(const Aliases& aliases) {
  const std::string_view role = aliases.front();
  if (const auto chosen = chosen_.find(role); chosen != chosen_.end()) return chosen->second;
  std::set<std::size_t> found;
  for (const std::string_view alias : aliases) {
    for (auto [entry, end] = columns_by_key_.equal_range(alias); entry != end; ++entry) {
      if (is_free(entry->second) || roles_[entry->second] == role) found.insert(entry->second);
    }
  }
  if (found.empty()) return std::nullopt;
  if (found.size() > 1) fail_two_columns(role, *found.begin(), *std::next(found.begin()));
  assign(*found.begin(), role);
  return *found.begin();
}

void TableReader::remark_on_free_columns() const {
  constexpr std::size_t most_named = 20;
  std::vector<std::string> free;
  for (std::size_t c = 0; c < names().size(); ++c) {
    if (!is_free(c)) continue;
    if (column_key(names()[c]).ends_with("_imag") && chosen_.empty() &&
        !std::ranges::all_of(roles_, &std::string::empty)) {
      fail_header(fmt::format("the column {} is an imaginary part, which cannot be left out", label(c)));
    }
    free.push_back(label(c));
  }
  const std::size_t count = free.size();
  // With no roles at all, the caller goes by position.
  if (count == 0 || count == width()) return;
  free.resize(std::min(count, most_named));
  origin_.remark(fmt::format("ignored the column{} {}{}", count == 1 ? "" : "s", fmt::join(free, ", "),
                             count > most_named ? fmt::format(" and {} more", count - most_named) : ""));
}

std::optional<Row> TableReader::next() {
  if (!std::exchange(started_, true)) remark_on_free_columns();
  return source_.next();
}

void TableReader::offer_plain(const PlainRowTaker& take) const {
  // Where the decimal mark is a comma or is not yet known, each point calls for a closer look.
  const auto has_point = [](const PlainCell& cell) { return cell.text.find('.') != std::string_view::npos; };
  const auto take_if_no_point = [&](const PlainRow& row) {
    return std::ranges::none_of(row.cells, has_point) && take(row);
  };
  if (!source_.offer_plain) return;
  source_.heading.decimal_mark == '.' ? source_.offer_plain(take) : source_.offer_plain(take_if_no_point);
}

void TableReader::check_decimal_mark(const Row& row, std::size_t column, const Number& number) {
  char& usual = source_.heading.decimal_mark;
  if (usual == 0) usual = number.decimal_mark;
  if (number.decimal_mark != usual && number.may_be_grouped()) {
    fail(row.line, fmt::format("{} is ambiguous: other numbers have '{}' as their decimal mark; write it so "
                               "too, with no thousands separators",
                               excerpt(row.cells[column]), usual));
  }
}

std::optional<ComplexNumber> TableReader::try_complex(const Row& row, std::size_t column) {
  if (!row.numbers.empty() && row.numbers.at(column)) return row.numbers[column];
  std::optional<ComplexNumber> number = parse_complex(row.cells.at(column));
  if (number) check_decimal_mark(row, column, number->real);
  return number;
}

ComplexNumber TableReader::complex(const Row& row, std::size_t column) {
  if (std::optional<ComplexNumber> found = try_complex(row, column)) return std::move(*found);
  fail(row.line, fmt::format("in column {}, {}", label(column), why_not_a_number(row.cells[column])));
}

Number TableReader::number(const Row& row, std::size_t column) {
  ComplexNumber found = complex(row, column);
  if (found.imag && !found.imag->is_zero()) {
    fail(row.line, fmt::format("in column {}, {} is not real", label(column), excerpt(row.cells[column])));
  }
  return std::move(found.real);
}

std::string TableReader::label(std::size_t column) const {
  return names().empty() || names()[column].empty() ? std::to_string(column + 1) : excerpt(names()[column]);
}

void TableReader::fail(std::size_t line, std::string_view cause) const {
  throw InputError(name(), line, cause);
}

void TableReader::fail_header(std::string_view cause) const {
  if (width() == 0) fail(0, "the file has no rows");
  if (names().empty()) fail(0, fmt::format("{}; the file has {} columns and no header", cause, width()));
  fail(source_.heading.line,
       fmt::format("{}; the columns are {}", cause, excerpt(fmt::format("{}", fmt::join(names(), ", ")))));
}

void TableReader::fail_two_columns(std::string_view role, std::size_t first, std::size_t second) const {
  const bool alike = names()[first] == names()[second];
  fail(source_.heading.line,
       fmt::format(
           "two columns {}; rename one, or choose with {}",
           alike ? "are named " + label(first)
                 : fmt::format("could be '{}': {} and {}", role, label(first), label(second)),
           origin_.spelled(
               "column", fmt::format("{}={}", role, alike ? std::to_string(second + 1) : names()[second]))));
}

}  // namespace besselcert::io
