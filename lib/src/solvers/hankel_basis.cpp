#include <besselcert/impl/hankel_basis.hpp>

namespace besselcert::detail {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_BASIS, )

}  // namespace besselcert::detail
