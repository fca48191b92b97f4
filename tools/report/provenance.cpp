#include "report/provenance.hpp"

#include <besselcert/reference/enclosure.hpp>
#include <besselcert/version.hpp>

namespace besselcert::report {

std::vector<std::pair<std::string, std::string>> build_provenance() {
  return {{"version", std::string(version())},
          {"mpfr", mpfr_get_version()},
          {"gmp", gmp_version},
          {"arb", reference::arb_version_text()},
          {"highway", BESSELCERT_HIGHWAY_VERSION},
          {"tbb", BESSELCERT_TBB_VERSION},
          {"eigen", BESSELCERT_EIGEN_VERSION},
          {"compiler", BESSELCERT_COMPILER},
          {"vector_target", std::string(vector_target())}};
}

}  // namespace besselcert::report
