// The earlier name of value_hints.hpp.
#pragma once

#include <besselcert/verify/value_hints.hpp>
