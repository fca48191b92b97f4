#include <besselcert/catalogue.hpp>

#include <algorithm>
#include <cctype>

namespace besselcert {
namespace {

using enum BesselKind;
using enum FunctionInfo::Form;
using Orders = FunctionInfo::Orders;
using X = FunctionInfo::Arguments;

constexpr auto entries = std::to_array<FunctionInfo>({
    {Function::j, "J", j, plain, Orders::nonnegative_or_whole, X::real,
     "jv jn besselj cyl_bessel_j cyl_bessel_jf cyl_bessel_jl bessel_j bessel_jn jnf jnl gsl_sf_bessel_Jn "
     "gsl_sf_bessel_Jnu j0=0 j0f=0 j0l=0 besselj0=0 bessel_j0=0 cyl_bessel_j0=0 gsl_sf_bessel_J0=0 j1=1 "
     "j1f=1 j1l=1 besselj1=1 bessel_j1=1 cyl_bessel_j1=1 gsl_sf_bessel_J1=1"},
    {Function::j_zero, "J_zero", j, zero, Orders::nonnegative, X::index,
     "jn_zeros BesselJZero besselj_zero bessel_j_zero cyl_bessel_j_zero gsl_sf_bessel_zero_Jnu "
     "gsl_sf_bessel_zero_J0=0 gsl_sf_bessel_zero_J1=1"},
    {Function::i, "I", i, plain, Orders::nonnegative_or_whole, X::real,
     "iv besseli cyl_bessel_i cyl_bessel_if cyl_bessel_il bessel_i gsl_sf_bessel_In gsl_sf_bessel_Inu i0=0 "
     "i0f=0 besseli0=0 bessel_i0=0 cyl_bessel_i0=0 gsl_sf_bessel_I0=0 i1=1 i1f=1 besseli1=1 bessel_i1=1 "
     "cyl_bessel_i1=1 gsl_sf_bessel_I1=1"},
    {Function::k, "K", k, plain, Orders::nonnegative_or_whole, X::nonnegative,
     "kv kn besselk cyl_bessel_k cyl_bessel_kf cyl_bessel_kl bessel_k gsl_sf_bessel_Kn gsl_sf_bessel_Knu "
     "k0=0 k0f=0 besselk0=0 bessel_k0=0 cyl_bessel_k0=0 gsl_sf_bessel_K0=0 k1=1 k1f=1 besselk1=1 bessel_k1=1 "
     "cyl_bessel_k1=1 gsl_sf_bessel_K1=1"},
    {Function::i_scaled, "I_scaled", i, scaled, Orders::nonnegative_or_whole, X::nonnegative,
     "ive besselix cyl_bessel_ie gsl_sf_bessel_In_scaled gsl_sf_bessel_Inu_scaled i0e=0 bessel_i0e=0 "
     "cyl_bessel_i0e=0 gsl_sf_bessel_I0_scaled=0 i1e=1 bessel_i1e=1 cyl_bessel_i1e=1 "
     "gsl_sf_bessel_I1_scaled=1"},
    {Function::k_scaled, "K_scaled", k, scaled, Orders::nonnegative_or_whole, X::nonnegative,
     "kve besselkx cyl_bessel_ke gsl_sf_bessel_Kn_scaled gsl_sf_bessel_Knu_scaled k0e=0 bessel_k0e=0 "
     "cyl_bessel_k0e=0 gsl_sf_bessel_K0_scaled=0 k1e=1 bessel_k1e=1 cyl_bessel_k1e=1 "
     "gsl_sf_bessel_K1_scaled=1"},
    {Function::log_i, "log_I", i, logarithm, Orders::nonnegative_or_whole, X::nonnegative},
    {Function::log_k, "log_K", k, logarithm, Orders::nonnegative_or_whole, X::nonnegative,
     "gsl_sf_bessel_lnKnu"},
    {Function::i_ratio, "I_ratio", i, ratio, Orders::nonnegative, X::nonnegative},
    {Function::k_ratio, "K_ratio", k, ratio, Orders::nonnegative, X::nonnegative},
    {Function::ik, "IK", i, product, Orders::nonnegative, X::nonnegative},
});
static_assert(std::ranges::equal(entries, all_functions, {}, &FunctionInfo::function));

bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](unsigned char p, unsigned char q) { return std::tolower(p) == std::tolower(q); });
}

}  // namespace

std::span<const FunctionInfo> catalogue() { return entries; }

const FunctionInfo& function_info(Function function) {
  return entries.at(static_cast<std::size_t>(function));
}

bool takes_y(Function function) { return function_info(function).form == product; }

bool takes_index(Function function) { return function_info(function).arguments == X::index; }

std::string_view name(Function function) { return function_info(function).name; }

std::optional<Function> function_named(std::string_view text) {
  for (const FunctionInfo& entry : entries) {
    if (same_but_for_case(entry.name, text)) return entry.function;
  }
  return std::nullopt;
}

}  // namespace besselcert
