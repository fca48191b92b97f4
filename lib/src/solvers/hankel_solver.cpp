#include <besselcert/impl/hankel_solver.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_SOLVER, )

}  // namespace besselcert
