#include "io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/input_error.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

/// "Order (n)" and "x [m]" are the columns "order" and "x"; "f(r)" is "f".
std::string column_key(std::string_view name) {
  if (name.size() > 2 && name.starts_with('\'') && name.ends_with('\'')) {
    name = name.substr(1, name.size() - 2);
  }
  std::string key = lowercase(trimmed(name.substr(0, name.find_first_of("(["))));
  std::ranges::replace(key, ' ', '_');
  return key;
}

}  // namespace

TableReader::TableReader(const std::string& path, std::span<const Aliases> columns,
                         std::string_view may_be_blank) {
  InputFile file(path);
  name_ = file.name();
  if (NpyReader::recognises(file)) {
    open_array(NpyReader(std::move(file)));
    return;
  }
  open_text(LineReader(std::move(file)), columns);
  if (!may_be_blank.empty() && layout_.delimiter == blanks) may_be_blank_ = find({may_be_blank});
}

void TableReader::open_array(NpyReader array) {
  layout_.names = array.field_names();
  const std::span<const std::size_t> shape = array.shape();
  if (shape.empty() || shape.size() > (layout_.names.empty() ? 2 : 1)) {
    fail(0,
         fmt::format("expected a table of rows and columns, but the shape is ({})", fmt::join(shape, ", ")));
  }
  layout_.width = shape.size() == 2 ? shape[1] : std::max<std::size_t>(layout_.names.size(), 1);
  if (layout_.width == 0 || layout_.width > max_line_bytes / 8) {
    fail(0, fmt::format("a table cannot have {} columns", layout_.width));
  }
  array_ = std::move(array);
}

void TableReader::open_text(LineReader lines, std::span<const Aliases> columns) {
  constexpr std::size_t sample_rows = 200;
  constexpr std::size_t sample_bytes = 1U << 22U;
  lines_ = std::move(lines);
  std::vector<Line> sample;
  for (std::size_t rows = 0, bytes = 0; rows < sample_rows && bytes < sample_bytes;) {
    std::optional<Line> line = next_line();
    if (!line) break;
    const bool comment = comment_text(line->text).has_value();
    // Of a long run of comments only the last few can be a header.
    if (comment && rows == 0 && sample.size() >= sample_rows) sample.erase(sample.begin());
    if (!comment) ++rows;
    bytes += comment && rows == 0 ? 0 : line->text.size();
    sample.push_back(std::move(*line));
  }
  if (!sample.empty() && (sample.front().text == "{" || sample.front().text.starts_with("{\""))) {
    fail(sample.front().number, "this is JSON; save the table as CSV or .npy");
  }
  layout_ = detect_layout(sample, [&](std::string_view cell) {
    return std::ranges::any_of(columns, [key = column_key(cell)](const Aliases& aliases) {
      return std::ranges::count(aliases, key) > 0;
    });
  });
  named_index_ =
      layout_.names.size() > 1 && (layout_.names.front().empty() || layout_.names.front() == "Unnamed: 0");
  lookahead_.assign(sample.begin() + static_cast<std::ptrdiff_t>(layout_.first_row), sample.end());
  if (layout_.width > 0) return;
  const auto text = std::ranges::find_if(sample, [](const Line& line) { return !comment_text(line.text); });
  if (text != sample.end()) fail(text->number, "no rows of numbers follow " + excerpt(text->text));
}

std::optional<std::size_t> TableReader::find(const Aliases& aliases) const {
  for (const std::string_view alias : aliases) {
    const auto matches = [&](const std::string& column) { return column_key(column) == alias; };
    const auto first = std::ranges::find_if(names(), matches);
    if (first == names().end()) continue;
    if (std::any_of(first + 1, names().end(), matches)) {
      fail(layout_.header_line, fmt::format("two columns are named '{}'", alias));
    }
    return static_cast<std::size_t>(first - names().begin());
  }
  return std::nullopt;
}

std::optional<Line> TableReader::next_line() {
  if (!lookahead_.empty()) {
    Line line = std::move(lookahead_.front());
    lookahead_.pop_front();
    return line;
  }
  while (std::optional<std::string> text = lines_->next()) {
    if (!is_filler(*text) || std::ranges::count(*text, '"') % 2 == 1) {
      return Line{lines_->line(), std::move(*text)};
    }
  }
  return std::nullopt;
}

void TableReader::fit_to_width(Row& row) const {
  Cells& cells = row.cells;
  if (layout_.unnamed_index && !cells.empty()) cells.erase(cells.begin());
  while (cells.size() > layout_.width && cells.back().empty()) cells.pop_back();
  if (may_be_blank_ && cells.size() + 1 == layout_.width) {
    cells.emplace(cells.begin() + static_cast<std::ptrdiff_t>(*may_be_blank_));
  }
  if (cells.size() != layout_.width) {
    const bool commas = layout_.delimiter == ',' && cells.size() > layout_.width;
    fail(row.line,
         fmt::format("expected {} columns but found {}{}", layout_.width, cells.size(),
                     commas ? "; with decimal commas, separate the columns by semicolons or tabs" : ""));
  }
}

std::optional<Row> TableReader::next_text_row() {
  while (std::optional<Line> line = next_line()) {
    if (comment_text(line->text)) continue;
    std::optional<Cells> cells = split_cells(line->text, layout_.delimiter);
    constexpr int most_lines_in_a_cell = 100;
    for (int joined = 0; !cells; ++joined) {
      const std::optional<Line> more = next_line();
      if (!more || joined == most_lines_in_a_cell || line->text.size() > max_line_bytes) {
        fail(line->number, "a quote is opened but never closed");
      }
      line->text += "\n" + more->text;
      cells = split_cells(line->text, layout_.delimiter);
    }
    if (*cells == layout_.names) continue;  // files joined end to end repeat their header
    Row row{line->number, std::move(*cells)};
    fit_to_width(row);
    if (named_index_) row.cells.erase(row.cells.begin());
    return row;
  }
  return std::nullopt;
}

std::optional<Row> TableReader::next_array_row() {
  const std::size_t rows = array_->shape()[0];
  if (rows_read_ == rows) return std::nullopt;
  const std::size_t columns = width();
  if (array_values_.empty()) {
    const std::size_t count = std::min(rows - rows_read_, (1U << 16U) / columns + 1);
    const std::size_t elements_per_row = array_->shape().size() == 2 ? columns : 1;
    if (array_->fortran_order() && elements_per_row > 1) {
      array_values_.resize(count * columns);
      for (std::size_t c = 0; c < columns; ++c) {
        const std::vector<double> column = array_->read(c * rows + rows_read_, count);
        for (std::size_t i = 0; i < count; ++i) array_values_[i * columns + c] = column[i];
      }
    } else {
      const std::vector<double> values =
          array_->read(rows_read_ * elements_per_row, count * elements_per_row);
      array_values_.assign(values.begin(), values.end());
    }
  }
  Row row{++rows_read_, {}};
  for (; row.cells.size() < columns; array_values_.pop_front()) {
    row.cells.push_back(shortest(array_values_.front()));
  }
  return row;
}

std::optional<Row> TableReader::next() { return array_ ? next_array_row() : next_text_row(); }

std::optional<Number> TableReader::try_number(const Row& row, std::size_t column) {
  std::optional<Number> number = parse_number(row.cells.at(column));
  if (number && array_) return Number{fmt::format("{:a}", number->nearest), number->nearest};
  if (!number || number->decimal_mark == 0) return number;
  if (layout_.decimal_mark == 0) layout_.decimal_mark = number->decimal_mark;
  if (number->decimal_mark != layout_.decimal_mark && number->may_be_grouped()) {
    fail(row.line, fmt::format("{} is ambiguous: other numbers have '{}' as their decimal mark; write it so "
                               "too, with no thousands separators",
                               excerpt(row.cells[column]), layout_.decimal_mark));
  }
  return number;
}

Number TableReader::number(const Row& row, std::size_t column) {
  if (std::optional<Number> found = try_number(row, column)) return std::move(*found);
  const std::string label = names().empty() ? std::to_string(column + 1) : excerpt(names()[column]);
  fail(row.line, fmt::format("in column {}, {}", label, why_not_a_number(row.cells[column])));
}

void TableReader::fail(std::size_t line, std::string_view cause) const {
  throw InputError(name_, line, cause);
}

void TableReader::fail_header(std::string_view cause) const {
  if (width() == 0) fail(0, "the file has no rows");
  if (names().empty()) fail(0, fmt::format("{}; the file has {} columns and no header", cause, width()));
  fail(layout_.header_line,
       fmt::format("{}; the columns are {}", cause, excerpt(fmt::format("{}", fmt::join(names(), ", ")))));
}

}  // namespace besselcert::io
