#include "io/cells.hpp"

#include <algorithm>

#include "io/text.hpp"

namespace besselcert::io {
namespace {

/// What a spreadsheet shows for a failed formula. It is a bad value, and must not vanish as a comment.
bool is_spreadsheet_error(std::string_view text) {
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?"},
      [&](std::string_view error) { return text.starts_with(error); });
}

/// Consumes a cell that starts with a quote, as far as its closing quote.
std::optional<std::string> take_quoted(std::string_view& line) {
  std::string cell;
  do {
    const std::size_t close = line.find('"', 1);
    if (close == std::string_view::npos) return std::nullopt;
    cell += line.substr(1, close);
    line.remove_prefix(close + 1);
  } while (line.starts_with('"'));
  cell.pop_back();
  return cell;
}

}  // namespace

std::optional<Cells> split_cells(std::string_view line, char delimiter) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto is_delimiter = [&](char c) { return delimiter == blanks ? is_blank(c) : c == delimiter; };
  const auto comment_at = [&](std::size_t i) {
    return is_blank(line[i]) && i + 2 < line.size() && (line[i + 1] == '#' || line[i + 1] == '%') &&
           line[i + 2] == ' ';
  };
  Cells cells;
  for (bool more = true; more;) {
    while (!line.empty() && is_blank(line.front()) && line.front() != (delimiter == '\t' ? '\t' : '\0') &&
           !comment_at(0)) {
      line.remove_prefix(1);
    }
    std::string cell;
    const bool quoted = line.starts_with('"');
    if (quoted) {
      std::optional<std::string> inside = take_quoted(line);
      if (!inside) return std::nullopt;
      cell = std::move(*inside);
    }
    std::size_t end = 0;
    while (end < line.size() && !is_delimiter(line[end]) && !comment_at(end)) ++end;
    cell += line.substr(0, end);
    more = end < line.size() && !comment_at(end);
    line.remove_prefix(std::min(end + 1, line.size()));
    if (delimiter != blanks || quoted || !trimmed(cell).empty()) cells.emplace_back(trimmed(cell));
  }
  return cells;
}

std::optional<std::string_view> comment_text(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with("\"#")) line.remove_prefix(1);  // a comment that has been through a spreadsheet
  if (!(line.starts_with('#') || line.starts_with('%')) || is_spreadsheet_error(line)) return std::nullopt;
  return line.substr(std::min(line.find_first_not_of("#%"), line.size()));
}

bool is_filler(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with("```")) return true;  // pasted from Markdown
  const bool rule = line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos;
  return line.find_first_not_of(rule ? " \t,;|\"-=+:" : " \t,;|\"") == std::string_view::npos;
}

}  // namespace besselcert::io
