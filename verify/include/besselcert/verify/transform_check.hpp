// Judging someone's discrete Hankel transform: its nodes, its values, and what went wrong.
#pragma once

#include <besselcert/reference/transform.hpp>
#include <besselcert/verify/error_bins.hpp>
#include <besselcert/verify/verdict.hpp>

#include <complex>
#include <limits>
#include <optional>
#include <string_view>

namespace besselcert::verify {

/// A cause that reproduces the numbers given, or from `short_nodes` on, one that fits the size of the error.
struct TransformHint {
  enum class Kind {
    convention,        ///< the values are in `convention`
    inverse,           ///< they are the transform in the other direction, in `convention`
    factor,            ///< they are `factor` times the true ones
    order,             ///< nodes or values are those of order `number`, the values times `factor`
    skipped_zero,      ///< zero `index` was left out
    inaccurate_zeros,  ///< zero `index` is the worst, with the relative error `number`
    modes,             ///< the radii are those of `index` modes
    radius,            ///< the nodes are those of radius `number`
    frequency,         ///< k holds k/2π
    foreign_nodes,     ///< no cause was found, and node `index` is the first that is far off
    short_nodes,       ///< the nodes are printed with only `index` digits
    short_values,      ///< so are the values
    single_precision,  ///< the values are floats
    rounding,          ///< no worse than rounding the zeros and the arguments of J can be
    nodes_missing,     ///< as from inaccurate zeros, but no nodes were given
    empty,             ///< undecided: values of 0 would have passed too
    underflow,         ///< undecided: the values are as right as subnormal doubles can be
  };

  Kind kind;
  HankelConvention convention = HankelConvention::gsl;
  std::complex<double> factor = 1;
  double number = 0;
  std::size_t index = 0;  ///< from 1
  /// The error of the values against a transform with this fault in it, if that explains them.
  std::optional<double> remaining_eps{};
  bool is_uniform = false;  ///< whether `foreign_nodes` are evenly spaced
};

[[nodiscard]] std::string_view name(TransformHint::Kind kind);

/// Either column of `nodes` may be empty.
struct GivenTransform {
  reference::Signal input;
  reference::Signal output;
  reference::TransformNodes nodes{};
  int output_digits = std::numeric_limits<double>::max_digits10;  ///< the most that any was printed with
  int node_digits = std::numeric_limits<double>::max_digits10;
};

/// Enough for tables that are rounded once and sums that are taken with care.
inline constexpr double default_transform_eps = 8;

struct TransformLimits {
  double max_eps = default_transform_eps;
  double max_node_ulp = default_transform_eps;
};

struct TransformCheck {
  struct Row {
    std::size_t index;
    std::complex<double> value;
    BigFloat true_real;
    BigFloat true_imag;
    double eps;
  };

  Verdict verdict = Verdict::undecided;
  TransformLimits limits{};
  double error_eps = 0;                ///< max|value − true| / max|true|, in epsilons of double
  std::optional<double> nodes_ulp{};   ///< the worst of r and k, if either was given
  std::vector<TransformHint> hints{};  ///< none on a pass
  std::vector<Row> worst{};
  std::vector<ErrorPoint> by_row{};
  std::vector<ErrorPoint> nodes_by_row{};
  reference::Signal true_values{};  ///< the exact sum
  /// Set if f is plainly not resolved: the share of its peak that the transform keeps in the last tenth of k.
  std::optional<double> unresolved{};
};

/// The input is taken to be given at the true nodes, so a wrong node does not enter the reference. With
/// pyhank's convention, k may hold the frequency k/2π instead.
[[nodiscard]] TransformCheck check_transform(const reference::TransformSetting& setting,
                                             const GivenTransform& given, const TransformLimits& limits = {});

/// Why `given` are not the nodes `truth` of this transform, allowing for their relative `precision`.
/// It is empty if they are.
[[nodiscard]] std::optional<TransformHint> explain_nodes(const reference::TransformSetting& setting,
                                                         const reference::TransformNodes& given,
                                                         const reference::TransformNodes& truth,
                                                         double precision);

}  // namespace besselcert::verify
