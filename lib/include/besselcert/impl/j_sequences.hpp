// Many values of a function, or zeros of J, at one order.
#pragma once

#include <besselcert/detail/bessel.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/j_table.hpp>
#include <besselcert/detail/kinds.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/impl/functions.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/sequences.hpp>

#include <numeric>

namespace besselcert {
namespace detail {

/// A patch costs about as much as two direct values, so runs with gaps wider than this do not pay.
inline constexpr double max_gap_in_widths = 0.5;
inline constexpr std::size_t min_run = 8;
/// Beyond this the edges of patches would come too close to the last bits of a double.
inline constexpr double largest_patched_x = 0x1p36;

/// Patches hold plain numbers, so for float and double J must stay well inside double's range.
template <Scalar T>
constexpr double max_decay = std::same_as<Guard<T>, BigFloat> ? std::numeric_limits<double>::infinity() : 500;

/// The length of the leading run of `sorted` that is dense enough for patches, allowing for some scatter.
inline std::size_t dense_run(double order, std::span<const double> sorted) {
  double credit = 0;
  std::size_t length = 1;
  for (; length < sorted.size() && sorted[length] < largest_patched_x; ++length) {
    const double widths = (sorted[length] - sorted[length - 1]) / patch_width(order, sorted[length - 1]);
    credit = std::min(credit + max_gap_in_widths - widths, double{min_run});
    if (credit < -1) break;
  }
  return length;
}

/// Fills `run` with the values at x[rank[0]], x[rank[1]], …, which ascend. Returns the bits it had to spare.
template <Scalar T>
long from_patches(const FunctionInfo& f, const T& order, std::span<const T> x,
                  std::span<const std::size_t> rank, std::span<T> run) {
  using G = Guard<T>;
  const GuardScope<T> guard;
  const G nu = f.spherical ? G(order) + 0.5 : G(order);
  const int bits = bits_for_many(guard.bits(), nu, G(x[rank.back()]));
  JTable<T> table(nu, f.derivative ? Quantity::slope : Quantity::value, bits, max_decay<T>);
  table.cover(f, to_double(x[rank.front()]) * (1 - 0x1p-40), to_double(x[rank.back()]));
  const G one = 1;
  for (std::size_t k = 0; k < run.size(); ++k) {
    const G& argument = as<G>(x[rank[k]]);
    table.evaluate(one, {&argument, 1}, run.subspan(k, 1));
  }
  return bits - guard.bits();
}

}  // namespace detail

template <Scalar T>
std::vector<T> evaluate_arguments(Function function, const T& order,
                                  std::type_identity_t<std::span<const T>> x) {
  const detail::DefaultModes modes;
  using G = detail::Guard<T>;
  for (const T& argument : x) check_domain(function, order, argument, argument);
  std::vector<std::size_t> rank(x.size());
  std::iota(rank.begin(), rank.end(), 0);
  if (!std::is_sorted(x.begin(), x.end())) {
    std::ranges::sort(rank, [&](std::size_t a, std::size_t b) { return x[a] < x[b]; });
  }
  std::vector<double> sorted;
  sorted.reserve(x.size());
  for (const std::size_t i : rank) sorted.push_back(detail::to_double(x[i]));

  const double nu = detail::to_double(order);
  const FunctionInfo& f = function_info(function);
  const double solution_order = f.spherical ? nu + 0.5 : nu;
  // Near the origin a slope may be far smaller than its function.
  const double lowest = std::max(
      f.derivative ? 1 : 0x1p-64,
      std::same_as<G, BigFloat> ? 0 : detail::start_of_patches(solution_order, detail::max_decay<T>));
  // I and K soon leave the range of a patch of doubles.
  const bool oscillates = detail::pair_of(f.kind) == detail::KindPair::j_and_y;
  const bool suits = detail::has_patches(function) && nu >= 0 && (oscillates || std::same_as<G, BigFloat>);
  std::vector<T> values(x.size());
  for (std::size_t first = 0; first < x.size();) {
    const bool patchable = suits && sorted[first] > lowest;
    const std::size_t end =
        first + (patchable ? detail::dense_run(solution_order, std::span(sorted).subspan(first)) : 1);
    if (end - first < detail::min_run) {
      for (; first < end; ++first) values[rank[first]] = evaluate<T>(function, order, x[rank[first]]);
      continue;
    }
    std::vector<T> run(end - first);
    const long margin = detail::from_patches<T>(f, order, x, std::span(rank).subspan(first, run.size()), run);
    for (T& value : run) {
      const bool is_accurate =
          !oscillates ||
          detail::clear_of_zero(solution_order, sorted[first], detail::to_double(value), f.spherical, margin);
      values[rank[first]] = is_accurate ? std::move(value) : evaluate<T>(function, order, x[rank[first]]);
      ++first;
    }
  }
  return values;
}

template <Scalar T>
std::vector<T> bessel_j_zeros(const T& order, std::size_t count) {
  const detail::DefaultModes modes;
  using G = detail::Guard<T>;
  check_domain<T>(Function::j_zero, order, 1, 1);
  detail::require_memory(static_cast<double>(count) * static_cast<double>(detail::bytes_per_value<T>()),
                         "the list of zeros");
  std::vector<T> zeros;
  zeros.reserve(count);
  while (order < 0 && zeros.size() < count) {
    zeros.push_back(
        evaluate<T>(Function::j_zero, order, static_cast<T>(static_cast<double>(zeros.size() + 1))));
  }
  if (order < 0) return zeros;
  const detail::GuardScope<T> guard;
  // The first zero lies beyond both ν + 2 and the first centre.
  detail::TaylorMarch<G> march(G(order), std::max(detail::to_double(order), 1.0), guard.bits());
  while (zeros.size() < count) {
    if (const auto zero = march.zero_after(march.advance())) zeros.push_back(guard.round(zero->position));
  }
  return zeros;
}

#define BESSELCERT_J_SEQUENCES(LEAD, T)                                                       \
  LEAD template std::vector<T> evaluate_arguments<T>(Function, const T&, std::span<const T>); \
  LEAD template std::vector<T> bessel_j_zeros(const T&, std::size_t);
BESSELCERT_FOR_PRECOMPILED(BESSELCERT_J_SEQUENCES, extern)

}  // namespace besselcert
