#include <besselcert/impl/hankel_transform.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_TRANSFORM, )

}  // namespace besselcert
