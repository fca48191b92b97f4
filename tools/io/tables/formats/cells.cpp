#include "io/tables/formats/cells.hpp"

#include <algorithm>

#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

/// What a spreadsheet shows, in any language, for a failed formula or a narrow column. It is a bad value,
/// and must not vanish as a comment.
bool is_spreadsheet_error(std::string_view line) {
  const std::string_view cell = line.substr(0, line.find_first_of(" \t,;|\""));
  const std::string_view rest = trimmed(line.substr(std::min(cell.size() + 1, line.size())));
  const bool capitals = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  const bool hashes = cell.size() > 2 && cell.find_first_not_of('#') == std::string_view::npos &&
                      !rest.empty() &&
                      rest.find_first_not_of(" \t,;|\"#+-.eE0123456789") == std::string_view::npos &&
                      rest.find_first_of("0123456789") != std::string_view::npos;
  return cell.starts_with('#') &&
         (hashes || cell == "#N/A" || cell == "#NV" || cell == "#N/D" ||
          (capitals && cell.size() > 3 && (cell.ends_with('!') || cell.ends_with('?'))));
}

bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// Without the braces of one row of a Mathematica list.
std::string_view without_braces(std::string_view line) {
  const std::string_view text = trimmed(line);
  const std::size_t last = text.find_last_not_of("},");
  if (!text.starts_with('{') || text.find('}', last) == std::string_view::npos) return line;
  return text.substr(0, last + 1).substr(std::min(text.find_first_not_of('{'), last + 1));
}

/// The length of what a cell starts with that may hold a delimiter: Fortran's 'J  ' or (1.5,2.0).
std::size_t enclosed_length(std::string_view line) {
  if (!line.starts_with('\'') && !line.starts_with('(')) return 0;
  constexpr std::size_t longest = 4096;
  const std::size_t close = line.substr(0, longest).find(line.front() == '(' ? ')' : '\'', 1);
  if (close == std::string_view::npos) return 0;
  const std::string_view inside = trimmed(line.substr(1, close - 1));
  const bool whole = line.front() == '(' ? parse_complex(line.substr(0, close + 1)).has_value()
                                         : inside.find_first_of(" \t,;|") == std::string_view::npos;
  return whole ? close + 1 : 0;
}

/// Makes one cell of "1.5", "+" and "2i".
Cells with_complex_parts_joined(Cells parts) {
  Cells cells;
  for (std::string& part : parts) {
    if (!cells.empty() && (cells.back().ends_with('+') || cells.back().ends_with('-'))) {
      const bool lone_sign = cells.back().size() == 1 && cells.size() > 1;
      std::string joined = (lone_sign ? cells[cells.size() - 2] : "") + cells.back() + part;
      if (const std::optional<ComplexNumber> number = parse_complex(joined); number && number->imag) {
        cells.resize(cells.size() - (lone_sign ? 2 : 1));
        part = std::move(joined);
      }
    }
    cells.push_back(std::move(part));
  }
  return cells;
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
  line = without_braces(line);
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
    std::size_t end = quoted ? 0 : enclosed_length(line);
    while (end < line.size() && !is_delimiter(line[end]) && !comment_at(end)) ++end;
    cell += line.substr(0, end);
    more = end < line.size() && !comment_at(end);
    line.remove_prefix(std::min(end + 1, line.size()));
    std::string_view text = trimmed(cell);
    if (delimiter == blanks && !quoted && text.empty()) continue;
    if (text.size() > 2 && text.starts_with('\'') && text.ends_with('\'')) {
      text = trimmed(text.substr(1, text.size() - 2));
    }
    cells.emplace_back(text);
  }
  if (delimiter == blanks) return with_complex_parts_joined(std::move(cells));
  return cells;
}

std::optional<std::string_view> comment_text(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet quotes a comment that holds a comma. With other cells beside it, a quoted # is text.
  if (std::string_view rest = line; line.starts_with("\"#") && take_quoted(rest) && is_filler(rest)) {
    line = line.substr(1, line.size() - rest.size() - 2);
  }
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
