#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "io/files/line_reader.hpp"
#include "io/tables/formats/layout.hpp"
#include "io/tables/formats/row_source.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

class DelimitedRows {
 public:
  DelimitedRows(InputFile text, const KnownName& known, std::string_view may_be_blank)
      : lines_(std::move(text)), known_(known) {
    const std::vector<Line> sample = first_lines();
    layout_ = detect_layout(sample, known);
    const auto first_row = sample.begin() + static_cast<std::ptrdiff_t>(layout_.first_row);
    lookahead_.assign(first_row, sample.end());
    const auto text_line =
        std::ranges::find_if(sample, [](const Line& line) { return !comment_text(line.text); });
    if (layout_.heading.width == 0 && text_line != sample.end()) {
      fail(text_line->number, "no rows of numbers follow " + excerpt(text_line->text));
    }
    if (layout_.stray_row > 0) {
      fail(layout_.stray_row,
           "this starts like a row, but is above the header; if it is a title, put # before it");
    }
    account_for_preamble({sample.begin(), first_row});
    const Cells& names = layout_.heading.names;
    const auto blank = std::ranges::find(names, may_be_blank, lowercase);
    if (layout_.delimiter == blanks && !may_be_blank.empty() && blank != names.end()) {
      may_be_blank_ = blank - names.begin();
    }
  }

  [[nodiscard]] const Heading& heading() const { return layout_.heading; }

  std::optional<Row> next() {
    while (std::optional<Line> line = next_line()) {
      if (const std::optional<std::string_view> comment = comment_text(line->text)) {
        if (any_rows_ && is_other_header(*comment, layout_, known_)) {
          fail(line->number, excerpt(line->text) +
                                 " looks like the header of another table; keep one table to a file, or if "
                                 "it is a comment, reword it");
        }
        count_if_commented_row(*line);
        continue;
      }
      Row row{line->number, cells_from(*line)};
      if (row.cells == layout_.header) continue;  // files joined end to end repeat their header
      fit_to_width(row);
      any_rows_ = true;
      return row;
    }
    commented_rows_.report_as_comments(lines_.origin());
    return std::nullopt;
  }

  void offer_plain(const PlainRowTaker& take) {
    if (!lookahead_.empty()) return;
    lines_.offer([&](std::string_view text, std::size_t number) {
      std::vector<PlainCell>& cells = plain_.cells;
      if (!split_plain_line(text, layout_.delimiter, cells) ||
          std::ranges::equal(cells, layout_.header, {}, &PlainCell::text)) {
        return false;
      }
      if (layout_.row_labels) cells.erase(cells.begin());
      plain_.line = number;
      return cells.size() == layout_.heading.width && take(plain_);
    });
  }

 private:
  std::vector<Line> first_lines() {
    constexpr std::size_t sample_rows = 200;
    std::vector<Line> sample;
    for (std::size_t rows = 0, bytes = 0; rows < sample_rows && bytes < max_line_bytes;) {
      std::optional<Line> line = next_line();
      if (!line) break;
      const bool comment = comment_text(line->text).has_value();
      // Of a long run of comments only the last few can be a header.
      if (comment && rows == 0 && sample.size() >= 16) {
        count_if_commented_row(sample.front());
        sample.erase(sample.begin());
      }
      if (!comment) ++rows;
      bytes += comment && rows == 0 ? 0 : line->text.size();
      sample.push_back(std::move(*line));
    }
    return sample;
  }

  void count_if_commented_row(const Line& comment) {
    if (resembles_row(comment_text(comment.text).value_or(""), layout_.heading.width)) {
      commented_rows_.add(comment.number, comment.text);
    }
  }

  void account_for_preamble(std::span<const Line> above_rows) {
    SkippedLines titles;
    for (const Line& line : above_rows) {
      if (line.number == layout_.heading.line) continue;
      comment_text(line.text) ? count_if_commented_row(line) : titles.add(line.number, line.text);
    }
    titles.report(lines_.origin(), "title line", "title lines");
  }

  std::optional<Line> next_line() {
    if (!lookahead_.empty()) {
      Line line = std::move(lookahead_.front());
      lookahead_.pop_front();
      return line;
    }
    while (std::optional<std::string> text = lines_.next()) {
      if (!is_filler(*text) || std::ranges::count(*text, '"') % 2 == 1) {
        return Line{lines_.line(), std::move(*text)};
      }
    }
    return std::nullopt;
  }

  /// A quoted cell may go on over further lines.
  Cells cells_from(Line& line) {
    constexpr int most_lines_in_a_cell = 100;
    std::optional<Cells> cells = split_cells(line.text, layout_.delimiter);
    for (int joined = 0; !cells; ++joined) {
      const std::optional<Line> more = next_line();
      if (!more || joined == most_lines_in_a_cell || line.text.size() > max_line_bytes) {
        fail(line.number, "a quote is opened but never closed");
      }
      line.text += "\n" + more->text;
      cells = split_cells(line.text, layout_.delimiter);
    }
    return std::move(*cells);
  }

  void fit_to_width(Row& row) const {
    Cells& cells = row.cells;
    const std::size_t width = layout_.heading.width;
    if (layout_.row_labels && !cells.empty()) cells.erase(cells.begin());
    while (cells.size() > width && cells.back().empty()) cells.pop_back();
    if (may_be_blank_ && cells.size() + 1 == width) cells.emplace(cells.begin() + *may_be_blank_);
    if (cells.size() == width) return;
    const bool stars =
        std::ranges::any_of(cells, [](const std::string& cell) { return cell.ends_with("**"); });
    const bool commas = layout_.delimiter == ',' && cells.size() > width;
    fail(row.line, fmt::format("expected {} columns but found {}{}", width, cells.size(),
                               stars    ? "; Fortran prints stars when a value overflows its format"
                               : commas ? "; with decimal commas, separate the columns by semicolons or tabs"
                                        : ""));
  }

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
    throw InputError(lines_.name(), line, cause);
  }

  LineReader lines_;
  KnownName known_;
  SkippedLines commented_rows_;
  bool any_rows_ = false;
  std::deque<Line> lookahead_;
  Layout layout_;
  std::optional<std::ptrdiff_t> may_be_blank_;
  PlainRow plain_;
};

}  // namespace

RowSource delimited_rows(InputFile text, const KnownName& known, std::string_view may_be_blank) {
  const auto rows = std::make_shared<DelimitedRows>(std::move(text), known, may_be_blank);
  return {rows->heading(), [rows] { return rows->next(); },
          [rows](const PlainRowTaker& take) { rows->offer_plain(take); }};
}

}  // namespace besselcert::io
