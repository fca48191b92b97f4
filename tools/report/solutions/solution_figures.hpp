// check-solution: the figures that show the solution itself.
#pragma once

#include "report/describe.hpp"

namespace besselcert::report {

/// Puts u over the reference, and the signed error, before the document's other figures.
void add_solution_figures(const SolutionsReport& all, Document& document);

}  // namespace besselcert::report
