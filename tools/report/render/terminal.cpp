#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "report/render/document.hpp"

namespace besselcert::report {
namespace {

std::size_t display_width(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char c) { return (c & 0xc0U) != 0x80; }));
}

std::string aligned(const Table& table) {
  std::vector<Table::Row> rows{{table.columns}};
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  std::vector<std::size_t> widths(table.columns.size());
  for (Table::Row& row : rows) {
    for (std::size_t c = 0; c < widths.size(); ++c) {
      row.cells[c] = one_line(row.cells[c]);
      widths[c] = std::max(widths[c], display_width(row.cells[c]));
    }
  }
  std::string text;
  for (const Table::Row& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < widths.size(); ++c) {
      const std::string padding(widths[c] - display_width(row.cells[c]), ' ');
      line += "  " + (c < table.text_columns ? row.cells[c] + padding : padding + row.cells[c]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

/// A section that passes is left out of a terminal, unless some of its rows fail.
bool needs_attention(const Document& section) {
  return section.verdict != verify::Verdict::pass ||
         std::ranges::any_of(section.tables, [](const Table& table) {
           return std::ranges::any_of(table.rows, &Table::Row::flagged);
         });
}

}  // namespace

std::string to_text(const Document& document) {
  std::string text = fmt::format("{}: {}\n", label(document.verdict), one_line(document.headline));
  for (const std::string& fact : document.facts) text += one_line(fact) + "\n";
  for (const Table& table : document.tables) {
    if (!table.page_only && !table.rows.empty()) text += fmt::format("\n{}\n{}", table.title, aligned(table));
  }
  if (!document.advice.empty() || !document.footnote.empty()) text += "\n";
  for (const std::string& advice : document.advice) text += io::printable(advice) + "\n";
  if (!document.footnote.empty()) text += document.footnote + "\n";
  for (const Document& section : document.sections) {
    if (needs_attention(section)) {
      text += fmt::format("\n== {} ==\n{}", one_line(section.subject), to_text(section));
    }
  }
  return text;
}

}  // namespace besselcert::report
