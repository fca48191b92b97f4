// The one place where a function without numerics in lib/ is defined.
#include <besselcert/reference/expressions.hpp>

#include <array>

#include "formula/program.hpp"

namespace besselcert::reference::detail {
namespace {

using Takes = NamedFormula::Arguments;
using Waves = NamedFormula::Oscillates;

constexpr double grows = std::numeric_limits<double>::infinity();

constexpr NamedFormula airy_entry(std::string_view name, std::string_view aliases, std::string_view companion,
                                  double at_infinity) {
  return {.name = name,
          .aliases = aliases,
          .takes_order = false,
          .at_infinity = at_infinity,
          .companion = companion,
          .oscillates = Waves::at_negative_x};
}

constexpr NamedFormula kelvin_entry(std::string_view name, std::string_view formula, std::string_view aliases,
                                    std::string_view companion, std::optional<double> at_infinity = {}) {
  return {.name = name,
          .formula = formula,
          .aliases = aliases,
          .takes_order = false,
          .arguments = Takes::real,
          .at_infinity = at_infinity,
          .companion = companion,
          .oscillates = Waves::away_from_zero};
}

constexpr auto named_entries = std::to_array<NamedFormula>({
    airy_entry("Ai", "airy_ai airy_aif AiryAi gsl_sf_airy_Ai", "Bi", 0),
    airy_entry("Bi", "airy_bi AiryBi gsl_sf_airy_Bi", "Ai", grows),
    airy_entry("Ai_prime", "aip airy_ai_prime AiryAiPrime gsl_sf_airy_Ai_deriv", "Bi_prime", 0),
    airy_entry("Bi_prime", "bip airy_bi_prime AiryBiPrime gsl_sf_airy_Bi_deriv", "Ai_prime", grows),
    {.name = "Ai_zero",
     .aliases = "ai_zeros airy_ai_zero AiryAiZero gsl_sf_airy_zero_Ai",
     .takes_order = false,
     .arguments = Takes::index},
    {.name = "Bi_zero",
     .aliases = "bi_zeros airy_bi_zero AiryBiZero gsl_sf_airy_zero_Bi",
     .takes_order = false,
     .arguments = Takes::index},
    // DLMF 10.61.1 and 10.61.2. The square of a root leaves ker and kei without a value at a negative x.
    kelvin_entry("ber", "re(I(0, sqrt(1j)*x))", "KelvinBer kelvin_ber", "bei"),
    kelvin_entry("bei", "im(I(0, sqrt(1j)*x))", "KelvinBei kelvin_bei", "ber"),
    kelvin_entry("ker", "re(K(0, sqrt(1j)*sqrt(x)^2))", "KelvinKer kelvin_ker", "kei", 0),
    kelvin_entry("kei", "im(K(0, sqrt(1j)*sqrt(x)^2))", "KelvinKei kelvin_kei", "ker", 0),
    kelvin_entry("ber_prime", "diff(ber(x), x)", "berp", "bei_prime"),
    kelvin_entry("bei_prime", "diff(bei(x), x)", "beip", "ber_prime"),
    kelvin_entry("ker_prime", "diff(ker(x), x)", "kerp", "kei_prime", 0),
    kelvin_entry("kei_prime", "diff(kei(x), x)", "keip", "ker_prime", 0),
    {.name = "struve_H", .aliases = "struve StruveH", .companion = "J", .oscillates = Waves::beyond_order},
    {.name = "struve_L", .aliases = "modstruve StruveL", .at_infinity = grows},
    {.name = "sph_h1", .aliases = "sph_hankel_1 SphericalHankelH1", .least_order = 0, .at_infinity = 0},
    {.name = "sph_h2", .aliases = "sph_hankel_2 SphericalHankelH2", .least_order = 0, .at_infinity = 0},
    {.name = "H1_prime", .formula = "diff(H1(n, x), x)", .aliases = "h1vp", .at_infinity = 0},
    {.name = "H2_prime", .formula = "diff(H2(n, x), x)", .aliases = "h2vp", .at_infinity = 0},
    {.name = "J_ratio", .formula = "J(n + 1, x)/J(n, x)"},
    {.name = "riccati_psi",
     .formula = "x*sph_j(n, x)",
     .aliases = "riccati_jn",
     .least_order = 0,
     .companion = "riccati_chi",
     .oscillates = Waves::beyond_order},
    // SciPy's riccati_yn has the other sign, and so is no alias.
    {.name = "riccati_chi",
     .formula = "-x*sph_y(n, x)",
     .least_order = 0,
     .companion = "riccati_psi",
     .oscillates = Waves::beyond_order},
    {.name = "riccati_xi", .formula = "x*sph_h1(n, x)", .least_order = 0},
    {.name = "mie_D", .formula = "(n + 1)/x - sph_j(n + 1, x)/sph_j(n, x)", .least_order = 0},
    {.name = "matern",
     .formula = "2*(x/2)^n*K(n, x)/gamma(n)",
     .least_order = 0,
     .excludes_least_order = true,
     .arguments = Takes::real,
     .at_zero = 1,
     .at_infinity = 0},
    // By Amos's bounds (1974), the root is between 2n + 1 and 2n + 2 times x/(1 − x²).
    {.name = "I_ratio_inverse",
     .formula =
         "where(x == 1, inf, root(I_ratio(n, t) - x, t, (n + 0.5)*x/(1 - x^2), (2*n + 3)*x/(1 - x^2)))",
     .least_order = -0.5,
     .arguments = Takes::unit_interval,
     .at_zero = 0},
});

}  // namespace

std::span<const NamedFormula> named_formulas() { return named_entries; }

std::string_view formula_for(Function function) {
  using enum Function;
  static constexpr auto formulas = std::to_array<std::pair<Function, std::string_view>>({
      {j_scaled, "J(n, x)*exp(-abs(im(x)))"},
      {y_scaled, "Y(n, x)*exp(-abs(im(x)))"},
      {i_scaled, "I(n, x)*exp(-abs(re(x)))"},
      {k_scaled, "K(n, x)*exp(x)"},
      {h1_scaled, "H1(n, x)*exp(-1j*x)"},
      {h2_scaled, "H2(n, x)*exp(1j*x)"},
      {log_i, "log(I(n, x))"},
      {log_k, "log(K(n, x))"},
      {i_ratio, "I(n + 1, x)/I(n, x)"},
      {i_ratio_complement, "1 - I_ratio(n, x)"},
      {k_ratio, "K(n + 1, x)/K(n, x)"},
      {ik, "I(n, x)*K(n, y)"},
      {j_prime, "diff(J(n, x), x)"},
      {y_prime, "diff(Y(n, x), x)"},
      {i_prime, "diff(I(n, x), x)"},
      {k_prime, "diff(K(n, x), x)"},
      {sph_j_prime, "n/x*sph_j(n, x) - sph_j(n + 1, x)"},
      {sph_y_prime, "n/x*sph_y(n, x) - sph_y(n + 1, x)"},
      {sph_i_prime, "n/x*sph_i(n, x) + sph_i(n + 1, x)"},
      {sph_k_prime, "n/x*sph_k(n, x) - sph_k(n + 1, x)"},
      {j_zero, "J(n, x)"},
      {y_zero, "Y(n, x)"},
      {j_prime_zero, "J_prime(n, x)"},
      {y_prime_zero, "Y_prime(n, x)"},
      {cross_zero, "J(n, x)*Y(n, y*x) - Y(n, x)*J(n, y*x)"},
      {cross_prime_zero, "J_prime(n, x)*Y_prime(n, y*x) - Y_prime(n, x)*J_prime(n, y*x)"},
  });
  for (const auto& [defined, formula] : formulas) {
    if (defined == function) return formula;
  }
  return {};
}

}  // namespace besselcert::reference::detail
