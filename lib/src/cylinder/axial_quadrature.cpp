
#include <besselcert/detail/axial_quadrature.hpp>
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/series.hpp>

#include <boost/math/special_functions/legendre.hpp>

#include <utility>

namespace besselcert::detail {

// Boost's zeros in double, refined by Newton's method.
std::vector<QuadratureNode> gauss_legendre(int points) {
  constexpr int seed_bits = 48;
  const int iterations =
      static_cast<int>(std::bit_width(static_cast<unsigned>(WorkingPrecision::bits() / seed_bits))) + 2;
  std::vector<QuadratureNode> rule;
  for (const double seed : boost::math::legendre_p_zeros<double>(points)) {
    BigFloat x = seed;
    BigFloat slope;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      BigFloat previous = 1;
      BigFloat value = x;
      for (unsigned n = 1; n < static_cast<unsigned>(points); ++n) {
        previous = std::exchange(value, boost::math::legendre_next(n, x, value, previous));
      }
      slope = points * (x * value - previous) / (x * x - 1);
      x -= value / slope;
    }
    const BigFloat weight = 1 / ((1 - x * x) * slope * slope);
    rule.push_back({(1 + x) / 2, weight});
    if (seed != 0) rule.push_back({(1 - x) / 2, weight});
  }
  std::ranges::sort(rule, std::less<>(), &QuadratureNode::position);
  return rule;
}

namespace {

/// Panels on [0, top] for an integrand that oscillates no faster than e^(iκ·extent).
std::vector<QuadratureNode> graded_panels(const BigFloat& top, double extent, double aspect, int bits) {
  // κ = first·t^power leaves a singularity t^(power − 1)·ln t, which Gauss's rule hardly sees.
  const int power = std::max(bits / 6, 2);
  const BigFloat first = std::min(top, BigFloat(1 / std::max(extent, aspect)));
  std::vector<QuadratureNode> nodes;
  for (const auto& [t, weight] : gauss_legendre(3 * bits / 4)) {
    const BigFloat kappa = first * pow(t, power);
    nodes.push_back({kappa, weight * power * kappa / t});
  }

  // With n = 2·depth/3 points, the error is e^(−depth) if a panel ends within six times its start, and spans
  // no more than 1.35·n radians.
  const int points = static_cast<int>(2 * nats(bits) / 3) + 1;
  const std::vector<QuadratureNode> rule = gauss_legendre(points);
  constexpr long max_panels = 100'000;
  IterationCap cap("the grading of panels", max_panels);
  for (BigFloat start = first; start < top; cap.count()) {
    const BigFloat end = std::min({top, 6 * start, start + 1.35 * points / extent});
    for (const auto& [t, weight] : rule) nodes.push_back({start + (end - start) * t, (end - start) * weight});
    start = end;
  }
  return nodes;
}

}  // namespace

AxialQuadrature free_space_quadrature(std::size_t levels, double aspect, int bits) {
  const BigFloat nyquist = pi<BigFloat>() * levels;
  // The window's kernel is e^(−(width·z/2)²), and erfc is within e^(−depth) of its limits √depth widths out.
  const double width = 2 * std::sqrt(nats(bits));
  const double centre = 2 * nats(bits);
  // In window lengths: the window doubles the panels' density, and adds the FFT's.
  constexpr double break_even = 4;
  if (nyquist < break_even * 2 * centre) return {{}, graded_panels(nyquist, 1, aspect, bits)};

  const auto fft_share = [&](const BigFloat& kappa) { return (1 + erf((kappa - centre) / width)) / 2; };
  AxialQuadrature quadrature{{0}, graded_panels(2 * centre, 2, aspect, bits)};
  for (std::size_t l = 1; l <= levels; ++l) quadrature.fft_shares.push_back(fft_share(pi<BigFloat>() * l));
  for (QuadratureNode& node : quadrature.panels) node.weight *= 1 - fft_share(node.position);
  return quadrature;
}

}  // namespace besselcert::detail
