#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/transform.hpp>
#include <besselcert/sequences.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace besselcert::reference {
namespace detail {
namespace {

/// The sums cancel, and an argument of J loses the bits of its size.
constexpr int spare_bits = 40;

std::set<std::size_t> probed_places(std::size_t modes) { return {0, modes / 2, modes - 1}; }

}  // namespace

std::vector<BigFloat> probe_vector(std::size_t modes) {
  std::vector<BigFloat> probe(modes);
  for (const std::size_t k : probed_places(modes)) probe[k] = 1;
  return probe;
}

bool arb_confirms(const TransformSetting& setting, std::span<const BigFloat> zeros,
                  std::span<const BigFloat> result, int bits) {
  const int arb_bits = bits + spare_bits;
  const WorkingPrecision precision(arb_bits);
  const std::size_t modes = result.size();
  const std::set<std::size_t> places = probed_places(modes);
  const auto j = [&](const BigFloat& order, const BigFloat& x) {
    return enclose({Function::j, Input::exact(order), Input::exact(x)}, bits + 8).value;
  };
  std::map<std::size_t, BigFloat> zero;
  std::map<std::size_t, BigFloat> norm;  // J_{ν+1}² there
  for (const std::size_t k : {std::size_t{0}, modes / 2, modes - 1, modes}) {
    zero[k] =
        enclose({Function::j_zero, Input::exact(setting.order), static_cast<double>(k + 1)}, arb_bits).value;
    if (!(abs(zeros[k] - zero[k]) <= ldexp(zero[k], -bits))) return false;
    norm[k] = pow(j(setting.order + 1, zero[k]), 2);
  }

  // The formulas as docs/transform.md has them.
  const bool forward = setting.direction == HankelDirection::forward;
  const bool series = setting.convention == HankelConvention::series;
  const BigFloat& last = zero[modes];
  const BigFloat turn =
      setting.convention == HankelConvention::pyhank ? 2 * BigFloat::from(mpfr_const_pi) : 1;
  const BigFloat square = setting.radius * setting.radius;
  BigFloat largest = 0;
  BigFloat error = 0;
  for (const std::size_t m : places) {
    BigFloat sum = 0;
    for (const std::size_t k : places) {
      sum += j(setting.order, zero[m] * zero[k] / last) / (series && !forward ? 1 : norm[k]);
    }
    if (series && forward) sum *= 4 / (last * last * norm[m]);
    if (!series) sum *= forward ? turn * 2 * square / (last * last) : 2 / (turn * square);
    if (!isfinite(result[m])) return false;
    largest = std::max(largest, abs(sum));
    error = std::max(error, abs(sum - result[m]));
  }
  return error <= ldexp(largest, -bits);
}

}  // namespace detail

TransformNodes transform_nodes(const TransformSetting& setting, std::size_t modes) {
  TransformNodes nodes{.r = hankel_nodes<BigFloat>({setting.order, setting.radius, modes}),
                       .k = bessel_j_zeros(setting.order, modes)};
  for (BigFloat& k : nodes.k) k /= setting.radius;
  return nodes;
}

Signal true_transform(const TransformSetting& setting, const Signal& input) {
  const std::size_t modes = input.size();
  besselcert::detail::require(input.imag.empty() || input.imag.size() == modes,
                              "the real and imaginary parts differ in length");
  const int bits = WorkingPrecision::bits();
  const WorkingPrecision precision(bits + detail::spare_bits);
  const besselcert::detail::HankelBasis<BigFloat> basis({setting.order, setting.radius, modes}, 0);
  std::vector<BigFloat> batch = detail::probe_vector(modes);
  batch.insert(batch.end(), input.real.begin(), input.real.end());
  batch.insert(batch.end(), input.imag.begin(), input.imag.end());
  besselcert::detail::require(std::ranges::all_of(batch, [](const BigFloat& x) { return isfinite(x); }),
                              "the values to transform must be finite");
  const std::vector<BigFloat> results =
      besselcert::detail::transform_once<BigFloat>(basis, setting.convention, setting.direction, batch);
  if (!detail::arb_confirms(setting, basis.zeros, std::span(results).first(modes), bits)) {
    throw Undecided("Arb does not confirm the reference transform; please report this");
  }
  const auto real = std::span(results).subspan(modes, modes);
  const auto imag = std::span(results).subspan(2 * modes);
  return {{real.begin(), real.end()}, {imag.begin(), imag.end()}};
}

}  // namespace besselcert::reference
