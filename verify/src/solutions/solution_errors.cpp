#include "solutions/solution_errors.hpp"

#include <algorithm>
#include <cmath>

#include "certificate/conversions.hpp"
#include "measure/worst_list.hpp"
#include "solutions/slips.hpp"

namespace besselcert::verify::detail {
namespace {

/// The share of the domain that is left after taking out the holes: gaps far longer than the steps beside
/// them.
double coverage_of(std::span<const double> r, double start, double end) {
  std::vector<double> gaps{r.front() - start};
  for (std::size_t i = 1; i < r.size(); ++i) {
    if (r[i] > r[i - 1]) gaps.push_back(r[i] - r[i - 1]);
  }
  gaps.push_back(end - r.back());
  constexpr double smallest_hole = 0.02;
  double covered = 1;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    // The gap to an end is no step of the grid.
    const double before = i >= 2 ? gaps[i - 1] : 0;
    const double after = i + 2 < gaps.size() ? gaps[i + 1] : 0;
    const double share = gaps[i] / (end - start);
    if (share > smallest_hole && gaps[i] > 4 * std::max(before, after)) covered -= share;
  }
  return std::max(covered, 0.0);
}

/// The largest distance of a value from the chord between its neighbours.
std::optional<double> curvature_of(std::span<const double> r, std::span<const BigFloat> values) {
  const BigFloat size = peak(values);
  if (r.size() < 3 || size == 0) return std::nullopt;
  const auto at = [&](std::size_t i) { return static_cast<double>(values[i] / size); };
  double curvature = 0;
  for (std::size_t i = 1; i + 1 < r.size(); ++i) {
    if (r[i + 1] == r[i - 1]) continue;
    const double chord = std::lerp(at(i - 1), at(i + 1), (r[i] - r[i - 1]) / (r[i + 1] - r[i - 1]));
    curvature = std::max(curvature, std::abs(at(i) - chord));
  }
  return curvature;
}

/// An end has a layer of width about 1/κ, which may be too faint to show in the curvature of u and yet cause
/// the worst error. If that error lies in one, this is the curvature of the layer relative to its own height.
double layer_curvature(const SolutionCheck& check, double order, double kappa, std::span<const double> r) {
  const std::size_t i = check.worst.front().index;
  const double step = largest_step(r.subspan(std::clamp<std::size_t>(i, 1, r.size() - 2) - 1, 3));
  const double to_end = std::min(r[i] - check.notes.extent.inner_radius, check.notes.radius - r[i]);
  const bool in_layer = kappa * (to_end - step) <= 3 + order;
  return in_layer ? std::min(kappa * step * kappa * step / 2, 1.0) : 0;
}

bool fits_float(double x) {
  return std::abs(x) <= static_cast<double>(std::numeric_limits<float>::max()) &&
         static_cast<double>(static_cast<float>(x)) == x;
}

}  // namespace

BigFloat measure_errors(SolutionCheck& check, double order, double kappa, std::span<const double> r,
                        std::span<const double> u, std::span<const BigFloat> reference) {
  BigFloat scale = peak(reference);
  if (scale == 0) scale = peak(widened(u));
  ErrorBins bins(1, 1500);
  for (std::size_t i = 0; i < u.size(); ++i) {
    const BigFloat value = u[i];
    const double error = eps_error(FloatType::binary64, {&value, 1}, {&reference[i], 1}, scale);
    bins.add({order, r[i], error});
    offer(check.worst, error, &SolutionCheck::Row::eps, [&] {
      return SolutionCheck::Row{i, r[i], u[i], reference[i], error};
    });
  }
  check.by_r = bins.points();
  check.error_eps = check.worst.front().eps;
  check.scale = static_cast<double>(scale);

  const double start = check.notes.extent.inner_radius;
  const double end = check.notes.radius;
  check.spacing = std::max({largest_step(r), r.front() - start, end - r.back()});
  check.coverage = coverage_of(r, start, end);
  check.curvature = curvature_of(r, reference);
  if (check.curvature) check.curvature = std::max(*check.curvature, layer_curvature(check, order, kappa, r));
  if (std::ranges::all_of(u, fits_float)) check.precision = epsilon(FloatType::binary32);
  return scale;
}

void withhold_empty_pass(SolutionCheck& check, double error_of_zeros) {
  check.zeros_pass =
      check.verdict == Verdict::pass && error_of_zeros <= check.limit_eps * epsilon(FloatType::binary64);
  if (check.zeros_pass) check.verdict = Verdict::undecided;
}

}  // namespace besselcert::verify::detail
