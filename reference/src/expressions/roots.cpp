// The search is on midpoints and proves nothing. The proof is two certain signs, and a finite value on the
// ball between them.
#include "expressions/roots.hpp"

#include <besselcert/detail/interruption.hpp>
#include <besselcert/errors.hpp>

#include <optional>
#include <utility>

#include "formula/series.hpp"

namespace besselcert::reference::detail {
namespace {

struct Trial {
  Ball t;
  Ball value;

  /// 0 unless it is certain.
  [[nodiscard]] int sign() const { return certainly_less(0, value) ? 1 : certainly_less(value, 0) ? -1 : 0; }
};

Trial trial_at(const BallFunction& f, const Ball& t) {
  besselcert::detail::stop_if_asked();
  return {t, f(t)};
}

/// 0 if that lies between, so that a root there is exact. Ends of very different sizes halve the exponent.
Ball bisection_point(const Ball& low, const Ball& high) {
  if (certainly_less(low, 0) && certainly_less(0, high)) return 0;
  if (certainly_less(low, 0)) return negated(bisection_point(negated(high), negated(low)));
  const bool is_lopsided = !low.is_zero() && certainly_less(ldexp(low, 16), high);
  return (is_lopsided ? sqrt(low * high) : ldexp(low + high, -1)).without_radius();
}

Ball proven_root(const BallFunction& f, const Trial& found, const Ball& least, const Ball& most) {
  const int bits = WorkingPrecision::bits();
  const Ball scale = found.t.is_zero() ? most - least : found.t;
  for (int lost = 12; lost < bits - 8; lost += lost / 2) {
    const Ball radius = ldexp(abs(scale), lost - bits);
    const Ball low = (found.t - radius).without_radius();
    const Ball high = (found.t + radius).without_radius();
    if (!certainly_at_most(least, low) || !certainly_at_most(high, most)) break;
    if (trial_at(f, low).sign() * trial_at(f, high).sign() >= 0) continue;
    if (found.value.is_zero()) return found.t;
    const Ball between = hull(low, high);
    return f(between).is_finite() ? between : unbounded();
  }
  return unbounded();
}

/// The secant method, with bisection where that is slow (as in Brent, 1973). Empty at a pole or a jump.
std::optional<Ball> refined_root(const BallFunction& f, Trial low, Trial high) {
  // These first steps choose among several roots, and do so alike at every precision.
  constexpr int bisections = 8;
  const int bits = WorkingPrecision::bits();
  const Ball least = low.t;
  const Ball most = high.t;
  Ball earlier_rise = abs(high.value - low.value);
  Trial previous = low;
  Trial latest = high;
  Ball last_step = most - least;
  Ball step_before = last_step;
  for (int count = 1; count < 4 * bits; ++count) {
    Ball t = (latest.t - latest.value.without_radius() * (latest.t - previous.t) /
                             (latest.value - previous.value).without_radius())
                 .without_radius();
    const bool is_near = count > bisections && certainly_less(high.t - low.t, abs(latest.t));
    if (is_near && certainly_less(abs(t - latest.t), ldexp(abs(t), 8 - bits)) &&
        certainly_less(abs(previous.t - latest.t), ldexp(abs(t), -bits / 4))) {
      break;
    }
    if (count <= bisections || !certainly_less(low.t, t) || !certainly_less(t, high.t) ||
        !certainly_less(abs(t - latest.t), ldexp(step_before, -1))) {
      t = bisection_point(low.t, high.t);
    }
    step_before = std::exchange(last_step, abs(t - latest.t));
    previous = std::exchange(latest, trial_at(f, t));
    if (!latest.value.is_finite()) return count <= bisections ? std::nullopt : std::optional(unbounded());
    if (latest.sign() == 0) break;
    (latest.sign() == low.sign() ? low : high) = latest;
    // Across a root the rise shrinks with the interval. Across a pole or a jump it does not.
    const Ball rise = abs(high.value - low.value);
    if (certainly_less(high.t - low.t, ldexp(abs(t), 16 - bits))) {
      if (certainly_less(ldexp(earlier_rise, -8), rise)) return std::nullopt;
      break;
    }
    if (certainly_less(ldexp(abs(t), -bits / 2), high.t - low.t)) earlier_rise = rise;
  }
  return proven_root(f, latest, least, most);
}

/// An end at which f is not finite, as K is not at 0, gives way to a point just inside.
Trial end_trial(const BallFunction& f, const Ball& t, const Ball& other) {
  Trial trial = trial_at(f, t);
  return trial.value.is_finite() ? trial : trial_at(f, (t + ldexp(other - t, -64)).without_radius());
}

}  // namespace

Ball enclose_root(const BallFunction& f, const Ball& from, const Ball& to) {
  if (certainly_less(to, from)) return enclose_root(f, to, from);
  if (!from.is_finite() || !to.is_finite() || !certainly_at_most(from, to)) return unbounded();
  const Trial low = end_trial(f, upper_end(from), lower_end(to));
  const Trial high = end_trial(f, lower_end(to), upper_end(from));
  if (low.value.is_zero()) return low.t;
  if (high.value.is_zero()) return high.t;
  if (low.sign() == 0 || high.sign() == 0) return unbounded();
  if (low.sign() == high.sign()) {
    throw Undecided("the equation of a root has the same sign at both ends, " +
                    Input(from.approximately()).to_string() + " and " +
                    Input(to.approximately()).to_string());
  }
  if (std::optional<Ball> root = refined_root(f, low, high)) return std::move(*root);
  constexpr int pieces = 37;  // a prime, so that no trial falls on the pole again
  Trial left = low;
  for (int k = 1; k <= pieces; ++k) {
    const Trial right =
        k == pieces ? high : trial_at(f, (low.t + (high.t - low.t) * k / pieces).without_radius());
    if (left.sign() * right.sign() < 0) {
      if (std::optional<Ball> root = refined_root(f, left, right)) return std::move(*root);
    }
    left = right;
  }
  throw Undecided("the equation of a root was found to change sign only at a pole or a jump");
}

}  // namespace besselcert::reference::detail
