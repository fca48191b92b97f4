// How a number type joins the library. Specialise ScalarTraits before the type's first use:
//
//   template <>
//   struct besselcert::ScalarTraits<Mine> {
//     static int bits();                               // in the significand
//     static BigFloat to_big_float(const Mine& x);     // exact, whatever the working precision
//     static Mine from_big_float(const BigFloat& x);   // rounded to nearest
//   };
//
// The type itself needs + − × ÷, += and *=, comparisons, and construction from int (implicit) and double.
// It needs no elementary functions: those run in the guard type, which is BigFloat with 64 more bits.
//
// If the precision is chosen at run time, add a member class `Scope`, constructed from a count of bits, that
// holds that precision while it lives. Such a setting may be global, so the library then keeps the type's
// arithmetic on the calling thread.
//
// Boost's types are recognised by their members, so only those who use them pay for their headers.
#pragma once

#include <besselcert/big_float.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>

namespace besselcert {

/// Ready-made traits for a binary type with std::numeric_limits, frexp, ldexp and a conversion to double.
/// Values cross over one double at a time.
template <typename T>
struct BinaryScalarTraits {
  static int bits() { return Limits::digits; }

  static BigFloat to_big_float(const T& x) {
    using std::frexp;
    if (x == T(0) || !(T(x * T(0)) == T(0))) return static_cast<double>(x);
    const WorkingPrecision exact(bits());
    BigFloat sum = 0;
    long twos = 0;
    for (T rest = x; rest != T(0);) {
      int shift = 0;
      const T mantissa = frexp(rest, &shift);
      const auto piece = static_cast<double>(mantissa);
      twos += shift;
      sum += besselcert::ldexp(piece, twos);
      rest = mantissa - T(piece);
    }
    return sum;
  }

  static T from_big_float(const BigFloat& x) {
    using std::ldexp;
    if (mpfr_regular_p(x.get()) == 0) return T(static_cast<double>(x));
    if (mpfr_get_exp(x.get()) > Limits::max_exponent + 1L) return T(x < 0 ? -HUGE_VAL : HUGE_VAL);
    // The one rounding: to a whole number of the last place, which subnormals share.
    const long twos = std::max<long>(mpfr_get_exp(x.get()), Limits::min_exponent);
    const WorkingPrecision exact(std::max(x.precision(), bits()));
    BigFloat rest =
        besselcert::ldexp(BigFloat::from(mpfr_rint, besselcert::ldexp(x, bits() - twos).get()), -bits());
    T sum(static_cast<double>(rest));
    constexpr int piece_bits = std::numeric_limits<double>::digits;
    for (int shift = piece_bits; shift < bits(); shift += piece_bits) {
      rest = besselcert::ldexp(rest - static_cast<double>(rest), piece_bits);
      if (rest != 0) sum += ldexp(T(static_cast<double>(rest)), -shift);
    }
    return ldexp(sum, static_cast<int>(twos));
  }

 private:
  using Limits = std::numeric_limits<T>;
};

template <>
struct ScalarTraits<long double> : BinaryScalarTraits<long double> {};

namespace detail {

template <typename T>
concept BoostBinaryFloat = requires {
  typename T::backend_type;
}
&&std::numeric_limits<T>::radix == 2 && !std::numeric_limits<T>::is_integer &&
    std::numeric_limits<T>::has_infinity;

template <typename T>
concept BoostMpfr = requires(T& x) {
  { x.backend().data() } -> std::convertible_to<mpfr_ptr>;
};

/// mpfr_float, as against mpfr_float_50: it has no std::numeric_limits::digits to speak of.
template <typename T>
concept BoostVariableMpfr = BoostMpfr<T> &&
    (std::numeric_limits<T>::digits == std::numeric_limits<int>::max());

template <typename T>
struct BoostMpfrTraits {
  static BigFloat to_big_float(const T& x) { return BigFloat(x.backend().data()); }

  static T from_big_float(const BigFloat& x) {
    T result;
    mpfr_set(result.backend().data(), x.get(), MPFR_RNDN);
    return result;
  }
};

}  // namespace detail

template <detail::BoostBinaryFloat T>
requires(!detail::BoostMpfr<T>) struct ScalarTraits<T> : BinaryScalarTraits<T> {
};

template <detail::BoostMpfr T>
struct ScalarTraits<T> : detail::BoostMpfrTraits<T> {
  static int bits() { return std::numeric_limits<T>::digits; }
};

template <detail::BoostVariableMpfr T>
struct ScalarTraits<T> : detail::BoostMpfrTraits<T> {
  static int bits() { return static_cast<int>(mpfr_get_prec(T().backend().data())); }

  class Scope {
   public:
    explicit Scope(int wanted_bits) {
      if (wanted_bits == bits()) return;
      T sample;
      mpfr_set_prec(sample.backend().data(), wanted_bits);
      set_digits(sample.precision());
    }
    ~Scope() {
      if (T().precision() != previous_digits_) set_digits(previous_digits_);
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    static void set_digits(unsigned digits) {
      if constexpr (requires { T::thread_default_precision(digits); }) {
        T::thread_default_precision(digits);
      } else {
        T::default_precision(digits);
      }
    }

    unsigned previous_digits_ = T().precision();
  };
};

}  // namespace besselcert
