#include "slips/general_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace besselcert::verify::detail::fitting {
namespace {

/// The Gauss points of [0, 1].
constexpr std::array gauss_fractions{0.5 - std::numbers::inv_sqrt3 / 2, 0.5 + std::numbers::inv_sqrt3 / 2};

State combined(const State& a, Complex factor, const State& b) {
  return {a.u + factor * b.u, a.slope + factor * b.slope};
}

/// The stops, with steps between them that resolve f, e^(κr) and rⁿ as far as a few thousand steps can.
std::vector<double> mesh_through(const std::vector<double>& stops, const Equation& equation) {
  const double length = stops.back() - stops.front();
  const double even_density = 512 / length + 6 * std::abs(equation.kappa);
  const double log_density = 4 * (1 + equation.order);
  constexpr double most_steps = 6000;
  const double wanted =
      even_density * length + log_density * (std::log(stops.back()) - std::log(stops.front()));
  const double coarsening = std::max(1.0, wanted / most_steps);
  std::vector<double> mesh{stops.front()};
  for (const double stop : stops) {
    while (mesh.back() < stop) {
      const double r = mesh.back();
      // A layer at an end is resolved however thin it is.
      const double layer = r / (1 + equation.order + r * std::abs(equation.kappa));
      const double end_density = 4 / (layer + std::min(r - stops.front(), stops.back() - r));
      const double steps =
          std::ceil((stop - r) * std::max((even_density + log_density / r) / coarsening, end_density));
      const double next = r + (stop - r) / steps;
      mesh.push_back(steps > 1 && next > r ? next : stop);
    }
  }
  return mesh;
}

/// One step, on which u is the cubic that meets the equation at both Gauss points. It is of fourth order.
class CollocationStep {
 public:
  CollocationStep(const Coefficients& coefficients, double start, double width) : width_(width) {
    for (std::size_t k = 0; k < 2; ++k) {
      const double t = gauss_fractions[k];
      const double ratio = width / (start + t * width);
      const Complex drift = coefficients[Term::first_derivative] * ratio;
      const Complex decay =
          coefficients[Term::order] * (ratio * ratio) + coefficients[Term::kappa] * (width * width);
      on_powers_[k] = {-decay, drift - decay * t, 2.0 + drift * (2 * t) - decay * (t * t),
                       6 * t + drift * (3 * t * t) - decay * (t * t * t)};
    }
    const Complex determinant = on_powers_[0][2] * on_powers_[1][3] - on_powers_[0][3] * on_powers_[1][2];
    inverse_ = std::conj(determinant) / std::norm(determinant);
  }

  [[nodiscard]] State advance(const State& from, Complex first_f = 0, Complex second_f = 0) const {
    const auto& [first, second] = on_powers_;
    const Complex linear = from.slope * width_;
    const Complex first_rest = first_f * (width_ * width_) - first[0] * from.u - first[1] * linear;
    const Complex second_rest = second_f * (width_ * width_) - second[0] * from.u - second[1] * linear;
    const Complex square = (first_rest * second[3] - second_rest * first[3]) * inverse_;
    const Complex cube = (second_rest * first[2] - first_rest * second[2]) * inverse_;
    return {from.u + linear + square + cube, from.slope + (2.0 * square + 3.0 * cube) / width_};
  }

 private:
  double width_;
  /// width² times the left side of the equation for u = 1, t, t² and t³, at each Gauss point.
  std::array<std::array<Complex, 4>, 2> on_powers_{};
  Complex inverse_;
};

/// A node of the sweep. Each solution there is its `rest`, plus a multiple of `growing`.
struct SweepNode {
  State growing{};                   ///< of length 1
  double growth = 1;                 ///< over the step that led here
  std::array<State, 3> rest{};       ///< of the particular, the decaying and the growing solution
  std::array<Complex, 3> removed{};  ///< the multiples of `growing` that were taken out here
};

}  // namespace

void Curve::add(Complex factor, const Curve& other) {
  add_multiple(u, factor, other.u);
  inner = combined(inner, factor, other.inner);
  outer = combined(outer, factor, other.outer);
}

Curve closest(const Rows& rows, std::span<const Curve> curves, const Column& values) {
  Curve sum{Column(rows.size())};
  std::vector<Curve> orthogonal;
  for (Curve curve : curves) {
    const double size = rows.norm(curve.u);
    for (const Curve& earlier : orthogonal) {
      curve.add(-rows.dot(earlier.u, curve.u) / rows.dot(earlier.u, earlier.u), earlier);
    }
    constexpr double dependent = 1e-10;
    if (!(rows.norm(curve.u) > dependent * size)) continue;
    sum.add(rows.dot(curve.u, values) / rows.dot(curve.u, curve.u), curve);
    orthogonal.push_back(std::move(curve));
  }
  return sum;
}

Curve closest(const Rows& rows, const GeneralSolution& solution, Column values) {
  Curve curve = closest(rows, solution.homogeneous, left_over(std::move(values), solution.particular));
  curve.add(1, solution.particular);
  return curve;
}

Column left_over(Column values, const Curve& curve) {
  add_multiple(values, -1, curve.u);
  return values;
}

GeneralSolver::GeneralSolver(const Equation& equation, const Rows& rows)
    : length_(1 / (1 / equation.length() + std::abs(equation.kappa))) {
  std::vector<double> stops = rows.r;
  stops.push_back(equation.radius);
  if (equation.inner_radius > 0) stops.push_back(equation.inner_radius);
  for (const double r : equation.breakpoints) {
    if (r > rows.r.front() || equation.inner_radius > 0) stops.push_back(r);
  }
  std::ranges::sort(stops);
  mesh_ = mesh_through(stops, equation);
  for (const double r : rows.r) {
    row_nodes_.push_back(static_cast<std::size_t>(std::ranges::lower_bound(mesh_, r) - mesh_.begin()));
  }
  for (std::size_t i = 1; i < mesh_.size(); ++i) {
    for (const double t : gauss_fractions) gauss_points_.push_back(std::lerp(mesh_[i - 1], mesh_[i], t));
  }
  f_ = equation.source(gauss_points_);
  for (Complex& value : f_) value /= rows.scale;
}

GeneralSolution GeneralSolver::solve(const Coefficients& coefficients) const {
  const auto dot = [&](const State& a, const State& b) {
    return std::conj(a.u) * b.u + std::conj(a.slope * length_) * (b.slope * length_);
  };
  std::vector<SweepNode> sweep(mesh_.size());
  sweep[0].growing = {1, 0};
  sweep[0].rest[1] = {0, 1 / length_};
  for (std::size_t i = 1; i < mesh_.size(); ++i) {
    const CollocationStep step(coefficients, mesh_[i - 1], mesh_[i] - mesh_[i - 1]);
    SweepNode& node = sweep[i];
    const State grown = step.advance(sweep[i - 1].growing);
    node.growth = std::sqrt(dot(grown, grown).real());
    node.growing = {grown.u / node.growth, grown.slope / node.growth};
    const Complex factor = coefficients[Term::source];
    node.rest[0] = step.advance(sweep[i - 1].rest[0], factor * f_[2 * i - 2], factor * f_[2 * i - 1]);
    node.rest[1] = step.advance(sweep[i - 1].rest[1]);
    for (std::size_t k = 0; k < 2; ++k) {
      node.removed[k] = dot(node.growing, node.rest[k]);
      node.rest[k] = combined(node.rest[k], -node.removed[k], node.growing);
    }
  }
  // Going back inward, the multiples shrink.
  const auto curve = [&](std::size_t k, Complex multiple) {
    std::vector<State> states(sweep.size());
    for (std::size_t i = sweep.size(); i-- > 0;) {
      states[i] = combined(sweep[i].rest[k], multiple, sweep[i].growing);
      multiple = (multiple - sweep[i].removed[k]) / sweep[i].growth;
    }
    Curve result{{}, states.front(), states.back()};
    for (const std::size_t i : row_nodes_) result.u.push_back(states[i].u);
    return result;
  };
  return {curve(0, 0), {curve(2, 1), curve(1, 0)}};
}

SourceRoughness GeneralSolver::roughness(const Rows& rows) const {
  SourceRoughness moved;
  double integral = 0;
  std::size_t row = 0;
  for (std::size_t k = 1; k < f_.size(); ++k) {
    const double r = gauss_points_[k];
    while (row + 1 < rows.size() && rows.r[row] < r) ++row;
    const double change = r * rows.step[row] * std::abs(f_[k] - f_[k - 1]);
    moved.total += change;
    moved.largest_jump = std::max(moved.largest_jump, change);
    integral += r * (r - gauss_points_[k - 1]) * std::abs(f_[k]);
  }
  return integral > 0 ? SourceRoughness{moved.total / integral, moved.largest_jump / integral} : moved;
}

}  // namespace besselcert::verify::detail::fitting
