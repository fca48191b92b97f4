#include "io/text/function_names.hpp"

#include <besselcert/reference/expressions.hpp>

#include <boost/test/unit_test.hpp>

#include <fstream>
#include <set>
#include <tuple>

#include "io/text/text.hpp"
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
  BOOST_TEST(listed.size() == catalogue().size() + reference::detail::named_formulas().size());
}

BOOST_AUTO_TEST_CASE(other_libraries_names_are_understood) {
  const std::vector<std::tuple<std::string, std::string, double>> cases{
      {"torch.special.modified_bessel_k0", "K", 0},
      {"scaled_modified_bessel_k1", "K_scaled", 1},
      {"spherical_bessel_j0", "sph_j", 0},
      {"modified_bessel_first_kind", "I", -1},
      {"stan::math::bessel_second_kind", "Y", -1},
      {"j0f128", "J", 0},
      {"j0q", "J", 0},
      {"ynf64x", "Y", -1},
      {"besj0", "J", 0},
      {"DBESY1", "Y", 1},
      {"std::sph_besself", "sph_j", -1},
      {"sph_neumannl", "sph_y", -1},
      {"gsl_sf_bessel_J0", "J", 0},
      {"gsl_sf_bessel_j0", "sph_j", 0},
      {"GSL::Sf::bessel_j0", "sph_j", 0},
      {"GSL_SF_BESSEL_JNU", "J", -1},
      {"GSL_SF_BESSEL_JL", "sph_j", -1}};
  for (const auto& [text, function, order] : cases) {
    const io::NamedFunction found = io::named_function(text);
    BOOST_TEST(name(found.function) == function, text);
    BOOST_TEST(found.order.value_or(-1) == order, text);
  }
}

BOOST_AUTO_TEST_CASE(no_name_is_taken_for_another_function) {
  const auto complaint = [](std::string_view text) -> std::string {
    try {
      return std::string(name(io::named_function(text).function));
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
  };
  for (const char* text : {"GSL_SF_BESSEL_J0", "Gsl_Sf_Bessel_Y1", "GSL_SF_BESSEL_K0_SCALED"}) {
    BOOST_TEST(complaint(text).find("either of two functions") != std::string::npos, complaint(text));
  }
  for (const char* text : {"gsl_sf_bessel_kl_scaled", "gsl_sf_bessel_i0_scaled", "gsl_sf_bessel_k2_scaled",
                           "gsl_sf_bessel_jn", "GSL_SF_BESSEL_KL_SCALED", "log_J", "I_zero", "bessel_k2",
                           "sph_besselh", "lbesselk", "hankel3", "J_prime2"}) {
    BOOST_TEST(complaint(text).find("it may be J, ") != std::string::npos, complaint(text));
  }
  for (const auto& [text, meant] : {std::pair{"besellk", "besselk"},
                                    {"Kscaled", "K_scaled"},
                                    {"Y_pirme", "Y_prime"},
                                    {"gsl_sf_besel_j0", "gsl_sf_bessel_j0"}}) {
    BOOST_TEST(complaint(text).ends_with(std::string("did you mean '") + meant + "'?"), complaint(text));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
