#include "io/tables/formats/layout.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "io/text/function_names.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::array delimiters{'\t', ';', ',', '|', blanks};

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
    line.pattern += cell.empty() ? ' ' : parse_complex(cell) ? 'n' : 't';
  }
  return line;
}

/// The delimiter under which the most cells are numbers and the fewest are anything else. In a tie the
/// comma loses, since it may be a decimal mark.
char choose_delimiter(std::span<const Line> lines) {
  char best = ',';
  double best_score = 0;
  for (const char delimiter : delimiters) {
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

/// A number with something stuck to it, such as Fortran's stars. A date or a time of day is not that.
bool starts_with_number(std::string_view cell) {
  const std::size_t digit = cell.find_first_not_of("+-.");
  if (digit > 2 || !is_digit(cell[digit])) return false;
  const std::string_view word = cell.substr(0, cell.find(' '));
  const bool only_digits_and_marks = word.find_first_not_of("0123456789-/.:TZ") == std::string_view::npos;
  return !only_digits_and_marks || parse_number(word) ||
         (word.size() != 10 && word.find(':') == std::string_view::npos);
}

/// `usual` is the pattern of the rows.
bool starts_like_a_row(const SplitLine& line, std::string_view usual, char delimiter) {
  if (line.comment || line.cells.empty()) return false;
  const std::size_t labels = std::min({usual.find('n'), usual.size(), line.cells.size() - 1});
  const auto words = std::span(line.cells).first(labels + 1);
  if (std::ranges::any_of(
          words, [](const std::string& cell) { return !cell.empty() && starts_with_number(cell); })) {
    return true;
  }
  // The first cell may be the damaged one, so the others count too.
  const bool stars = line.cells.front().starts_with("**") && (line.count('n') > 0 || line.cells.size() == 1);
  const bool as_wide = delimiter != blanks && line.pattern.size() == usual.size() && line.count(' ') == 0;
  const bool has_result = std::ranges::any_of(line.cells, [](const std::string& cell) {
    const std::optional<Number> number = parse_number(cell);
    return number && number->decimal_mark != 0 && number->printing && number->printing->digits >= 5;
  });
  return stars || has_result || line.pattern.ends_with("nn") ||
         (line.has_numbers() && (line.count('n') >= line.count('t') || as_wide));
}

/// Above a header, "2026 results" is a title, and "0 0.5 error" is not.
bool is_stray_row(const SplitLine& line, std::string_view usual, char delimiter) {
  const std::size_t labels = std::min(usual.find('n'), usual.size());
  return starts_like_a_row(line, usual, delimiter) && line.cells.size() > labels + 1 &&
         line.pattern[labels] == 'n' && line.pattern[labels + 1] == 'n';
}

/// Such as "[m]", "1/s" or "-".
bool is_unit(std::string_view cell) {
  if (cell.size() > 1 && (cell.front() == '[' || cell.front() == '(')) return !parse_complex(cell);
  static const std::vector<std::string_view> units = split(
      ",m,mm,cm,km,um,\u00b5m,\u03bcm,nm,s,ms,hz,rad,deg,v,a,k,t,w,j,n,c,pa,kg,g,ev,none,dimensionless,"
      "unitless,"
      "a.u.,arb.,\u2013,\u2014,unit,units",
      ',');
  std::string factors = lowercase(cell);
  std::erase_if(factors, [](char c) { return c == '^' || c == '-' || is_digit(c); });
  std::ranges::replace_if(
      factors, [](char c) { return c == '*' || c == ' '; }, '/');
  return (cell == "1" || !parse_number(cell)) && factors != "n/a" &&
         std::ranges::all_of(split(factors, '/'),
                             [](std::string_view factor) { return std::ranges::count(units, factor) > 0; });
}

bool is_row_of_units(const SplitLine& line, std::string_view usual) {
  const std::size_t first_number = usual.find('n');
  const bool like_a_row = first_number < line.pattern.size() && line.pattern[first_number] == 'n';
  return !line.comment && !like_a_row && line.count('t') > line.count('n') &&
         std::ranges::all_of(line.cells, is_unit);
}

/// A column for each order has numbers for its names, beside a name or nothing in the corner.
bool heads_wide_table(const SplitLine& line, std::span<const SplitLine> below, const KnownName& known) {
  if (line.cells.size() < 2 || below.empty() || below.front().pattern.size() != line.pattern.size()) {
    return false;
  }
  const std::string& corner = line.cells.front();
  if (corner.empty()) {
    return line.count('n') + 1 == std::ssize(line.cells) && line.count('n') > 1 &&
           std::ranges::all_of(below, [](const SplitLine& row) { return !row.pattern.starts_with(' '); }) &&
           are_default_labels(std::span(line.cells).subspan(1));
  }
  return below.front().pattern.starts_with('n') && lowercase(corner) != "n/a" &&
         known(corner.substr(0, corner.find_first_of("\\/")));
}

struct Header {
  std::size_t index;
  SplitLine line;
};

/// The line before `end` with the most known names, or failing that the last one as wide as the rows.
std::optional<Header> find_header(std::span<const Line> lines, std::span<const SplitLine> split,
                                  std::size_t end, const Layout& layout, const KnownName& known) {
  const std::size_t width = layout.heading.width;
  const std::string usual = end < split.size() ? split[end].pattern : "";
  std::optional<Header> best;
  std::tuple<bool, std::ptrdiff_t, bool> best_rank;
  for (std::size_t i = 0; i < end; ++i) {
    if (best && is_row_of_units(split[i], usual)) continue;
    if (!best && split[i].has_numbers() && heads_wide_table(split[i], split.subspan(end), known)) {
      return {{i, split[i]}};
    }
    if (starts_like_a_row(split[i], usual, layout.delimiter)) {
      if (best) break;  // once rows have begun, a later header would make titles of them
      continue;
    }
    // numpy.savetxt writes its header as given, whatever the delimiter.
    for (const char separator : {blanks, ',', layout.delimiter}) {
      const SplitLine line = split_line(lines[i].text, separator);
      const bool numbered =
          line.count('n') > 0 && !(line.comment && heads_wide_table(line, split.subspan(end), known));
      if ((separator != layout.delimiter && !line.comment) || numbered || line.count('t') == 0) continue;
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

/// Whether the rows start with consecutive whole numbers from 0 or 1.
bool has_row_numbers(std::span<const SplitLine> rows) {
  std::optional<double> previous;
  for (const SplitLine& row : rows) {
    if (!row.has_numbers()) continue;
    const std::optional<Number> number = parse_number(row.cells.front());
    if (!number || number->decimal_mark != 0) return false;
    if (previous ? number->nearest != *previous + 1 : number->nearest > 1) return false;
    previous = number->nearest;
  }
  return true;
}

/// Takes the names from the header, less that of a column of row labels.
void name_columns(Layout& layout, const SplitLine& header, std::span<const Line> lines,
                  std::span<const SplitLine> rows) {
  Heading& heading = layout.heading;
  layout.header = header.cells;
  heading.in_comment = header.comment;
  heading.names.assign(header.cells.begin(),
                       header.cells.begin() + static_cast<std::ptrdiff_t>(header.filled_width()));
  Cells& names = heading.names;
  const bool empty_corner = names.size() > 1 && (names.front().empty() || names.front() == "Unnamed: 0");
  const bool numbered = empty_corner && are_default_labels(std::span(names).subspan(1));
  if (numbered && !has_row_numbers(rows)) {
    names.front() = "x";
  } else if (empty_corner) {
    layout.row_labels = true;
    names.erase(names.begin());
  } else {
    // Bare whole numbers before a comma could be the part before a decimal comma.
    const bool set_apart = layout.delimiter != ',' || (!lines.empty() && lines.front().text.starts_with('"'));
    layout.row_labels = names.size() + 1 == heading.width && set_apart && has_row_numbers(rows);
  }
  heading.width = names.size();
  if (numbered && layout.row_labels) names.clear();
}

}  // namespace

Layout detect_layout(std::span<const Line> lines, const KnownName& known) {
  Layout layout{.delimiter = choose_delimiter(lines)};
  std::vector<SplitLine> split;
  for (const Line& line : lines) split.push_back(split_line(line.text, layout.delimiter));
  const std::string usual = usual_pattern(split);
  const auto first = [&](auto is) {
    return static_cast<std::size_t>(std::ranges::find_if(split, is) - split.begin());
  };
  const std::size_t first_usual =
      first([&](const SplitLine& line) { return line.has_numbers() && line.pattern == usual; });
  for (const SplitLine& line : split) {
    if (line.has_numbers() && line.pattern.size() == usual.size()) {
      layout.heading.width = std::max(layout.heading.width, line.filled_width());
    }
  }

  if (const std::optional<Header> header = find_header(lines, split, first_usual, layout, known)) {
    layout.heading.line = lines[header->index].number;
    layout.first_row = header->index + 1;
    if (layout.first_row < first_usual && is_row_of_units(split[layout.first_row], usual)) ++layout.first_row;
    // Only a header with known names is evidence that a line above it is a title.
    const bool certain = !header->line.comment && std::ranges::any_of(header->line.cells, known);
    const std::size_t stray = first([&](const SplitLine& line) {
      return certain ? is_stray_row(line, usual, layout.delimiter)
                     : starts_like_a_row(line, usual, layout.delimiter);
    });
    if (stray < header->index) layout.stray_row = lines[stray].number;
    name_columns(layout, header->line, lines.subspan(layout.first_row),
                 std::span(split).subspan(layout.first_row));
  } else {
    layout.first_row = std::min(first_usual, first([&](const SplitLine& line) {
                                  return starts_like_a_row(line, usual, layout.delimiter);
                                }));
  }
  layout.heading.decimal_mark = usual_decimal_mark(std::span(split).subspan(layout.first_row));
  return layout;
}

bool resembles_row(std::string_view comment, std::size_t width) {
  if (std::ranges::none_of(comment, is_digit)) return false;
  return std::ranges::any_of(delimiters, [&](char delimiter) {
    const SplitLine line = split_line(comment, delimiter);
    const std::size_t cells = line.filled_width();
    const bool mostly_numbers = line.count('n') > line.count('t');
    // The # may have been a cell of its own, and there may be a row label.
    const bool fits = width == 0 || (cells + 1 >= width && cells <= width + 1);
    return (fits && mostly_numbers && (cells > 1 || width == 1)) ||
           (delimiter != blanks && cells == width && line.count('n') > 1);
  });
}

bool is_other_header(std::string_view comment, const Layout& layout, const KnownName& known) {
  const auto is_name = [&](const std::string& cell) {
    return known(cell) || find_function(cell.substr(0, cell.find_first_of("(_-0123456789", 1)));
  };
  const auto names_in = [](Cells cells) {
    std::erase(cells, "");
    for (std::string& cell : cells) cell = lowercase(cell);
    return cells;
  };
  return std::ranges::any_of(std::array{blanks, ',', layout.delimiter}, [&](char separator) {
    const Cells names = names_in(split_cells(comment, separator).value_or(Cells()));
    if (names.size() != layout.heading.width || std::ranges::none_of(names, is_name)) return false;
    const Cells header = names_in(layout.heading.names);
    if (names == header || std::ranges::count(names, "=") > 0) return false;
    if (std::ranges::all_of(names, is_name)) return true;
    // Prose is told from a header by how few of its words could head a column.
    const std::set<std::string> in_header(header.begin(), header.end());
    const auto is_shared = [&](const std::string& name) { return in_header.contains(name); };
    const auto headings = std::ranges::count_if(names, [&](const std::string& name) {
      return is_shared(name) || is_name(name) || std::ranges::any_of(name, is_digit);
    });
    return std::ranges::any_of(names, is_shared) && 2 * headings >= std::ssize(names);
  });
}

}  // namespace besselcert::io
