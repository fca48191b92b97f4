#include "source_model.hpp"

#include "equation.hpp"

namespace besselcert::reference::detail {

Ball sum_of_sizes(const Legendre<Ball>& p) {
  Ball sum;
  for (const Ball& coefficient : p) sum += abs(coefficient);
  return size_of(sum);
}

Ball SourceModel::size() const { return size_of(sum_of_sizes(polynomial) + sum_of_sizes(imag)); }

Ball SourceModel::mass() const { return size_of(size() * centre() * (high - low)); }

bool has_value_at(const Expression& f, const SourceModel& block, double t) {
  const Ball r = (block.centre() + t * block.half_width()).without_radius();
  return f.expand(r, 0, 1, {r, r}).series[0].is_finite();
}

SourceModel model_source(const Expression& f, const Ball& low, const Ball& high, long terms) {
  SourceModel model{low, high, {0}};
  const Segment segment{low, high};
  const Ball range = f.range(segment);
  // A bound on the whole block needs only the bits that tell its ends apart.
  const Ball whole = model.centre().widened(model.half_width());
  const Expansion anywhere = [&] {
    const WorkingPrecision precision(
        96 + static_cast<int>(std::clamp(whole.accurate_bits(), 0L, long{WorkingPrecision::bits()})));
    return f.expand(whole, model.half_width(), terms + 1, segment);
  }();

  Ball remainder = radius_of(range);
  long kept = 0;
  for (long k = 1; k <= terms && anywhere.smooth && anywhere.series[k - 1].is_finite(); ++k) {
    if (const Ball size = size_of(anywhere.series[k]); is_smaller(size, remainder)) {
      remainder = size;
      kept = k;
    }
  }
  if (kept > 0) {
    const Series taylor = f.expand(model.centre(), model.half_width(), kept, segment).series;
    model.polynomial.clear();
    for (long k = kept; k-- > 0;) {
      remainder = remainder + radius_of(taylor[k]);
      model.polynomial = times_linear<Ball>(0, model.polynomial);
      if (taylor[k].is_finite()) model.polynomial[0] = model.polynomial[0] + taylor[k].without_radius();
    }
  } else if (range.is_finite() && has_value_at(f, model, -0.3) && has_value_at(f, model, 0.3)) {
    // A range alone does not show that f has a value: that of sin(1/(r − r)) is finite.
    model.polynomial = {range.without_radius()};
  } else {
    remainder = unbounded();
  }
  model.missed = size_of(remainder * model.centre() * (high - low));
  return model;
}

SourceModel model_source(const FormulaParts& f, const Ball& low, const Ball& high, long terms) {
  SourceModel model = model_source(f.real, low, high, terms);
  if (!f.imag) return model;
  SourceModel other = model_source(*f.imag, low, high, terms);
  model.missed = size_of(model.missed + other.missed);
  model.imag = std::move(other.polynomial);
  return model;
}

}  // namespace besselcert::reference::detail
