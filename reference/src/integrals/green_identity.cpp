#include "green_identity.hpp"

#include <besselcert/detail/interruption.hpp>

#include <algorithm>
#include <cmath>

#include "balls/ball_bessel.hpp"
#include "balls/complex_ball.hpp"

namespace besselcert::reference::detail {

BlockEquation::BlockEquation(const PolynomialBlock& block, const Ball& weight, const Kernel& kernel)
    : block_(block),
      weight_(weight),
      order_(kernel.order),
      offset_(block.centre() / block.half_width()),
      kh_squared_(pow(kernel.k * block.half_width(), 2)),
      measure_(block.measure(weight - 2)) {
  const Series r{block.centre(), block.half_width()};
  const Series square = Series::from(arb_poly_mul, r.get(), r.get());
  right_side_ = Series::from(arb_poly_mul, square.get(), block.polynomial.get());
}

double BlockEquation::phase() const {
  const auto at = [&](double t) {
    return std::abs((kh_squared_ - pow(order_ / (offset_ + t), 2)).approximately());
  };
  return std::sqrt(std::max(at(-1), at(1)));
}

// With θ = r·d/dr = (offset + t)·d/dt, the equation is ((θ + w)² − ν² + k²r²)·q = r²·polynomial.
const BlockEquation::Row& BlockEquation::row(long i) {
  while (std::ssize(rows_) <= i) {
    const auto n = static_cast<double>(rows_.size());
    const Ball shift = weight_ + n;
    const Ball square = offset_ * offset_;
    rows_.push_back({kh_squared_, 2 * offset_ * kh_squared_,
                     (shift - order_) * (shift + order_) + square * kh_squared_,
                     offset_ * (n + 1) * (2 * shift + 1), square * ((n + 1) * (n + 2))});
  }
  return rows_[static_cast<std::size_t>(i)];
}

Ball BlockEquation::residual_of(const Series& q, long i) {
  Ball rest = right_side_[i];
  const Row& factors = row(i);
  for (long j = std::max(i - 2, 0L); j <= i + 2 && j < arb_poly_length(q.get()); ++j) {
    arb_submul(rest.get(), factors.at(static_cast<std::size_t>(j - i + 2)).get(), q.get()->coeffs + j,
               WorkingPrecision::bits());
  }
  return rest;
}

Series BlockEquation::solve_banded(long terms) {
  const auto size = static_cast<std::size_t>(terms);
  std::vector<Row> band;
  std::vector<Ball> right;
  for (std::size_t i = 0; i < size; ++i) {
    Row equation = row(static_cast<long>(i));
    Ball value = right_side_[static_cast<long>(i)];
    for (std::size_t back = std::min<std::size_t>(i, 2); back > 0; --back) {
      const Row& pivot = band[i - back];
      const Ball multiple = (equation[2 - back] / pivot[2]).without_radius();
      for (std::size_t j = 1; j <= 2; ++j) {
        equation[2 - back + j] = (equation[2 - back + j] - multiple * pivot[2 + j]).without_radius();
      }
      value = (value - multiple * right[i - back]).without_radius();
    }
    band.push_back(std::move(equation));
    right.push_back(std::move(value));
  }
  Series q;
  for (long i = terms; i-- > 0;) {
    const Row& equation = band[static_cast<std::size_t>(i)];
    const Ball rest = right[static_cast<std::size_t>(i)] - equation[3] * q[i + 1] - equation[4] * q[i + 2];
    q.set(i, (rest / equation[2]).without_radius());
  }
  return q;
}

Series BlockEquation::solve_forward(long max_terms, const Magnitude& goal) {
  Series q;
  // An equation links five coefficients, so four that are negligible in a row end the recurrence.
  for (long i = 0, negligible = 0; i + 2 < max_terms && negligible < 4; ++i) {
    const Ball rest = residual_of(q, i);
    q.set(i + 2, (rest / row(i)[4]).without_radius());
    const bool is_small =
        i >= arb_poly_length(right_side_.get()) && ldexp(Magnitude(rest) * measure_, 4) <= goal;
    negligible = is_small ? negligible + 1 : 0;
  }
  return q;
}

GreenEnclosure BlockEquation::enclose(const Series& q) {
  Magnitude residual;
  for (long i = 0; i < std::max(arb_poly_length(q.get()) + 2, arb_poly_length(right_side_.get())); ++i) {
    residual += Magnitude(residual_of(q, i));
  }
  const auto edge_term = [&](const Ball& r, const Ball& t) {
    Ball value;
    Ball slope;
    arb_poly_evaluate2_horner(value.get(), slope.get(), q.get(), t.get(), WorkingPrecision::bits());
    const Ball scale = pow(r, weight_);
    return EdgeTerm{scale * ((offset_ + t) * slope + (weight_ - order_) * value), scale * r * value};
  };
  return {edge_term(block_.low, -1), edge_term(block_.high, 1), residual * measure_};
}

void EdgeSum::open(const Ball& r, const EdgeTerm& term, const Magnitude& goal) {
  const Ball of_j = closed_.of_j - term.of_j;
  const Ball of_next = kernel_.k * (closed_.of_next - term.of_next);
  closed_ = {};
  const Magnitude size = Magnitude(of_j) + Magnitude(of_next);
  if (size <= goal || !size.is_finite()) return add_error(size);

  Ball x;
  arb_mul(x.get(), kernel_.k.get(), r.get(), ARF_PREC_EXACT);
  const Ball next_order = shifted(kernel_.order, 1);
  // A ball of Arb's can be wide at one precision and tight at the next.
  constexpr int attempts = 7;
  const double most = WorkingPrecision::bits();
  int bits = 40 + static_cast<int>(std::min(rough_ratio(size, goal).rough_log2(), most));
  Ball jump;
  for (int attempt = 0; attempt < attempts; ++attempt, bits *= 2) {
    const WorkingPrecision precision(bits);
    jump = of_j * ball_j_of_inexact(kernel_.order, x) + of_next * ball_j_of_inexact(next_order, x);
    if (Magnitude(radius_of(jump)) <= goal) break;
  }
  sum_ += jump;
}

void EdgeSum::add_block(const PolynomialBlock& block, const Ball& weight, long terms, const Magnitude& goal) {
  besselcert::detail::stop_if_asked();
  // Below x = ν, the bound of ball_j_bound() rises with x.
  const Magnitude bound = std::min(kernel_.bound(Extent(block.low, block.high, kernel_.order)),
                                   Magnitude(ball_j_bound(kernel_.order, kernel_.k * block.high)));
  GreenEnclosure best{.residual = bound_on_block(block.polynomial) * block.measure(weight)};
  const auto serves = [&] { return best.residual * bound <= goal; };
  BlockEquation equation(block, weight, kernel_);
  const auto consider = [&](const Series& q) {
    if (GreenEnclosure found = equation.enclose(q); found.residual < best.residual) best = std::move(found);
  };
  const double phase = equation.phase();
  const auto degree = static_cast<double>(terms);
  if (!serves() && phase > degree / 2) consider(equation.solve_banded(terms + 8));
  if (!serves() && phase < 2 * degree) consider(equation.solve_forward(8 * terms, rough_ratio(goal, bound)));

  // At a phase below 1 on a narrow block, only rounding can hold the recurrence up, and halves do no better.
  if (!serves() && (phase > 1 || certainly_less(block.low, 8 * block.half_width()))) {
    const Ball middle = block.centre();
    for (const double side : {-0.5, 0.5}) {
      const Series t{side, 0.5};
      add_block({side < 0 ? block.low : middle, side < 0 ? middle : block.high,
                 Series::from(arb_poly_compose, block.polynomial.get(), t.get())},
                weight, terms, ldexp(goal, -1));
    }
    return;
  }
  open(block.low, best.at_low, goal);
  close(std::move(best.at_high));
  add_error(best.residual * bound);
}

}  // namespace besselcert::reference::detail
