// An MPFR number as a value type, with a precision chosen at run time for each thread.
//
// Boost's mpfr_float would do but for two things: in Boost 1.74 its default precision is one global,
// so threads cannot raise it independently, and every temporary allocates. BigFloat(x) and
// round_to<T>() exchange values with any scalar, and BigFloat(mpfr_srcptr) and get() with any other wrapper.
#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <string>
#include <string_view>

#include <mpfr.h>

namespace besselcert {

/// Sets the precision of BigFloat arithmetic on this thread until the end of the scope.
/// It also widens the thread's MPFR exponent range for good: the default overflows on exp(7.5e8).
class WorkingPrecision {
 public:
  /// Every double and every 64-bit integer is exact at any working precision.
  static constexpr int min_bits = 64;

  explicit WorkingPrecision(int bits);
  ~WorkingPrecision() { current = previous_; }
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;

  [[nodiscard]] static int bits() { return current; }

 private:
  static inline thread_local int current = 167;  // 50 digits
  int previous_;
};

/// The bits that hold this many decimal digits.
[[nodiscard]] constexpr int digits_to_bits(int digits) {
  return static_cast<int>(digits * 3.321928094887362) + 1;
}

/// See <besselcert/scalar_traits.hpp>.
template <typename T>
struct ScalarTraits {};

/// Results of arithmetic are rounded to nearest at the working precision. Copies are exact.
class BigFloat {
 public:
  BigFloat() { allocate(WorkingPrecision::bits()); }
  BigFloat(double value) : BigFloat() { mpfr_set_d(get(), value, MPFR_RNDN); }
  template <std::integral Integer>
  BigFloat(Integer value) : BigFloat() {
    if constexpr (std::signed_integral<Integer>) {
      mpfr_set_si(get(), value, MPFR_RNDN);
    } else {
      mpfr_set_ui(get(), value, MPFR_RNDN);
    }
  }
  template <std::same_as<long double> Long>
  BigFloat(Long value) {
    constexpr int digits = std::numeric_limits<Long>::digits;
    allocate(WorkingPrecision::bits() > digits ? WorkingPrecision::bits() : digits);
    mpfr_set_ld(get(), value, MPFR_RNDN);
  }
  /// Exact, at whatever precision that takes.
  template <typename T>
  requires(std::is_class_v<T>&& requires(const T& x) {
    ScalarTraits<T>::to_big_float(x);
  }) explicit BigFloat(const T& value)
      : BigFloat(ScalarTraits<T>::to_big_float(value)) {}
  /// Reads a decimal or hexadecimal number, "inf" or "nan". Throws std::invalid_argument otherwise.
  explicit BigFloat(std::string_view text);
  explicit BigFloat(mpfr_srcptr value);

  BigFloat(const BigFloat& other);
  BigFloat(BigFloat&& other) noexcept { take(other); }
  BigFloat& operator=(const BigFloat& other);
  BigFloat& operator=(BigFloat&& other) noexcept {
    if (this != &other) {
      release();
      take(other);
    }
    return *this;
  }
  ~BigFloat() { release(); }

  explicit operator double() const { return mpfr_get_d(get(), MPFR_RNDN); }
  explicit operator float() const { return mpfr_get_flt(get(), MPFR_RNDN); }

  [[nodiscard]] int precision() const { return static_cast<int>(mpfr_get_prec(get())); }
  /// Scientific notation with this many significant digits, correctly rounded.
  [[nodiscard]] std::string to_string(int digits) const;

  /// For MPFR's own functions, except those that reallocate (mpfr_set_prec, mpfr_prec_round, mpfr_swap).
  [[nodiscard]] mpfr_ptr get() { return &value_; }
  [[nodiscard]] mpfr_srcptr get() const { return &value_; }

  /// The result of an MPFR function, such as `BigFloat::from(mpfr_gamma, x.get())`.
  template <typename Function, typename... Arguments>
  [[nodiscard]] static BigFloat from(Function function, Arguments... arguments) {
    BigFloat result;
    function(result.get(), arguments..., MPFR_RNDN);
    return result;
  }

  /// The memory that one number takes at the working precision.
  [[nodiscard]] static std::size_t bytes();

  friend BigFloat operator-(const BigFloat& a) { return from(mpfr_neg, a.get()); }
  friend BigFloat operator+(const BigFloat& a, const BigFloat& b) { return from(mpfr_add, a.get(), b.get()); }
  friend BigFloat operator-(const BigFloat& a, const BigFloat& b) { return from(mpfr_sub, a.get(), b.get()); }
  friend BigFloat operator*(const BigFloat& a, const BigFloat& b) { return from(mpfr_mul, a.get(), b.get()); }
  friend BigFloat operator/(const BigFloat& a, const BigFloat& b) { return from(mpfr_div, a.get(), b.get()); }
  friend BigFloat operator*(const BigFloat& a, std::signed_integral auto b) {
    return from(mpfr_mul_si, a.get(), b);
  }
  friend BigFloat operator*(std::signed_integral auto a, const BigFloat& b) {
    return from(mpfr_mul_si, b.get(), a);
  }
  friend BigFloat operator/(const BigFloat& a, std::signed_integral auto b) {
    return from(mpfr_div_si, a.get(), b);
  }

  BigFloat& operator+=(const BigFloat& other) { return update(mpfr_add, other); }
  BigFloat& operator-=(const BigFloat& other) { return update(mpfr_sub, other); }
  BigFloat& operator*=(const BigFloat& other) { return update(mpfr_mul, other); }
  BigFloat& operator/=(const BigFloat& other) { return update(mpfr_div, other); }

  friend bool operator==(const BigFloat& a, const BigFloat& b) { return mpfr_equal_p(a.get(), b.get()) != 0; }
  friend std::partial_ordering operator<=>(const BigFloat& a, const BigFloat& b) {
    if (mpfr_unordered_p(a.get(), b.get()) != 0) return std::partial_ordering::unordered;
    return mpfr_cmp(a.get(), b.get()) <=> 0;
  }

  friend bool operator==(const BigFloat& a, std::same_as<int> auto b) { return std::is_eq(a <=> b); }
  friend std::partial_ordering operator<=>(const BigFloat& a, std::same_as<int> auto b) {
    if (mpfr_nan_p(a.get()) != 0) return std::partial_ordering::unordered;
    return (b == 0 ? mpfr_sgn(a.get()) : mpfr_cmp_si(a.get(), b)) <=> 0;
  }

 private:
  /// Fifty digits and their guard bits fit without touching the heap.
  static constexpr std::size_t inline_limbs = 4;
  static constexpr mpfr_prec_t inline_bits = inline_limbs * GMP_NUMB_BITS;

  [[nodiscard]] static std::size_t limbs_for(mpfr_prec_t bits) {
    return static_cast<std::size_t>((bits + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS);
  }
  [[nodiscard]] bool on_heap() const { return mpfr_get_prec(get()) > inline_bits; }

  void allocate(mpfr_prec_t bits) {
    mp_limb_t* limbs = bits > inline_bits ? new mp_limb_t[limbs_for(bits)] : limbs_.data();
    mpfr_custom_init_set(get(), MPFR_ZERO_KIND, 0, bits, limbs);
  }
  void release() {
    if (on_heap()) delete[] static_cast<mp_limb_t*>(mpfr_custom_get_significand(get()));
  }
  void take(BigFloat& other) {
    value_ = other.value_;
    if (on_heap()) {
      other.allocate(inline_bits);
    } else {
      limbs_ = other.limbs_;
      mpfr_custom_move(get(), limbs_.data());
    }
  }
  template <typename Function>
  BigFloat& update(Function function, const BigFloat& other) {
    if (precision() != WorkingPrecision::bits()) return *this = from(function, get(), other.get());
    function(get(), get(), other.get(), MPFR_RNDN);
    return *this;
  }

  __mpfr_struct value_{};
  std::array<mp_limb_t, inline_limbs> limbs_{};
};

/// Prints as many significant digits as the stream's precision.
std::ostream& operator<<(std::ostream& stream, const BigFloat& x);

inline bool isnan(const BigFloat& x) { return mpfr_nan_p(x.get()) != 0; }
inline bool isinf(const BigFloat& x) { return mpfr_inf_p(x.get()) != 0; }
inline bool isfinite(const BigFloat& x) { return mpfr_number_p(x.get()) != 0; }
inline BigFloat abs(const BigFloat& x) { return BigFloat::from(mpfr_abs, x.get()); }
inline BigFloat floor(const BigFloat& x) { return BigFloat::from(mpfr_rint_floor, x.get()); }
inline BigFloat ldexp(const BigFloat& x, long twos) { return BigFloat::from(mpfr_mul_2si, x.get(), twos); }
inline BigFloat sqrt(const BigFloat& x) { return BigFloat::from(mpfr_sqrt, x.get()); }
inline BigFloat exp(const BigFloat& x) { return BigFloat::from(mpfr_exp, x.get()); }
inline BigFloat expm1(const BigFloat& x) { return BigFloat::from(mpfr_expm1, x.get()); }
inline BigFloat log(const BigFloat& x) { return BigFloat::from(mpfr_log, x.get()); }
inline BigFloat sin(const BigFloat& x) { return BigFloat::from(mpfr_sin, x.get()); }
inline BigFloat cos(const BigFloat& x) { return BigFloat::from(mpfr_cos, x.get()); }
inline BigFloat acos(const BigFloat& x) { return BigFloat::from(mpfr_acos, x.get()); }
inline BigFloat atan(const BigFloat& x) { return BigFloat::from(mpfr_atan, x.get()); }
inline BigFloat erf(const BigFloat& x) { return BigFloat::from(mpfr_erf, x.get()); }
inline BigFloat pow(const BigFloat& x, const BigFloat& y) {
  return BigFloat::from(mpfr_pow, x.get(), y.get());
}
inline BigFloat hypot(const BigFloat& x, const BigFloat& y) {
  return BigFloat::from(mpfr_hypot, x.get(), y.get());
}
/// x rounded to the working precision.
inline BigFloat rounded(const BigFloat& x) { return BigFloat::from(mpfr_set, x.get()); }

}  // namespace besselcert
