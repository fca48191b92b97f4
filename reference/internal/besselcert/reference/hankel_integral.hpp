// The Hankel integral of a formula, with a proven bound on the error. The proof uses Arb, and none of the
// numerics of lib/. Its cost does not grow with k.
#pragma once

#include <besselcert/errors.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/formula.hpp>

#include <functional>

namespace besselcert::reference {

enum class IntegralConvention {
  gsl,        ///< ∫ f(r) Jₙ(kr) r dr
  hankel_jl,  ///< the same
  pyhank,     ///< 2π times that
  scipy_fht,  ///< ∫ f(r) Jₙ(kr) k dr
  plain,      ///< ∫ f(r) Jₙ(kr) dr
  spherical,  ///< ∫ f(r) jₙ(kr) r² dr
};

inline constexpr std::array all_integral_conventions{
    IntegralConvention::gsl,       IntegralConvention::hankel_jl, IntegralConvention::pyhank,
    IntegralConvention::scipy_fht, IntegralConvention::plain,     IntegralConvention::spherical};

[[nodiscard]] constexpr std::string_view name(IntegralConvention convention) {
  constexpr std::array<std::string_view, all_integral_conventions.size()> names{
      "gsl", "hankel.jl", "pyhank", "scipy.fht", "plain", "spherical"};
  return names.at(static_cast<std::size_t>(convention));
}

struct IntegralProblem {
  Formula formula;
  Input order{};
  std::optional<Input> radius{};  ///< none for an infinite range
  IntegralConvention convention = IntegralConvention::gsl;

  /// These change the integral, but not the n and R of the formula.
  std::optional<Input> kernel_order{};
  std::optional<Input> cut_at{};
  int extra_power = 0;  ///< of r
};

/// Throws std::invalid_argument or LimitExceeded unless the parameters are in range, and are all that the
/// formula uses.
void check_parameters(const IntegralProblem& problem);

inline constexpr int max_integral_digits = 100;

struct IntegralOptions {
  /// The error is to be within 10^(−digits) of the largest |F| at the wavenumbers given.
  int digits = 20;
  /// The most digits that may be spent on cancellation, where F is far smaller than its integrand.
  int spare_digits = 150;
  /// The time and memory of a block grow with its terms, so the limit is on their product.
  long max_coefficients = 400'000;
};

/// The trouble lies at large r, so that a finite radius would avoid it.
class UnboundedTail : public Undecided {
 public:
  using Undecided::Undecided;
};

/// Wavenumbers that are made on demand.
struct Wavenumbers {
  std::size_t count = 0;
  std::function<Input(std::size_t)> at{};
};

struct IntegralValues {
  std::vector<Estimate> values{};  ///< each holds the true value
  BigFloat peak = 0;               ///< the largest |F| is at least this
};

/// Hands the values to `take` in order, a batch at a time, each to the digits asked for. Throws Undecided,
/// with the reason, if the integral diverges or no such bound can be proven.
void prove_integral(const IntegralProblem& problem, const Wavenumbers& k, const IntegralOptions& options,
                    const std::function<void(const IntegralValues&)>& take);

/// The same all at once, except that the enclosures stay wider than asked for if the spare digits run out.
[[nodiscard]] IntegralValues enclose_integral(const IntegralProblem& problem, std::span<const Input> k,
                                              const IntegralOptions& options);

}  // namespace besselcert::reference
