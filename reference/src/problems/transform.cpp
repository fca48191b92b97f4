#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/enclosure.hpp>
#include <besselcert/reference/transform.hpp>
#include <besselcert/sequences.hpp>

#include <algorithm>
#include <array>

namespace besselcert::reference {
namespace detail {
namespace {

using besselcert::detail::parallel_for;

/// The sums cancel, and an argument of J loses the bits of its size.
constexpr int spare_bits = 40;

/// With fewer than three modes, the first places are the distinct ones.
std::array<std::size_t, 3> probed_places(std::size_t modes) { return {0, modes - 1, modes / 2}; }

}  // namespace

std::vector<BigFloat> probe_vector(std::size_t modes) {
  std::vector<BigFloat> probe(modes);
  for (const std::size_t k : probed_places(modes)) probe[k] = 1;
  return probe;
}

bool arb_confirms(const TransformSetting& setting, std::span<const BigFloat> zeros,
                  std::span<const BigFloat> result, int bits) {
  const WorkingPrecision precision(bits + spare_bits);
  const std::size_t modes = result.size();
  const std::array<std::size_t, 3> probed = probed_places(modes);
  const std::size_t places = std::min(modes, probed.size());
  const auto j = [&](const BigFloat& order, const BigFloat& x) {
    return enclose({Function::j, Input::exact(order), Input::exact(x)}, bits + 8).value;
  };
  // Each value costs Arb O(ν) steps, so they are found side by side.
  std::vector<BigFloat> zero(places + 1);  // at the probed places, and S
  const auto index_of = [&](std::size_t i) { return i < places ? probed.at(i) : modes; };
  parallel_for(zero.size(), [&](std::size_t i) {
    const Point point{Function::j_zero, Input::exact(setting.order), static_cast<double>(index_of(i) + 1)};
    zero[i] = enclose(point, bits + spare_bits).value;
  });
  for (std::size_t i = 0; i < zero.size(); ++i) {
    if (!(abs(zeros[index_of(i)] - zero[i]) <= ldexp(zero[i], -bits))) return false;
  }
  const BigFloat& last = zero.back();
  std::vector<BigFloat> norm(places);  // J_{ν+1}²
  std::vector<BigFloat> entries(places * places);
  parallel_for(entries.size(), [&](std::size_t i) {
    const std::size_t m = i / places;
    const std::size_t k = i % places;
    if (k == m) norm[k] = pow(j(setting.order + 1, zero[k]), 2);
    if (k <= m) entries[k * places + m] = entries[i] = j(setting.order, zero[m] * zero[k] / last);
  });

  // The formulas as docs/transform.md has them.
  const bool forward = setting.direction == HankelDirection::forward;
  const bool series = setting.convention == HankelConvention::series;
  const BigFloat two_pi =
      setting.convention == HankelConvention::pyhank ? 2 * BigFloat::from(mpfr_const_pi) : 1;
  const BigFloat square = setting.radius * setting.radius;
  BigFloat largest = 0;
  BigFloat error = 0;
  for (std::size_t m = 0; m < places; ++m) {
    BigFloat sum = 0;
    for (std::size_t k = 0; k < places; ++k) {
      sum += entries[m * places + k] / (series && !forward ? 1 : norm[k]);
    }
    if (series && forward) sum *= 4 / (last * last * norm[m]);
    if (!series) sum *= forward ? two_pi * 2 * square / (last * last) : 2 / (two_pi * square);
    if (!isfinite(result[probed.at(m)])) return false;
    largest = std::max(largest, abs(sum));
    error = std::max(error, abs(sum - result[probed.at(m)]));
  }
  return error <= ldexp(largest, -bits);
}

}  // namespace detail

TransformNodes transform_nodes(const TransformSetting& setting, std::size_t modes) {
  const besselcert::detail::DefaultModes default_modes;
  TransformNodes nodes{.r = hankel_nodes<BigFloat>({setting.order, setting.radius, modes}),
                       .k = bessel_j_zeros(setting.order, modes)};
  for (BigFloat& k : nodes.k) k /= setting.radius;
  return nodes;
}

Signal true_transform(const TransformSetting& setting, const Signal& input) {
  const besselcert::detail::DefaultModes default_modes;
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
