// The discrete Hankel transform of given numbers: the library's sum in MPFR, spot-checked with Arb.
#pragma once

#include <besselcert/hankel_transform.hpp>

#include <span>
#include <vector>

namespace besselcert::reference {

/// The number of modes is that of the values.
struct TransformSetting {
  BigFloat order = 0;
  BigFloat radius = 1;
  HankelConvention convention = HankelConvention::gsl;
  HankelDirection direction = HankelDirection::forward;
};

struct Signal {
  std::vector<BigFloat> real{};
  std::vector<BigFloat> imag{};  ///< empty if the values are real

  [[nodiscard]] std::size_t size() const { return real.size(); }
};

struct TransformNodes {
  std::vector<BigFloat> r{};
  std::vector<BigFloat> k{};
};

/// In O(M), at the working precision.
[[nodiscard]] TransformNodes transform_nodes(const TransformSetting& setting, std::size_t modes);

/// Right to the working precision, relative to the largest result. A vector that is zero but at the first,
/// middle and last node goes through the same sums, and Arb confirms its transform and the zeros in those
/// three places. Throws Undecided if it does not.
[[nodiscard]] Signal true_transform(const TransformSetting& setting, const Signal& input);

namespace detail {

/// The vector of the spot check.
[[nodiscard]] std::vector<BigFloat> probe_vector(std::size_t modes);

/// Whether Arb finds `result` to be the transform of that vector, and `zeros` to be j₁ to j_{M+1}.
[[nodiscard]] bool arb_confirms(const TransformSetting& setting, std::span<const BigFloat> zeros,
                                std::span<const BigFloat> result, int bits);

}  // namespace detail
}  // namespace besselcert::reference
