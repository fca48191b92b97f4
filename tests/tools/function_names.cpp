#include "io/function_names.hpp"

#include <boost/test/unit_test.hpp>

#include <fstream>
#include <set>

#include "io/text.hpp"
#include "support/support.hpp"

namespace besselcert::test {

BOOST_AUTO_TEST_SUITE(function_names)

BOOST_AUTO_TEST_CASE(no_alias_is_taken_by_another_function) {
  for (const FunctionInfo& entry : catalogue()) {
    if (entry.aliases.empty()) continue;
    for (const std::string_view alias : io::split(entry.aliases, ' ')) {
      const io::NamedFunction found = io::named_function(alias.substr(0, alias.find('=')));
      BOOST_TEST(
          (found.function == entry.function && found.order.has_value() == (alias.find('=') != alias.npos)),
          alias);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_manual_lists_every_function_under_names_that_work) {
  constexpr std::size_t columns = 7;
  constexpr std::size_t gsl_column = 5;
  std::ifstream manual(source_path("docs/functions.md"));
  std::set<Function> listed;
  for (std::string line; std::getline(manual, line) && line != "## Names";) {
    if (!line.starts_with("| `")) continue;
    for (std::size_t bar = 0; (bar = line.find("\\|")) != std::string::npos;) line.erase(bar, 2);
    std::erase(line, '`');
    const std::vector<std::string_view> cells = io::split(line, '|');
    BOOST_REQUIRE_GT(cells.size(), columns);
    const Function function = io::named_function(io::trimmed(cells[1])).function;
    listed.insert(function);
    for (std::size_t column = 3; column <= columns; ++column) {
      const std::string alias(io::trimmed(cells[column]));
      if (alias.empty() || alias.ends_with(')')) continue;
      BOOST_TEST(
          (io::named_function(column == gsl_column ? "gsl_sf_bessel_" + alias : alias).function == function),
          alias);
    }
  }
  BOOST_TEST(listed.size() == catalogue().size());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
