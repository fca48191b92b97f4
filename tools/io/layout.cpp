#include "io/layout.hpp"

#include <algorithm>
#include <map>

#include "io/number.hpp"

namespace besselcert::io {
namespace {

/// A line split by one delimiter. Its pattern has 'n' for a number, 't' for text and ' ' for nothing.
struct SplitLine {
  Cells cells;
  std::string pattern;
  bool comment = false;

  [[nodiscard]] std::ptrdiff_t count(char kind) const { return std::ranges::count(pattern, kind); }
  [[nodiscard]] bool has_numbers() const { return !comment && count('n') > 0; }
  /// Without the empty cells that a trailing delimiter leaves.
  [[nodiscard]] std::size_t filled_width() const { return pattern.find_last_not_of(' ') + 1; }
};

SplitLine split_line(std::string_view text, char delimiter) {
  const std::optional<std::string_view> comment = comment_text(text);
  SplitLine line{split_cells(comment.value_or(text), delimiter).value_or(Cells()), {}, comment.has_value()};
  for (const std::string& cell : line.cells) {
    line.pattern += cell.empty() ? ' ' : parse_number(cell) ? 'n' : 't';
  }
  return line;
}

/// The delimiter under which the most cells are numbers and the fewest are anything else. In a tie the
/// comma loses, since it may be a decimal mark.
char choose_delimiter(std::span<const Line> lines) {
  char best = ',';
  double best_score = 0;
  for (const char delimiter : {'\t', ';', ',', '|', blanks}) {
    double score = 0;
    for (const Line& text : lines) {
      const SplitLine line = split_line(text.text, delimiter);
      if (line.has_numbers()) {
        score += static_cast<double>(line.count('n')) *
                 (1 + static_cast<double>(line.count('n')) /
                          static_cast<double>(line.count('n') + line.count('t')));
      }
    }
    if (score > best_score) std::tie(best, best_score) = std::pair(delimiter, score);
  }
  return best;
}

/// The commonest pattern among lines with numbers; in a tie, the later.
std::string usual_pattern(std::span<const SplitLine> lines) {
  std::map<std::string, std::size_t> counts;
  std::string usual;
  for (const SplitLine& line : lines) {
    if (line.has_numbers() && ++counts[line.pattern] >= counts[usual]) usual = line.pattern;
  }
  return usual;
}

char usual_decimal_mark(std::span<const SplitLine> rows) {
  long balance = 0;
  for (const SplitLine& row : rows) {
    for (const std::string& cell : row.cells) {
      const std::optional<Number> number = row.comment ? std::nullopt : parse_number(cell);
      if (number && number->printing && number->decimal_mark != 0) {
        balance += (number->decimal_mark == '.' ? 1L : -1L) * (number->may_be_grouped() ? 1 : 1000);
      }
    }
  }
  return balance > 0 ? '.' : balance < 0 ? ',' : '\0';
}

struct Header {
  std::size_t index;
  SplitLine line;
};

/// The line before `end` with the most known names, or failing that the last one as wide as the rows.
std::optional<Header> find_header(std::span<const Line> lines, std::size_t end, char delimiter,
                                  std::size_t width, const KnownName& known) {
  std::optional<Header> best;
  std::tuple<bool, std::ptrdiff_t, bool> best_rank;
  for (std::size_t i = 0; i < end; ++i) {
    // Once rows have begun, a later header would make titles of them.
    const SplitLine as_row = split_line(lines[i].text, delimiter);
    if (best && as_row.has_numbers() && as_row.count('n') >= as_row.count('t')) break;
    // numpy.savetxt writes its header as given, whatever the delimiter.
    for (const char separator : {blanks, ',', delimiter}) {
      const SplitLine line = split_line(lines[i].text, separator);
      if ((separator != delimiter && !line.comment) || line.count('n') > 0 || line.count('t') == 0) continue;
      const bool fits = line.filled_width() + 1 >= width && line.filled_width() <= width + 1;
      const bool exact = line.filled_width() == width;
      const std::ptrdiff_t names = std::ranges::count_if(line.cells, known);
      const bool plausible = line.comment ? fits && (names > 1 || (exact && i + 1 == end))
                                          : names > 1 || exact || (fits && (names > 0 || width > 2));
      const std::tuple rank(!line.comment && names > 0, names, exact);
      if (!plausible || (best && rank < best_rank)) continue;
      best = {i, line};
      best_rank = rank;
    }
  }
  return best;
}

/// Whether the rows start with consecutive whole numbers, and something shows that those are not the part
/// before a decimal comma.
bool has_row_numbers(std::span<const Line> lines, std::span<const SplitLine> rows, char delimiter) {
  std::optional<double> previous;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i].has_numbers()) continue;
    const std::optional<Number> number = parse_number(rows[i].cells.front());
    if (!number || number->decimal_mark != 0 || (delimiter == ',' && !lines[i].text.starts_with('"'))) {
      return false;
    }
    if (previous ? number->nearest != *previous + 1 : number->nearest > 1) return false;
    previous = number->nearest;
  }
  return true;
}

}  // namespace

Layout detect_layout(std::span<const Line> lines, const KnownName& known) {
  Layout layout{.delimiter = choose_delimiter(lines)};
  std::vector<SplitLine> split;
  for (const Line& line : lines) split.push_back(split_line(line.text, layout.delimiter));
  const std::string usual = usual_pattern(split);
  const auto is_usual = [&](const SplitLine& line) { return line.has_numbers() && line.pattern == usual; };
  const auto first_usual = static_cast<std::size_t>(std::ranges::find_if(split, is_usual) - split.begin());
  for (const SplitLine& line : split) {
    if (line.has_numbers() && line.pattern.size() == usual.size()) {
      layout.width = std::max(layout.width, line.filled_width());
    }
  }

  if (std::optional<Header> header = find_header(lines, first_usual, layout.delimiter, layout.width, known)) {
    layout.first_row = header->index + 1;
    layout.header_line = lines[header->index].number;
    layout.names_in_comment = header->line.comment;
    header->line.cells.resize(header->line.filled_width());
    layout.names = std::move(header->line.cells);
    layout.unnamed_index = layout.names.size() + 1 == layout.width &&
                           has_row_numbers(lines.subspan(layout.first_row),
                                           std::span(split).subspan(layout.first_row), layout.delimiter);
    layout.width = layout.names.size();
  } else {
    const auto like_a_row = [&](const SplitLine& line) {
      return line.has_numbers() &&
             (line.count('n') >= line.count('t') ||
              (layout.delimiter != blanks && line.pattern.size() == usual.size() && line.count(' ') == 0));
    };
    layout.first_row = std::min(
        first_usual, static_cast<std::size_t>(std::ranges::find_if(split, like_a_row) - split.begin()));
  }
  layout.decimal_mark = usual_decimal_mark(std::span(split).subspan(layout.first_row));
  return layout;
}

}  // namespace besselcert::io
