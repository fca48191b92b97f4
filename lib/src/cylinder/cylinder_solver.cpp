#include <besselcert/impl/cylinder_solver.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_CYLINDER_SOLVER, )

}  // namespace besselcert
