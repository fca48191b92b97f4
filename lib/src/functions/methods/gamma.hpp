// The gamma function near 1, in the form that Temme's series needs.
#pragma once

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/per_precision.hpp>

#include <vector>

namespace besselcert::detail {

/// Taylor coefficients of 1/Γ(1 + μ), enough for |μ| ≤ 1/2, by the recurrence of DLMF 5.7.2.
template <Real G>
struct ReciprocalGammaSeries {
  std::vector<G> coefficients;

  ReciprocalGammaSeries() {
    const DefaultModes modes;
    const int bits = precision_bits<G>();
    const WorkingPrecision precision(bits + 32);
    std::vector<BigFloat> zeta{euler_gamma<BigFloat>()};  // γ, −ζ(2), ζ(3), …
    std::vector<BigFloat> c{1};
    const auto matters = [&](std::size_t k) {
      return binary_exponent(c[k]) - static_cast<long>(k) > -bits - 4;
    };
    IterationCap cap("the series of 1/Γ", bits);  // each term gains more than a bit
    for (std::size_t k = 1; k < 3 || matters(k - 1) || matters(k - 2); ++k) {
      cap.count();
      BigFloat sum = 0;
      for (std::size_t j = 0; j < k; ++j) sum += zeta[j] * c[k - 1 - j];
      c.push_back(sum / k);
      zeta.push_back(BigFloat::from(mpfr_zeta_ui, k + 1) * (k % 2 == 1 ? -1 : 1));
    }
    if (c.size() % 2 == 1) c.emplace_back(0);
    for (const BigFloat& value : c) coefficients.push_back(static_cast<G>(value));
  }
};

/// 1/Γ(1 ± μ) = even ± μ·odd. Keeping the parts apart avoids cancellation at small μ.
template <Real G>
struct ReciprocalGamma {
  G even;
  G odd;
};

template <Real G>
BESSELCERT_FMA_CLONES ReciprocalGamma<G> reciprocal_gamma(const G& mu) {
  if (mu == 0) return {1, euler_gamma<G>()};
  const std::vector<G>& c = table_for_precision<ReciprocalGammaSeries<G>, G>().coefficients;
  const G square = mu * mu;
  ReciprocalGamma<G> parts{0, 0};
  for (std::size_t k = c.size(); k > 0; k -= 2) {
    parts.even = parts.even * square + c[k - 2];
    parts.odd = parts.odd * square + c[k - 1];
  }
  return parts;
}

/// An order as whole + fraction, with |fraction| ≤ 1/2.
template <Real G>
struct SplitOrder {
  long whole;
  G fraction;

  explicit SplitOrder(const G& order)
      : whole(std::lround(to_double(order))), fraction(order - static_cast<double>(whole)) {}
};

}  // namespace besselcert::detail
