#include <besselcert/big_float.hpp>

#include <algorithm>
#include <ostream>
#include <stdexcept>

namespace besselcert {
namespace {

/// MPFR keeps its constants for each thread, and leaves it to the thread to free them.
struct ThreadCaches {
  ~ThreadCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

}  // namespace

WorkingPrecision::WorkingPrecision(int bits) : previous_(current) {
  if (bits <= 0) throw std::invalid_argument("the working precision must be positive");
  thread_local const ThreadCaches caches;
  mpfr_set_emin(mpfr_get_emin_min());
  mpfr_set_emax(mpfr_get_emax_max());
  current = std::max(bits, min_bits);
}

BigFloat::BigFloat(std::string_view text) : BigFloat() {
  const std::string terminated(text);
  char* end = nullptr;
  mpfr_strtofr(get(), terminated.c_str(), &end, 0, MPFR_RNDN);
  if (text.empty() || end != terminated.c_str() + terminated.size()) {
    throw std::invalid_argument("'" + terminated + "' is not a number");
  }
}

BigFloat::BigFloat(mpfr_srcptr value) {
  allocate(mpfr_get_prec(value));
  mpfr_set(get(), value, MPFR_RNDN);
}

BigFloat::BigFloat(const BigFloat& other) : value_(other.value_), limbs_(other.limbs_) {
  mp_limb_t* limbs = limbs_.data();
  if (on_heap()) {
    const std::size_t count = limbs_for(precision());
    limbs = new mp_limb_t[count];
    std::copy_n(static_cast<const mp_limb_t*>(mpfr_custom_get_significand(other.get())), count, limbs);
  }
  mpfr_custom_move(get(), limbs);
}

BigFloat& BigFloat::operator=(const BigFloat& other) {
  if (this != &other) *this = BigFloat(other);
  return *this;
}

std::size_t BigFloat::bytes() {
  constexpr std::size_t allocator_overhead = 16;
  const int bits = WorkingPrecision::bits();
  return sizeof(BigFloat) +
         (bits > inline_bits ? limbs_for(bits) * sizeof(mp_limb_t) + allocator_overhead : 0);
}

std::string BigFloat::to_string(int digits) const {
  if (digits < 1) throw std::invalid_argument("a number needs at least one digit");
  if (isnan(*this)) return "nan";
  if (isinf(*this)) return *this < 0 ? "-inf" : "inf";
  if (*this == 0) return "0";

  // mpfr_get_str, unlike mpfr_printf, ignores the locale.
  constexpr std::size_t sign_and_terminator = 7;
  std::string text(static_cast<std::size_t>(digits) + sign_and_terminator, '\0');
  mpfr_exp_t exponent = 0;
  mpfr_get_str(text.data(), &exponent, 10, static_cast<std::size_t>(digits), get(), MPFR_RNDN);
  text.resize(text.find('\0'));
  if (digits > 1) text.insert(text.front() == '-' ? 2 : 1, ".");
  return text + (exponent > 0 ? "e+" : "e") + std::to_string(exponent - 1);
}

std::ostream& operator<<(std::ostream& stream, const BigFloat& x) {
  return stream << x.to_string(std::max(1, static_cast<int>(stream.precision())));
}

}  // namespace besselcert
