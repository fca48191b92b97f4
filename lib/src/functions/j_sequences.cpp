#include <besselcert/impl/j_sequences.hpp>

namespace besselcert {

bool detail::has_patches(Function function) {
  const FunctionInfo& f = function_info(function);
  switch (pair_of(f.kind)) {
    case KindPair::j_and_y:
      return takes_complex(function);
    case KindPair::i_and_k:
      return f.form == FunctionInfo::Form::plain;
    case KindPair::hankel:
      return false;
  }
  no_method();
}

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_J_SEQUENCES, )

}  // namespace besselcert
