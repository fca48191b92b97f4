#include <besselcert/impl/radial_grid.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_RADIAL_GRID, )

}  // namespace besselcert
