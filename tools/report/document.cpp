#include "report/document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"

namespace besselcert::report {
namespace {

std::size_t display_width(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char c) { return (c & 0xc0U) != 0x80; }));
}

std::string one_line(std::string_view text) {
  std::string line = io::printable(text);
  std::ranges::replace(line, '\n', ' ');
  return line;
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

/// As character references, punctuation starts no markup, link or mention.
std::string escape_markdown(std::string_view text) {
  std::string escaped;
  for (const char c : one_line(text)) {
    if (c == '<' || c == '>' || c == '&' || c == '@') {
      escaped += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "@&#8203;";
      continue;
    }
    if (std::string_view("\\`*_[]|~#$!").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

}  // namespace

std::string_view label(verify::Verdict verdict) {
  return verdict == verify::Verdict::pass ? "PASS" : verdict == verify::Verdict::fail ? "FAIL" : "UNDECIDED";
}

std::string figure(double error) {
  if (error == 0) return "0";
  if (error < 0.01 || error >= 1e4) {
    return fmt::format(error < 1 ? fmt::runtime("{:.1e}") : fmt::runtime("{:.2e}"), error);
  }
  return fmt::format("{:.{}f}", error, error < 10 ? 2 : error < 100 ? 1 : 0);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : io::printable(text)) {
    escaped += c == '<'    ? "&lt;"
               : c == '>'  ? "&gt;"
               : c == '&'  ? "&amp;"
               : c == '"'  ? "&quot;"
               : c == '\'' ? "&#39;"
                           : std::string(1, c);
  }
  return escaped;
}

std::string to_text(const Document& document) {
  std::string text = fmt::format("{}: {}\n", label(document.verdict), one_line(document.headline));
  for (const std::string& fact : document.facts) text += one_line(fact) + "\n";
  for (const Table& table : document.tables) {
    if (!table.page_only && !table.rows.empty()) text += fmt::format("\n{}\n{}", table.title, aligned(table));
  }
  if (!document.advice.empty() || !document.footnote.empty()) text += "\n";
  for (const std::string& advice : document.advice) text += io::printable(advice) + "\n";
  return document.footnote.empty() ? text : text + document.footnote + "\n";
}

std::string to_markdown(const Document& document) {
  std::string text = fmt::format("### {}: {}\n", label(document.verdict), escape_markdown(document.headline));
  const auto add_row = [&](const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) text += "| " + escape_markdown(cell) + " ";
    text += "|\n";
  };
  for (const Table& table : document.tables) {
    if (table.page_only) continue;
    text += "\n";
    add_row(table.columns);
    for (std::size_t c = 0; c < table.columns.size(); ++c) text += c < table.text_columns ? "|---" : "|--:";
    text += "|\n";
    for (const Table::Row& row : table.rows) add_row(row.cells);
  }
  for (const std::string& advice : document.advice) text += "\n" + escape_markdown(advice) + "\n";
  return text;
}

}  // namespace besselcert::report
