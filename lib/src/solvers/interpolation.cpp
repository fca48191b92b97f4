#include <besselcert/impl/interpolation.hpp>

namespace besselcert::detail {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_INTERPOLATION, )

}  // namespace besselcert::detail
