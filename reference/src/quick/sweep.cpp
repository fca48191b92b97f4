// The values on a run of evenly spaced floats. The run is halved until one of these describes it:
//
//   a few inputs               each value on its own
//   far out of range           a zero or an infinity
//   within 2^-56 of a·x^k      that, and the side on which the rest lies, which decides ties
//   many waves wide            A(x)·cos x + B(x)·sin x, with polynomials for A and B
//   smooth                     a polynomial
//
// The polynomials interpolate quick values, so one method serves every function and order.
#include <besselcert/detail/added_functions.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/guard.hpp>
#include <besselcert/reference/quick_values.hpp>
#include <besselcert/reference/true_values.hpp>

#include <algorithm>
#include <array>

namespace besselcert::reference {
namespace {

using namespace besselcert::detail;
using Pair = DoubleDouble;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int node_bits = 86;
constexpr int range_bits = 300;
constexpr std::size_t degree = 14;
/// Inputs are taken this many at a time, which stay in the nearest cache.
constexpr std::size_t group = 256;
/// The rounding of Horner's rule and of what follows it, relative to the sum of the terms' sizes.
constexpr double rounding = 0x1p-47;

template <typename T>
using AtNodes = std::array<T, degree + 1>;
using Group = std::array<double, group>;

/// Chebyshev's extrema on [−1, 1], to few enough bits that each x is a double.
const AtNodes<double> nodes = [] {
  AtNodes<double> t{};
  for (std::size_t j = 0; j <= degree; ++j) {
    t[j] = std::round(-1024 * std::cos(std::numbers::pi * static_cast<double>(j) / degree)) / 1024;
  }
  return t;
}();

struct Sample {
  Pair value;  ///< an infinity or ±2^(−range_bits − 1) if it is out of range
  double radius = infinity;

  [[nodiscard]] bool in_range() const { return std::isfinite(value.hi) && std::abs(value.hi) > radius; }
};

Sample sample(Function function, double order, double x) {
  const std::optional<QuickValue> quick = quick_value(function, order, x, x, node_bits);
  if (!quick) return {};
  const double vanishing = times_two_to(0.5, -range_bits);
  if (quick->twos < -range_bits - 1) return {std::copysign(vanishing, quick->high), vanishing};
  if (quick->twos > range_bits) return {std::copysign(infinity, quick->high), 0};
  const Pair value = times_two_to(Pair(quick->high, quick->low), quick->twos);
  return {value, std::abs(value.hi) * quick->relative_error};
}

/// constant + Σ terms[k]·t^k on [−1, 1].
struct Polynomial {
  double constant = 0;
  AtNodes<double> terms{};
  std::size_t last = degree;
  double size = 0;        ///< of all its terms
  double truncation = 0;  ///< an estimate of the error of interpolating, on the large side
  double radius = 0;      ///< that, the error of the samples and the rounding
};

BESSELCERT_FMA_CLONES Polynomial interpolate(const AtNodes<Sample>& samples) {
  constexpr double lebesgue_constant = 4;
  AtNodes<Pair> c;
  Polynomial p;
  for (std::size_t j = 0; j <= degree; ++j) {
    c[j] = samples[j].value;
    p.radius = std::max(p.radius, lebesgue_constant * samples[j].radius);
  }
  // Newton's divided differences, and from those the powers of t (Björck and Pereyra).
  for (std::size_t k = 1; k <= degree; ++k) {
    for (std::size_t j = degree; j >= k; --j) c[j] = (c[j] - c[j - 1]) / (nodes[j] - nodes[j - k]);
  }
  for (std::size_t k = degree; k-- > 0;) {
    for (std::size_t j = k; j < degree; ++j) c[j] -= c[j + 1] * nodes[k];
  }
  p.constant = c[0].hi;
  double variation = 0;
  for (std::size_t k = 0; k <= degree; ++k) {
    p.terms[k] = k == 0 ? c[0].lo : c[k].hi;
    variation += std::abs(p.terms[k]);
  }
  p.size = std::abs(p.constant) + variation;
  // The true error is nearer the next coefficient over 2^degree.
  p.truncation = std::abs(p.terms[degree]) + std::abs(p.terms[degree - 1]);
  p.radius += p.truncation + rounding * variation;
  for (const double negligible = p.radius / 4; p.last > 0 && std::abs(p.terms[p.last]) <= negligible;) {
    p.radius += std::abs(p.terms[p.last--]);
  }
  return p;
}

/// The polynomial less its constant, at t = first, first + step, ….
BESSELCERT_FMA_CLONES void evaluate_terms(const Polynomial& p, double first, double step, Group& values) {
  constexpr int lanes = 32;  // whose sums stay in registers
  for (int at = 0; at < static_cast<int>(group); at += lanes) {
    std::array<double, lanes> t{};
    std::array<double, lanes> sum{};
    for (int i = 0; i < lanes; ++i) t[static_cast<std::size_t>(i)] = first + (at + i) * step;
    for (std::size_t k = p.last + 1; k-- > 0;) {
      for (std::size_t i = 0; i < lanes; ++i) sum[i] = std::fma(sum[i], t[i], p.terms[k]);
    }
    std::ranges::copy(sum, values.begin() + at);
  }
}

/// The solution that is a quarter wave behind, if this one oscillates.
std::optional<Function> partner_of(Function function) {
  const FunctionInfo& f = function_info(function);
  using Form = FunctionInfo::Form;
  if ((f.kind != BesselKind::j && f.kind != BesselKind::y) ||
      (f.form != Form::plain && f.form != Form::scaled)) {
    return std::nullopt;
  }
  return std::ranges::find_if(catalogue(),
                              [&](const FunctionInfo& other) {
                                return other.kind ==
                                           (f.kind == BesselKind::j ? BesselKind::y : BesselKind::j) &&
                                       other.form == f.form && other.derivative == f.derivative &&
                                       other.spherical == f.spherical;
                              })
      ->function;
}

class Run {
 public:
  Run(Function function, double order, double first, double step, const Sweep& values)
      : function_(function), order_(order), first_(first), step_(step), values_(values) {}

  void fill() const {
    if (count() > 2 * degree + 4 && !takes_index(function_)) {
      if (fill_from_nodes()) return;
      part(0, count() / 2).fill();
      return part(count() / 2, count() - count() / 2).fill();
    }
    for (std::size_t i = 0; i < count(); ++i) set(i, sample(function_, order_, x_at(i)));
  }

 private:
  [[nodiscard]] std::size_t count() const { return values_.high.size(); }
  [[nodiscard]] double x_at(std::size_t i) const { return first_ + static_cast<double>(i) * step_; }
  [[nodiscard]] double last() const { return x_at(count() - 1); }
  [[nodiscard]] double half_width() const { return (last() - first_) / 2; }
  [[nodiscard]] double node(std::size_t j) const { return first_ + half_width() * (1 + nodes[j]); }

  [[nodiscard]] Run part(std::size_t from, std::size_t size) const {
    return {function_,
            order_,
            x_at(from),
            step_,
            {values_.high.subspan(from, size), values_.low.subspan(from, size),
             values_.radius.subspan(from, size)}};
  }

  void set(std::size_t i, const Sample& s) const {
    values_.high[i] = s.value.hi;
    values_.low[i] = s.value.lo;
    values_.radius[i] = s.radius;
  }

  [[nodiscard]] bool fill_from_nodes() const {
    AtNodes<Sample> samples;
    for (std::size_t j = 0; j <= degree; ++j) samples[j] = sample(function_, order_, node(j));
    if (!std::ranges::all_of(samples, &Sample::in_range)) return fill_out_of_range(samples);
    const std::optional<Function> partner = partner_of(function_);
    if (partner && half_width() > 0.5 && std::abs(first_) > std::abs(order_)) {
      return fill_waves(samples, *partner);
    }
    return fill_power(samples) || fill_smooth(samples);
  }

  [[nodiscard]] bool fill_out_of_range(const AtNodes<Sample>& samples) const {
    // A sum of I and K is huge on both sides of x = 0.66ν, and at high order may dip between two nodes there.
    const auto [near, far] = std::minmax({std::abs(first_), std::abs(last())});
    const bool may_dip =
        (order_ < 0 || first_ < 0) && far > 0.5 * std::abs(order_) && near < 0.8 * std::abs(order_);
    const auto alike = [&](const Sample& s) { return s.value == samples[0].value && s.radius < infinity; };
    if (may_dip || !std::ranges::all_of(samples, alike)) return false;
    for (std::size_t i = 0; i < count(); ++i) set(i, samples[0]);
    return true;
  }

  /// J₁ is x/2 to 250 bits among the subnormals, where every other x/2 is a tie, and J₀ is just below 1.
  [[nodiscard]] bool fill_power(const AtNodes<Sample>& samples) const {
    constexpr int deviation_bits = 400;
    for (const int k : {0, 1, 2}) {
      const auto power = [k](double x) { return k == 0 ? 1 : k == 1 ? x : x * x; };
      const double ratio = samples[0].value.hi / power(first_);
      const double unit = times_two_to(1.0, binary_exponent(ratio) - 3);
      const double a = std::round(ratio / unit) * unit;  // short, so that a·x^k is a double
      const auto is_close = [&](const Sample& s, double x) {
        return std::abs((s.value - a * power(x)).hi) < 0x1p-56 * std::abs(s.value.hi);
      };
      if (!is_close(samples.front(), first_) || !is_close(samples.back(), last())) continue;
      const WorkingPrecision precision(deviation_bits);
      const std::array<Point, 2> ends{{{function_, order_, first_}, {function_, order_, last()}}};
      const std::vector<BigFloat> truths = true_values(ends, deviation_bits);
      // So small a deviation is a single power of x, and lies between those at the ends.
      const auto from = static_cast<double>(truths[0] / (a * power(first_)) - 1);
      const auto to = static_cast<double>(truths[1] / (a * power(last())) - 1);
      const double spread = std::abs(to - from) / 2 + rounding * std::abs(to);
      for (std::size_t i = 0; i < count(); ++i) {
        const double lead = a * power(x_at(i));
        set(i, {{lead, lead * (from + to) / 2}, std::abs(lead) * spread});
      }
      return true;
    }
    return false;
  }

  [[nodiscard]] bool fill_smooth(const AtNodes<Sample>& samples) const {
    const Polynomial p = interpolate(samples);
    if (!(p.truncation <= rounding * p.size)) return false;
    std::ranges::fill(values_.high, p.constant);
    std::ranges::fill(values_.radius, p.radius);
    Group terms;
    for (std::size_t at = 0; at < count(); at += group) {
      evaluate_group(p, at, terms);
      std::copy_n(terms.begin(), std::min(group, count() - at), &values_.low[at]);
    }
    return true;
  }

  /// J + iY is (A − iB)·exp(ix), where A and B vary ever more slowly (DLMF 10.17.5).
  [[nodiscard]] bool fill_waves(const AtNodes<Sample>& samples, Function partner) const {
    const double sign = (function_info(function_).kind == BesselKind::j) == (first_ > 0) ? 1 : -1;
    AtNodes<Sample> of_cosine;
    AtNodes<Sample> of_sine;
    for (std::size_t j = 0; j <= degree; ++j) {
      const Sample& own = samples[j];
      // At a negative x the function is ± its mirror image, and so is its partner.
      const Sample other = sample(partner, order_, std::abs(node(j)));
      if (!other.in_range()) return false;
      const bool mirrored = first_ < 0 && sample(function_, order_, -node(j)).value.hi * own.value.hi < 0;
      const Pair behind = other.value * (mirrored ? -sign : sign);
      const auto [sine, cosine] = sine_cosine(Pair(node(j)));
      of_cosine[j] = {own.value * cosine + behind * sine, own.radius + other.radius};
      of_sine[j] = {own.value * sine - behind * cosine, own.radius + other.radius};
    }
    const Polynomial a = interpolate(of_cosine);
    const Polynomial b = interpolate(of_sine);
    if (!(a.truncation + b.truncation <= rounding * (a.size + b.size))) return false;
    constexpr double products_and_sums = 0x1p-49;
    std::ranges::fill(values_.low, 0);
    std::ranges::fill(values_.radius, a.radius + b.radius + products_and_sums * (a.size + b.size));
    add_waves(a, b);
    return true;
  }

  /// Each x is the first of its group and a multiple of the step, and the angles add.
  BESSELCERT_FMA_CLONES void add_waves(const Polynomial& a, const Polynomial& b) const {
    Group sines;
    Group cosines;
    for (std::size_t i = 0; i < std::min(group, count()); ++i) {
      const SineCosine<double> offset = sine_cosine(static_cast<double>(i) * step_);
      sines[i] = offset.sine;
      cosines[i] = offset.cosine;
    }
    Group of_cosine;
    Group of_sine;
    for (std::size_t at = 0; at < count(); at += group) {
      evaluate_group(a, at, of_cosine);
      evaluate_group(b, at, of_sine);
      const auto [sine, cosine] = sine_cosine(x_at(at));
      const std::span<double> high = values_.high.subspan(at, std::min(group, count() - at));
      for (std::size_t i = 0; i < high.size(); ++i) {
        high[i] = (a.constant + of_cosine[i]) * (cosine * cosines[i] - sine * sines[i]) +
                  (b.constant + of_sine[i]) * (sine * cosines[i] + cosine * sines[i]);
      }
    }
  }

  void evaluate_group(const Polynomial& p, std::size_t at, Group& terms) const {
    const double step = step_ / half_width();
    evaluate_terms(p, static_cast<double>(at) * step - 1, step, terms);
  }

  Function function_;
  double order_;
  double first_;
  double step_;
  Sweep values_;
};

}  // namespace

void sweep(Function function, double order, double first, double step, const Sweep& values) {
  const besselcert::detail::DefaultModes default_modes;
  if (besselcert::detail::is_added(function)) {
    std::ranges::fill(values.high, 0);
    std::ranges::fill(values.low, 0);
    std::ranges::fill(values.radius, std::numeric_limits<double>::infinity());
    return;
  }
  Run(function, order, first, step, values).fill();
}

}  // namespace besselcert::reference
