#include <besselcert/impl/j_sequences.hpp>

namespace besselcert {

bool detail::has_patches(Function function) {
  const FunctionInfo& f = function_info(function);
  if (f.kind == BesselKind::i || f.kind == BesselKind::k) return f.form == FunctionInfo::Form::plain;
  return takes_complex(function) && (f.kind == BesselKind::j || f.kind == BesselKind::y);
}

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_J_SEQUENCES, )

}  // namespace besselcert
