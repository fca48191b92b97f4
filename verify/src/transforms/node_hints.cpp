// What a column of radii or wavenumbers is, if it is not the one expected.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/sequences.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>

#include "certificate/conversions.hpp"
#include "transforms/transform_hints.hpp"

namespace besselcert::verify {
namespace {

using Kind = TransformHint::Kind;

/// Nodes with a mistake in them may have inaccurate zeros besides. GSL's are off by up to 1e-8.
constexpr double loose_match = 1e-7;

/// One column, with what it takes to predict it from other zeros.
class NodeColumn {
 public:
  NodeColumn(const reference::TransformSetting& setting, std::span<const BigFloat> values, bool is_radii,
             double precision)
      : values_(detail::narrowed<double>(values)),
        order_(static_cast<double>(setting.order)),
        radius_(static_cast<double>(setting.radius)),
        is_radii_(is_radii),
        tolerance_(std::max(precision, loose_match)),
        zeros_(bessel_j_zeros(order_, values.size() + 2)) {}

  [[nodiscard]] TransformHint explain() const {
    if (!matches(zeros_)) {
      for (const auto attempt :
           {&NodeColumn::other_scale, &NodeColumn::skipped_zero, &NodeColumn::other_order}) {
        if (const std::optional<TransformHint> hint = (this->*attempt)()) return *hint;
      }
    }
    TransformHint hint = misplaced();
    hint.is_uniform = hint.kind == Kind::foreign_nodes && is_uniform();
    return hint;
  }

 private:
  [[nodiscard]] double predicted(std::span<const double> zeros, std::size_t i) const {
    return is_radii_ ? zeros[i] / zeros[values_.size()] * radius_ : zeros[i] / radius_;
  }

  [[nodiscard]] bool matches(std::span<const double> zeros, double scale = 1) const {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (!(std::abs(values_[i] / (scale * predicted(zeros, i)) - 1) <= 2 * tolerance_)) return false;
    }
    return true;
  }

  /// To a thousandth of a step, which allows for short printing, but not for the zeros at orders 0 and 1.
  [[nodiscard]] bool is_uniform() const {
    if (values_.size() < 3) return false;
    const double step = (values_.back() - values_.front()) / static_cast<double>(values_.size() - 1);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const double even = values_.front() + step * static_cast<double>(i);
      if (!(std::abs(values_[i] - even) < std::abs(step) / 1000 + tolerance_ * std::abs(even))) return false;
    }
    return step != 0;
  }

  [[nodiscard]] std::optional<TransformHint> other_scale() const {
    const double scale = values_.back() / predicted(zeros_, values_.size() - 1);
    if (!(scale > 0) || !matches(zeros_, scale)) return std::nullopt;
    if (!is_radii_) {
      if (std::abs(2 * std::numbers::pi * scale - 1) <= tolerance_) {
        return TransformHint{.kind = Kind::frequency};
      }
      return TransformHint{.kind = Kind::radius, .number = radius_ / scale};
    }
    const double last_zero = zeros_[values_.size()] / scale;
    const double index =
        last_zero > order_
            ? std::round(besselcert::detail::leading_phase(order_, last_zero) / std::numbers::pi + 0.25)
            : 0;
    if (index >= 2 && index <= 1e6 && std::abs(bessel_j_zero(order_, index) / last_zero - 1) <= tolerance_) {
      return TransformHint{.kind = Kind::modes, .index = static_cast<std::size_t>(index) - 1};
    }
    return TransformHint{.kind = Kind::radius, .number = radius_ * scale};
  }

  [[nodiscard]] std::optional<TransformHint> skipped_zero() const {
    std::vector<double> others(zeros_.begin() + 1, zeros_.end());
    for (std::size_t skipped = 0; skipped < values_.size(); ++skipped) {
      if (matches(others)) return TransformHint{.kind = Kind::skipped_zero, .index = skipped + 1};
      others[skipped] = zeros_[skipped];
    }
    return std::nullopt;
  }

  /// The first zero over the last rises with the order.
  [[nodiscard]] std::optional<TransformHint> other_order() const {
    const auto excess = [&](double order) {
      return bessel_j_zero(order, 1) / bessel_j_zero(order, static_cast<double>(values_.size())) -
             values_.front() / values_.back();
    };
    if (!(excess(max_order) > 0)) return std::nullopt;
    double order = 0;
    if (excess(0) < 0) {
      std::uintmax_t iterations = 200;
      order = boost::math::tools::toms748_solve(excess, 0.0, max_order,
                                                boost::math::tools::eps_tolerance<double>(40), iterations)
                  .first;
    }
    for (const double candidate : {std::round(2 * order) / 2, order}) {
      if (matches(bessel_j_zeros(candidate, values_.size() + 1))) {
        // The zeros at order 1/2 are evenly spaced, and a uniform grid is the likelier mistake.
        if (candidate == 0.5) {
          return TransformHint{.kind = Kind::foreign_nodes, .index = 1, .is_uniform = true};
        }
        return TransformHint{.kind = Kind::order, .number = candidate};
      }
    }
    return std::nullopt;
  }

  /// Nodes that mostly lie within a hundredth of a gap are meant to be these.
  [[nodiscard]] TransformHint misplaced() const {
    TransformHint worst{.kind = Kind::inaccurate_zeros};
    std::vector<std::size_t> far;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const double error = std::abs(values_[i] / predicted(zeros_, i) - 1);
      if (!(error <= std::max(tolerance_, (zeros_[i + 1] / zeros_[i] - 1) / 100))) far.push_back(i + 1);
      if (!(error <= worst.number)) {
        worst = {.kind = worst.kind, .number = std::isnan(error) ? HUGE_VAL : error, .index = i + 1};
      }
    }
    return 2 * far.size() > values_.size() ? TransformHint{.kind = Kind::foreign_nodes, .index = far.front()}
                                           : worst;
  }

  std::vector<double> values_;
  double order_;
  double radius_;
  bool is_radii_;
  double tolerance_;
  std::vector<double> zeros_;
};

bool departs(std::span<const BigFloat> given, std::span<const BigFloat> truth, double precision) {
  // A node that is rounded, or a few roundings off, shows nothing of how it was made.
  const double tolerance = std::max(precision, 4 * std::numeric_limits<double>::epsilon());
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!(abs(given[i] - truth[i]) <= tolerance * truth[i])) return true;
  }
  return false;
}

}  // namespace

reference::TransformNodes detail::with_wavenumbers(const reference::TransformSetting& setting,
                                                   reference::TransformNodes given,
                                                   const reference::TransformNodes& truth) {
  if (setting.convention != HankelConvention::pyhank || given.k.empty()) return given;
  const BigFloat two_pi = 2 * BigFloat::from(mpfr_const_pi);
  if (abs(given.k.back() * two_pi - truth.k.back()) < abs(given.k.back() - truth.k.back())) {
    for (BigFloat& k : given.k) k *= two_pi;
  }
  return given;
}

std::optional<TransformHint> explain_nodes(const reference::TransformSetting& setting,
                                           const reference::TransformNodes& given,
                                           const reference::TransformNodes& truth, double precision) {
  const besselcert::detail::DefaultModes default_modes;
  const std::vector<BigFloat> k = detail::with_wavenumbers(setting, given, truth).k;
  // Each k is one zero, where each r is a quotient of two. So k tells more, unless r is the further off.
  std::optional<TransformHint> hint;
  if (departs(k, truth.k, precision)) hint = NodeColumn(setting, k, false, precision).explain();
  if (!departs(given.r, truth.r, precision)) return hint;
  const TransformHint of_radii = NodeColumn(setting, given.r, true, precision).explain();
  if (!hint || of_radii.is_uniform) return of_radii;
  if (hint->kind == Kind::inaccurate_zeros &&
      (of_radii.kind != hint->kind || of_radii.number > 4 * hint->number)) {
    return of_radii;
  }
  return hint;
}

}  // namespace besselcert::verify
