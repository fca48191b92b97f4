// The size of F is not known beforehand, and may be far below that of its integrand. So a plan is tried on a
// few k, and made again with more digits until its error is small against the largest value found.
#include <besselcert/detail/arguments.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <map>

#include "integral_plan.hpp"
#include "proven/equation.hpp"

namespace besselcert::reference {
namespace detail {
namespace {

/// The wavenumbers that are held at once.
constexpr std::size_t integral_batch = 2048;
/// A BigFloat can hold any magnitude within 2^(±held_exponent).
constexpr long held_exponent = 1L << 50U;

/// The extremes, 0 if it occurs, and one k from every few octaves between.
std::vector<Input> probes_of(const Wavenumbers& k) {
  constexpr int octaves_apart = 3;
  std::map<int, Input> spread;
  std::optional<Input> least;
  std::optional<Input> greatest;
  bool has_zero = false;
  for (std::size_t i = 0; i < k.count; ++i) {
    const Input x = k.at(i);
    has_zero = has_zero || x.sign() == 0;
    if (x.sign() == 0) continue;
    if (!(x.nearest() > 0 && std::isfinite(x.nearest()))) {
      throw std::invalid_argument("k must be at least 0 and within the range of a double, but is " +
                                  x.to_string());
    }
    if (!least || x.value() < least->value()) least = x;
    if (!greatest || greatest->value() < x.value()) greatest = x;
    spread.try_emplace(std::ilogb(x.nearest()) / octaves_apart, x);
  }
  std::vector<Input> probes(has_zero ? 1 : 0);
  if (least && greatest) probes.insert(probes.end(), {*least, *greatest});
  for (const auto& [octave, x] : spread) {
    if (std::ranges::find(probes, x) == probes.end()) probes.push_back(x);
  }
  return probes;
}

class IntegralProof {
 public:
  IntegralProof(const IntegralProblem& problem, const Wavenumbers& k, const IntegralOptions& options)
      : problem_(problem),
        k_(k),
        options_(options),
        probes_(probes_of(k)),
        plan_(problem, probes_, {options.digits + guard_digits, options.max_coefficients}) {
    const Wavenumbers probes{probes_.size(), [this](std::size_t i) { return probes_[i]; }};
    static_cast<void>(evaluate(probes, 0));
    // The peak may lie between the probes, and a pass over every k is cheaper than digits that are not
    // needed.
    if (peak_.is_zero() && !error_.is_zero() && k.count > probes.count) {
      for (std::size_t first = 0; first < k.count; first += integral_batch) {
        static_cast<void>(evaluate(k, first));
      }
    }
    static_cast<void>(settle(probes, 0));
  }

  /// The batch from this index on.
  [[nodiscard]] IntegralValues batch(std::size_t first) {
    IntegralValues found;
    for (const Ball& value : settle(k_, first)) found.values.push_back(estimate_of(value));
    found.peak =
        is_smaller(peak_, ldexp(Ball(1), -held_exponent)) ? BigFloat(0) : (peak_ * 0.999999).midpoint();
    return found;
  }

  /// Whether the last batch has the digits that were asked for.
  [[nodiscard]] bool is_tight() const {
    return error_.is_zero() || (!peak_.is_zero() && missing_digits() <= 0);
  }

 private:
  static constexpr int guard_digits = 5;

  [[nodiscard]] static Estimate estimate_of(const Ball& x) {
    if (!x.is_finite()) return {0, infinity};
    if (!is_smaller(size_of(x), ldexp(Ball(1), held_exponent))) {
      throw Undecided("the values are too large to be held");
    }
    const Ball least = ldexp(Ball(1), -held_exponent);
    const BigFloat value = is_smaller(abs(x), larger(radius_of(x), least)) ? BigFloat(0) : x.midpoint();
    const Ball error = size_of(x - Ball(value));
    return {value, error.is_zero() ? BigFloat(0) : Ball(0).widened(larger(error, least)).radius()};
  }

  /// With one digit to spare, for the rounding of the midpoints.
  [[nodiscard]] double missing_digits() const {
    if (!error_.is_finite()) return infinity;
    return (log(error_ / peak_) / log(Ball(10))).approximately() + options_.digits + 1;
  }

  [[nodiscard]] std::vector<Ball> evaluate(const Wavenumbers& k, std::size_t first) {
    std::vector<Ball> values(std::min(integral_batch, k.count - first));
    besselcert::detail::parallel_for(values.size(),
                                     [&](std::size_t i) { values[i] = plan_(k.at(first + i)); });
    error_ = 0;
    for (const Ball& value : values) {
      error_ = larger(error_, radius_of(value));
      peak_ = larger(peak_, least_size_of(value));
    }
    return values;
  }

  [[nodiscard]] std::vector<Ball> settle(const Wavenumbers& k, std::size_t first) {
    const int start = options_.digits + guard_digits;
    for (;;) {
      std::vector<Ball> values = evaluate(k, first);
      const int left = start + options_.spare_digits - plan_.digits();
      if (is_tight() || left <= 0) return values;
      // While no value differs from 0 for certain, the digits that were added so far are doubled.
      const double wanted = peak_.is_zero() ? 20 + plan_.digits() - start : missing_digits() + 3;
      const int digits = plan_.digits() + static_cast<int>(std::min<double>(wanted, left));
      plan_ = IntegralPlan(problem_, probes_, {digits, options_.max_coefficients});
    }
  }

  const IntegralProblem& problem_;
  const Wavenumbers& k_;
  IntegralOptions options_;
  std::vector<Input> probes_;
  IntegralPlan plan_;
  Ball peak_;   ///< a lower bound, over all k so far
  Ball error_;  ///< of the last batch
};

/// Calls take(values, whether they are tight) for each batch.
template <typename Take>
void integrate_in_batches(const IntegralProblem& problem, const Wavenumbers& k,
                          const IntegralOptions& options, Take take) {
  const besselcert::detail::DefaultModes default_modes;
  check_parameters(problem);
  // One more than the limit leaves a caller room to round.
  if (options.digits < 1 || options.digits > max_integral_digits + 1) {
    throw LimitExceeded("a proven integral has from 1 to " + std::to_string(max_integral_digits) + " digits");
  }
  const WorkingPrecision precision(digits_to_bits(options.digits) + 64);
  IntegralProof proof(problem, k, options);
  for (std::size_t first = 0; first < k.count; first += integral_batch) {
    IntegralValues values = proof.batch(first);
    take(values, proof.is_tight());
  }
}

}  // namespace
}  // namespace detail

void check_parameters(const IntegralProblem& problem) {
  const besselcert::detail::DefaultModes default_modes;
  besselcert::detail::check_order(problem.order.nearest());
  if (problem.radius) besselcert::detail::check_length(problem.radius->nearest(), "the radius");
  besselcert::detail::require(!problem.formula.can_be_complex(),
                              "the formula is complex; transform its re and its im apart");
  for (const Formula::Node& node : problem.formula.nodes()) {
    besselcert::detail::require(node.operation != Formula::Operation::kappa,
                                "the formula uses kappa, which a transform does not have");
    besselcert::detail::require(node.operation != Formula::Operation::radius || problem.radius.has_value(),
                                "the formula uses R, but no radius is given");
  }
}

void prove_integral(const IntegralProblem& problem, const Wavenumbers& k, const IntegralOptions& options,
                    const std::function<void(const IntegralValues&)>& take) {
  detail::integrate_in_batches(problem, k, options, [&](const IntegralValues& batch, bool is_tight) {
    const auto is_exact = [](const Estimate& x) { return x.radius == 0; };
    if (is_tight && (batch.peak > 0 || std::ranges::all_of(batch.values, is_exact))) return take(batch);
    const BigFloat error = std::ranges::max(batch.values, std::less<>(), &Estimate::radius).radius;
    throw Undecided(
        "the transform is 0 at these k, or too small against f for its digits to be proven: it is "
        "known only to within " +
        error.to_string(2) + ". Add a k at which it is larger");
  });
}

IntegralValues enclose_integral(const IntegralProblem& problem, std::span<const Input> k,
                                const IntegralOptions& options) {
  IntegralValues all;
  const Wavenumbers wavenumbers{k.size(), [k](std::size_t i) { return k[i]; }};
  detail::integrate_in_batches(
      problem, wavenumbers, options, [&](const IntegralValues& batch, bool /*tight*/) {
        all.values.insert(all.values.end(), batch.values.begin(), batch.values.end());
        all.peak = batch.peak;
      });
  return all;
}

}  // namespace besselcert::reference
