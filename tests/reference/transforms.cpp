#include <besselcert/reference/transform.hpp>
#include <besselcert/sequences.hpp>

#include "support/support.hpp"

namespace besselcert::test {

using reference::TransformSetting;

BOOST_AUTO_TEST_SUITE(transforms)

/// ∫ rⁿ e^(−r²) Jₙ(kr) r dr = kⁿ e^(−k²/4) / 2^(n+1), by DLMF 10.22.51.
BOOST_AUTO_TEST_CASE(the_conventions_approximate_their_integrals) {
  const WorkingPrecision precision(digits_to_bits(40));
  const BigFloat order = 2.5;
  for (const HankelConvention convention :
       {HankelConvention::gsl, HankelConvention::hankel_jl, HankelConvention::pyhank}) {
    TransformSetting setting{order, 12, convention};
    const reference::TransformNodes nodes = transform_nodes(setting, 96);
    const BigFloat turn = convention == HankelConvention::pyhank ? 2 * acos(BigFloat(-1)) : 1;
    std::vector<BigFloat> f;
    std::vector<BigFloat> integral;
    for (std::size_t i = 0; i < 96; ++i) {
      f.push_back(pow(nodes.r[i], order) * exp(-nodes.r[i] * nodes.r[i]));
      integral.push_back(turn * pow(nodes.k[i] / 2, order) * exp(-nodes.k[i] * nodes.k[i] / 4) / 2);
    }
    BOOST_TEST(eps_from(true_transform(setting, {f}).real, integral) <= 10 * digits_40);
    setting.direction = HankelDirection::inverse;
    BOOST_TEST(eps_from(true_transform(setting, {integral}).real, f) <= 10 * digits_40);

    const HankelTransform<double> plan({2.5, 12, 96}, convention);
    BOOST_TEST(eps_from(plan.forward(as_type<double>(f)), integral) <= 4);
    BOOST_TEST(eps_from(plan.inverse(as_type<double>(integral)), f) <= 4);
    BOOST_TEST(eps_from(plan.wavenumbers(), nodes.k) <= 0.5);
    BOOST_TEST(eps_from(transform_once<double>({2.5, 12, 96}, convention, HankelDirection::forward,
                                               as_type<double>(f)),
                        integral) <= 1);
  }
}

BOOST_AUTO_TEST_CASE(the_spot_check_catches_a_wrong_sum_or_zero) {
  constexpr int bits = 80;
  constexpr std::size_t modes = 20;
  const WorkingPrecision precision(bits + 40);
  for (const HankelConvention convention : all_hankel_conventions) {
    for (const HankelDirection direction : {HankelDirection::forward, HankelDirection::inverse}) {
      const TransformSetting setting{7, 3, convention, direction};
      std::vector<BigFloat> zeros = bessel_j_zeros(setting.order, modes + 1);
      const std::vector<BigFloat> result = transform_once<BigFloat>({7, 3, modes}, convention, direction,
                                                                    reference::detail::probe_vector(modes));
      BOOST_TEST(reference::detail::arb_confirms(setting, zeros, result, bits));
      std::vector<BigFloat> spoiled = result;
      spoiled[modes / 2] += verify::peak(result) * 1e-20;
      BOOST_TEST(!reference::detail::arb_confirms(setting, zeros, spoiled, bits));
      zeros.back() += 1e-20;
      BOOST_TEST(!reference::detail::arb_confirms(setting, zeros, result, bits));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
