#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/field_check.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fields/meshes.hpp"
#include "fields/truth.hpp"
#include "solutions/solution_errors.hpp"

namespace besselcert::verify::fields {
namespace {

constexpr double double_epsilon = 0x1p-52;

void check_fit(const FieldProblem& problem, const UserField& user, std::size_t index) {
  if (user.has_angles) return;
  const auto* formula = std::get_if<FieldFormula>(&problem.stated);
  if (formula != nullptr ? is_axisymmetric(problem.cylinder, *formula)
                         : is_axisymmetric(std::get<Field>(problem.stated))) {
    return;
  }
  throw detail::BadSolution(index, "the field has no angles, but the problem depends on theta");
}

/// How far the truth is from the chord between neighbours, along the directions that count.
std::optional<double> curvature_on(const Cylinder& cylinder, const FieldPoints& points,
                                   std::span<const double> truth, const std::array<bool, 3>& counts) {
  const auto [low, high] = std::ranges::minmax(truth);
  const double size = cylinder.is_neumann() ? high / 2 - low / 2 : finite_peak(truth);
  if (!points.is_lattice || size == 0) return std::nullopt;
  const Shape shape = shape_of(points);
  const Shape strides{shape[1] * shape[2], shape[2], 1};
  double curvature = 0;
  for (const std::size_t axis : {along_r, along_theta, along_z}) {
    const std::vector<double>& x = points.axes[axis];
    double largest = 0;
    for (std::size_t at = 0; counts[axis] && at < truth.size(); ++at) {
      const std::size_t i = points.indices(at)[axis];
      if (i == 0 || i + 1 == x.size()) continue;
      const double chord = std::lerp(truth[at - strides[axis]], truth[at + strides[axis]],
                                     (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]));
      largest = std::max(largest, std::abs(truth[at] - chord) / size);
    }
    // Without a boundary the error has only even powers of the step. The next one then shifts the order by a
    // fraction of the curvature, and not by its root.
    curvature = std::max(curvature, is_periodic(cylinder, axis) ? std::pow(largest / 6, 2) : largest);
  }
  return curvature;
}

class FieldJudge {
 public:
  FieldJudge(const FieldProblem& problem, std::span<const UserField> fields,
             const detail::SolutionLimits& limits)
      : problem_(problem),
        fields_(fields),
        norm_(limits.norm),
        limit_(limits.max_rel.value_or(limits.max_eps.value_or(default_solution_eps) * double_epsilon)),
        result_{.limits = {!limits.min_order || limits.max_eps || limits.max_rel, limits.min_order}} {
    for (const UserField& user : fields) {
      check_fit(problem, user, steps_.size());
      steps_.push_back(relative_steps(problem.cylinder, user.field.points, user.has_angles));
    }
    find_refined_directions();
  }

  [[nodiscard]] FieldCheck run() {
    std::vector<Reference> references;
    std::vector<Comparison> comparisons;
    for (const UserField& user : fields_) {
      Reference& reference = references.emplace_back(
          reference_for(problem_, user.field, [&](std::span<const double> u) { return tolerance(user, u); }));
      comparisons.push_back(compare(problem_.cylinder, user.field, std::move(reference.at_points.values),
                                    reference.peak, norm_));
      result_.checks.push_back(judge_one(user, reference, comparisons.back()));
    }
    judge_together();
    const std::size_t decisive = result_.convergence.finest;
    result_.reference_mesh = references[decisive].mesh;
    result_.least_resolved = references[decisive].least_resolved;
    result_.removed_mean = references[decisive].removed_mean;
    locate_error(result_, problem_.cylinder, fields_[decisive], comparisons[decisive]);
    if (result_.convergence.verdict != Verdict::pass) {
      result_.hints = find_hints(result_, problem_.cylinder, fields_[decisive], comparisons[decisive],
                                 references[decisive].elsewhere);
    }
    return std::move(result_);
  }

 private:
  /// Compares the largest field with the next one that differs from it. A direction that the solver treats
  /// spectrally is often left as it is.
  void find_refined_directions() {
    std::vector<std::size_t> order(fields_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater<>(),
                             [&](std::size_t i) { return fields_[i].field.values.size(); });
    const FieldPoint& fine = steps_[order.front()];
    for (std::size_t k = 1; k < order.size() && directions_.empty(); ++k) {
      const FieldPoint& coarse = steps_[order[k]];
      for (const std::size_t axis : {along_r, along_z, along_theta}) {
        const bool everywhere =
            std::ranges::all_of(steps_, [&](const FieldPoint& step) { return step[axis] > 0; });
        result_.refined[axis] = everywhere && !detail::same_spacing(coarse[axis], fine[axis]);
        if (result_.refined[axis]) directions_.push_back(axis);
      }
      std::ranges::stable_sort(directions_, std::greater<>(),
                               [&](std::size_t axis) { return coarse[axis] / fine[axis]; });
    }
  }

  /// The reference must be far more accurate than the field, and good enough to tell its side of the limit.
  [[nodiscard]] double tolerance(const UserField& user, std::span<const double> u) const {
    std::vector<double> truth(u.begin(), u.end());
    accept_jumps(problem_.cylinder, user.field, truth);
    const Comparison now = compare(problem_.cylinder, user.field, std::move(truth), 0, norm_);
    double share = std::min(now.error, 1.0) / 200;
    if (!result_.limits.min_order) share = std::max(share, std::min(limit_, 1.0) / 200);
    if (result_.limits.judge_error) share = std::min(share, std::abs(now.error - limit_) / 8);
    return share * now.scale;
  }

  [[nodiscard]] SolutionCheck judge_one(const UserField& user, const Reference& reference,
                                        const Comparison& comparison) const {
    const double error = comparison.error;
    const double bound = reference.at_points.uncertainty;
    // The scale is itself uncertain by the bound, and the sums of a norm are rounded.
    const double share = bound == 0                 ? 0
                         : bound < comparison.scale ? bound / (comparison.scale - bound)
                                                    : HUGE_VAL;
    const double sums = norm_ == Norm::l2 ? static_cast<double>(comparison.errors.size()) : 0;
    double uncertainty = share;
    if (std::isfinite(error) && error > 0) uncertainty += (share + (4 + sums) * double_epsilon) * error;
    uncertainty += (1 + sums) * double_epsilon * comparison.constant;

    const bool one_grid = directions_.empty();
    SolutionCheck check{.limit_eps = limit_ / double_epsilon,
                        .error_eps = error / double_epsilon,
                        .reference_eps = uncertainty / double_epsilon,
                        .notes = {.radius = 1, .up_to_constant = problem_.cylinder.is_neumann()},
                        .proven = reference.at_points.proven,
                        .scale = comparison.scale,
                        .coverage = covered_share(problem_.cylinder, user.field.points, user.has_angles),
                        .curvature = curvature_on(problem_.cylinder, user.field.points, comparison.truth,
                                                  one_grid ? std::array{true, true, true} : result_.refined),
                        .precision = user.field.precision,
                        .digits = user.digits,
                        .norm = norm_};
    // A right field must not fail because an estimate was too small.
    const double safety = check.proven ? 1 : 4;
    if (error + uncertainty <= limit_) check.verdict = Verdict::pass;
    if (!std::isfinite(error) || error - safety * uncertainty > limit_) check.verdict = Verdict::fail;
    detail::withhold_empty_pass(check, comparison.error_of_zeros);
    return check;
  }

  [[nodiscard]] Convergence judge_along(std::size_t axis) {
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      SolutionCheck& check = result_.checks[i];
      // A part of the cylinder that has no points is a gap in every direction.
      constexpr double least_gap = 0.3;
      check.spacing = check.coverage < 1 ? std::max(steps_[i][axis], least_gap) : steps_[i][axis];
    }
    return judge_convergence(result_.checks, result_.limits);
  }

  /// The direction that is refined the most gives the lowest order, so a pass there holds for all. A failure
  /// holds only if the direction that is refined the least shows it too.
  void judge_together() {
    const bool could_pass =
        directions_.size() > 1 && judge_along(directions_.back()).order_verdict != Verdict::fail;
    Convergence& convergence = result_.convergence =
        judge_along(directions_.empty() ? along_r : directions_.front());
    if (!could_pass || convergence.order_verdict != Verdict::fail) return;
    result_.unevenly_refined = true;
    convergence.order_verdict = Verdict::undecided;
    const bool fails = result_.limits.judge_error && result_.finest().verdict == Verdict::fail;
    convergence.verdict = fails ? Verdict::fail : Verdict::undecided;
  }

  const FieldProblem& problem_;
  std::span<const UserField> fields_;
  Norm norm_;
  double limit_;
  FieldCheck result_;
  std::vector<FieldPoint> steps_;
  std::vector<std::size_t> directions_;  ///< those that are refined, the most refined first
};

}  // namespace

FieldCheck check_fields(const FieldProblem& problem, std::span<const UserField> fields,
                        const detail::SolutionLimits& limits) {
  const besselcert::detail::DefaultModes default_modes;
  detail::check_limits(limits, fields.size());
  return FieldJudge(problem, fields, limits).run();
}

}  // namespace besselcert::verify::fields
