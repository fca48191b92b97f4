// A report, apart from its medium. All strings are plain text, and each renderer escapes them.
#pragma once

#include <besselcert/verify/verdict.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace besselcert::report {

struct Table {
  struct Row {
    std::vector<std::string> cells;
    bool flagged = false;
  };

  std::string title;
  std::vector<std::string> columns;
  std::size_t text_columns = 0;  ///< the leading ones, which are aligned left
  std::vector<Row> rows{};
  bool page_only = false;  ///< too long for a terminal
};

struct Figure {
  std::string title;
  std::string svg;  ///< markup from plot.hpp
  std::string caption;
};

struct Document {
  verify::Verdict verdict = verify::Verdict::undecided;
  std::string subject;
  std::string headline;
  std::vector<std::string> facts{};
  std::vector<std::string> advice{};
  std::vector<Table> tables{};
  std::vector<Figure> figures{};  ///< on the page only
  std::string footnote{};
  std::vector<Document> sections{};  ///< whole reports under this one, each headed by its subject
};

[[nodiscard]] std::string to_text(const Document& document);
[[nodiscard]] std::string to_markdown(const Document& document);
/// One page with no script and nothing to fetch.
[[nodiscard]] std::string to_html(const Document& document);

/// Printable, and without line breaks.
[[nodiscard]] std::string one_line(std::string_view text);

/// For the text and the attributes of HTML and XML.
[[nodiscard]] std::string escape_markup(std::string_view text);

/// "PASS", "FAIL" or "UNDECIDED".
[[nodiscard]] std::string_view label(verify::Verdict verdict);

/// An error, to about three digits.
[[nodiscard]] std::string figure(double error);

/// "1 row", "2 rows".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

}  // namespace besselcert::report
