// Certifying the solvers: each case runs in the type under test and in MPFR, and is compared with an
// exact solution from Arb. A certificate is a measurement on its cases, not a proof for all inputs.
#pragma once

#include <besselcert/verify/cases.hpp>
#include <besselcert/verify/measures.hpp>
#include <besselcert/verify/verdict.hpp>

#include <array>
#include <functional>
#include <optional>

namespace besselcert::verify {

/// In the order in which an error passes through them.
enum class Stage { zeros, ratios, products, interpolation, transform };

inline constexpr std::array all_stages{Stage::zeros, Stage::ratios, Stage::products, Stage::interpolation,
                                       Stage::transform};

[[nodiscard]] std::string_view name(Stage stage);

/// The first three stages are measured in ulps, entry by entry, and must be within 1.
/// The others are measured in epsilons of the largest entry.
[[nodiscard]] constexpr bool measured_in_ulps(Stage stage) {
  switch (stage) {
    case Stage::zeros:
    case Stage::ratios:
    case Stage::products:
      return true;
    case Stage::interpolation:
    case Stage::transform:
      break;
  }
  return false;
}

enum class Cause {
  none,
  discretisation,
  input,
  rounding,
  // These leave a case undecided.
  range,  ///< f or u lies outside the normal range of the type
  empty,  ///< u = 0 would have passed too
};

[[nodiscard]] std::string_view name(Cause cause);

/// Why a case did not pass. A discretisation error with a `stage` is a fault that both precisions share.
struct Diagnosis {
  Cause cause = Cause::none;
  std::optional<Stage> stage{};
  bool too_few_modes = false;
  bool too_few_blocks = false;
  bool source_reaches_edge = false;  ///< f is not negligible at R, as the problem or the method needs
};

struct CaseResult {
  Case tested;
  Verdict verdict = Verdict::undecided;
  double limit_eps = 0;
  double error_eps = 0;           ///< the type under test against exact
  double discretisation_eps = 0;  ///< MPFR against exact
  double input_eps = 0;           ///< MPFR on rounded inputs against MPFR on exact ones
  double rounding_eps = 0;        ///< the type under test against MPFR on the same rounded inputs
  /// du/dr against exact, relative to the larger of max|u′| and κ·max|u|, the size of the noise that
  /// rounding f puts into it. Its limit is derivative_allowance times limit_eps.
  std::optional<double> derivative_eps{};
  /// The type under test against MPFR, for the stages that the case uses.
  std::array<std::optional<double>, all_stages.size()> stages{};
  Diagnosis diagnosis{};
  /// The type under test against the exact solution for f as rounded: all that the solver answers for.
  double solver_eps = 0;
  /// Where f cancels in u, input_eps is the problem's conditioning, and a default limit is on solver_eps.
  /// This is then input_eps, and limit_eps includes it. Otherwise it is 0.
  double conditioning_eps = 0;

  [[nodiscard]] std::optional<double>& stage(Stage which) {
    return stages.at(static_cast<std::size_t>(which));
  }
  [[nodiscard]] const std::optional<double>& stage(Stage which) const {
    return stages.at(static_cast<std::size_t>(which));
  }
};

/// Differentiating amplifies the rounding of f most at the shortest waves, which u itself hardly feels.
inline constexpr double derivative_allowance = 4;

/// 4 for the Hankel solver and 8 for the panel solver. For the cylinder in double, what makes 1e-14
/// with z periodic and 1e-13 in free space.
[[nodiscard]] double default_limit_eps(const Case& c);

/// 40, or 22 for the cylinder, whose cost in free space grows with the square of the digits; and at least
/// six more than the type has.
[[nodiscard]] int default_digits(std::span<const Case> cases, SolverType type = SolverType::binary64);

struct CertifyOptions {
  FloatType type = FloatType::binary64;
  std::optional<int> digits{};      ///< of the MPFR runs, at least four more than the type has, and 20
  std::optional<double> max_eps{};  ///< on error_eps, whatever its cause
  /// Called after each case, from any thread but never from two at once.
  std::function<void()> on_case_done{};
  /// In place of `type`, which cannot name them all. Make the cases for the same type.
  std::optional<SolverType> solver_type{};
  std::optional<reference::FormulaProblem> formula{};  ///< that of the CaseRequest
};

[[nodiscard]] SolverType type_under_test(const CertifyOptions& options);

/// One result for each case, in order. Refuses at once a job that would not fit in memory.
[[nodiscard]] std::vector<CaseResult> certify(std::span<const Case> cases,
                                              const CertifyOptions& options = {});

[[nodiscard]] Verdict overall(std::span<const CaseResult> results);

namespace detail {

/// Cases that share their plans, and so are best run together.
struct CaseGroup {
  std::vector<std::size_t> members;
  double cost = 0;  ///< roughly, in products
};

/// The dearest first. Throws what certify() would throw before starting.
[[nodiscard]] std::vector<CaseGroup> group_cases(std::span<const Case> cases, const CertifyOptions& options);

enum class Run { under_test, reference };

/// Sees, and may change, what a stage hands to the next. Tests plant their faults with it.
using Probe = std::function<void(Stage, Run, std::span<BigFloat>)>;

[[nodiscard]] std::vector<CaseResult> certify(std::span<const Case> cases, const CertifyOptions& options,
                                              const Probe& probe);

}  // namespace detail
}  // namespace besselcert::verify
