#include "moments.hpp"

#include <besselcert/parallel.hpp>

#include <algorithm>
#include <cmath>

namespace besselcert::reference::detail {

Moments::Moments(const Integrand& integrand, const Partition& parts, const Ball& least_k,
                 const Ball& greatest_k, double reach, int bits)
    : power_(integrand.order + integrand.weight + 2), reach_(reach), bits_(bits), coefficients_{1} {
  for (Ball term = 1; !certainly_less(abs(term), ldexp(Ball(1), -bits));) {
    const auto j = static_cast<double>(coefficients_.size());
    const Ball ratio = -0.25 / (j * (integrand.order + j));
    coefficients_.push_back(coefficients_.back() * ratio);
    term = term * ratio * (reach * reach);
  }

  // The stops are the core, the last edge, and edges at which some k may leave the series. They are thinned
  // to keep the memory bounded.
  constexpr std::size_t most_stops = 512;
  const std::vector<SourceBlock>& blocks = parts.blocks;
  const auto within = [&](const Ball& k) {
    const auto is_near = [&](const SourceBlock& block) { return certainly_at_most(k * block.high, reach); };
    return static_cast<std::size_t>(std::ranges::partition_point(blocks, is_near) - blocks.begin());
  };
  const std::size_t first = within(greatest_k);
  const std::size_t last = within(least_k);
  stops_.push_back({0, parts.core.reach});
  for (std::size_t b = 1; b <= blocks.size(); ++b) {
    const bool serves = b >= first && b <= last && (b - first) % (1 + (last - first) / most_stops) == 0;
    if (serves || b == blocks.size()) stops_.push_back({b, blocks[b - 1].high});
  }

  add_core(parts.core, stops_.front());
  besselcert::detail::parallel_for(stops_.size() - 1, [&](std::size_t s) {
    for (std::size_t b = stops_[s].blocks; b < stops_[s + 1].blocks; ++b) {
      // Beyond the last, a block serves only k = 0.
      add_block(blocks[b], b < last ? terms_at(greatest_k * blocks[b].high) : 1, stops_[s + 1]);
    }
  });
  for (std::size_t s = 1; s < stops_.size(); ++s) {
    stops_[s].series = SeriesAlgebra::add(stops_[s].series, stops_[s - 1].series);
    stops_[s].mass += stops_[s - 1].mass;
  }
}

long Moments::terms_at(const Ball& x) const {
  const Magnitude square(x * x);
  const Magnitude negligible = ldexp(Magnitude(1), -bits_);
  Magnitude power = square;
  std::size_t j = 1;
  for (; j + 1 < coefficients_.size() && negligible < Magnitude(coefficients_[j]) * power; ++j) {
    power = power * square;
  }
  return static_cast<long>(j);
}

void Moments::add_core(const AxisCore& core, Stop& stop) const {
  const Ball square = core.reach * core.reach;
  for (long i = 0; i < arb_poly_length(core.polynomial.get()); ++i) {
    const Ball power = core.exponent + power_ + static_cast<double>(i);
    Ball term = core.polynomial[i] * pow(core.reach, power);
    stop.mass += Magnitude(term / power);
    for (long j = 0; j + 1 < std::ssize(coefficients_); ++j, term = term * square) {
      const Ball moment = term / (power + static_cast<double>(2 * j));
      stop.series.set(j, stop.series[j] + coefficients_[static_cast<std::size_t>(j)] * moment);
    }
  }
}

void Moments::add_block(const SourceBlock& block, long wanted, Stop& stop) const {
  const long length = arb_poly_length(block.polynomial.get());
  if (length == 0) return;
  const Magnitude mass = block.mass * block.extent.high_to_order;
  stop.mass += mass;

  // In powers of s = r/high, which cancel the more the narrower the block is.
  const Ball stretch = block.high / block.half_width();
  const double lost = static_cast<double>(length) * (Magnitude(stretch).rough_log2() + 1);
  const WorkingPrecision precision(WorkingPrecision::bits() + static_cast<int>(lost));
  const Series t{-block.centre() / block.half_width(), block.high / block.half_width()};
  const Series in_s = Series::from(arb_poly_compose, block.polynomial.get(), t.get());

  // ∫ s^(power − 1 + i) ds, from low/high to 1. The power is at least 0.
  const Ball ratio = block.low / block.high;
  const long count = length + 2 * wanted;
  Series integrals;
  arb_poly_fit_length(integrals.get(), count);
  Ball at_low = pow(ratio, power_);
  for (long i = 0; i < count; ++i, at_low = at_low * ratio) {
    const Ball power = power_ + static_cast<double>(i);
    integrals.set(i, power.is_zero() ? -log(ratio) : (1 - at_low) / power);
  }

  const Ball square = block.high * block.high;
  Ball scale = pow(block.high, power_);
  Magnitude size = mass;
  for (long j = 0; j + 1 < std::ssize(coefficients_); ++j, size = size * Magnitude(square)) {
    Ball moment = size.as_error();
    if (j < wanted) {
      arb_dot(moment.get(), nullptr, 0, in_s.get()->coeffs, 1, integrals.get()->coeffs + 2 * j, 1,
              arb_poly_length(in_s.get()), WorkingPrecision::bits());
      moment = moment * scale;
      scale = scale * square;
    }
    stop.series.set(j, stop.series[j] + coefficients_[static_cast<std::size_t>(j)] * moment);
  }
}

Moments::Sum Moments::integrate(const Kernel& kernel) const {
  const auto is_near = [&](const Stop& stop) { return certainly_at_most(kernel.k * stop.edge, reach_); };
  const Stop& stop = *std::prev(std::partition_point(stops_.begin() + 1, stops_.end(), is_near));
  const Ball square = kernel.k * kernel.k;
  // For real x, the series of J is within its first neglected term, as that of the cosine in DLMF 10.9.4 is.
  const Ball x_squared = square * stop.edge * stop.edge;
  const Ball neglected = coefficients_.back() * pow(x_squared, static_cast<double>(coefficients_.size() - 1));
  const Ball sum = Ball::from(arb_poly_evaluate_horner, stop.series.get(), square.get());
  return {stop.blocks, kernel.leading * (sum + (Magnitude(neglected) * stop.mass).as_error())};
}

}  // namespace besselcert::reference::detail
