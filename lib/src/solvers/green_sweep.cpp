#include <besselcert/detail/green_sweep.hpp>
#include <besselcert/detail/iteration_cap.hpp>
#include <besselcert/detail/taylor.hpp>

namespace besselcert::detail {
namespace {

/// Truncation errors add up over the steps within the kernel's reach.
constexpr int step_margin = 8;

/// A step may change r by a fifth, so this many cross the range of binary128 many times over.
constexpr long max_steps = 10'000'000;

/// ∫₀¹ y(τ)·source(τ) dτ, without the products of two small terms.
template <Real G>
BESSELCERT_FMA_CLONES G integrate_product(const std::vector<G>& y, const std::vector<G>& source,
                                          std::vector<G>& reciprocals, int bits) {
  while (reciprocals.size() < y.size() + source.size()) {
    reciprocals.push_back(G(1) / static_cast<double>(reciprocals.size() + 1));
  }
  const auto largest = [](const std::vector<G>& terms) {
    long size = exponent_of_zero;
    for (const G& term : terms) size = std::max(size, binary_exponent(term));
    return size;
  };
  const long y_size = largest(y);
  const long source_size = largest(source);
  G total = 0;
  for (std::size_t k = 0; k < source.size(); ++k) {
    if (binary_exponent(source[k]) == exponent_of_zero) continue;
    const long negligible = y_size + (source_size - binary_exponent(source[k])) - bits - step_margin;
    std::size_t terms = y.size();
    while (terms > 0 && binary_exponent(y[terms - 1]) < negligible) --terms;
    G moment = 0;
    for (std::size_t j = 0; j < terms; ++j) moment += y[j] * reciprocals[j + k];
    total += moment * source[k];
  }
  return total;
}

}  // namespace

template <Real G>
GreenSweep<G>::GreenSweep(Direction direction, const G& order, const G& kappa, const G& start, int bits,
                          const RatioTap<G>& tap)
    : outward_(direction == Direction::outward),
      order_(order),
      kappa_(kappa),
      bits_(bits),
      log_slopes_(order, bits, tap),
      position_(start) {
  // What lies e^(−depth) down the kernel is dropped. The kernel, with its factor s, falls at least
  // like e^(−κ·distance), and like the power ν + 2 or 2 − ν of s once integrated.
  const double depth = nats(bits) + 4;
  if (kappa > 0) absolute_reach_ = depth / kappa;
  if (outward_) relative_reach_ = -expm1(-depth / (order + 2));
  if (!outward_ && order > 3) relative_reach_ = expm1(depth / (order - 2));
  if (!outward_) restart(start);
}

template <Real G>
void GreenSweep<G>::advance(const G& target, const NewtonPolynomial<G>& f) {
  // The distance left is kept apart from the position: a layer may be thinner than the position's last bit.
  G distance = abs(target - position_);
  const G full_distance = distance;
  if (absolute_reach_) distance = std::min(distance, *absolute_reach_);
  if (relative_reach_) distance = std::min(distance, *relative_reach_ * target);
  const auto place = [&] { return outward_ ? target - distance : target + distance; };
  if (distance < full_distance) restart(place());
  for (IterationCap cap("a sweep of the panel solver", max_steps); distance > 0; cap.count()) {
    const G s = place();
    const G length = std::min(distance, s / std::max(G(4), times_two_to(kappa_ * s + order_, -3)));
    step(s, outward_ ? length : -length, f);
    distance -= length;
  }
  position_ = target;
}

template <Real G>
void GreenSweep<G>::restart(const G& s) {
  if (!outward_ && order_ == 0 && kappa_ == 0) {
    state_ = {-log(s), -1, 0};
  } else {
    state_ = {1, outward_ ? log_slopes_.regular(kappa_ * s) : log_slopes_.decaying(kappa_ * s), 0};
  }
}

template <Real G>
void GreenSweep<G>::step(const G& s, const G& h, const NewtonPolynomial<G>& f) {
  const G ratio = h / s;
  const G layers = kappa_ * h;
  y_.assign({state_.value, state_.slope * ratio});
  // The slope has to be as accurate as the value even over a short step, where it contributes little.
  const long slope_share = std::clamp(binary_exponent(y_[0]) - binary_exponent(y_[1]), 0L, long{bits_});
  extend_taylor_series(y_, {ratio, -layers * layers, order_}, 1,
                       bits_ + static_cast<int>(slope_share) + step_margin);
  f.expand_times_argument(s, h, source_);
  const ValueSlope<G> end = horner_with_slope(y_, G(1));
  const G slope = end.slope * (1 + ratio) / ratio;
  const long shift = -std::max(binary_exponent(end.value), binary_exponent(slope));
  state_ = {
      times_two_to(end.value, shift), times_two_to(slope, shift),
      times_two_to(state_.integral + abs(h) * integrate_product(y_, source_, reciprocals_, bits_), shift)};
}

template class GreenSweep<double>;
template class GreenSweep<DoubleDouble>;
template class GreenSweep<BigFloat>;

}  // namespace besselcert::detail
