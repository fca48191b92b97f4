// A function at consecutive orders, by the recursions in their stable directions.
#include <besselcert/detail/evaluation.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/impl/order_sequences.hpp>
#include <besselcert/recursions.hpp>

#include <utility>

namespace besselcert {
namespace detail {
namespace {

using Form = FunctionInfo::Form;

template <Real G>
std::vector<G> i_ratios(const G& order, std::size_t count, const G& x, int bits) {
  std::vector<G> ratios(count);
  ratios.back() = i_ratio(last_order(order, count), x, bits).value();
  descend_i_ratios<G>(order, x, ratios);
  return ratios;
}

template <Real G>
std::vector<G> k_ratios(const G& order, std::size_t count, const G& x, int bits) {
  std::vector<G> ratios(count);
  ratios.front() = k_ratio(order, x, bits).value();
  ascend_k_ratios<G>(order, x, ratios);
  return ratios;
}

/// A form of I or K, as the running product of its ratios.
template <Real G>
std::vector<G> from_ratios(const FunctionInfo& f, const G& order, std::size_t count, const G& x, int bits) {
  const bool is_i = is_i_not_k(f.kind);
  const bool logarithmic = f.form == Form::logarithm;
  Scaled<G> scaled = is_i ? scaled_i(order, x, bits) : scaled_k(order, x, bits);
  std::vector<G> ratios = is_i ? i_ratios(order, count, x, bits) : k_ratios(order, count, x, bits);
  if (f.form != Form::scaled) scaled = scaled.times_exp(is_i ? x : -x);
  if (!logarithmic) scaled = scaled.folded();
  for (G& entry : ratios) {
    const G ratio = std::exchange(entry, logarithmic ? scaled.logarithm() : scaled.value());
    scaled.mantissa *= ratio;
    scaled = scaled.normalised();
  }
  return ratios;
}

/// The Wronskian (DLMF 10.28.2) gives I·K from the two ratios alone.
template <Real G>
std::vector<G> products(const G& order, std::size_t count, const G& x, int bits) {
  std::vector<G> values = i_ratios(order, count, x, bits);
  const std::vector<G> others = k_ratios(order, count, x, bits);
  for (std::size_t k = 0; k < count; ++k) values[k] = 1 / (x * (values[k] + others[k]));
  return values;
}

template <Real G>
std::vector<G> j_values(const G& order, std::size_t count, const G& x, int bits) {
  const G top = last_order(order, count);
  const int seed_bits = bits + static_cast<int>(binary_exponent(top + 1) / 3);  // as for j_with_slope
  Scaled<G> current = j(top, x, seed_bits).folded();
  const Scaled<G> next = j(top + 1, x, seed_bits).folded();
  G above = times_two_to(next.mantissa, next.twos - current.twos);
  const G two_over_x = 2 / x;
  std::vector<G> values(count);
  for (std::size_t k = count; k-- > 0;) {
    values[k] = current.value();
    const G below = (order + static_cast<double>(k)) * two_over_x * current.mantissa - above;
    const long shift = std::max(binary_exponent(below), binary_exponent(current.mantissa));
    above = times_two_to(current.mantissa, -shift);
    current = {times_two_to(below, -shift), current.twos + shift};
  }
  return values;
}

}  // namespace

bool has_recursion(Function function) {
  const FunctionInfo& f = function_info(function);
  if (f.derivative || f.spherical) return false;
  switch (f.form) {
    case Form::plain:
    case Form::scaled:
      return f.kind == BesselKind::j || pair_of(f.kind) == KindPair::i_and_k;
    case Form::logarithm:
    case Form::ratio:
    case Form::product:
      return pair_of(f.kind) == KindPair::i_and_k;
    case Form::ratio_complement:
    case Form::zero:
    case Form::cross_zero:
      return false;
  }
  no_method();
}

template <Real G>
std::vector<G> by_recursion(Function function, const G& order, std::size_t count, const G& x, int bits) {
  const FunctionInfo& f = function_info(function);
  switch (f.form) {
    case Form::product:
      return products(order, count, x, bits);
    case Form::ratio:
      return is_i_not_k(f.kind) ? i_ratios(order, count, x, bits) : k_ratios(order, count, x, bits);
    case Form::plain:
    case Form::scaled:
      if (f.kind != BesselKind::j) return from_ratios(f, order, count, x, bits);
      break;
    case Form::logarithm:
      break;
    case Form::ratio_complement:
    case Form::zero:
    case Form::cross_zero:
      no_method();
  }

  // J and the logarithms have zeros, and the few values beside one are computed again.
  const int more = bits_for_many(bits, last_order(order, count), x);
  std::vector<G> values =
      f.kind == BesselKind::j ? j_values(order, count, x, more) : from_ratios(f, order, count, x, more);
  for (std::size_t k = 0; k < count; ++k) {
    const bool is_accurate = f.kind == BesselKind::j
                                 ? clear_of_zero(to_double(order) + static_cast<double>(k), to_double(x),
                                                 to_double(values[k]), false, more - bits)
                                 : -binary_exponent(values[k]) <= more - bits + harmless_loss;
    if (!is_accurate) values[k] = evaluate_guarded(f, order + static_cast<double>(k), x, x, bits);
  }
  return values;
}

#define BESSELCERT_INSTANTIATE(G) \
  template std::vector<G> by_recursion(Function, const G&, std::size_t, const G&, int);
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(DoubleDouble)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace detail

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_ORDER_SEQUENCES, )

}  // namespace besselcert
