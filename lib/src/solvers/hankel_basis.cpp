#include <besselcert/detail/phase.hpp>
#include <besselcert/impl/hankel_basis.hpp>

namespace besselcert::detail {

double hollow_fraction(double order, std::size_t modes, int bits) {
  // The slope is bounded by J at the order below.
  if (!(order > 2 && order <= max_order)) return 0;
  const double decay = negligible_decay(bits + GuardScope<double>::accuracy_margin);
  const double x = start_of_patches(order - 1, decay);
  const double beyond_last_mode = estimate_zero(order, static_cast<double>(modes) + 1);
  return decay_exponent(order - 1, x) > decay ? x / beyond_last_mode : 0;
}

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_HANKEL_BASIS, )

}  // namespace besselcert::detail
