#include "sampled/sampled_grid.hpp"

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
  if (r.size() % block_degree != 1) return false;
  for (std::size_t i = 0; i + 1 < r.size(); ++i) {
    const std::size_t first = i - i % block_degree;
    const double fraction = to_double((r[i] - r[first]) / (r[first + block_degree] - r[first]));
    const double expected =
        (1 - std::cos(std::numbers::pi * static_cast<double>(i - first) / block_degree)) / 2;
    if (std::abs(fraction - expected) > node_tolerance / block_degree) return false;
  }
  return true;
}

struct ShortDecimal {
  double value;
  int digits;
};

/// The number with the fewest digits among those within this many roundings of x.
ShortDecimal shortest_near(double x, std::size_t roundings = 4) {
  for (int digits = 1; digits < std::numeric_limits<double>::max_digits10; ++digits) {
    std::array<char, 32> text{};
    double candidate = 0;
    std::from_chars(text.data(),
                    std::to_chars(text.begin(), text.end(), x, std::chars_format::general, digits).ptr,
                    candidate);
    if (std::abs(candidate - x) <= 0x1p-52 * static_cast<double>(roundings) * x) return {candidate, digits};
  }
  return {x, std::numeric_limits<double>::max_digits10};
}

/// The outer face, if these are the centres of cells that start on the axis and vary gently in width.
template <Scalar T>
std::optional<double> outer_face(std::span<const T> r) {
  constexpr double most_irregularity = 0.1;
  std::vector<double> widths{2 * to_double(r.front())};
  for (std::size_t i = 1; i < r.size(); ++i) widths.push_back(2 * to_double(r[i] - r[i - 1]) - widths.back());
  const std::size_t last = widths.size() - 1;
  const bool zigzags =
      std::abs(widths[last] - 2 * widths[last - 1] + widths[last - 2]) > most_irregularity * widths[last];
  if (zigzags || std::ranges::min(widths) <= 0) return std::nullopt;
  // On even cells the first width is the more accurate, as the recurrence accumulates rounding.
  const bool even = std::abs(widths[last] - widths[0]) <= 1e-6 * widths[0];
  const ShortDecimal face =
      shortest_near(to_double(r.back()) + widths[even ? 0 : last] / 2, even ? 4 : 2 * r.size());
  // Some schemes shift the grid by half a cell on the axis alone, and end on a node at R.
  if (shortest_near(to_double(r.back())).digits < face.digits - 1) return std::nullopt;
  return face.value;
}

/// The radius, if these are the DHT nodes of this order.
template <Scalar T>
std::optional<double> dht_radius(std::span<const T> r, const SampledOptions& options) {
  if (r.front() == 0 || r.size() > max_modes || options.inner_radius || options.walls.inner ||
      options.geometry == reference::Geometry::spherical) {
    return std::nullopt;
  }
  const std::vector<double> zeros = bessel_j_zeros(options.order, r.size() + 1);
  const double radius =
      options.radius.value_or(shortest_near(to_double(r.back()) / zeros[r.size() - 1] * zeros.back()).value);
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

struct Degree {
  std::size_t degree;
  double change;  ///< from two degrees lower, relative to max|scale|
};

/// The degree at which one step down changes the interpolant least: higher degrees only amplify noise.
template <Scalar T>
Degree best_degree(std::span<const T> r, std::span<const T> f, const T& start, const T& end,
                   std::span<const T> scale) {
  if (r.size() < 4) return {r.size() - 1, 0};
  constexpr std::size_t most_probes = 4096;
  std::vector<T> probes{start, end, (r[r.size() - 2] + r.back()) / 2};
  for (std::size_t i = 1; i < r.size(); i += r.size() / most_probes + 1) {
    probes.push_back((r[i - 1] + r[i]) / 2);
  }
  const auto interpolant = [&](std::size_t degree) {
    return RadialGrid<T>::local({r.begin(), r.end()}, degree, end).interpolate(f, probes);
  };
  std::vector<T> lower = interpolant(1);
  Degree best{3, std::numeric_limits<double>::infinity()};
  for (std::size_t degree = 3; degree < std::min(block_degree, r.size()); degree += 2) {
    std::vector<T> higher = interpolant(degree);
    if (const double change = relative_distance<T>(higher, lower, scale); change < best.change) {
      best = {degree, change};
    }
    lower = std::move(higher);
  }
  return best;
}

/// Adds the piece whose nodes are r, and which reaches from `start` to `end`. True if it is Chebyshev's.
template <Scalar T>
bool add_piece(SampledGrid<T>& grid, std::span<const T> r, std::span<const T> f, const T& start, const T& end,
               std::span<const T> scale) {
  const bool chebyshev = start == r.front() && end == r.back() && is_chebyshev(r);
  std::vector<T> rougher(f.begin(), f.end());
  double error = 0;
  if (chebyshev) {
    grid.pieces.push_back(RadialGrid<T>::from_block_nodes({r.begin(), r.end()}));
    grid.rougher_pieces.push_back(grid.pieces.back());
    rougher = without_chebyshev_tail(r, f);
    error = relative_distance<T>(f, rougher, scale);
  } else {
    const auto [degree, change] = best_degree(r, f, start, end, scale);
    grid.pieces.push_back(RadialGrid<T>::local({r.begin(), r.end()}, degree, end, start));
    grid.rougher_pieces.push_back(
        RadialGrid<T>::local({r.begin(), r.end()}, degree > 2 ? degree - 2 : 1, end, start));
    error = change;
  }
  grid.f.insert(grid.f.end(), f.begin(), f.end());
  grid.rougher_f.insert(grid.rougher_f.end(), rougher.begin(), rougher.end());
  grid.interpolation_error = std::max(grid.interpolation_error, error);
  return chebyshev;
}

template <Scalar T>
void check_samples(std::span<const T> r, std::span<const T> f, const SampledOptions& options) {
  if (r.size() != f.size()) throw std::invalid_argument("each r needs one value of f");
  if (r.size() < 4) throw std::invalid_argument("a solve needs at least 4 points");
  if (r.front() < 0 ||
      std::ranges::adjacent_find(r, [](const T& a, const T& b) { return !(a <= b); }) != r.end()) {
    throw std::invalid_argument("r must be at least 0, and ascend");
  }
  for (std::size_t i = 2; i < r.size(); ++i) {
    if (r[i] == r[i - 2]) throw std::invalid_argument("an r may be given twice, at a jump in f, but no more");
  }
  if (options.radius && !(*options.radius > 0 && std::isfinite(*options.radius))) {
    throw std::invalid_argument("the radius must be a finite, positive number");
  }
}

/// Where the source ends. The radii are distinct.
template <Scalar T>
T outer_end(std::span<const T> r, const SampledOptions& options, Extent& extent) {
  if (!options.radius) {
    const std::optional<double> face = r.size() >= 4 && !options.inner_radius ? outer_face(r) : std::nullopt;
    extent.outer = face ? OuterEnd::cell_face : r.front() == 0 ? OuterEnd::certain : OuterEnd::last_sample;
    return face ? T(*face) : r.back();
  }
  T radius = parameter<T>(*options.radius, options.exact_radius);
  const double beyond = to_double(radius - r.back());
  if (std::abs(beyond) <= 1e-12 * *options.radius) return r.back();
  if (beyond < 0) throw std::invalid_argument("the last r lies beyond the radius");
  if (beyond > 2 * to_double(r.back() - r[r.size() - 2])) {
    throw std::invalid_argument(
        "the samples end well short of the radius; leave the radius out to take f as 0 beyond them");
  }
  return radius;
}

/// Where the source starts.
template <Scalar T>
T inner_end(std::span<const T> r, const SampledOptions& options, Extent& extent) {
  const double first = to_double(r.front());
  const double spacing = to_double(r[1] - r[0]);
  if (options.inner_radius) {
    auto inner = static_cast<T>(options.inner_radius->value());
    const double gap = to_double(r.front() - inner);
    if (std::abs(gap) <= 1e-12 * first) return r.front();
    if (gap < 0) throw std::invalid_argument("the first r lies inside the inner radius");
    if (inner > 0 && gap > 2 * spacing) {
      throw std::invalid_argument("the samples start well beyond the inner radius");
    }
    return inner;
  }
  // A logarithmic grid stops many of its own steps short of the axis, yet is meant to reach it.
  constexpr double near_axis = 0.01;
  const bool adjoins_axis = first <= (1 + node_tolerance) * spacing;
  if (options.walls.inner || (!adjoins_axis && first > near_axis * to_double(r.back()))) {
    extent.inner = InnerEnd::first_sample;
    return r.front();
  }
  if (!adjoins_axis) extent.inner = InnerEnd::extrapolated;
  return 0;
}

}  // namespace

template <Scalar T>
SampledGrid<T> recognise_grid(std::span<const T> r, std::span<const T> f, const SampledOptions& options) {
  check_samples(r, f, options);
  std::vector<T> distinct(r.begin(), r.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  SampledGrid<T> grid;
  const std::optional<double> dht = distinct.size() == r.size() ? dht_radius(r, options) : std::nullopt;
  const T start = dht ? T(0) : inner_end<T>(distinct, options, grid.extent);
  const T end = dht ? parameter<T>(*dht, options.exact_radius) : outer_end<T>(distinct, options, grid.extent);
  grid.extent.inner_radius = to_double(start);

  bool chebyshev = true;
  for (std::size_t first = 0, last = 0; first < r.size(); first = ++last) {
    while (last + 1 < r.size() && r[last] < r[last + 1]) ++last;
    const T& from = first == 0 ? start : r[first];
    const T& to = last + 1 == r.size() ? end : r[last];
    if (first == last) {
      if (from == to) continue;
      throw std::invalid_argument("a jump at the first or last r leaves a single sample of f beyond it");
    }
    const std::size_t count = last + 1 - first;
    chebyshev = add_piece(grid, r.subspan(first, count), f.subspan(first, count), from, to, f) && chebyshev;
    for (std::size_t row = first; row <= last; ++row) grid.rows.push_back(row);
  }
  grid.kind = dht ? GridKind::dht : chebyshev ? GridKind::chebyshev : GridKind::other;
  if (chebyshev) grid.extent.outer = OuterEnd::certain;
  return grid;
}

template SampledGrid<double> recognise_grid(std::span<const double>, std::span<const double>,
                                            const SampledOptions&);
template SampledGrid<BigFloat> recognise_grid(std::span<const BigFloat>, std::span<const BigFloat>,
                                              const SampledOptions&);

}  // namespace besselcert::verify::detail
