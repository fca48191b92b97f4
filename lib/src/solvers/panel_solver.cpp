#include <besselcert/impl/panel_solver.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_PANEL_SOLVER, )

}  // namespace besselcert
