#include "balls/ball.hpp"

namespace besselcert::reference::detail {

Ball::Ball(const Input& input) : Ball(input.value()) {
  if (!input.is_binary()) *this = widened(ldexp(*this, 1 - WorkingPrecision::bits()));
}

BigFloat Ball::midpoint() const {
  BigFloat result;
  arf_get_mpfr(result.get(), arb_midref(get()), MPFR_RNDN);
  return result;
}

BigFloat Ball::radius() const {
  Ball radius;
  arb_get_rad_arb(radius.get(), get());
  BigFloat result;
  arf_get_mpfr(result.get(), arb_midref(radius.get()), MPFR_RNDU);
  return result;
}

Ball Ball::without_radius() const {
  Ball result;
  arb_get_mid_arb(result.get(), get());
  return result;
}

Ball Ball::widened(const Ball& error) const {
  Ball result = *this;
  arb_add_error(result.get(), error.get());
  return result;
}

}  // namespace besselcert::reference::detail
