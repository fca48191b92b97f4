#include "galerkin.hpp"

namespace besselcert::reference::detail {
namespace {

using Polynomial = Legendre<BigFloat>;

/// ∫ p·Pₖ dt.
template <typename X>
X moment(const Legendre<X>& p, std::size_t k) {
  return k < p.size() ? p[k] / X(static_cast<double>(k) + 0.5) : X(0);
}

/// ∫ p·φ dt and ∫ p·φ′ dt, for the bubble φ = Pₖ − Pₖ₋₂.
template <typename X>
X against_bubble(const Legendre<X>& p, std::size_t k) {
  return moment(p, k) - moment(p, k - 2);
}
BigFloat against_slope(const Polynomial& p, std::size_t k) { return moment(p, k - 1) * (2 * k - 1); }

Polynomial times_t(const Polynomial& p) { return times_linear(BigFloat(0), p); }

}  // namespace

Galerkin::Galerkin(const Equation& equation, std::size_t degree)
    : kappa_square_(midpoint_of(equation.kappa_square())), degree_(degree) {
  const BigFloat order_term = equation.order_term().midpoint();
  const int drift = 2 - equation.volume_power();
  stiffness_.fill(Band<BigFloat>(degree + 1));
  mass_.fill(Band<BigFloat>(degree + 1));
  for (std::size_t column = 0; column <= degree; ++column) {
    Polynomial unit(std::max<std::size_t>(column + 1, 2));
    unit[column] = 1;
    std::array<Polynomial, 3> v{from_ends_and_bubbles(unit)};
    std::array<Polynomial, 3> slope{derivative_of(v[0])};
    for (std::size_t i = 1; i < 3; ++i) {
      v[i] = times_t(v[i - 1]);
      slope[i] = times_t(slope[i - 1]);
    }
    // The weak form of −r²L is ∫ x²v′φ′ + (2 − a)·x·v′φ + (n(n + a − 1) + κ²h²x²)·vφ.
    for (std::size_t row = std::max(column, reach + 2) - reach; row <= std::min(column + reach, degree);
         ++row) {
      const std::size_t place = column + reach - row;
      stiffness_[2][row][place] = against_slope(slope[0], row);
      stiffness_[1][row][place] = 2 * against_slope(slope[1], row) + drift * against_bubble(slope[0], row);
      stiffness_[0][row][place] = against_slope(slope[2], row) + drift * against_bubble(slope[1], row) +
                                  order_term * against_bubble(v[0], row);
      for (std::size_t i = 0; i < 3; ++i) {
        mass_[i][row][place] = (i == 1 ? 2 : 1) * against_bubble(v[2 - i], row);
      }
    }
  }
}

BlockSolutions Galerkin::solve(const SourceModel& block) const {
  Polynomial real;
  for (const Ball& coefficient : block.polynomial) real.push_back(coefficient.midpoint());
  if (!kappa_square_.imag && block.imag.empty()) return solve_in(block, kappa_square_.real, std::move(real));
  Legendre<FloatParts> source(real.begin(), real.end());
  source.resize(std::max(source.size(), block.imag.size()));
  for (std::size_t k = 0; k < block.imag.size(); ++k) source[k].imag = block.imag[k].midpoint();
  return solve_in(block, kappa_square_, std::move(source));
}

template <typename X>
BlockSolutions Galerkin::solve_in(const SourceModel& block, const X& kappa_square, Legendre<X> source) const {
  const X h = block.half_width().midpoint();
  const BigFloat q = (block.centre() / block.half_width()).midpoint();
  const X layers = kappa_square * h * h;
  const X scale = -h * h;
  source = times_linear<X>(q, times_linear<X>(q, source));

  Band<X> band(degree_ + 1);
  const auto entry = [&](std::size_t row, std::size_t column) -> X& {
    return band[row][column + reach - row];
  };
  const auto in_q = [&](const std::array<Band<BigFloat>, 3>& terms, std::size_t row, std::size_t place) {
    BigFloat sum = terms[2][row][place] * q;
    sum += terms[1][row][place];
    sum *= q;
    sum += terms[0][row][place];
    return sum;
  };
  std::array<Legendre<X>, 3> x;
  x.fill(Legendre<X>(degree_ + 1));
  x[0][0] = x[1][1] = 1;
  for (std::size_t row = 2; row <= degree_; ++row) {
    for (std::size_t place = 0; place <= 2 * reach; ++place) {
      band[row][place] = layers * in_q(mass_, row, place);
      band[row][place] += in_q(stiffness_, row, place);
    }
    for (std::size_t end = 0; end < 2; ++end) x[end][row] = row <= end + reach ? -entry(row, end) : X(0);
    x[2][row] = scale * against_bubble(source, row);
  }
  // The matrix is close to positive definite unless there are waves, and then the spare bits stand in for
  // pivoting.
  for (std::size_t pivot = 2; pivot <= degree_; ++pivot) {
    const std::size_t last = std::min(pivot + reach, degree_);
    for (std::size_t row = pivot + 1; row <= last; ++row) {
      const X factor = -entry(row, pivot) / entry(pivot, pivot);
      for (std::size_t column = pivot + 1; column <= last; ++column) {
        entry(row, column) += factor * entry(pivot, column);
      }
      for (Legendre<X>& side : x) side[row] += factor * side[pivot];
    }
  }
  BlockSolutions solutions;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t row = degree_; row >= 2; --row) {
      X known = X(0);
      for (std::size_t column = row + 1; column <= std::min(row + reach, degree_); ++column) {
        known += entry(row, column) * x[i][column];
      }
      x[i][row] = (x[i][row] - known) / entry(row, row);
    }
    solutions.bubbles[i].assign(x[i].begin() + 2, x[i].end());
    const Legendre<X> slope = derivative_of(from_ends_and_bubbles(std::move(x[i])));
    solutions.slope_at_low[i] = at_end(slope, -1) / h;
    solutions.slope_at_high[i] = at_end(slope, 1) / h;
  }
  return solutions;
}

Approximation join(std::span<const BlockSolutions> blocks, const OpenEnds& ends) {
  // Going outward, keep the slope at each edge as rate·value + offset, and the value as share·(the next) +
  // rest.
  FloatParts rate = midpoint_of(ends.regular_at_start.slope / ends.regular_at_start.value);
  FloatParts offset = midpoint_of(ends.slope_at_start(0));
  std::vector<FloatParts> shares;
  std::vector<FloatParts> rests;
  for (const BlockSolutions& block : blocks) {
    const FloatParts pivot = rate - block.slope_at_low[0];
    shares.push_back(block.slope_at_low[1] / pivot);
    rests.push_back((block.slope_at_low[2] - offset) / pivot);
    rate = block.slope_at_high[0] * shares.back() + block.slope_at_high[1];
    offset = block.slope_at_high[0] * rests.back() + block.slope_at_high[2];
  }
  // K may vanish at R when it is a logarithm, but K′ never does.
  const ValueAndSlope& decaying = ends.decaying_at_end;
  const FloatParts length = midpoint_of(decaying.value / decaying.slope);
  const FloatParts added = midpoint_of(ends.added.regular / (ends.area_at_end * decaying.slope));
  Approximation approximation{std::vector<FloatParts>(blocks.size() + 1),
                              std::vector<std::vector<FloatParts>>(blocks.size())};
  std::vector<FloatParts>& values = approximation.edge_values;
  values.back() = (length * offset - added) / (1 - length * rate);
  for (std::size_t b = blocks.size(); b-- > 0;) {
    values[b] = shares[b] * values[b + 1] + rests[b];
    const auto& [of_low, of_high, of_source] = blocks[b].bubbles;
    approximation.bubbles[b] = of_source;
    add_multiple(approximation.bubbles[b], values[b], of_low);
    add_multiple(approximation.bubbles[b], values[b + 1], of_high);
  }
  return approximation;
}

}  // namespace besselcert::reference::detail
