#include "sampled_grid.hpp"

#include <besselcert/detail/guard.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/sequences.hpp>

#include <charconv>
#include <stdexcept>

namespace besselcert::verify::detail {
namespace {

using besselcert::detail::to_double;

/// Nodes within this share of their spacing count as the grid's. They are still used as they are given.
constexpr double node_tolerance = 1e-3;

template <Scalar T>
bool is_chebyshev(std::span<const T> r) {
  if (r.size() % block_degree != 1 || r.front() != 0) return false;
  for (std::size_t i = 0; i + 1 < r.size(); ++i) {
    const std::size_t first = i - i % block_degree;
    const double fraction = to_double((r[i] - r[first]) / (r[first + block_degree] - r[first]));
    const double expected =
        (1 - std::cos(std::numbers::pi * static_cast<double>(i - first) / block_degree)) / 2;
    if (std::abs(fraction - expected) > node_tolerance / block_degree) return false;
  }
  return true;
}

/// The number with the fewest digits among those within a few roundings of x.
double simplest_near(double x) {
  for (int digits = 1; digits < std::numeric_limits<double>::max_digits10; ++digits) {
    std::array<char, 32> text{};
    double candidate = 0;
    std::from_chars(text.data(),
                    std::to_chars(text.begin(), text.end(), x, std::chars_format::general, digits).ptr,
                    candidate);
    if (std::abs(candidate - x) <= 0x1p-50 * x) return candidate;
  }
  return x;
}

/// The radius, if these are the DHT nodes of this order.
template <Scalar T>
std::optional<double> dht_radius(std::span<const T> r, const SampledOptions& options) {
  if (r.front() == 0 || r.size() > max_modes) return std::nullopt;
  const std::vector<double> zeros = bessel_j_zeros(options.order, r.size() + 1);
  const double radius =
      options.radius.value_or(simplest_near(to_double(r.back()) / zeros[r.size() - 1] * zeros.back()));
  // Looser, and a uniform grid would pass for the nodes of a low order.
  constexpr double printed_precision = 1e-6;
  for (std::size_t k = 0; k < r.size(); ++k) {
    if (std::abs(to_double(r[k]) / radius * zeros.back() - zeros[k]) > printed_precision * zeros[k]) {
      return std::nullopt;
    }
  }
  return radius;
}

/// f without the last two Chebyshev coefficients of each block. What is taken out is made to vanish at
/// the block's ends, which it shares with its neighbours.
template <Scalar T>
std::vector<T> without_chebyshev_tail(std::span<const T> r, std::span<const T> f) {
  using G = besselcert::detail::Guard<T>;
  std::vector<T> result(f.begin(), f.end());
  const besselcert::detail::GuardScope<T> guard;
  for (std::size_t first = 0; first + 1 < r.size(); first += block_degree) {
    const std::span<const T> x = r.subspan(first, block_degree + 1);
    const auto place = [&](std::size_t j) {
      return 2 * (G(x[j]) - G(x.front())) / (G(x.back()) - G(x.front())) - 1;
    };
    // Divided differences on the nodes as given, so that their rounding does not pass for a tail.
    G last = 0;
    G next_to_last = 0;
    for (std::size_t j = 0; j <= block_degree; ++j) {
      G term = G(f[first + j]) / static_cast<double>(1U << (block_degree - 1));
      for (std::size_t k = 0; k <= block_degree; ++k) {
        if (k != j) term /= place(j) - place(k);
      }
      last += term;
      next_to_last += 2 * term * place(j);
    }
    for (std::size_t j = 1; j < block_degree; ++j) {
      const G tail = last + next_to_last * place(j);
      result[first + j] = guard.round(G(f[first + j]) - (j % 2 == 0 ? tail : -tail));
    }
  }
  return result;
}

/// The degree at which one step down changes the interpolant least: beyond it, noise outgrows what is gained.
template <Scalar T>
SampledGrid<T> with_best_degree(GridKind kind, std::span<const T> r, std::span<const T> f, const T& radius) {
  constexpr std::size_t most_probes = 4096;
  std::vector<T> probes{0, radius, (r[r.size() - 2] + r.back()) / 2};
  for (std::size_t i = 1; i < r.size(); i += r.size() / most_probes + 1) {
    probes.push_back((r[i - 1] + r[i]) / 2);
  }
  const auto grid_of = [&](std::size_t degree) {
    return RadialGrid<T>::local({r.begin(), r.end()}, degree, radius);
  };
  std::vector<T> lower = grid_of(1).interpolate(f, probes);
  std::size_t best_degree = 3;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t degree = 3; degree < std::min(block_degree, r.size()); degree += 2) {
    std::vector<T> higher = grid_of(degree).interpolate(f, probes);
    if (const double change = relative_distance<T>(higher, lower, f); change < least) {
      least = change;
      best_degree = degree;
    }
    lower = std::move(higher);
  }
  return {kind, grid_of(best_degree), grid_of(best_degree - 2), {f.begin(), f.end()}, least};
}

}  // namespace

template <Scalar T>
SampledGrid<T> recognise_grid(std::span<const T> r, std::span<const T> f, const SampledOptions& options) {
  if (r.size() != f.size()) throw std::invalid_argument("each r needs one value of f");
  if (r.size() < 4) throw std::invalid_argument("a solve needs at least 4 points");
  if (r.front() < 0 ||
      std::ranges::adjacent_find(r, [](const T& a, const T& b) { return !(a < b); }) != r.end()) {
    throw std::invalid_argument("r must be at least 0, and ascend");
  }
  if (options.radius && !(*options.radius > 0 && std::isfinite(*options.radius))) {
    throw std::invalid_argument("the radius must be a finite, positive number");
  }
  if (const std::optional<double> radius = dht_radius(r, options)) {
    return with_best_degree<T>(GridKind::dht, r, f, *radius);
  }

  const double last = to_double(r.back());
  const double radius = options.radius.value_or(last);
  const bool ends_at_radius = std::abs(radius - last) <= 1e-12 * last;
  if (ends_at_radius && is_chebyshev(r)) {
    const RadialGrid<T> grid = RadialGrid<T>::from_block_nodes({r.begin(), r.end()});
    std::vector<T> rougher = without_chebyshev_tail(r, f);
    const double error = relative_distance<T>(f, rougher, f);
    return {GridKind::chebyshev, grid, grid, std::move(rougher), error};
  }
  if (!ends_at_radius && radius < last) throw std::invalid_argument("the last r lies beyond the radius");
  if (radius - last > 2 * to_double(r.back() - r[r.size() - 2])) {
    throw std::invalid_argument(
        "the samples end well short of the radius; leave the radius out to take f as 0 beyond them");
  }
  return with_best_degree<T>(GridKind::other, r, f, ends_at_radius ? r.back() : T(radius));
}

template SampledGrid<double> recognise_grid(std::span<const double>, std::span<const double>,
                                            const SampledOptions&);
template SampledGrid<BigFloat> recognise_grid(std::span<const BigFloat>, std::span<const BigFloat>,
                                              const SampledOptions&);

}  // namespace besselcert::verify::detail
