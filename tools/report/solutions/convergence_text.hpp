// What every report on a solver says of its order of convergence.
#pragma once

#include <besselcert/verify/convergence.hpp>

#include "report/render/document.hpp"

namespace besselcert::report {

struct GridName {
  std::string file;
  std::size_t points = 0;
};

[[nodiscard]] std::string_view why_undecided(verify::detail::OrderObstacle obstacle);

/// Adds a table and a plot of the errors against the spacing. `scale` says what they are relative to.
void add_convergence(Document& document, std::span<const verify::detail::GridError> grids,
                     std::span<const GridName> names, std::optional<double> min_order,
                     const std::string& spacing_label, const std::string& scale);

}  // namespace besselcert::report
