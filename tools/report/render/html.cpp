#include <besselcert/version.hpp>

#include <fmt/format.h>

#include "report/render/document.hpp"

namespace besselcert::report {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
header { border-left: .4rem solid var(--tone); background: var(--wash); padding: .8rem 1.2rem; print-color-adjust: exact }
.pass { --tone: #1a7f37; --wash: #eefbf1 } .fail { --tone: #c4262e; --wash: #fff1f0 } .undecided { --tone: #9a6700; --wash: #fff9e5 }
h1 { font-size: 1.35rem; margin: 0 0 .3rem } h1 b { color: var(--tone) } h2 { font-size: 1.05rem; margin: 1.8rem 0 .4rem; break-after: avoid }
header p { margin: .1rem 0 } .advice { white-space: pre-wrap; border-left: .2rem solid #8c959f; padding-left: .8rem }
figure { margin: 0; break-inside: avoid } svg { width: 100%; height: auto } figcaption, footer { color: #57606a; font-size: .85rem }
.scroll { overflow-x: auto } table { border-collapse: collapse; width: 100%; font-size: .82rem; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .35rem; border-bottom: 1px solid #d8dee4; text-align: right; white-space: nowrap } tr { break-inside: avoid }
.text { text-align: left } .flagged { color: #c4262e } footer { margin-top: 2rem } section { margin-top: 3rem }
@media print { body { margin: 0; max-width: none; font-size: 10pt } table { font-size: 7pt } .scroll { overflow: visible } }
)";

std::string table_markup(const Table& table) {
  const auto cells = [&](std::string_view tag, const std::vector<std::string>& texts) {
    std::string markup;
    for (std::size_t c = 0; c < texts.size(); ++c) {
      markup += fmt::format("<{0}{1}>{2}</{0}>", tag, c < table.text_columns ? R"( class="text")" : "",
                            escape_markup(texts[c]));
    }
    return markup;
  };
  std::string markup = fmt::format("<h2>{}</h2>\n<div class=\"scroll\"><table>\n<thead><tr>{}</tr></thead>\n",
                                   escape_markup(table.title), cells("th", table.columns));
  for (const Table::Row& row : table.rows) {
    markup +=
        fmt::format("<tr{}>{}</tr>\n", row.flagged ? R"( class="flagged")" : "", cells("td", row.cells));
  }
  return markup + "</table></div>\n";
}

std::string report_markup(const Document& document) {
  std::string page = fmt::format("<header class=\"{}\">\n<h1><b>{}</b> {}</h1>\n<p><strong>{}</strong></p>\n",
                                 name(document.verdict), label(document.verdict),
                                 escape_markup(document.subject), escape_markup(document.headline));
  for (const std::string& fact : document.facts) page += fmt::format("<p>{}</p>\n", escape_markup(fact));
  page += "</header>\n";
  for (const std::string& advice : document.advice) {
    page += fmt::format("<p class=\"advice\">{}</p>\n", escape_markup(advice));
  }
  for (const Figure& figure : document.figures) {
    page += fmt::format("<h2>{}</h2>\n<figure>{}<figcaption>{}</figcaption></figure>\n",
                        escape_markup(figure.title), figure.svg, escape_markup(figure.caption));
  }
  for (const Table& table : document.tables) {
    if (!table.rows.empty()) page += table_markup(table);
  }
  return page;
}

}  // namespace

std::string to_html(const Document& document) {
  std::string page = fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}: {1}</title>
<style>{2}</style>
)",
                                 label(document.verdict), escape_markup(document.subject), style);
  page += report_markup(document);
  for (const Document& section : document.sections) {
    page += "<section>\n" + report_markup(section) + "</section>\n";
  }
  return page + fmt::format("<footer>{} Made by besselcert {}.</footer>\n</html>\n",
                            escape_markup(document.footnote), version());
}

}  // namespace besselcert::report
