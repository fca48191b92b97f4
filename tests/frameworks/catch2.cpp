#include <besselcert/verify/catch2.hpp>

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <string>

#include "planted.hpp"

using besselcert::Function;
using besselcert::verify::catch2::table_within_ulp;
using besselcert::verify::catch2::within_ulp;

TEST_CASE("right values pass") {
  CHECK(within_ulp(0.7651976865579666, {Function::j, 0, 1}, 1));
  CHECK(table_within_ulp(planted::rows, planted::right, 1));
}

TEST_CASE("wrong ones fail, and print the worst row") {
  CHECK_FALSE(within_ulp(0.75, {Function::j, 0, 1}, 1));
  const auto result = table_within_ulp(planted::rows, planted::wrong, 1);
  CHECK_FALSE(result);
  const bool names_the_row = Catch::Detail::stringify(result).find("J(0, 2) = ") != std::string::npos;
  CHECK(names_the_row);
}
