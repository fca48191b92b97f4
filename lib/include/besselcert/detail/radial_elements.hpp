// Spectral elements for the radial equation, with the tables that all orders and wavenumbers share.
//
// On an element r = c + h·x = c·t, with x in [−1, 1] and t = 1 + εx. Times r², the equation has the weak form
//
//   ∫ t²u′v′ + εt·u′v + (nε)²uv + (κh)²t²uv dx − [t²u′v] = −h² ∫ t²fv dx.
//
// In the basis 1, (1 + x)/2 and the integrated Legendre polynomials (Shen, SIAM J. Sci. Comput. 15, 1994) its
// matrix has nine diagonals. The right-hand side is exact for the grid's interpolant of f.
//
// An element spans about 16 intervals of the grid. Elements shrink toward the ends of each piece, where u has
// layers of width 1/(κ + n/r), and toward the axis, where it may go like r²·ln r.
#pragma once

#include <besselcert/detail/axial_quadrature.hpp>
#include <besselcert/impl/radial_grid.hpp>
#include <besselcert/parallel.hpp>

#include <utility>

namespace besselcert::detail {

inline constexpr std::size_t element_band = 4;
inline constexpr std::size_t element_diagonals = 2 * element_band + 1;

/// Where entry (i, j) of an element's matrix is stored.
constexpr std::size_t band_index(std::size_t i, std::size_t j) {
  return i * element_diagonals + element_band + j - i;
}

template <typename W>
struct RadialElement {
  std::size_t size = 0;          ///< of the basis
  std::size_t first_source = 0;  ///< the first node whose f matters here
  std::size_t first_output = 0;  ///< the first node that lies here
  W half_width{};
  W slope{};                       ///< ε
  std::vector<W> stiffness{};      ///< the terms without n or κ
  std::vector<W> mass{};           ///< ∫ uv
  std::vector<W> weighted_mass{};  ///< ∫ t²uv
  std::vector<W> loads{};          ///< for each source node, the right-hand side of f = 1 there
  std::vector<W> values{};         ///< for each function of the basis, its values at the output nodes

  template <typename Convert, typename U = std::invoke_result_t<Convert, const W&>>
  [[nodiscard]] RadialElement<U> transformed(Convert convert) const {
    const auto each = [&](const std::vector<W>& table) {
      std::vector<U> converted;
      converted.reserve(table.size());
      for (const W& entry : table) converted.push_back(convert(entry));
      return converted;
    };
    return {size,           first_source,    first_output, convert(half_width),
            convert(slope), each(stiffness), each(mass),   each(weighted_mass),
            each(loads),    each(values)};
  }
};

/// sums += factor·terms.
template <typename W>
// NOLINTNEXTLINE(performance-unnecessary-value-param): a reference might alias `sums`, and stop vectorising
BESSELCERT_INLINE void add_multiple(W* sums, const W factor, std::span<const W> terms) {
  for (std::size_t k = 0; k < terms.size(); ++k) sums[k] += factor * terms[k];
}

/// The basis at x.
template <Real G>
void element_basis(const G& x, std::span<G> basis) {
  basis[0] = 1;
  basis[1] = times_two_to(1 + x, -1);
  G previous = 1;
  G legendre = x;
  for (std::size_t k = 2; k < basis.size(); ++k) {
    const auto degree = static_cast<double>(k);
    basis[k] = (x * legendre - previous) / degree;  // (Pₖ − Pₖ₋₂)/(2k − 1), whose derivative is Pₖ₋₁
    previous = std::exchange(legendre, previous + (2 * degree - 1) * basis[k]);
  }
}

/// A polynomial by its few Legendre coefficients, from the degree `first` on.
template <Real G>
struct LegendreTerms {
  std::size_t first = 0;
  std::vector<G> terms{};

  [[nodiscard]] static LegendreTerms of_basis(std::size_t k) {
    if (k < 2) return {0, k == 0 ? std::vector<G>{G(1)} : std::vector<G>{G(0.5), G(0.5)}};
    const G scale = G(1) / static_cast<double>(2 * k - 1);
    return {k - 2, {-scale, G(0), scale}};
  }
  [[nodiscard]] static LegendreTerms of_derivative(std::size_t k) {
    return k == 0 ? LegendreTerms{} : LegendreTerms{k - 1, {G(k == 1 ? 0.5 : 1)}};
  }

  /// Times 1 + εx (DLMF 18.9.1).
  [[nodiscard]] LegendreTerms times_t(const G& slope) const {
    const std::size_t below = first > 0 ? 1 : 0;
    LegendreTerms product{first - below, std::vector<G>(below + terms.size() + 1, G(0))};
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const auto degree = static_cast<double>(first + i);
      const G share = slope * terms[i] / (2 * degree + 1);
      product.terms[below + i] += terms[i];
      product.terms[below + i + 1] += (degree + 1) * share;
      if (below + i > 0) product.terms[below + i - 1] += degree * share;
    }
    return product;
  }

  [[nodiscard]] G integral_with(const LegendreTerms& other) const {
    G sum = 0;
    const std::size_t end = std::min(first + terms.size(), other.first + other.terms.size());
    for (std::size_t k = std::max(first, other.first); k < end; ++k) {
      sum += terms[k - first] * other.terms[k - other.first] / (static_cast<double>(k) + 0.5);
    }
    return sum;
  }
};

template <Real G>
void fill_matrices(RadialElement<G>& element) {
  using Terms = LegendreTerms<G>;
  std::vector<Terms> plain;
  std::vector<Terms> weighted;
  std::vector<Terms> derivative;
  for (std::size_t k = 0; k < element.size; ++k) {
    plain.push_back(Terms::of_basis(k));
    weighted.push_back(plain.back().times_t(element.slope));
    derivative.push_back(Terms::of_derivative(k).times_t(element.slope));
  }
  element.stiffness = element.mass = element.weighted_mass =
      std::vector<G>(element.size * element_diagonals, G(0));
  for (std::size_t i = 0; i < element.size; ++i) {
    for (std::size_t j = i - std::min(i, element_band); j < std::min(element.size, i + element_band + 1);
         ++j) {
      element.stiffness[band_index(i, j)] =
          derivative[j].integral_with(derivative[i]) + element.slope * derivative[j].integral_with(plain[i]);
      element.mass[band_index(i, j)] = plain[j].integral_with(plain[i]);
      element.weighted_mass[band_index(i, j)] = weighted[j].integral_with(weighted[i]);
    }
  }
}

/// Lays out the elements for a mesh, and makes their tables in the guard type, which must be in scope.
template <Scalar T>
class ElementMaker {
 public:
  using G = Guard<T>;

  ElementMaker(std::span<const RadialGrid<T>> pieces, const GuardScope<T>& guard, double top_order,
               const T& top_kappa)
      : pieces_(pieces), bits_(guard.bits()), top_order_(top_order), top_kappa_(top_kappa) {
    const std::size_t degree = degree_for(guard.bits());
    const WorkingPrecision precision(precision_bits<G>());
    for (const auto& [position, weight] : gauss_legendre(static_cast<int>((degree + block_degree) / 2 + 2))) {
      rule_.push_back({static_cast<G>(position), static_cast<G>(weight)});
    }
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) lay_out(piece, degree);
  }

  /// Where the first element starts. If that stands for the axis, u differs too little for it to matter.
  [[nodiscard]] const G& start() const { return spans_.front().from; }

  [[nodiscard]] std::vector<RadialElement<G>> elements() const {
    std::vector<std::size_t> offsets{0};
    for (const RadialGrid<T>& piece : pieces_) offsets.push_back(offsets.back() + piece.nodes().size());
    constexpr std::size_t tables = 2 * (3 * element_diagonals + 3 * block_degree);
    require_memory(static_cast<double>(spans_.size() * spans_.back().degree * tables * bytes_per_value<G>()),
                   "the radial elements");
    std::vector<RadialElement<G>> elements(spans_.size());
    parallel_for_scalar<T>(spans_.size(), [&](std::size_t e) {
      const Span& span = spans_[e];
      RadialElement<G>& element = elements[e];
      element.size = span.degree + 1;
      element.half_width = times_two_to(span.to - span.from, -1);
      element.slope = element.half_width / (span.from + element.half_width);
      fill_matrices(element);
      fill_loads(span, element);
      fill_values(span, element);
      element.first_source += offsets[span.piece];
      element.first_output += offsets[span.piece];
    });
    return elements;
  }

 private:
  struct Span {
    std::size_t piece;
    G from;
    G to;
    std::size_t degree;
  };
  struct GaussPoint {
    G position;
    G weight;
  };

  /// On the elements laid out here, each degree gains about 2.4 bits on a layer or a logarithm.
  static std::size_t degree_for(int bits) {
    return std::max(static_cast<std::size_t>(bits / 2.4) + 1, block_degree + 4);
  }

  void lay_out(std::size_t piece, std::size_t degree) {
    const RadialGrid<T>& grid = pieces_[piece];
    const std::size_t intervals = grid.nodes().size() - 1;
    const std::size_t count = (intervals + block_degree - 1) / block_degree;
    G from(grid.inner_radius());
    for (std::size_t i = 1; i <= count; ++i) {
      const G to(i == count ? grid.radius() : grid.nodes()[i * intervals / count]);
      if (from == 0) from = lay_out_axis(std::min(times_two_to(to, -1), layer(to, degree)), degree);
      bisect({piece, from, to, degree});
      from = to;
    }
  }

  /// Elements that shrink fourfold from `top` down. What they must resolve falls like r², and so may their
  /// degree. Returns `top`.
  G lay_out_axis(const G& top, std::size_t degree) {
    constexpr std::size_t least_degree = 4;
    const std::span<const T> nodes = pieces_.front().nodes();
    const T& first_node = nodes[nodes[0] == 0 ? 1 : 0];
    G to = top;
    for (int depth = 0; depth < bits_ || to > G(first_node); depth += 4) {
      const std::size_t saved = std::min(static_cast<std::size_t>(depth / 2.4), degree - least_degree);
      spans_.push_back({0, times_two_to(to, -2), to, degree - saved});
      to = spans_.back().from;
    }
    std::ranges::reverse(spans_);
    return top;
  }

  /// The widest element that resolves the thinnest layer at r.
  [[nodiscard]] G layer(const G& r, std::size_t degree) const {
    const G width = static_cast<double>(degree) / 3 * r / (G(top_kappa_) * r + (top_order_ + 1));
    return std::max(width, times_two_to(r, -bits_));
  }

  /// Until no element is wider than its distance from the axis, or from an end with a layer thinner than it.
  void bisect(const Span& span) {
    constexpr double slack = 1.1;  // so that rounding does not decide between equal lengths
    const G inner(pieces_[span.piece].inner_radius());
    const G outer(pieces_[span.piece].radius());
    G widest = std::min(span.from, std::max(outer - span.to, layer(outer, span.degree)));
    if (inner > 0) widest = std::min(widest, std::max(span.from - inner, layer(inner, span.degree)));
    if (span.to - span.from <= slack * widest) return spans_.push_back(span);
    const G middle = times_two_to(span.from + span.to, -1);
    bisect({span.piece, span.from, middle, span.degree});
    bisect({span.piece, middle, span.to, span.degree});
  }

  /// The index of the first node above r.
  static std::size_t above(std::span<const T> nodes, const G& r) {
    return static_cast<std::size_t>(
        std::ranges::partition_point(nodes, [&](const T& node) { return G(node) <= r; }) - nodes.begin());
  }

  /// Integrates over each stretch of the element on which one polynomial holds.
  void fill_loads(const Span& span, RadialElement<G>& element) const {
    const RadialGrid<T>& grid = pieces_[span.piece];
    const std::span<const T> nodes = grid.nodes();
    std::size_t next = above(nodes, span.from);
    std::size_t stencil = element.first_source = grid.stencil_start(nodes[next > 0 ? next - 1 : 0]);
    G from = span.from;
    for (; next < nodes.size() && G(nodes[next]) < span.to; ++next) {
      if (grid.stencil_start(nodes[next]) == stencil) continue;
      add_loads(span, from, G(nodes[next]), stencil, element);
      from = G(nodes[next]);
      stencil = grid.stencil_start(nodes[next]);
    }
    add_loads(span, from, span.to, stencil, element);
  }

  void add_loads(const Span& span, const G& from, const G& to, std::size_t stencil,
                 RadialElement<G>& element) const {
    const RadialGrid<T>& grid = pieces_[span.piece];
    const std::span<const T> nodes = grid.nodes().subspan(stencil, grid.degree() + 1);
    const std::vector<G> barycentric = barycentric_weights(nodes);
    const long unit = binary_exponent(G(nodes.back()) - G(nodes.front()));
    const std::size_t first_row = stencil - element.first_source;
    element.loads.resize((first_row + nodes.size()) * element.size, G(0));
    std::vector<G> basis(element.size);
    std::vector<G> lagrange(nodes.size());
    for (const GaussPoint& point : rule_) {
      const G step = (to - from) * point.position;
      const G x = (from - span.from + step) / element.half_width - 1;
      element_basis<G>(x, basis);
      // Each Lagrange polynomial is the product of the distances from the nodes before it and after it.
      const auto distance = [&](std::size_t j) { return times_two_to(from - G(nodes[j]) + step, -unit); };
      const G t = 1 + element.slope * x;
      G product = -element.half_width * (to - from) * point.weight * t * t;
      for (std::size_t j = 0; j < nodes.size(); product *= distance(j++)) {
        lagrange[j] = barycentric[j] * product;
      }
      product = 1;
      for (std::size_t j = nodes.size(); j-- > 0; product *= distance(j)) {
        add_multiple<G>(&element.loads[(first_row + j) * element.size], lagrange[j] * product, basis);
      }
    }
  }

  /// A node on an edge belongs to the element below it, if its piece has one.
  void fill_values(const Span& span, RadialElement<G>& element) const {
    const std::span<const T> nodes = pieces_[span.piece].nodes();
    const bool is_first = &span == spans_.data() || (&span - 1)->piece != span.piece;
    element.first_output = is_first ? 0 : above(nodes, span.from);
    const std::size_t outputs = above(nodes, span.to) - element.first_output;
    element.values.resize(element.size * outputs);
    std::vector<G> basis(element.size);
    for (std::size_t i = 0; i < outputs; ++i) {
      const G r = std::max(G(nodes[element.first_output + i]), span.from);
      element_basis<G>((r - span.from) / element.half_width - 1, basis);
      for (std::size_t k = 0; k < element.size; ++k) element.values[k * outputs + i] = basis[k];
    }
  }

  std::span<const RadialGrid<T>> pieces_;
  int bits_;
  double top_order_;
  T top_kappa_;
  std::vector<GaussPoint> rule_;
  std::vector<Span> spans_;
};

}  // namespace besselcert::detail
