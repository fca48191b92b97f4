#include "report/render/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/text.hpp"

namespace besselcert::report {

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

std::string one_line(std::string_view text) {
  std::string line = io::printable(text);
  std::ranges::replace(line, '\n', ' ');
  return line;
}

std::string escape_markup(std::string_view text) {
  constexpr std::string_view special = "<>&\"'";
  constexpr std::array<std::string_view, special.size()> references{"&lt;", "&gt;", "&amp;", "&quot;",
                                                                    "&#39;"};
  std::string escaped;
  for (const char c : io::printable(text)) {
    const std::size_t which = special.find(c);
    escaped += which == std::string_view::npos ? std::string_view(&c, 1) : references.at(which);
  }
  return escaped;
}

}  // namespace besselcert::report
