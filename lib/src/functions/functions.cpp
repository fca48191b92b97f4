#include <besselcert/impl/functions.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_FUNCTIONS, )

}  // namespace besselcert
