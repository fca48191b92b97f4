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

std::string markdown_body(const Document& document, bool with_titles) {
  std::string text = document.facts.empty() ? "" : "\n";
  for (const std::string& fact : document.facts) text += "- " + escape_markdown(fact) + "\n";
  const auto add_row = [&](const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) text += "| " + escape_markdown(cell) + " ";
    text += "|\n";
  };
  for (const Table& table : document.tables) {
    constexpr std::size_t most_rows = 100;
    if (table.rows.empty() || (table.page_only && table.rows.size() > most_rows)) continue;
    text += with_titles ? "\n" + escape_markdown(table.title) + ":\n\n" : "\n";
    add_row(table.columns);
    for (std::size_t c = 0; c < table.columns.size(); ++c) text += c < table.text_columns ? "|---" : "|--:";
    text += "|\n";
    for (const Table::Row& row : table.rows) add_row(row.cells);
  }
  for (const std::string& advice : document.advice) text += "\n" + escape_markdown(advice) + "\n";
  return text;
}

}  // namespace

std::string to_markdown(const Document& document) {
  std::string text = fmt::format("### {}: {}\n{}", label(document.verdict),
                                 escape_markdown(document.headline), markdown_body(document, false));
  for (const Document& section : document.sections) {
    text += fmt::format("\n#### {}: {}\n\n{}\n{}", label(section.verdict), escape_markdown(section.subject),
                        escape_markdown(section.headline), markdown_body(section, true));
  }
  return text;
}

}  // namespace besselcert::report
