// Where a formula is hard, apart from the hard places of the functions in it.
#pragma once

#include <besselcert/catalogue.hpp>

#include <vector>

namespace besselcert::verify::detail {

/// The x between `low` and `high` at which an added function changes sign, through a zero or a pole, as far
/// as a scan finds them.
[[nodiscard]] std::vector<double> sign_changes(Function function, double order, double low, double high);

}  // namespace besselcert::verify::detail
