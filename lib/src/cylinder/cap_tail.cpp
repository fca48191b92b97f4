#include <besselcert/detail/cap_tail.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace besselcert::detail {
namespace {

/// The most cⱼ that are fitted, and one more to judge the fit by.
constexpr std::size_t most_models = 9;

/// The solutions are analytic within π/2 of the real axis of ln k, so this many nodes interpolate them to
/// 1e-13.
constexpr std::size_t node_count = 48;

/// The higher terms are summed under a window, which falls like erfc from 1 at the mesh's last term. That
/// blurs u by a Gaussian, which must die out within half a cell of the cap. Both reach e^(−depth).
constexpr double window_depth = 36;
constexpr double window_reach = 8 * window_depth / std::numbers::pi;  // in units of N

/// Enough for the cancellation between the models, and between a power and its sum over aliases.
constexpr int model_bits = 512;
/// The sums at k = 0 are limits, taken at an angle of two to this power. They cancel by that many bits a
/// power.
constexpr int near_zero = -32;

/// The k of this parity from `start` on.
std::size_t with_parity(std::size_t start, std::size_t parity) { return start + (start + parity) % 2; }

void add_scaled(std::span<double> sums, double factor, std::span<const double> terms) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += factor * terms[i];
}

/// The Lagrange polynomials of Chebyshev points of the second kind, or of any affine image of them.
void lagrange_at(double x, std::span<const double> points, std::span<double> values) {
  double sum = 0;
  for (std::size_t q = 0; q < points.size(); ++q) {
    const double weight = (q % 2 == 0 ? 1 : -1) * (q == 0 || q + 1 == points.size() ? 0.5 : 1);
    sum += values[q] = weight / (x == points[q] ? 1e-100 : x - points[q]);
  }
  for (double& value : values) value /= sum;
}

}  // namespace

CapTail::CapTail(AxialBoundary caps, Placement placement, std::size_t levels)
    : sines_(caps == AxialBoundary::dirichlet), centred_(placement == Placement::centres) {
  const CapSeries<double> series(caps, placement, levels);
  cells_ = series.cells();
  first_ = series.first();
  last_ = series.last();
  constexpr std::size_t narrowest = 4;  // two of each parity
  if (2 * (last_ + 1) < cells_ + 2 * narrowest) return;

  const auto lowest = static_cast<double>(last_ + 1);
  const double range = std::log1p(window_reach * static_cast<double>(cells_) / lowest);
  for (std::size_t q = 0; q < node_count; ++q) {
    const double x = (1 - std::cos(std::numbers::pi * static_cast<double>(q) / (node_count - 1))) / 2;
    nodes_.push_back(lowest * std::exp(range * x));
  }
  folding_ = make_folding();

  const WorkingPrecision precision(model_bits);
  std::vector<std::vector<BigFloat>> sampled;
  for (std::size_t k = first_; k <= last_; ++k) sampled.push_back(sampled_powers(k));
  // A wide band amplifies noise least, and a narrow one keeps clear of a source that is only just resolved.
  for (const std::size_t width : {narrowest, cells_ / 8, cells_ / 4, cells_ / 2}) {
    const std::size_t start = last_ + 1 - std::max(width, narrowest);
    if (!bands_.empty() && start == bands_.back().start) continue;
    bands_.push_back({start, {make_models(start, 0, sampled), make_models(start, 1, sampled)}});
  }
}

/// (N/k)^s for each power s. The mean has no such term.
std::vector<BigFloat> CapTail::powers_at(std::size_t k) const {
  const BigFloat ratio = k == 0 ? BigFloat(0) : BigFloat(cells_) / k;
  std::vector<BigFloat> powers{sines_ ? ratio : ratio * ratio};
  while (powers.size() < most_models) powers.push_back(powers.back() * ratio * ratio);
  return powers;
}

/// What the samples of each power show at k. With x = πk/2N that is (π/2)^s·Σₘ (x + πm)^(−s), with
/// alternating signs at centres. For s = 1 the sum is cot x or csc x (DLMF 4.22.3, 4.22.5), and
/// differentiating gives the others as polynomials in cot x, times csc x at centres.
std::vector<BigFloat> CapTail::sampled_powers(std::size_t k) const {
  const WorkingPrecision precision(model_bits - (k == 0 ? 2 * near_zero * static_cast<int>(most_models) : 0));
  const BigFloat half_pi = pi<BigFloat>() / 2;
  const BigFloat x = k == 0 ? ldexp(BigFloat(1), near_zero) : half_pi * k / cells_;
  const auto [sine, cosine] = sine_cosine(x);
  const BigFloat cotangent = cosine / sine;
  // With 1/(s − 1)! kept in the scale, the coefficients are whole numbers, and exact.
  std::vector<std::uint64_t> polynomial =
      centred_ ? std::vector<std::uint64_t>{1} : std::vector<std::uint64_t>{0, 1};
  BigFloat scale = centred_ ? half_pi / sine : half_pi;
  BigFloat own_term = half_pi / x;
  std::vector<BigFloat> powers;
  for (std::size_t s = 1; powers.size() < most_models; ++s) {
    if (s % 2 == first_power() % 2) {
      BigFloat sum = 0;
      for (std::size_t i = polynomial.size(); i-- > 0;) sum = sum * cotangent + polynomial[i];
      sum *= scale;
      if (k == 0) sum -= own_term;
      // At both ends of the range each alias is counted twice.
      powers.push_back(k == 0 || k == cells_ ? sum / 2 : sum);
    }
    std::vector<std::uint64_t> next(polynomial.size() + 1);
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      if (i > 0) next[i - 1] += i * polynomial[i];
      next[i + 1] += (i + (centred_ ? 1 : 0)) * polynomial[i];
    }
    polynomial = std::move(next);
    scale *= half_pi / s;
    own_term *= half_pi / x;
  }
  return powers;
}

/// Gram and Schmidt's method on the band, carried out on the models' coefficients.
auto CapTail::make_models(std::size_t start, std::size_t parity,
                          std::span<const std::vector<BigFloat>> sampled) const -> std::vector<Model> {
  const std::size_t count = std::min(most_models, (last_ + 1 - start) / 2);
  std::vector<std::vector<BigFloat>> gram(count, std::vector<BigFloat>(count, BigFloat(0)));
  for (std::size_t k = with_parity(start, parity); k <= last_; k += 2) {
    const std::vector<BigFloat>& powers = sampled[k - first_];
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) gram[i][j] += powers[i] * powers[j];
    }
  }
  const auto dot = [](std::span<const BigFloat> a, std::span<const BigFloat> b) {
    BigFloat sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
    return sum;
  };
  std::vector<std::vector<BigFloat>> sums;
  for (std::size_t j = 0; j < count; ++j) {
    std::vector<BigFloat> sum(j + 1, BigFloat(0));
    sum[j] = 1;
    for (const std::vector<BigFloat>& earlier : sums) {
      const BigFloat overlap = dot(earlier, gram[j]);
      for (std::size_t i = 0; i < earlier.size(); ++i) sum[i] -= overlap * earlier[i];
    }
    const BigFloat norm = sqrt(dot(sum, gram[j]));
    for (BigFloat& coefficient : sum) coefficient /= norm;
    sums.push_back(std::move(sum));
  }

  std::vector<Model> models(count, {std::vector<double>(waves()), std::vector<double>(waves()), {}});
  for (std::size_t k = with_parity(first_, parity); k <= last_; k += 2) {
    const std::vector<BigFloat> own = powers_at(k);
    for (std::size_t j = 0; j < count; ++j) {
      const BigFloat seen = dot(sums[j], sampled[k - first_]);
      models[j].sampled[k - first_] = static_cast<double>(seen);
      models[j].aliases[k - first_] = static_cast<double>(seen - dot(sums[j], own));
    }
  }
  for (const double node : nodes_) {
    const BigFloat ratio = BigFloat(cells_) / node;
    for (std::size_t j = 0; j < count; ++j) {
      BigFloat sum = 0;
      for (std::size_t i = j + 1; i-- > 0;) sum = sum * ratio * ratio + sums[j][i];
      models[j].size_beyond = std::max(models[j].size_beyond, std::abs(static_cast<double>(sum)));
      models[j].at_nodes.push_back(static_cast<double>(sines_ ? sum * ratio : sum * ratio * ratio));
    }
  }
  return models;
}

/// What is interpolated is the solution times k to the first power, which is bounded.
std::vector<double> CapTail::make_folding() const {
  const auto in_first_power = [&](double ratio) { return sines_ ? ratio : ratio * ratio; };
  std::vector<double> logarithms;
  logarithms.reserve(node_count);
  for (const double node : nodes_) logarithms.push_back(std::log(node));
  std::vector<double> folding(waves() * node_count);
  std::vector<double> lagrange(node_count);
  const double top = nodes_.back();
  // Of the terms of each parity that the window leaves out, relative to the last node's, if they go like k⁻⁴.
  std::array<double, 2> left_out{top / 6, top / 6};
  for (auto k = static_cast<std::size_t>(top); k > last_; --k) {
    const auto place = static_cast<double>(k);
    const double fall = 2 * (place - nodes_.front()) / (top - nodes_.front()) - 1;
    const double window = std::erfc(std::sqrt(window_depth) * fall) / 2;
    left_out[k % 2] += (1 - window) * std::pow(top / place, 4);
    const std::size_t turns = (k + cells_) / (2 * cells_);
    const bool reflected = k < 2 * cells_ * turns;
    const std::size_t alias = reflected ? 2 * cells_ * turns - k : k - 2 * cells_ * turns;
    if (alias < first_ || alias > last_) continue;
    const double sign = (sines_ && reflected) != (centred_ && turns % 2 == 1) ? -1 : 1;
    lagrange_at(std::log(place), logarithms, lagrange);
    add_scaled(std::span(folding).subspan((alias - first_) * node_count, node_count),
               sign * window * in_first_power(1 / place), lagrange);
  }
  for (std::size_t i = 0; i < folding.size(); ++i) folding[i] *= in_first_power(nodes_[i % node_count]);
  // On a level that lies on a Neumann cap, the terms left out add up. Equal amplitudes reach those levels
  // alone.
  for (std::size_t k = 0; !sines_ && !centred_ && k <= last_; ++k) {
    folding[(k + 1) * node_count - 1] +=
        left_out[k % 2] * (k == 0 || k == last_ ? 1 : 2) / static_cast<double>(cells_);
  }
  return folding;
}

/// The model's coefficient in each row.
std::vector<double> CapTail::project(const Model& model, std::size_t start, std::size_t parity,
                                     std::span<const double> amplitudes) const {
  const std::size_t count = amplitudes.size() / waves();
  std::vector<double> coefficients(count);
  for (std::size_t k = with_parity(start, parity); k <= last_; k += 2) {
    add_scaled(coefficients, model.sampled[k - first_], amplitudes.subspan((k - first_) * count));
  }
  return coefficients;
}

/// The amplitudes, with the fit taken out of those in the widest band.
std::vector<double> CapTail::residuals(CapFit fit, std::span<const double> amplitudes) const {
  const std::size_t count = amplitudes.size() / waves();
  std::vector<double> left(amplitudes.begin(), amplitudes.end());
  for (std::size_t parity = 0; parity < 2; ++parity) {
    for (std::size_t j = 0; j < fit.terms; ++j) {
      const Model& model = bands_[fit.band].models[parity][j];
      const std::vector<double> coefficients = project(model, bands_[fit.band].start, parity, left);
      for (std::size_t k = with_parity(bands_.back().start, parity); k <= last_; k += 2) {
        add_scaled(std::span(left).subspan((k - first_) * count, count), -model.sampled[k - first_],
                   coefficients);
      }
    }
  }
  return left;
}

/// How large the terms beyond the mesh would be if all that is left in the band belonged to the next model.
double CapTail::uncertainty(CapFit fit, std::span<const double> residuals) const {
  const Band& band = bands_[fit.band];
  const std::size_t count = residuals.size() / waves();
  double size = 0;
  for (std::size_t parity = 0; parity < 2; ++parity) {
    double largest = 0;
    double terms = 0;
    for (std::size_t k = with_parity(band.start, parity); k <= last_; k += 2, ++terms) {
      for (const double left : residuals.subspan((k - first_) * count, count)) {
        largest = std::max(largest, std::abs(left));
      }
    }
    size = std::max(size, largest * std::sqrt(terms) * band.models[parity][fit.terms].size_beyond);
  }
  return size;
}

CapFit CapTail::best_fit(std::span<const double> amplitudes) const {
  CapFit best;
  if (bands_.empty()) return best;
  // Any fit explains a little of a high wave, for which the plain series is exact.
  constexpr double least_gain = 8;
  double least = uncertainty(best, amplitudes) / least_gain;
  for (std::size_t band = 0; band < bands_.size(); ++band) {
    // With one coefficient to spare, some fit among so many is close by chance. That is allowed only where
    // there are too few levels for anything else.
    const std::size_t coefficients = (last_ + 1 - bands_[band].start) / 2;
    const std::size_t most_terms =
        std::clamp<std::size_t>(coefficients - 2, band + 1 == bands_.size() ? 1 : 0, most_models - 1);
    for (std::size_t terms = 1; terms <= most_terms; ++terms) {
      const CapFit fit{band, terms};
      if (const double size = uncertainty(fit, residuals(fit, amplitudes)); size < least) {
        least = size;
        best = fit;
      }
    }
  }
  return best;
}

std::vector<double> CapTail::unexplained(CapFit fit, std::span<const double> amplitudes) const {
  const std::size_t count = amplitudes.size() / waves();
  std::vector<double> left = residuals(fit, amplitudes);
  std::vector<double> sizes(last_ + 1);
  for (std::size_t k = first_; k <= last_; ++k) {
    for (const double value : std::span(left).subspan((k - first_) * count, count)) {
      sizes[k] = std::max(sizes[k], std::abs(value));
    }
  }
  if (fit.terms == 0) return sizes;
  // What rounding explains is no sign of a further model.
  const double rounding =
      0x1p-53 * std::abs(std::ranges::max(amplitudes, {}, [](double x) { return std::abs(x); }));
  for (double& value : left) value = std::max(std::abs(value) - rounding, 0.0);
  // An error in the models is smooth in k. Its aliases then cancel in the low sines, but add up in the
  // cosines.
  const double effect = sines_ ? 0.5 : 2;
  sizes.back() = std::max(sizes.back(), effect * uncertainty(fit, left));
  return sizes;
}

CapTail::Terms CapTail::terms(CapFit fit, std::span<const double> amplitudes) const {
  const std::size_t count = amplitudes.size() / waves();
  Terms found{std::vector<double>(amplitudes.size()), std::vector<double>(2 * node_count * count)};
  for (std::size_t parity = 0; parity < 2; ++parity) {
    for (std::size_t j = 0; j < fit.terms; ++j) {
      const Model& model = bands_[fit.band].models[parity][j];
      const std::vector<double> coefficients = project(model, bands_[fit.band].start, parity, amplitudes);
      for (std::size_t k = with_parity(first_, parity); k <= last_; k += 2) {
        add_scaled(std::span(found.aliases).subspan((k - first_) * count, count), model.aliases[k - first_],
                   coefficients);
      }
      for (std::size_t q = 0; q < node_count; ++q) {
        add_scaled(std::span(found.sources).subspan((2 * q + parity) * count, count), model.at_nodes[q],
                   coefficients);
      }
    }
  }
  return found;
}

std::vector<double> CapTail::folded(std::span<const double> solutions) const {
  const std::size_t count = solutions.size() / (2 * node_count);
  std::vector<double> amplitudes(waves() * count);
  for (std::size_t k = first_; k <= last_; ++k) {
    for (std::size_t q = 0; q < node_count; ++q) {
      add_scaled(std::span(amplitudes).subspan((k - first_) * count, count),
                 folding_[(k - first_) * node_count + q], solutions.subspan((2 * q + k % 2) * count));
    }
  }
  return amplitudes;
}

}  // namespace besselcert::detail
