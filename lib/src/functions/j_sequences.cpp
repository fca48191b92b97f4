#include <besselcert/impl/j_sequences.hpp>

namespace besselcert {

bool detail::has_patches(Function function) {
  const BesselKind kind = function_info(function).kind;
  return takes_complex(function) && (kind == BesselKind::j || kind == BesselKind::y);
}

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_J_SEQUENCES, )

}  // namespace besselcert
