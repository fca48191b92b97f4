#include <besselcert/catalogue.hpp>
#include <besselcert/detail/added_functions.hpp>
#include <besselcert/detail/kinds.hpp>

#include <algorithm>
#include <cctype>

namespace besselcert {
namespace {

using enum BesselKind;
using enum FunctionInfo::Form;
using Orders = FunctionInfo::Orders;
using X = FunctionInfo::Arguments;

constexpr bool derivative = true;
constexpr bool spherical = true;

constexpr auto entries = std::to_array<FunctionInfo>({
    {Function::j, "J", j, plain, Orders::any, X::any,
     "jv jn besselj cyl_bessel_j cyl_bessel_jf cyl_bessel_jl bessel_j bessel_jn jnf jnl gsl_sf_bessel_Jn "
     "gsl_sf_bessel_Jnu j0=0 j0f=0 j0l=0 besselj0=0 bessel_j0=0 cyl_bessel_j0=0 gsl_sf_bessel_J0=0 j1=1 "
     "j1f=1 j1l=1 besselj1=1 bessel_j1=1 cyl_bessel_j1=1 gsl_sf_bessel_J1=1"},
    {Function::j_zero, "J_zero", j, zero, Orders::any, X::index,
     "jn_zeros BesselJZero besselj_zero bessel_j_zero cyl_bessel_j_zero gsl_sf_bessel_zero_Jnu "
     "gsl_sf_bessel_zero_J0=0 gsl_sf_bessel_zero_J1=1"},
    {Function::i, "I", i, plain, Orders::any, X::any,
     "iv besseli cyl_bessel_i cyl_bessel_if cyl_bessel_il bessel_i gsl_sf_bessel_In gsl_sf_bessel_Inu i0=0 "
     "i0f=0 besseli0=0 bessel_i0=0 cyl_bessel_i0=0 gsl_sf_bessel_I0=0 i1=1 i1f=1 besseli1=1 bessel_i1=1 "
     "cyl_bessel_i1=1 gsl_sf_bessel_I1=1"},
    {Function::k, "K", k, plain, Orders::any, X::any,
     "kv kn besselk cyl_bessel_k cyl_bessel_kf cyl_bessel_kl bessel_k gsl_sf_bessel_Kn gsl_sf_bessel_Knu "
     "k0=0 k0f=0 besselk0=0 bessel_k0=0 cyl_bessel_k0=0 gsl_sf_bessel_K0=0 k1=1 k1f=1 besselk1=1 bessel_k1=1 "
     "cyl_bessel_k1=1 gsl_sf_bessel_K1=1"},
    {Function::i_scaled, "I_scaled", i, scaled, Orders::any, X::any,
     "ive besselix cyl_bessel_ie gsl_sf_bessel_In_scaled gsl_sf_bessel_Inu_scaled i0e=0 bessel_i0e=0 "
     "cyl_bessel_i0e=0 gsl_sf_bessel_I0_scaled=0 i1e=1 bessel_i1e=1 cyl_bessel_i1e=1 "
     "gsl_sf_bessel_I1_scaled=1"},
    {Function::k_scaled, "K_scaled", k, scaled, Orders::any, X::any,
     "kve besselkx cyl_bessel_ke gsl_sf_bessel_Kn_scaled gsl_sf_bessel_Knu_scaled k0e=0 bessel_k0e=0 "
     "cyl_bessel_k0e=0 gsl_sf_bessel_K0_scaled=0 k1e=1 bessel_k1e=1 cyl_bessel_k1e=1 "
     "gsl_sf_bessel_K1_scaled=1"},
    {Function::log_i, "log_I", i, logarithm, Orders::nonnegative_or_whole, X::any},
    {Function::log_k, "log_K", k, logarithm, Orders::any, X::any, "gsl_sf_bessel_lnKnu"},
    {Function::i_ratio, "I_ratio", i, ratio, Orders::nonnegative, X::nonnegative},
    {Function::k_ratio, "K_ratio", k, ratio, Orders::nonnegative, X::nonnegative},
    {Function::ik, "IK", i, product, Orders::nonnegative, X::nonnegative},
    {Function::y, "Y", y, plain, Orders::any, X::any,
     "yv yn bessely cyl_neumann cyl_neumannf cyl_neumannl cyl_bessel_y bessel_y bessel_yn ynf ynl "
     "gsl_sf_bessel_Yn gsl_sf_bessel_Ynu y0=0 y0f=0 y0l=0 bessely0=0 bessel_y0=0 cyl_bessel_y0=0 "
     "gsl_sf_bessel_Y0=0 y1=1 y1f=1 y1l=1 bessely1=1 bessel_y1=1 cyl_bessel_y1=1 gsl_sf_bessel_Y1=1"},
    {Function::j_prime, "J_prime", j, plain, Orders::any, X::any, "jvp cyl_bessel_j_prime", derivative},
    {Function::y_prime, "Y_prime", y, plain, Orders::any, X::any, "yvp cyl_neumann_prime", derivative},
    {Function::i_prime, "I_prime", i, plain, Orders::any, X::any, "ivp cyl_bessel_i_prime", derivative},
    {Function::k_prime, "K_prime", k, plain, Orders::any, X::any, "kvp cyl_bessel_k_prime", derivative},
    {Function::sph_j, "sph_j", j, plain, Orders::nonnegative, X::any,
     "spherical_jn sph_bessel_j sph_bessel SphericalBesselJ gsl_sf_bessel_jl gsl_sf_bessel_j0=0 "
     "gsl_sf_bessel_j1=1 gsl_sf_bessel_j2=2",
     !derivative, spherical},
    {Function::sph_y, "sph_y", y, plain, Orders::nonnegative, X::any,
     "spherical_yn sph_bessel_y sph_neumann SphericalBesselY gsl_sf_bessel_yl gsl_sf_bessel_y0=0 "
     "gsl_sf_bessel_y1=1 gsl_sf_bessel_y2=2",
     !derivative, spherical},
    {Function::sph_i, "sph_i", i, plain, Orders::nonnegative, X::any, "spherical_in sph_bessel_i",
     !derivative, spherical},
    {Function::sph_k, "sph_k", k, plain, Orders::nonnegative, X::any, "spherical_kn sph_bessel_k",
     !derivative, spherical},
    {Function::sph_j_prime, "sph_j_prime", j, plain, Orders::nonnegative, X::any,
     "sph_bessel_j_jac sph_bessel_prime", derivative, spherical},
    {Function::sph_y_prime, "sph_y_prime", y, plain, Orders::nonnegative, X::any,
     "sph_bessel_y_jac sph_neumann_prime", derivative, spherical},
    {Function::sph_i_prime, "sph_i_prime", i, plain, Orders::nonnegative, X::any, "sph_bessel_i_jac",
     derivative, spherical},
    {Function::sph_k_prime, "sph_k_prime", k, plain, Orders::nonnegative, X::any, "sph_bessel_k_jac",
     derivative, spherical},
    {Function::y_zero, "Y_zero", y, zero, Orders::any, X::index,
     "yn_zeros BesselYZero bessely_zero cyl_neumann_zero"},
    {Function::j_prime_zero, "J_prime_zero", j, zero, Orders::nonnegative, X::index, "jnp_zeros", derivative},
    {Function::y_prime_zero, "Y_prime_zero", y, zero, Orders::nonnegative, X::index, "ynp_zeros", derivative},
    {Function::cross_zero, "cross_zero", j, cross_zero, Orders::nonnegative, X::index},
    {Function::cross_prime_zero, "cross_prime_zero", j, cross_zero, Orders::nonnegative, X::index, "",
     derivative},
    {Function::j_scaled, "J_scaled", j, scaled, Orders::any, X::any, "jve besseljx cyl_bessel_je"},
    {Function::y_scaled, "Y_scaled", y, scaled, Orders::any, X::any, "yve besselyx cyl_bessel_ye"},
    {Function::i_ratio_complement, "I_ratio_complement", i, ratio_complement, Orders::nonnegative,
     X::nonnegative},
    {Function::h1, "H1", h1, plain, Orders::any, X::any, "hankel1 HankelH1 cyl_hankel_1"},
    {Function::h2, "H2", h2, plain, Orders::any, X::any, "hankel2 HankelH2 cyl_hankel_2"},
    {Function::h1_scaled, "H1_scaled", h1, scaled, Orders::any, X::any, "hankel1e hankelh1x cyl_hankel_1e"},
    {Function::h2_scaled, "H2_scaled", h2, scaled, Orders::any, X::any, "hankel2e hankelh2x cyl_hankel_2e"},
});
static_assert(detail::lists_every_function(entries));

bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](unsigned char p, unsigned char q) { return std::tolower(p) == std::tolower(q); });
}

}  // namespace

std::span<const FunctionInfo> catalogue() { return entries; }

const FunctionInfo& function_info(Function function) {
  if (detail::is_added(function)) return detail::added_function(function).info;
  return entries.at(static_cast<std::size_t>(function));
}

bool takes_y(Function function) {
  if (detail::is_added(function)) return detail::added_function(function).takes_y;
  switch (function_info(function).form) {
    case product:
    case cross_zero:
      return true;
    case plain:
    case scaled:
    case logarithm:
    case ratio:
    case ratio_complement:
    case zero:
      return false;
  }
  detail::no_method();
}

bool takes_complex(Function function) {
  if (detail::is_added(function)) return detail::added_function(function).takes_complex;
  switch (function_info(function).form) {
    case plain:
    case scaled:
      return true;
    case logarithm:
    case ratio:
    case ratio_complement:
    case product:
    case zero:
    case cross_zero:
      return false;
  }
  detail::no_method();
}

bool takes_index(Function function) { return function_info(function).arguments == X::index; }

std::string_view name(Function function) { return function_info(function).name; }

std::optional<Function> function_named(std::string_view text) {
  for (const FunctionInfo& entry : entries) {
    if (same_but_for_case(entry.name, text)) return entry.function;
  }
  return std::nullopt;
}

}  // namespace besselcert
