// A method such as FFTLog is inaccurate at the ends of its grid even when it is used rightly. So a mistake is
// judged on a sample of rows, and is named if it reproduces most of them.
#include "transforms/integral_hints.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace besselcert::verify::detail {
namespace {

using reference::IntegralConvention;
using reference::IntegralProblem;

class IntegralHintSearch {
 public:
  IntegralHintSearch(const IntegralProblem& problem, const IntegralCheck& check)
      : problem_(problem), unit_(check.peak) {
    take_sample(check);
    double largest = 0;
    for (const Sample& row : sample_) largest = std::max(largest, std::abs(row.value - row.truth));
    // Enough to see the error itself to six digits.
    digits_ = static_cast<int>(std::clamp(6 - std::log10(largest), 8.0, 24.0));
  }

  [[nodiscard]] std::optional<IntegralHint> run() {
    if (std::ranges::count_if(sample_, &Sample::fails) < 2) return std::nullopt;
    for (const auto attempt : {&IntegralHintSearch::try_scalings, &IntegralHintSearch::try_kernels,
                               &IntegralHintSearch::try_shifts, &IntegralHintSearch::try_cuts}) {
      (this->*attempt)();
      if (most_reproduced_ == sample_.size()) break;
    }
    return best_;
  }

 private:
  using Kind = IntegralHint::Kind;
  using Complex = std::complex<double>;
  /// At the rows of the sample, in units of the largest |F|. It is empty if there is no such integral.
  using Values = std::vector<double>;

  struct Sample {
    double k;
    Complex value;
    double truth;
    bool fails;
    double allowed;
  };

  /// Rows at which F is not negligible, spread evenly over the rows and over the change in F alike.
  void take_sample(const IntegralCheck& check) {
    constexpr std::size_t wanted = 32;
    constexpr double negligible = 1e-3;
    std::vector<Sample> rows;
    for (const IntegralCheck::Row& row : check.rows) {
      const Complex value(static_cast<double>(row.real / unit_), static_cast<double>(row.imag / unit_));
      const auto truth = static_cast<double>(row.truth.value / unit_);
      if (!std::isfinite(std::abs(value)) || row.k.sign() == 0) continue;
      rows.push_back({row.k.nearest(), value, truth, row.verdict == Verdict::fail,
                      check.limits.max_rel * (check.limits.pointwise ? std::abs(truth) : 1)});
    }
    const auto matters = [](const Sample& row) { return std::abs(row.truth) >= negligible; };
    if (std::ranges::count_if(rows, matters) >= 4) std::erase_if(rows, std::not_fn(matters));
    std::vector<double> change{0};
    for (std::size_t i = 1; i < rows.size(); ++i) {
      change.push_back(change.back() + std::abs(rows[i].truth - rows[i - 1].truth));
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double by_row = static_cast<double>(i) / static_cast<double>(rows.size());
      const double place = (by_row + (change.back() > 0 ? change[i] / change.back() : by_row)) / 2;
      if (rows.size() <= wanted || place * wanted >= static_cast<double>(sample_.size())) {
        sample_.push_back(rows[i]);
      }
    }
  }

  /// Of any problem, at each of these multiples of the sample's k in turn.
  [[nodiscard]] Values integral(const IntegralProblem& problem,
                                std::initializer_list<double> scales = {1}) const {
    std::vector<reference::Input> k;
    for (const double scale : scales) {
      for (const Sample& row : sample_) k.emplace_back(scale * row.k);
    }
    Values values;
    try {
      const reference::IntegralOptions cheap{
          .digits = digits_, .spare_digits = 0, .max_coefficients = 20'000};
      for (const reference::Estimate& x : enclose_integral(problem, k, cheap).values) {
        values.push_back(static_cast<double>(x.value / unit_));
      }
    } catch (const Undecided&) {
      return {};
    } catch (const std::invalid_argument&) {
      return {};
    }
    return values;
  }

  /// Keeps the hint if it reproduces three quarters of the rows, and more than any before it. A row that
  /// fails must come a hundred times closer, and one that passes must not be spoilt.
  void consider(const IntegralHint& hint, const Values& values) {
    std::size_t reproduced = 0;
    std::size_t mended = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Sample& row = sample_[i];
      const double close = std::min(std::abs(row.value - row.truth), std::abs(row.value)) / 100;
      const double distance = std::abs(row.value - hint.factor * values[i]);
      if (!(distance <= (row.fails ? close : std::max(close, row.allowed)))) continue;
      ++reproduced;
      if (row.fails) ++mended;
    }
    // A number that was fitted reproduces one row whatever it is.
    if (mended < 2 || 4 * reproduced < 3 * sample_.size() || reproduced <= most_reproduced_) return;
    most_reproduced_ = reproduced;
    best_ = hint;
  }

  /// The same with the median of the ratios as a factor.
  void consider_scaled(IntegralHint hint, const Values& values) {
    std::vector<Complex> ratios;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (const Complex ratio = sample_[i].value / values[i]; std::isfinite(std::abs(ratio))) {
        ratios.push_back(ratio);
      }
    }
    if (ratios.size() < 3) return;
    std::ranges::sort(ratios, std::less<>(), [](const Complex& z) { return std::abs(z); });
    hint.factor = ratios[ratios.size() / 2];
    if (hint.factor != 0.0) consider(hint, values);
  }

  [[nodiscard]] Values truth_times_k_to(double power) const {
    Values values;
    for (const Sample& row : sample_) values.push_back(row.truth * std::pow(row.k, power));
    return values;
  }

  /// Those that need no other integral, and the conventions, which would otherwise pass for some of them.
  void try_scalings() {
    for (const IntegralConvention convention : reference::all_integral_conventions) {
      if (convention == problem_.convention || convention == IntegralConvention::hankel_jl) continue;
      IntegralProblem other = problem_;
      other.convention = convention;
      const bool changes_kernel = is_spherical(other) != is_spherical(problem_);
      attempt({.kind = changes_kernel ? Kind::kernel : Kind::convention, .convention = convention}, other);
    }
    consider_scaled({Kind::factor}, truth_times_k_to(0));
    for (const double power : {1.0, -1.0, 2.0, -2.0, 0.5, -0.5, 1.5, -1.5, 3.0, -3.0}) {
      consider({.kind = Kind::power_of_k, .number = power}, truth_times_k_to(power));
      consider_scaled({.kind = Kind::power_of_k, .number = power}, truth_times_k_to(power));
    }
  }

  void try_kernels() {
    // The other kernel, with the power of r left as it was.
    IntegralProblem other = problem_;
    const bool has_no_r = problem_.convention == IntegralConvention::plain ||
                          problem_.convention == IntegralConvention::scipy_fht;
    other.convention = is_spherical(problem_) ? IntegralConvention::gsl : IntegralConvention::spherical;
    other.extra_power = is_spherical(problem_) ? 1 : has_no_r ? -2 : -1;
    attempt({.kind = Kind::kernel, .convention = problem_.convention}, other);

    const double n = problem_.order.nearest();
    for (const double order : std::set{n - 2, n - 1, n - 0.5, n + 0.5, n + 1, n + 2, std::floor(n), 0.0}) {
      if (order < 0 || order > max_order || order == n) continue;
      for (const bool in_formula_too : {false, true}) {
        other = problem_;
        other.kernel_order = order;
        if (in_formula_too) other.order = order;
        if (in_formula_too && !uses_order()) continue;
        attempt({.kind = Kind::order, .number = order}, other);
      }
    }
    for (const auto& [hint, values] : tried_) consider_scaled(hint, values);
  }

  void attempt(const IntegralHint& hint, const IntegralProblem& other) {
    if (most_reproduced_ == sample_.size()) return;
    consider(hint, tried_.emplace_back(hint, integral(other)).second);
  }

  /// The step in a parameter that fits the values best, from the results at it and `nudge` above it. It is a
  /// weighted median, so that a few wild rows do not count.
  [[nodiscard]] double fitted_step(std::span<const double> here, std::span<const double> above,
                                   double nudge) const {
    std::vector<std::pair<double, double>> steps;
    double total = 0;
    for (std::size_t i = 0; i < here.size(); ++i) {
      const double slope = (above[i] - here[i]) / nudge;
      if (!std::isnormal(slope)) continue;
      steps.emplace_back((sample_[i].value.real() - here[i]) / slope, std::abs(slope));
      total += std::abs(slope);
    }
    std::ranges::sort(steps);
    double passed = 0;
    for (const auto& [step, weight] : steps) {
      passed += weight;
      if (2 * passed >= total) return step;
    }
    return 0;
  }

  void try_shifts() {
    constexpr double two_pi = 2 * std::numbers::pi;
    for (const double scale : {two_pi, 1 / two_pi}) {
      const IntegralHint hint{.kind = Kind::frequency, .number = scale};
      const Values values = integral(problem_, {scale});
      consider(hint, values);
      consider_scaled(hint, values);
    }
    constexpr double nudge = 1e-4;
    double scale = 1;
    for (int iteration = 0; iteration < 10; ++iteration) {
      const Values both = integral(problem_, {scale, scale * std::exp(nudge)});
      if (both.empty()) return;
      const Values here(both.begin(), both.begin() + std::ssize(sample_));
      const double step = fitted_step(here, std::span(both).subspan(here.size()), nudge);
      if (std::abs(step) <= 1e-6 * std::abs(std::log(scale)) || iteration == 9) {
        return consider({.kind = Kind::shifted_grid, .number = scale}, here);
      }
      scale *= std::exp(std::clamp(step, -0.7, 0.7));
    }
  }

  /// The integral from 0 to e^place, or from there to the end.
  [[nodiscard]] Values cut(Kind kind, double place) const {
    IntegralProblem shorter = problem_;
    if (!problem_.radius || std::exp(place) < problem_.radius->nearest()) shorter.cut_at = std::exp(place);
    Values values = integral(shorter);
    for (std::size_t i = 0; kind == Kind::range_start && i < values.size(); ++i) {
      values[i] = sample_[i].truth - values[i];
    }
    return values;
  }

  /// Whether a cut here loses more than the values lack. The loss is nearly monotonic in the place, while
  /// each row by itself oscillates.
  [[nodiscard]] bool loses_more(Kind kind, double place) const {
    const Values values = cut(kind, place);
    double excess = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double lost = std::abs(values[i] - sample_[i].truth);
      const double lacking = std::abs(sample_[i].value - sample_[i].truth);
      excess += std::sqrt(lost) - std::sqrt(lacking);
    }
    return excess > 0;
  }

  void try_cuts() {
    for (const Kind kind : {Kind::range_end, Kind::range_start}) {
      if (most_reproduced_ == sample_.size()) return;
      // Bisect in ln r, between radii that are far beyond what these k can see.
      constexpr double margin = 16;
      double low = std::max(-std::log(sample_.back().k) - margin, -200.0);
      double high = std::min(-std::log(sample_.front().k) + margin, 200.0);
      if (problem_.radius) high = std::min(high, std::log(problem_.radius->nearest()));
      while (high - low > 0.01) {
        const double middle = (low + high) / 2;
        (loses_more(kind, middle) == (kind == Kind::range_end) ? low : high) = middle;
      }
      fit_cut(kind, (low + high) / 2);
    }
  }

  void fit_cut(Kind kind, double place) {
    constexpr double nudge = 1e-4;
    for (int iteration = 0; iteration < 5; ++iteration) {
      const Values here = cut(kind, place);
      const Values above = cut(kind, place + nudge);
      if (here.empty() || above.empty()) return;
      const double step = fitted_step(here, above, nudge);
      if (std::abs(step) < 1e-5 || iteration == 4) {
        return consider({.kind = kind, .number = std::exp(place)}, here);
      }
      place += std::clamp(step, -0.1, 0.1);
    }
  }

  [[nodiscard]] static bool is_spherical(const IntegralProblem& problem) {
    return problem.convention == IntegralConvention::spherical;
  }
  [[nodiscard]] bool uses_order() const {
    return std::ranges::any_of(problem_.formula.nodes(), [](const reference::Formula::Node& node) {
      return node.operation == reference::Formula::Operation::order;
    });
  }

  const IntegralProblem& problem_;
  BigFloat unit_;
  int digits_ = 0;
  std::vector<Sample> sample_;
  std::vector<std::pair<IntegralHint, Values>> tried_;  ///< other integrals, to try again with a factor
  std::optional<IntegralHint> best_;
  std::size_t most_reproduced_ = 0;
};

}  // namespace

std::optional<IntegralHint> explain_integral(const IntegralProblem& problem, const IntegralCheck& check) {
  return check.peak > 0 ? IntegralHintSearch(problem, check).run() : std::nullopt;
}

}  // namespace besselcert::verify::detail
