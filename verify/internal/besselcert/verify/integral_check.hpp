// Judging someone's values of a Hankel integral, on any grid of k, against a proven enclosure.
#pragma once

#include <besselcert/reference/hankel_integral.hpp>
#include <besselcert/verify/transform_check.hpp>

namespace besselcert::verify {

/// Up to `range_start`, a mistake that reproduces the values given, when they are multiplied by `factor`.
struct IntegralHint {
  enum class Kind {
    factor,
    convention,      ///< they are in `convention`
    kernel,          ///< they have the spherical kernel for the cylindrical, or the reverse
    power_of_k,      ///< they are the true ones times k^`number`
    order,           ///< they are of order `number`
    frequency,       ///< they are F(`number`·k), for 2π or its inverse
    shifted_grid,    ///< the same for any other number
    range_end,       ///< their integral ends at r = `number`
    range_start,     ///< it starts there
    discretisation,  ///< they are the right discrete sum, which is itself far from the integral
    empty,           ///< undecided: there are no rows, or values of 0 would have passed too
    unproven,        ///< undecided: the enclosure at k = `number` is too wide to tell
  };

  Kind kind;
  reference::IntegralConvention convention = reference::IntegralConvention::gsl;
  double number = 0;
  std::complex<double> factor = 1;
};

[[nodiscard]] std::string_view name(IntegralHint::Kind kind);

inline constexpr double default_integral_rel = 1e-6;

struct IntegralLimits {
  double max_rel = default_integral_rel;
  bool pointwise = false;  ///< whether an error counts against the row's own |F|, or against the largest
  double least_k = 0;
  double greatest_k = std::numeric_limits<double>::infinity();
};

struct IntegralCheck {
  struct Row {
    std::size_t index = 0;  ///< among those given
    reference::Input k{};
    BigFloat real = 0;
    BigFloat imag = 0;
    reference::Estimate truth{};
    /// Relative, as the limit is. It is a lower bound if the row fails, and an upper one otherwise.
    double error = 0;
    Verdict verdict = Verdict::undecided;
  };

  /// The longest run of rows that pass.
  struct Run {
    std::size_t first = 0;
    std::size_t count = 0;
    bool is_negligible = false;  ///< whether values of 0 would have passed all along it
  };

  /// For the output of a discrete transform, the two parts of its error, relative to the largest |F|.
  struct Parts {
    double rounding = 0;        ///< from the values to the exact sum
    double discretisation = 0;  ///< from that sum to the integral
  };

  Verdict verdict = Verdict::undecided;
  IntegralLimits limits{};
  std::vector<Row> rows{};  ///< those within the limits of k, by ascending k
  BigFloat peak = 0;        ///< the largest |F| at those rows is at least this
  double error_rel = 0;     ///< of the worst row
  std::optional<Run> trusted{};
  std::optional<Parts> parts{};
  std::vector<IntegralHint> hints{};  ///< none on a pass
};

/// `exact_sum` is given if the values are a discrete transform. Throws Undecided if the integral diverges or
/// cannot be bounded.
[[nodiscard]] IntegralCheck check_integral(const reference::IntegralProblem& problem,
                                           std::span<const reference::Input> k,
                                           const reference::Signal& values, const IntegralLimits& limits,
                                           const reference::Signal* exact_sum = nullptr);

}  // namespace besselcert::verify
