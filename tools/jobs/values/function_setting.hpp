#pragma once

#include "jobs/request.hpp"

namespace besselcert::cli {

/// Replaces an alias in the setting "function" by our own name. If the alias fixes the order, as j0 does,
/// that goes into the setting `order_key`, or is checked against it.
void resolve_function(Arguments& arguments, const std::string& order_key);

}  // namespace besselcert::cli
