#define BOOST_TEST_MODULE besselcert
#include "support/support.hpp"

std::string besselcert::test::source_path(std::string_view relative) {
  return BESSELCERT_SOURCE_DIR "/" + std::string(relative);
}
