#include "transforms/transform_hints.hpp"

#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/functions.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/verify/measures.hpp>

#include <algorithm>
#include <set>

#include "certificate/conversions.hpp"

namespace besselcert::verify::detail {
namespace {

using Kind = TransformHint::Kind;
using Complex = std::complex<double>;
using besselcert::detail::HankelBasis;

constexpr double eps = std::numeric_limits<double>::epsilon();

/// Real parts, then imaginary parts, in units that keep every transform of them within double's range.
std::vector<double> flattened(const reference::Signal& signal, const BigFloat& unit) {
  std::vector<double> parts;
  parts.reserve(signal.real.size() + signal.imag.size());
  for (const BigFloat& x : signal.real) parts.push_back(static_cast<double>(x / unit));
  for (const BigFloat& x : signal.imag) parts.push_back(static_cast<double>(x / unit));
  parts.resize(2 * signal.size());
  return parts;
}

HankelDirection opposite(HankelDirection direction) {
  return direction == HankelDirection::forward ? HankelDirection::inverse : HankelDirection::forward;
}

class HintSearch {
 public:
  HintSearch(const reference::TransformSetting& setting, const GivenTransform& given, double error_eps)
      : options_{static_cast<double>(setting.order), static_cast<double>(setting.radius), given.input.size()},
        convention_(setting.convention),
        direction_(setting.direction),
        error_eps_(error_eps) {
    const BigFloat unit = std::max(peak(given.input.real), peak(given.input.imag));
    input_ = flattened(given.input, unit);
    output_ = flattened(given.output, unit);
  }

  [[nodiscard]] std::optional<TransformHint> other_convention() const {
    for (const HankelDirection direction : {direction_, opposite(direction_)}) {
      for (const HankelConvention convention :
           {HankelConvention::gsl, HankelConvention::pyhank, HankelConvention::series}) {
        const TransformHint hint{.kind = direction == direction_ ? Kind::convention : Kind::inverse,
                                 .convention = convention};
        if (auto found = if_reproduced(hint, transform_once(options_, convention, direction, input_))) {
          return found;
        }
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<TransformHint> constant_factor() const {
    return if_proportional({.kind = Kind::factor}, transform_once(options_, convention_, direction_, input_));
  }

  [[nodiscard]] std::optional<TransformHint> of_order(double order) const {
    if (order < 0 || order > max_order || order == options_.order) return std::nullopt;
    const std::vector<double> values =
        transform_once<double>({order, options_.radius, modes()}, convention_, direction_, input_);
    const TransformHint hint{.kind = Kind::order, .number = order};
    const std::optional<TransformHint> plain = if_reproduced(hint, values);
    return plain ? plain : if_proportional(hint, values);
  }

  [[nodiscard]] std::optional<TransformHint> nearby_order() const {
    const double n = options_.order;
    for (const double order : std::set{n - 2, n - 1, n - 0.5, n + 0.5, n + 1, n + 2, std::floor(n), 0.0}) {
      if (auto found = of_order(order)) return found;
    }
    return std::nullopt;
  }

  /// Leaving a zero out gives the transform of one more mode, with 0 for that node and without that row.
  [[nodiscard]] std::optional<TransformHint> skipping(std::size_t first, std::size_t last) const {
    const HankelOptions<double> longer{options_.order, options_.radius, modes() + 1};
    if (longer.modes > max_modes) return std::nullopt;
    std::optional<HankelTransform<double>> plan;
    if (first < last) plan.emplace(longer, convention_);
    for (std::size_t index = first; index <= last; ++index) {
      const auto gap = static_cast<std::ptrdiff_t>(index - 1);
      const auto count = static_cast<std::ptrdiff_t>(modes());
      std::vector<double> values = input_;
      for (const std::ptrdiff_t place : {count + gap, gap}) values.insert(values.begin() + place, 0.0);
      values = !plan ? transform_once(longer, convention_, direction_, values)
               : direction_ == HankelDirection::forward ? plan->forward(values)
                                                        : plan->inverse(values);
      for (const std::ptrdiff_t place : {gap, count + gap}) values.erase(values.begin() + place);
      if (auto found = if_reproduced({.kind = Kind::skipped_zero, .index = index}, values)) return found;
    }
    return std::nullopt;
  }

  /// Each try costs a transform.
  [[nodiscard]] std::optional<TransformHint> any_skipped_zero() const {
    constexpr std::size_t affordable_modes = 1024;
    return skipping(1, modes() <= affordable_modes ? modes() : 1);
  }

  /// The transform on the zeros that the given nodes imply.
  [[nodiscard]] std::optional<TransformHint> on_given_zeros(const TransformHint& hint,
                                                            const reference::TransformNodes& nodes) const {
    // The table of J ends soon after the last true zero, and one more mode takes it far enough.
    if (hint.number > 1e-3 || modes() == max_modes) return std::nullopt;
    HankelBasis<double> basis({options_.order, options_.radius, modes() + 1}, 0);
    basis.options.modes = modes();
    basis.zeros.pop_back();
    using G = HankelBasis<double>::G;
    const G radius = options_.radius;
    for (std::size_t i = 0; i < nodes.k.size(); ++i) basis.zeros[i] = G(nodes.k[i]) * radius;
    std::vector<G> last_zeros;
    last_zeros.reserve(nodes.r.size());
    for (std::size_t i = 0; i < nodes.r.size(); ++i) {
      last_zeros.push_back(basis.zeros[i] * radius / G(nodes.r[i]));
    }
    std::ranges::sort(last_zeros, std::less<>());
    if (!last_zeros.empty()) {
      const G& median = last_zeros[last_zeros.size() / 2];
      if (!(abs(median - basis.zeros.back()) < 1)) return std::nullopt;
      basis.zeros.back() = median;
    }
    for (std::size_t i = 0; i < modes(); ++i) {
      if (nodes.k.empty()) basis.zeros[i] = G(nodes.r[i]) * basis.zeros.back() / radius;
      if (!(basis.zeros[i] < basis.zeros.back())) return std::nullopt;
      const double order_above = std::min(options_.order + 1, max_order);
      basis.slopes[i] = bessel_j(order_above, basis.zeros[i].hi);
    }
    return if_reproduced(hint,
                         besselcert::detail::transform_once<double>(basis, convention_, direction_, input_));
  }

 private:
  [[nodiscard]] std::size_t modes() const { return options_.modes; }
  [[nodiscard]] Complex at(const std::vector<double>& parts, std::size_t i) const {
    return {parts[i], parts[modes() + i]};
  }

  /// The hint, if the values times its factor are the output: far closer than the truth is, and to five
  /// digits.
  [[nodiscard]] std::optional<TransformHint> if_reproduced(TransformHint hint,
                                                           const std::vector<double>& values) const {
    double largest = 0;
    double error = 0;
    for (std::size_t i = 0; i < modes(); ++i) {
      largest = std::max(largest, std::abs(hint.factor * at(values, i)));
      const double distance = std::abs(hint.factor * at(values, i) - at(output_, i));
      if (!std::isfinite(distance)) return std::nullopt;
      error = std::max(error, distance);
    }
    const double remaining = error / largest / eps;
    if (!(remaining * eps <= 1e-5 && remaining <= error_eps_ / 30)) return std::nullopt;
    hint.remaining_eps = remaining;
    return hint;
  }

  /// The same with the factor of least squares.
  [[nodiscard]] std::optional<TransformHint> if_proportional(TransformHint hint,
                                                             const std::vector<double>& values) const {
    double largest = 0;
    for (const double value : values) largest = std::max(largest, std::abs(value));
    Complex overlap = 0;
    double norm = 0;
    for (std::size_t i = 0; i < modes(); ++i) {
      const Complex value = at(values, i) / largest;
      overlap += std::conj(value) * (at(output_, i) / largest);
      norm += std::norm(value);
    }
    hint.factor = overlap / norm;
    return if_reproduced(hint, values);
  }

  HankelOptions<double> options_;
  HankelConvention convention_;
  HankelDirection direction_;
  double error_eps_;
  std::vector<double> input_;
  std::vector<double> output_;
};

}  // namespace

void explain_values(const reference::TransformSetting& setting, const GivenTransform& given,
                    TransformCheck& check) {
  if (!std::isfinite(check.error_eps)) return;
  const HintSearch search(setting, given, check.error_eps);
  if (!check.hints.empty()) {
    TransformHint& of_nodes = check.hints.front();
    std::optional<TransformHint> confirmed;
    if (of_nodes.kind == Kind::order) confirmed = search.of_order(of_nodes.number);
    if (of_nodes.is_uniform) confirmed = search.of_order(0.5);
    if (of_nodes.kind == Kind::skipped_zero) confirmed = search.skipping(of_nodes.index, of_nodes.index);
    if (of_nodes.kind == Kind::inaccurate_zeros) confirmed = search.on_given_zeros(of_nodes, given.nodes);
    if (confirmed) {
      of_nodes = *confirmed;
      return;
    }
  }
  for (const auto attempt : {&HintSearch::other_convention, &HintSearch::constant_factor,
                             &HintSearch::nearby_order, &HintSearch::any_skipped_zero}) {
    if (const std::optional<TransformHint> hint = (search.*attempt)()) return check.hints.push_back(*hint);
    // The remaining mistakes change the leading digits.
    if (attempt == &HintSearch::constant_factor && check.error_eps * eps < 1e-6) return;
  }
}

}  // namespace besselcert::verify::detail
