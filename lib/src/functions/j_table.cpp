#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/j_table.hpp>
#include <besselcert/detail/phase.hpp>

#include "family_patches.hpp"

namespace besselcert::detail {
namespace {

template <Real G>
Patch<G> differentiated(const Patch<G>& patch) {
  Patch<G> slope{patch.centre, patch.width, {}};
  slope.coefficients.reserve(patch.coefficients.size());
  for (std::size_t k = 1; k < patch.coefficients.size(); ++k) {
    slope.coefficients.push_back(times_two_to(patch.coefficients[k] * operand<G>(static_cast<long>(k)),
                                              -binary_exponent(patch.width)));
  }
  return slope;
}

/// The end of a range may have been rounded down.
double just_past(double end) { return end * (1 + 0x1p-40); }

/// A double in the same patch as x. Rounding to nearest could cross an edge, which fixed point cannot bear.
double locator(const BigFloat& x) {
  if (!mpfr_regular_p(x.get())) return to_double(x);
  constexpr long kept_bits = 53;
  const auto* limbs = static_cast<const mp_limb_t*>(mpfr_custom_get_significand(x.get()));
  const mp_limb_t top = limbs[(x.precision() - 1) / GMP_NUMB_BITS] >> (GMP_NUMB_BITS - kept_bits);
  return times_two_to(static_cast<double>(top), mpfr_get_exp(x.get()) - kept_bits);
}
double locator(const auto& x) { return to_double(x); }

}  // namespace

template <Scalar T>
JTable<T>::JTable(G order, Quantity quantity, int bits, double decay)
    : order_(std::move(order)), quantity_(quantity), bits_(bits), decay_(decay), kernel_(bits) {}

template <Scalar T>
void JTable<T>::append(const Patch<G>& patch) {
  starts_.push_back(patch.start());
  if (patch.width < max_patch_width) ++narrow_patches_;
  if (quantity_ == Quantity::value) {
    kernel_.append(patch);
  } else {
    kernel_.append(differentiated(patch));
  }
}

template <Scalar T>
void JTable<T>::cover(double from, double to) {
  for (TaylorMarch<G> march(order_, from, bits_); march.patch().start() <= just_past(to);) {
    append(march.advance());
  }
}

template <Scalar T>
void JTable<T>::cover(const FunctionInfo& f, double from, double to) {
  if (f.kind == BesselKind::j && !f.spherical) return cover(from, to);
  for (const Patch<G>& patch : family_patches(f, order_, from, just_past(to), bits_)) append(patch);
}

template <Scalar T>
auto JTable<T>::below_patches(const G& x) const -> G {
  const bool value = quantity_ == Quantity::value;
  if (x == 0) return value ? (order_ == 0 ? 1 : 0) : (order_ == 1 ? 0.5 : 0);
  // The slope is J·ν/x, which for low orders stays large where J is small.
  const double nu = to_double(order_) - (value ? 0 : 1);
  if (nu > to_double(x) && decay_exponent(nu, to_double(x)) > decay_) return 0;
  return value ? j(order_, x, bits_).value() : j_with_slope(order_, x, bits_).slope;
}

template <Scalar T>
template <typename Result>
BESSELCERT_INLINE void JTable<T>::evaluate_into(const G& factor, std::span<const G> x,
                                                std::span<Result> results) const {
  const bool any_wide = narrow_patches_ < starts_.size();
  const double wide_from = any_wide ? starts_[narrow_patches_] : std::numeric_limits<double>::infinity();
  const auto narrow = std::span(starts_).first(narrow_patches_);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const G argument = factor * x[i];
    const double place = locator(argument);
    if (place < starts_.front()) {
      round_into(results[i], below_patches(argument));
      continue;
    }
    const std::size_t patch =
        place >= wide_from
            ? narrow_patches_ + static_cast<std::size_t>((place - wide_from) / max_patch_width)
            : static_cast<std::size_t>(std::ranges::upper_bound(narrow, place) - narrow.begin() - 1);
    if (patch >= starts_.size()) throw std::out_of_range("an argument lies beyond the table of J");
    kernel_.evaluate(patch, argument, results[i]);
  }
}

template <Scalar T>
BESSELCERT_FMA_CLONES void JTable<T>::evaluate(const G& factor, std::span<const G> x,
                                               std::span<T> results) const {
  evaluate_into(factor, x, results);
}

template <Scalar T>
BESSELCERT_FMA_CLONES void JTable<T>::evaluate_unrounded(const G& factor, std::span<const G> x,
                                                         std::span<G> results) const {
  evaluate_into(factor, x, results);
}

template class JTable<float>;
template class JTable<double>;
template class JTable<BigFloat>;

}  // namespace besselcert::detail
