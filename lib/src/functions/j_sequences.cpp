#include <besselcert/impl/j_sequences.hpp>

namespace besselcert {

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_J_SEQUENCES, )

}  // namespace besselcert
