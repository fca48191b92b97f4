#include <besselcert/verify/gtest.hpp>

#include <gtest/gtest-spi.h>

#include "planted.hpp"

using besselcert::Function;
using besselcert::verify::gtest::table_within_ulp;
using besselcert::verify::gtest::within_ulp;

TEST(Assertions, PassRightValues) {
  EXPECT_TRUE(within_ulp(0.7651976865579666, {Function::j, 0, 1}, 1));
  EXPECT_TRUE(table_within_ulp(planted::rows, planted::right, 1));
}

TEST(Assertions, PrintTheWorstRow) {
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(within_ulp(0.75, {Function::j, 0, 1}, 1)), "the true value is 7.65");
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(table_within_ulp(planted::rows, planted::wrong, 1)), "J(0, 2) = ");
}
