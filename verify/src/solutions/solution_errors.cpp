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
std::optional<double> curvature_of(std::span<const double> r, const Profile& values) {
  const BigFloat size = std::max(peak(values.real), peak(values.imag));
  if (r.size() < 3 || size == 0) return std::nullopt;
  double curvature = 0;
  for (const Values* part : {&values.real, &values.imag}) {
    const auto at = [&](std::size_t i) { return static_cast<double>((*part)[i] / size); };
    for (std::size_t i = 1; i + 1 < part->size(); ++i) {
      if (r[i + 1] == r[i - 1]) continue;
      const double chord = std::lerp(at(i - 1), at(i + 1), (r[i] - r[i - 1]) / (r[i + 1] - r[i - 1]));
      curvature = std::max(curvature, std::abs(at(i) - chord));
    }
  }
  return curvature;
}

Profile from_last_value(const Profile& values) {
  return values.plus(-values.real.back(), -values.imag_at(values.real.size() - 1));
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

double in_epsilons(const BigFloat& size, const BigFloat& scale) {
  const BigFloat zero = 0;
  return eps_error(FloatType::binary64, {&size, 1}, {&zero, 1}, scale);
}

ErrorScale measure_errors(SolutionCheck& check, double order, double kappa, const SolutionSamples& samples,
                          const GridNorm& norm, Profile& reference) {
  const std::span<const double> r = samples.r;
  const Profile u{widened(samples.u), widened(samples.u_imag)};
  const bool up_to_constant = check.notes.up_to_constant;
  const auto fitted_to = [&](const Profile& values) {
    const Profile difference = values.minus(reference);
    return reference.plus(norm.centre(difference.real), norm.centre(difference.imag));
  };
  if (up_to_constant) reference = from_last_value(reference);
  check.curvature = curvature_of(r, reference);
  ErrorScale scale{.size = norm(reference), .sensitivity = up_to_constant ? 2.5 : 1};
  if (scale.size == 0) {
    scale.size = norm(up_to_constant ? from_last_value(u) : u);
  } else {
    scale.error_of_zeros =
        up_to_constant ? static_cast<double>(norm(fitted_to({Values(r.size(), 0)})) / scale.size) : 1;
  }
  if (up_to_constant) reference = fitted_to(u);

  const Profile difference = u.minus(reference);
  ErrorBins bins(1, 1500);
  for (std::size_t i = 0; i < r.size(); ++i) {
    const double error = in_epsilons(difference.modulus(i), scale.size);
    bins.add({order, r[i], error});
    offer(check.worst, error, &SolutionCheck::Row::eps, [&] {
      return SolutionCheck::Row{i,
                                r[i],
                                samples.u[i],
                                reference.real[i],
                                error,
                                static_cast<double>(u.imag_at(i)),
                                reference.imag_at(i)};
    });
  }
  fitting::record_profile(check, profile_of(samples, reference.real, reference.imag));
  check.by_r = bins.points();
  check.error_eps = in_epsilons(norm(difference), scale.size);
  check.scale = static_cast<double>(scale.size);
  check.norm = samples.norm;
  check.cell_averages = samples.cell_averages;
  check.is_complex = !difference.imag.empty();

  const double start = check.notes.extent.inner_radius;
  const double end = check.notes.radius;
  check.spacing = std::max({largest_step(r), r.front() - start, end - r.back()});
  check.coverage = coverage_of(r, start, end);
  if (check.curvature) check.curvature = std::max(*check.curvature, layer_curvature(check, order, kappa, r));
  if (std::ranges::all_of(samples.u, fits_float) && std::ranges::all_of(samples.u_imag, fits_float)) {
    check.precision = epsilon(FloatType::binary32);
  }
  return scale;
}

void withhold_empty_pass(SolutionCheck& check, double error_of_zeros) {
  check.zeros_pass =
      check.verdict == Verdict::pass && error_of_zeros <= check.limit_eps * epsilon(FloatType::binary64);
  if (check.zeros_pass) check.verdict = Verdict::undecided;
}

}  // namespace besselcert::verify::detail
