#include <besselcert/version.hpp>

std::string_view besselcert::version() { return BESSELCERT_VERSION; }
