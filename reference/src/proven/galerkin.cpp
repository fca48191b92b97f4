#include "galerkin.hpp"

namespace besselcert::reference::detail {
namespace {

using Polynomial = Legendre<BigFloat>;

/// ∫ p·Pₖ dt.
BigFloat moment(const Polynomial& p, std::size_t k) {
  return k < p.size() ? 2 * p[k] / (2 * k + 1) : BigFloat(0);
}

/// ∫ p·φ dt and ∫ p·φ′ dt, for the bubble φ = Pₖ − Pₖ₋₂.
BigFloat against_bubble(const Polynomial& p, std::size_t k) { return moment(p, k) - moment(p, k - 2); }
BigFloat against_slope(const Polynomial& p, std::size_t k) { return moment(p, k - 1) * (2 * k - 1); }

Polynomial times_t(const Polynomial& p) { return times_linear(BigFloat(0), p); }

}  // namespace

Galerkin::Galerkin(const Equation& equation, std::size_t degree)
    : kappa_(equation.kappa.midpoint()), degree_(degree) {
  const BigFloat order = equation.order.midpoint();
  stiffness_.fill(Band(degree + 1));
  mass_.fill(Band(degree + 1));
  for (std::size_t column = 0; column <= degree; ++column) {
    Polynomial unit(std::max<std::size_t>(column + 1, 2));
    unit[column] = 1;
    std::array<Polynomial, 3> v{from_ends_and_bubbles(unit)};
    std::array<Polynomial, 3> slope{derivative_of(v[0])};
    for (std::size_t i = 1; i < 3; ++i) {
      v[i] = times_t(v[i - 1]);
      slope[i] = times_t(slope[i - 1]);
    }
    // The weak form of −r²L is ∫ x²v′φ′ + x·v′φ + (n² + κ²h²x²)·vφ.
    for (std::size_t row = std::max(column, reach + 2) - reach; row <= std::min(column + reach, degree);
         ++row) {
      const std::size_t place = column + reach - row;
      stiffness_[2][row][place] = against_slope(slope[0], row);
      stiffness_[1][row][place] = 2 * against_slope(slope[1], row) + against_bubble(slope[0], row);
      stiffness_[0][row][place] = against_slope(slope[2], row) + against_bubble(slope[1], row) +
                                  order * order * against_bubble(v[0], row);
      for (std::size_t i = 0; i < 3; ++i) {
        mass_[i][row][place] = (i == 1 ? 2 : 1) * against_bubble(v[2 - i], row);
      }
    }
  }
}

BlockSolutions Galerkin::solve(const SourceModel& block) const {
  const BigFloat h = block.half_width().midpoint();
  const BigFloat q = block.centre().midpoint() / h;
  const BigFloat layers = kappa_ * h * kappa_ * h;
  Polynomial source;
  for (const Ball& coefficient : block.polynomial) source.push_back(-h * h * coefficient.midpoint());
  source = times_linear(q, times_linear(q, source));

  Band band(degree_ + 1);
  const auto entry = [&](std::size_t row, std::size_t column) -> BigFloat& {
    return band[row][column + reach - row];
  };
  std::array<Polynomial, 3> x;
  x.fill(Polynomial(degree_ + 1));
  x[0][0] = x[1][1] = 1;
  for (std::size_t row = 2; row <= degree_; ++row) {
    for (std::size_t place = 0; place <= 2 * reach; ++place) {
      for (std::size_t i = 3; i-- > 0;) {
        BigFloat& sum = band[row][place];
        sum *= q;
        sum += stiffness_[i][row][place];
        sum += layers * mass_[i][row][place];
      }
    }
    for (std::size_t end = 0; end < 2; ++end) {
      x[end][row] = row <= end + reach ? -entry(row, end) : BigFloat(0);
    }
    x[2][row] = against_bubble(source, row);
  }
  // The matrix is close to positive definite, so it needs no pivoting.
  for (std::size_t pivot = 2; pivot <= degree_; ++pivot) {
    const std::size_t last = std::min(pivot + reach, degree_);
    for (std::size_t row = pivot + 1; row <= last; ++row) {
      const BigFloat factor = entry(row, pivot) / entry(pivot, pivot);
      for (std::size_t column = pivot + 1; column <= last; ++column) {
        entry(row, column) -= factor * entry(pivot, column);
      }
      for (Polynomial& side : x) side[row] -= factor * side[pivot];
    }
  }
  BlockSolutions solutions;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t row = degree_; row >= 2; --row) {
      for (std::size_t column = row + 1; column <= std::min(row + reach, degree_); ++column) {
        x[i][row] -= entry(row, column) * x[i][column];
      }
      x[i][row] /= entry(row, row);
    }
    solutions.bubbles[i].assign(x[i].begin() + 2, x[i].end());
    const Polynomial slope = derivative_of(from_ends_and_bubbles(std::move(x[i])));
    solutions.slope_at_low[i] = at_end(slope, -1) / h;
    solutions.slope_at_high[i] = at_end(slope, 1) / h;
  }
  return solutions;
}

Approximation join(std::span<const BlockSolutions> blocks, const OpenEnds& ends) {
  // Going outward, keep the slope at each edge as rate·value + offset, and the value as share·(the next) +
  // rest.
  BigFloat rate = (ends.regular_at_start.slope / ends.regular_at_start.value).midpoint();
  BigFloat offset = 0;
  std::vector<BigFloat> shares;
  std::vector<BigFloat> rests;
  for (const BlockSolutions& block : blocks) {
    const BigFloat pivot = rate - block.slope_at_low[0];
    shares.push_back(block.slope_at_low[1] / pivot);
    rests.push_back((block.slope_at_low[2] - offset) / pivot);
    rate = block.slope_at_high[0] * shares.back() + block.slope_at_high[1];
    offset = block.slope_at_high[0] * rests.back() + block.slope_at_high[2];
  }
  // K may vanish at R when it is a logarithm, but K′ never does.
  const BigFloat length = (ends.decaying_at_end.value / ends.decaying_at_end.slope).midpoint();
  Approximation approximation{std::vector<BigFloat>(blocks.size() + 1),
                              std::vector<std::vector<BigFloat>>(blocks.size())};
  std::vector<BigFloat>& values = approximation.edge_values;
  values.back() = length * offset / (1 - length * rate);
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
