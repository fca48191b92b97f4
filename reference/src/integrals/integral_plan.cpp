#include "integral_plan.hpp"

#include <besselcert/parallel.hpp>

#include "proven/equation.hpp"

namespace besselcert::reference::detail {
namespace {

/// The kr at which the power series ends. The series in 1/k² serves from about three times the degree on.
double series_reach(const Resolution& resolution) { return 5.0 * static_cast<double>(resolution.terms()); }

/// Beyond the bits that are wanted, those by which the power series and the forward recurrence cancel.
int summing_bits(const Resolution& resolution) {
  return resolution.finest_bits() + static_cast<int>(1.5 * series_reach(resolution)) + 32;
}

}  // namespace

IntegralPlan::IntegralPlan(const IntegralProblem& problem, std::span<const Input> probes,
                           const Resolution& resolution)
    : resolution_(resolution) {
  const WorkingPrecision precision(summing_bits(resolution));
  const Integrand& integrand = integrand_.emplace(problem);
  std::vector<Kernel> kernels;
  Ball least_k = infinity;
  Ball greatest_k = 0;
  for (const Input& k : probes) {
    if (integrand.vanishes_at(k)) continue;
    const Kernel& kernel = kernels.emplace_back(integrand, k);
    if (k.sign() > 0) least_k = smaller(least_k, lower_end(kernel.k));
    greatest_k = larger(greatest_k, upper_end(kernel.k));
  }
  if (kernels.empty()) return;
  parts_ = partition_source(integrand, kernels, resolution);
  const double reach = series_reach(resolution);
  moments_.emplace(integrand, parts_, smaller(least_k, greatest_k), greatest_k, reach,
                   resolution.finest_bits());

  const WorkingPrecision far_precision(resolution.bits());
  const std::vector<SourceBlock>& blocks = parts_.blocks;
  far_.resize(blocks.size() + 1);
  jumps_.resize(far_.size());
  besselcert::detail::parallel_for(blocks.size(), [&](std::size_t b) {
    if (certainly_at_most(greatest_k * blocks[b].high, reach)) return;
    far_[b] = far_field(integrand, blocks[b], resolution.steps());
  });
  if (parts_.tail && parts_.tail->residual.is_finite()) {
    far_.back().at_low = start_of_tail(integrand, *parts_.tail);
  }
  for (std::size_t b = 1; b < far_.size(); ++b) jumps_[b] = FarJump(far_[b - 1].at_high, far_[b].at_low);
}

Ball IntegralPlan::operator()(const Input& k) const {
  const WorkingPrecision precision(summing_bits(resolution_));
  if (integrand_.value().vanishes_at(k)) return 0;
  const Kernel kernel(integrand_.value(), k);
  Magnitude missed = parts_.core.error(kernel);
  for (const SourceBlock& block : parts_.blocks) missed += block.missed * kernel.bound(block.extent);
  const auto [covered, near] = moments_.value().integrate(kernel);
  return kernel.factor * (near + beyond_series(kernel, covered) + missed.as_error());
}

Ball IntegralPlan::beyond_series(const Kernel& kernel, std::size_t first) const {
  const std::vector<SourceBlock>& blocks = parts_.blocks;
  const Magnitude goal =
      rough_ratio(parts_.allowed, Magnitude(kernel.factor * static_cast<double>(blocks.size() + 2)));
  const Magnitude k(kernel.k);
  const Magnitude inverse_square(1 / (kernel.k * kernel.k));
  Magnitude decay(1);
  for (long j = 0; j < resolution_.steps(); ++j) decay = decay * inverse_square;

  EdgeSum sum(kernel);
  bool was_far = false;
  // Takes the step to block b, or past the last, at the edge r.
  const auto enter = [&](std::size_t b, const Ball& r, bool is_far) {
    const Magnitude jump = was_far && is_far ? jumps_[b].bound(k, inverse_square) : Magnitude::unknown();
    if (jump <= goal) return sum.add_error(jump);
    if (was_far) sum.close(far_[b - 1].at_high.at(kernel));
    if (is_far) sum.open(r, far_[b].at_low.at(kernel), goal);
    was_far = is_far;
  };
  for (std::size_t b = first; b < blocks.size(); ++b) {
    const SourceBlock& block = blocks[b];
    const Magnitude bound = kernel.bound(block.extent);
    const Magnitude far_error = far_[b].residual * decay * bound;
    enter(b, block.low, far_error <= goal);
    if (was_far) {
      sum.add_error(far_error);
    } else if (block.mass * bound <= goal) {
      sum.open(block.low, {}, goal);
      sum.add_error(block.mass * bound);
    } else {
      sum.add_block(block, integrand_.value().weight, resolution_.terms(), goal);
    }
  }
  const Magnitude if_dropped = parts_.tail ? parts_.tail->error_if_dropped(kernel) : Magnitude();
  const Magnitude by_parts = parts_.tail ? parts_.tail->error_by_parts(kernel) : Magnitude::unknown();
  enter(blocks.size(), blocks.back().high, by_parts < if_dropped);
  if (!was_far) sum.open(blocks.back().high, {}, goal);
  sum.add_error(std::min(by_parts, if_dropped));
  return sum.total();
}

}  // namespace besselcert::reference::detail
