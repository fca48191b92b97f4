#include <fmt/format.h>

#include "report/render/document.hpp"

namespace besselcert::report {
namespace {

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
