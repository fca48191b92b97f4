// One half of the Green's integral: ∫ s·y(s)·f(s) ds, carried along with the homogeneous solution y.
//
// y is I going outward and K going inward, so it always grows and its Taylor series are stable. A step
// spans a few widths of the kernel's layer, and its integral is that of a product of two polynomials.
// Only the quotients of the three numbers in a state matter, so it is rescaled freely and never overflows.
#pragma once

#include <besselcert/detail/newton_polynomial.hpp>
#include <besselcert/detail/radial_kernel.hpp>

#include <optional>
#include <vector>

namespace besselcert::detail {

enum class Direction { outward, inward };

template <Real G>
struct SweepState {
  G value = 1;     ///< y
  G slope = 0;     ///< r·y′
  G integral = 0;  ///< from the start of the sweep
};

template <Real G>
class GreenSweep {
 public:
  /// An outward sweep starts on the axis, and an inward one at `start`, beyond which f is zero.
  GreenSweep(Direction direction, const G& order, const G& kappa, const G& start, int bits,
             const RatioTap<G>& tap = {});

  [[nodiscard]] const SweepState<G>& state() const { return state_; }

  /// Moves to `target` > 0, with f given by one polynomial all the way.
  void advance(const G& target, const NewtonPolynomial<G>& f);

 private:
  void restart(const G& s);
  void step(const G& s, const G& h, const NewtonPolynomial<G>& f);

  bool outward_;
  G order_;
  G kappa_;
  int bits_;
  LogSlopes<G> log_slopes_;
  std::optional<G> absolute_reach_;
  std::optional<G> relative_reach_;
  G position_;
  SweepState<G> state_;
  std::vector<G> y_;
  std::vector<G> source_;
  std::vector<G> reciprocals_;
};

}  // namespace besselcert::detail
