#include <cmath>

#include <besselcert/detail/default_modes.hpp>

#include "certificate/solver_measures.hpp"
#include "measure/ulp.hpp"

namespace besselcert::verify {
namespace {

constexpr int mpfr50_bits = 168;

}  // namespace

std::string_view name(SolverType type) {
  const std::optional<FloatType> format = detail::format_of(type);
  return format ? name(*format) : "mpfr50";
}

int significand_bits(SolverType type) {
  const std::optional<FloatType> format = detail::format_of(type);
  return format ? layout_of(*format).precision : mpfr50_bits;
}

bool is_available(SolverType type) {
  if (type == SolverType::long_double) {
    return std::numeric_limits<long double>::digits == significand_bits(type);
  }
  return type != SolverType::float128 || BESSELCERT_HAS_FLOAT128 != 0;
}

namespace detail {

std::optional<FloatType> format_of(SolverType type) {
  constexpr std::array<std::optional<FloatType>, all_solver_types.size()> formats{
      FloatType::binary64, FloatType::binary32, FloatType::extended80, FloatType::binary128, std::nullopt};
  return formats.at(static_cast<std::size_t>(type));
}

double epsilon(SolverType type) { return std::ldexp(1.0, 1 - significand_bits(type)); }

BigFloat nearest_in(SolverType type, const BigFloat& x) {
  const besselcert::detail::DefaultModes default_modes;
  if (const std::optional<FloatType> format = format_of(type)) return nearest_in(*format, x);
  const WorkingPrecision precision(significand_bits(type));
  return rounded(x);
}

double ulp_error(SolverType type, const BigFloat& value, const BigFloat& truth) {
  const besselcert::detail::DefaultModes default_modes;
  if (const std::optional<FloatType> format = format_of(type)) return ulp_error(*format, value, truth);
  const Format unbounded{"", significand_bits(type), mpfr_get_emin_min(), mpfr_get_emax_max()};
  return isnan(truth) ? HUGE_VAL : static_cast<double>(ulps(unbounded, value, truth, truth));
}

double eps_error(SolverType type, std::span<const BigFloat> values, std::span<const BigFloat> truth,
                 const BigFloat& scale) {
  const besselcert::detail::DefaultModes default_modes;
  return eps_error(FloatType::binary64, values, truth, scale) *
         (epsilon(FloatType::binary64) / epsilon(type));
}

}  // namespace detail
}  // namespace besselcert::verify
