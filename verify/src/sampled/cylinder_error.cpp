#include "sampled/cylinder_error.hpp"

#include <besselcert/detail/cap_tail.hpp>
#include <besselcert/detail/fourier_tail.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <random>

#include "sampled/source_uncertainty.hpp"

namespace besselcert::verify::detail {
namespace {

using besselcert::detail::CapFit;
using besselcert::detail::CapSeries;
using besselcert::detail::CapTail;
using besselcert::detail::parallel_for;
using besselcert::detail::Sequences;

/// What is left out is judged by the last that is kept, and for a rough f is several times larger.
constexpr double cylinder_margin = 4;

/// The largest amplitude beyond so many quarters of a spectrum, the mean aside.
double largest_from(std::span<const double> amplitudes, std::size_t quarters) {
  return largest(amplitudes.subspan(std::max<std::size_t>((amplitudes.size() - 1) * quarters / 4, 1)));
}

/// For each radius, the largest amplitude of each frequency in one direction.
struct RingSpectra {
  std::size_t points = 0;  ///< in a period
  std::vector<std::vector<double>> by_radius{};
  /// Whether the last amplitudes are only what a fit has left, and so tell nothing of how the next ones fall.
  bool fitted = false;
  bool sines = false;  ///< whether the series is one of sines, in which a constant may look like one term

  [[nodiscard]] std::vector<double> over_all_radii() const {
    std::vector<double> all(by_radius.front().size());
    for (const std::vector<double>& one : by_radius) {
      for (std::size_t k = 0; k < all.size(); ++k) all[k] = std::max(all[k], one[k]);
    }
    return all;
  }

  /// How large the last amplitude would be, were it not lowered by a symmetry or by its aliases.
  [[nodiscard]] double tail_of(std::span<const double> amplitudes) const {
    if (points == 2) return amplitudes.back();
    if (sines && points < 6) return largest(amplitudes);
    const double seen = besselcert::detail::fourier_tail(amplitudes, points);
    const std::size_t highest = points / 2;
    if (highest < 3) return seen;
    // Continued from the one before it, at the rate of those before that, unless they are empty.
    constexpr double contrast = 1000;
    const double last = amplitudes[highest - 1];
    double continued = 0;
    for (const std::size_t steps : {1U, 2U}) {
      const double before = amplitudes[highest - 1 - steps];
      if (last >= contrast * before) continue;
      continued =
          std::max(continued, last * std::pow(std::min(last / before, 1.0), 1 / static_cast<double>(steps)));
    }
    // At exactly half the points one phase is invisible. Otherwise, an empty last amplitude ends the
    // spectrum.
    if (points % 2 == 1) continued = std::min(continued, contrast * seen);
    if (highest < 6) return std::max(seen, continued);
    // A spectrum that falls slowly may dip where aliases or two kinks interfere.
    const double late = largest_from(amplitudes, 3);
    const double trend = late == 0 ? 0 : late * std::pow(late / largest_from(amplitudes, 2), 1.5);
    return std::max({seen, continued, std::min(trend, static_cast<double>(highest) * seen)});
  }
};

/// A p such that the amplitudes beyond the last fall at least like k^(−p): the least that the last ones show.
double spectral_decay(std::span<const double> amplitudes, double tail) {
  constexpr double steepest = 40;
  const auto from = [&](std::size_t quarters) { return std::max(tail, largest_from(amplitudes, quarters)); };
  // The last amplitudes of a jump may cancel with their aliases, so an earlier octave has a say too.
  const double least = std::min({std::log2(from(3) / tail) / std::log2(4.0 / 3), std::log2(from(2) / tail),
                                 1 + 2 * std::log2(from(1) / from(2))});
  return least > 1 ? std::min(least, steepest) : 1;
}

class CylinderEstimator {
 public:
  CylinderEstimator(const SampledCylinder& cylinder, std::span<const double> r,
                    const SampledGrid<double>& grid, std::span<const double> f)
      : cylinder_(cylinder), r_(r), grid_(grid), f_(f), peaks_(r.size()) {
    for (std::size_t i = 0; i < r.size(); ++i) peaks_[i] = largest(slab_at(i));
    peak_ = largest<double>(peaks_);
    find_least_damped();
  }

  [[nodiscard]] CylinderError errors() const {
    if (peak_ == 0) return {};
    const double radius = grid_.pieces.back().radius();
    const auto angular_bound = [&](std::span<const double> sizes) {
      double bound = 0;
      for (std::size_t i = 0; i < r_.size(); ++i) bound = std::max(bound, sizes[i] * r_[i] * r_[i]);
      return std::max(bound, sizes.back() * radius * radius);
    };
    const auto axial_bound = [&](std::span<const double> sizes) {
      return largest(sizes) / std::pow(first_kappa(), 2);
    };
    // At centres the last cosines nearly cancel their aliases, and so hide much of what falls on the mean.
    const bool hides_tail =
        cylinder_.z == AxialBoundary::neumann && cylinder_.levels_at == Placement::centres;
    const double first_damping = std::pow(first_kappa(), 2) * response_to(std::vector<double>(r_.size(), 1));
    return {.radial = radial_error(),
            .angular = aliasing_error(angular_spectra(), angular_bound, 1),
            .axial = (hides_tail ? 8 : 1) * aliasing_error(axial_spectra(), axial_bound, first_damping),
            .rounding = cylinder_.radial.sample_precision * response_to(peaks_)};
  }

 private:
  [[nodiscard]] std::size_t slab() const { return cylinder_.angles * cylinder_.levels; }
  [[nodiscard]] std::span<const double> slab_at(std::size_t i) const {
    return f_.subspan(i * slab(), slab());
  }

  /// Of the series in z. In free space that is the series of f padded to twice the length.
  [[nodiscard]] double first_kappa() const {
    return (cylinder_.z == AxialBoundary::periodic ? 2 : 1) * std::numbers::pi / cylinder_.length;
  }

  /// The radial problems of order 0 in which an error in f does most to u.
  void find_least_damped() {
    SampledOptions mode = cylinder_.radial;
    mode.order = 0;
    const double length = cylinder_.length;
    if (cylinder_.z == AxialBoundary::free_space) {
      // This κ gives about the potential of a rod, or of a disc, of the box's size.
      mode.kappa = 1 / std::sqrt(length * (length + grid_.pieces.back().radius()));
      modes_.push_back(mode);
      return;
    }
    mode.kappa = first_kappa();
    if (cylinder_.levels > 1 || cylinder_.z == AxialBoundary::dirichlet) modes_.push_back(mode);
    if (cylinder_.z == AxialBoundary::dirichlet) return;
    mode.kappa = 0;
    if (mode.walls.outer && mode.walls.outer->alpha.nearest() == 0) mode.walls.outer = {{1.0, 0.0, 0.0}};
    modes_.push_back(mode);
  }

  /// The most that a source of these sizes at the radii, and of any signs, can make of u.
  [[nodiscard]] double response_to(std::span<const double> sizes) const {
    const double size = largest(sizes);
    if (size == 0 || !std::isfinite(size)) return size;
    std::vector<double> nodes{grid_.pieces.front().inner_radius()};
    std::vector<double> bound{sizes.front() / size};
    for (std::size_t i = 0; i <= r_.size(); ++i) {
      const double r = i < r_.size() ? r_[i] : grid_.pieces.back().radius();
      if (r > nodes.back()) {
        nodes.push_back(r);
        bound.push_back(0);
      }
      bound.back() = std::max(bound.back(), sizes[std::min(i, r_.size() - 1)] / size);
    }
    // Whatever the wall, the Green's function is Dirichlet's plus a correction, and each of those has one
    // sign.
    const PanelSolver<double> solver(0, RadialGrid<double>::local(nodes, 1, nodes.back(), nodes.front()));
    double response = 0;
    for (const SampledOptions& mode : modes_) {
      const std::vector<double> fixed = solver.solve(mode.kappa, bound, {Wall<double>::dirichlet()});
      const std::vector<double> actual = solver.solve(mode.kappa, bound, walls_in<double>(mode.walls));
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        response = std::max(response, std::abs(fixed[i]) + std::abs(actual[i] - fixed[i]));
      }
    }
    return size * response;
  }

  [[nodiscard]] RingSpectra spectra_of(
      std::size_t points, const std::function<std::vector<double>(std::span<double>)>& of_slab) const {
    RingSpectra spectra{points, std::vector<std::vector<double>>(r_.size())};
    parallel_for(r_.size(), [&](std::size_t i) {
      std::vector<double> values(slab_at(i).begin(), slab_at(i).end());
      spectra.by_radius[i] = of_slab(values);
    });
    return spectra;
  }

  [[nodiscard]] RingSpectra angular_spectra() const {
    const std::size_t angles = cylinder_.angles;
    if (angles == 1) return {};
    return spectra_of(angles, [&](std::span<double> values) {
      return largest_amplitudes(
          Sequences<double>{values.data(), cylinder_.levels, angles, 1, cylinder_.levels}, angles);
    });
  }

  [[nodiscard]] RingSpectra axial_spectra() const {
    const std::size_t levels = cylinder_.levels;
    if (has_caps(cylinder_.z)) {
      const CapSeries<double> series(cylinder_.z, cylinder_.levels_at, levels);
      const CapTail tail(cylinder_.z, cylinder_.levels_at, levels);
      const CapFit fit = fit_for_rows(series, tail, f_);
      RingSpectra spectra = spectra_of(tail.points(), [&](std::span<double> values) {
        return tail.unexplained(fit, series.forward(values));
      });
      spectra.fitted = fit.terms > 0;
      spectra.sines = cylinder_.z == AxialBoundary::dirichlet;
      return spectra;
    }
    const bool is_free = cylinder_.z == AxialBoundary::free_space;
    const std::size_t period = is_free ? 2 * levels : levels;
    return spectra_of(period, [&](std::span<double> values) {
      std::vector<double> amplitudes =
          largest_amplitudes(Sequences<double>{values.data(), cylinder_.angles, levels, levels}, period);
      // The jumps at two free ends may cancel in the last amplitude.
      for (std::size_t first = 0; is_free && first < values.size(); first += levels) {
        const double ends = std::max(std::abs(values[first]), std::abs(values[first + levels - 1]));
        amplitudes.back() = std::max(amplitudes.back(), ends / static_cast<double>(levels));
      }
      return amplitudes;
    });
  }

  /// `first_bound` bounds what a source of these sizes makes of u at frequency 1. At k it is k² times less.
  /// `first_damping` bounds the share of u that frequency 1 damps away. At k it is k² times more. The samples
  /// of a term that is hardly damped give the right u, whatever it is mistaken for.
  [[nodiscard]] double aliasing_error(const RingSpectra& spectra,
                                      const std::function<double(std::span<const double>)>& first_bound,
                                      double first_damping) const {
    const std::size_t points = spectra.points;
    if (points < 2) return 0;
    const std::vector<double> amplitudes = spectra.over_all_radii();
    const double tail = spectra.tail_of(amplitudes);
    std::vector<double> sizes;
    for (std::size_t i = 0; i < r_.size(); ++i) {
      const double rounding = cylinder_.radial.sample_precision * peaks_[i];
      sizes.push_back(std::max(std::min(spectra.tail_of(spectra.by_radius[i]), tail) - rounding, 0.0));
    }
    const double undamped = response_to(sizes);
    if (undamped == 0) return 0;
    const double at_first = first_bound(sizes);
    const double decay = spectra.fitted ? 1 : spectral_decay(amplitudes, tail);
    const std::size_t highest = points / 2;
    // A steep spectrum may hide a shallow one just below its last amplitude.
    double error = undamped / static_cast<double>(highest);
    for (std::size_t k = highest + 1; k <= highest + 2 * points; ++k) {
      const auto alias = static_cast<double>(std::min(k % points, points - k % points));
      const double response = alias == 0 ? undamped : std::min(undamped, at_first / (alias * alias));
      const auto frequency = static_cast<double>(k);
      error += response * std::min(first_damping * frequency * frequency, 1.0) *
               std::pow(static_cast<double>(highest) / frequency, decay);
    }
    return cylinder_margin * error;
  }

  /// The line with the largest sum of high differences in r.
  [[nodiscard]] std::size_t roughest_line() const {
    std::vector<double> roughness(slab());
    std::vector<double> differences(slab());
    std::size_t offset = 0;
    for (const RadialGrid<double>& piece : grid_.pieces) {
      const std::size_t nodes = piece.nodes().size();
      for (std::size_t i = 0; i + 1 < nodes; i += std::max<std::size_t>(piece.degree() / 2, 1)) {
        const std::size_t first = piece.stencil_start(piece.nodes()[i]);
        const std::span<const double> x = piece.nodes().subspan(first, piece.degree() + 1);
        std::vector<double> weights(x.size(), 1);
        for (std::size_t j = 0; j < x.size(); ++j) {
          for (std::size_t k = 0; k < x.size(); ++k) {
            weights[j] *= k == j ? 1 : (x.back() - x.front()) / (x[j] - x[k]);
          }
        }
        std::ranges::fill(differences, 0);
        for (std::size_t j = 0; j < x.size(); ++j) {
          const double weight = weights[j] / largest<double>(weights) / peak_;
          const std::span<const double> values = slab_at(offset + first + j);
          for (std::size_t line = 0; line < values.size(); ++line) differences[line] += weight * values[line];
        }
        for (std::size_t line = 0; line < roughness.size(); ++line) {
          roughness[line] += std::abs(differences[line]);
        }
      }
      offset += nodes;
    }
    return static_cast<std::size_t>(std::ranges::max_element(roughness) - roughness.begin());
  }

  [[nodiscard]] double radial_error() const {
    const auto peak_at = std::ranges::max_element(f_, {}, [](double value) { return std::abs(value); });
    const std::size_t highest = static_cast<std::size_t>(peak_at - f_.begin()) % slab();
    const auto error_of_line = [&](std::size_t line) {
      std::vector<double> profile;
      for (std::size_t at = line; at < f_.size(); at += slab()) profile.push_back(f_[at] / peak_);
      return error_of_profile(profile);
    };
    double error = error_of_line(highest);
    if (slab() > 1) {
      if (const std::size_t roughest = roughest_line(); roughest != highest) {
        error = std::max(error, error_of_line(roughest));
      }
      // The mixture is about as large as the root of the mean square of the lines.
      std::vector<double> mixture = mixed_profile(f_, slab());
      for (double& value : mixture) value = value / peak_ * std::sqrt(3 * static_cast<double>(slab()));
      error = std::max(error, error_of_profile(mixture));
    }
    return peak_ * error;
  }

  [[nodiscard]] double error_of_profile(std::span<const double> f) const {
    // The interpolant that suits this line best may be better than the one that all of them share.
    const SampledGrid<double> own = recognise_grid(r_, f, cylinder_.radial);
    // On Chebyshev blocks the tail falls geometrically, and its last terms already exceed all the rest.
    const double margin = own.kind == GridKind::chebyshev ? 1 : cylinder_margin;
    double error = 0;
    for (const SampledOptions& mode : modes_) {
      const auto solve = [&](const std::vector<RadialGrid<double>>& pieces, std::span<const double> values) {
        return PanelSolver<double>(0, pieces).solve(mode.kappa, values, walls_in<double>(mode.walls));
      };
      const std::vector<double> u = solve(grid_.pieces, f);
      const std::vector<double> rougher = solve(own.rougher_pieces, own.rougher_f);
      const bool is_shared = std::ranges::equal(own.pieces, grid_.pieces, {}, &RadialGrid<double>::degree,
                                                &RadialGrid<double>::degree);
      const std::vector<double> best = is_shared ? u : solve(own.pieces, f);
      double smooth = 0;
      for (std::size_t i = 0; i < u.size(); ++i) {
        smooth = std::max(smooth, std::abs(u[i] - best[i]) + std::abs(best[i] - rougher[i]));
      }
      error = std::max(error, margin * smooth + largest(f) * SourceUncertainty(own, mode).of_roughness());
    }
    return error;
  }

  const SampledCylinder& cylinder_;
  std::span<const double> r_;
  const SampledGrid<double>& grid_;
  std::span<const double> f_;
  std::vector<double> peaks_;  ///< max|f| at each radius
  double peak_ = 0;
  std::vector<SampledOptions> modes_;
};

}  // namespace

std::vector<double> mixed_profile(std::span<const double> f, std::size_t slab) {
  std::mt19937 engine;
  std::vector<double> weights(slab);
  for (double& weight : weights) weight = (std::ldexp(engine(), -31) - 1) / static_cast<double>(slab);
  std::vector<double> profile;
  for (std::size_t first = 0; first < f.size(); first += slab) {
    const std::span<const double> values = f.subspan(first, slab);
    profile.push_back(std::inner_product(values.begin(), values.end(), weights.begin(), 0.0));
  }
  return profile;
}

CylinderError error_from_samples(const SampledCylinder& cylinder, std::span<const double> r,
                                 const SampledGrid<double>& grid, std::span<const double> f) {
  return CylinderEstimator(cylinder, r, grid, f).errors();
}

}  // namespace besselcert::verify::detail
