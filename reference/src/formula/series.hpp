// Truncated power series whose coefficients are Arb balls. One term is plain ball arithmetic.
//
// If the constant term of the variable is a whole interval, each coefficient of a result encloses that Taylor
// coefficient at every point of the interval. The first one left out then bounds the remainder.
#pragma once

#include <besselcert/reference/formula.hpp>

#include <arb.h>
#include <arb_poly.h>

#include "balls/ball.hpp"

namespace besselcert::reference::detail {

class Series {
 public:
  Series() { arb_poly_init(&value_); }
  Series(std::initializer_list<Ball> coefficients);
  Series(const Series& other) : Series() { arb_poly_set(&value_, &other.value_); }
  Series(Series&& other) noexcept : Series() { arb_poly_swap(&value_, &other.value_); }
  Series& operator=(Series other) noexcept {
    arb_poly_swap(&value_, &other.value_);
    return *this;
  }
  ~Series() { arb_poly_clear(&value_); }

  [[nodiscard]] arb_poly_struct* get() { return &value_; }
  [[nodiscard]] const arb_poly_struct* get() const { return &value_; }

  [[nodiscard]] Ball operator[](long k) const;
  void set(long k, const Ball& coefficient) { arb_poly_set_coeff_arb(&value_, k, coefficient.get()); }

  /// The result of an Arb function, such as `Series::from(arb_poly_exp_series, x.get(), terms)`.
  template <typename Function, typename... Arguments>
  [[nodiscard]] static Series from(Function function, Arguments... arguments) {
    Series result;
    function(result.get(), arguments..., WorkingPrecision::bits());
    return result;
  }

 private:
  arb_poly_struct value_{};
};

/// A closed range of r, between two balls. It decides the branch of a `where`.
struct Segment {
  Ball low;
  Ball high;

  /// Unless the segment is a single point, its ends do not count.
  [[nodiscard]] Branch branch(const Ball& threshold, bool inclusive) const;
};

struct SeriesAlgebra {
  using Value = Series;

  long terms = 1;
  Series r{};
  Segment segment{};
  /// Cleared where a kink or a jump may lie inside. Results then enclose both sides, but no remainder.
  bool smooth = true;

  [[nodiscard]] Series variable() const { return r; }
  [[nodiscard]] static Series constant(const Ball& x) { return {x}; }
  [[nodiscard]] static Series add(const Series& a, const Series& b);
  [[nodiscard]] Series multiply(const Series& a, const Series& b) const;
  [[nodiscard]] Series divide(const Series& a, const Series& b) const;
  [[nodiscard]] Series power(const Series& base, const Ball& exponent) const;
  [[nodiscard]] Series unary(Unary operation, const Series& x);
  [[nodiscard]] Series bessel(Cylinder kind, const Ball& order, const Series& x) const;
  [[nodiscard]] Series either(const Series& a, const Series& b);
  [[nodiscard]] Branch branch(const Ball& threshold, bool inclusive) const {
    return segment.branch(threshold, inclusive);
  }

  /// J or I, divided by (x/2)^order, from the series of x². It has no singularity.
  [[nodiscard]] Series entire_part(Cylinder kind, const Ball& order, const Series& square) const;
  [[nodiscard]] Series undefined() const;
};

[[nodiscard]] inline bool certainly_at_most(const Ball& a, const Ball& b) {
  return arb_le(a.get(), b.get()) != 0;
}
[[nodiscard]] inline Ball hull(const Ball& a, const Ball& b) {
  return Ball::from(arb_union, a.get(), b.get());
}

/// Exact numbers at or beyond the ends of a ball. They are infinite if the ball is not finite.
[[nodiscard]] Ball lower_end(const Ball& x);
[[nodiscard]] Ball upper_end(const Ball& x);
[[nodiscard]] Ball radius_of(const Ball& x);

}  // namespace besselcert::reference::detail
