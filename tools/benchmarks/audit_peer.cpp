// Boost.Math, GSL or libstdc++ as the code under test, for tools/audit:
//
//   besselcert_peer LIBRARY FUNCTION    reads "order x" and prints values, or exits 2 if there is no route
//   besselcert_peer LIBRARY version
//
// Each function takes the library's best route: its scaled or logarithmic form where it has one. Boost.Math
// and libstdc++ have neither, so the forms built from I and K take those in long double, for its range.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_version.h>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/bessel_prime.hpp>
#include <boost/version.hpp>

#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <string>

namespace {

using Route = std::function<double(double order, double x)>;
using Routes = std::map<std::string, Route>;
using Wide = long double (*)(long double, long double);

Routes built_from(Wide i, Wide k) {
  const auto route = [](auto formula) {
    return [formula](double n, double x) {
      return static_cast<double>(formula(static_cast<long double>(n), static_cast<long double>(x)));
    };
  };
  return {{"log_I", route([i](auto n, auto x) { return std::log(i(n, x)); })},
          {"log_K", route([k](auto n, auto x) { return std::log(k(n, x)); })},
          {"I_scaled", route([i](auto n, auto x) { return i(n, x) * std::exp(-x); })},
          {"K_scaled", route([k](auto n, auto x) { return k(n, x) * std::exp(x); })},
          {"I_ratio", route([i](auto n, auto x) { return i(n + 1, x) / i(n, x); })},
          {"I_ratio_complement", route([i](auto n, auto x) { return 1 - i(n + 1, x) / i(n, x); })},
          {"K_ratio", route([k](auto n, auto x) { return k(n + 1, x) / k(n, x); })}};
}

Routes boost_routes() {
  using namespace boost::math;
  Routes routes = built_from([](auto n, auto x) { return cyl_bessel_i(n, x); },
                             [](auto n, auto x) { return cyl_bessel_k(n, x); });
  routes["J"] = [](double n, double x) { return cyl_bessel_j(n, x); };
  routes["I"] = [](double n, double x) { return cyl_bessel_i(n, x); };
  routes["K"] = [](double n, double x) { return cyl_bessel_k(n, x); };
  routes["J_zero"] = [](double n, double index) { return cyl_bessel_j_zero(n, static_cast<int>(index)); };
  routes["Y"] = [](double n, double x) { return cyl_neumann(n, x); };
  routes["Y_zero"] = [](double n, double index) { return cyl_neumann_zero(n, static_cast<int>(index)); };
  routes["J_prime"] = [](double n, double x) { return cyl_bessel_j_prime(n, x); };
  routes["Y_prime"] = [](double n, double x) { return cyl_neumann_prime(n, x); };
  routes["I_prime"] = [](double n, double x) { return cyl_bessel_i_prime(n, x); };
  routes["K_prime"] = [](double n, double x) { return cyl_bessel_k_prime(n, x); };
  routes["sph_j"] = [](double n, double x) { return sph_bessel(static_cast<unsigned>(n), x); };
  routes["sph_y"] = [](double n, double x) { return sph_neumann(static_cast<unsigned>(n), x); };
  routes["sph_j_prime"] = [](double n, double x) { return sph_bessel_prime(static_cast<unsigned>(n), x); };
  routes["sph_y_prime"] = [](double n, double x) { return sph_neumann_prime(static_cast<unsigned>(n), x); };
  return routes;
}

Routes standard_routes() {
  Routes routes = built_from(std::cyl_bessel_il, std::cyl_bessel_kl);
  routes["J"] = [](double n, double x) { return std::cyl_bessel_j(n, x); };
  routes["I"] = [](double n, double x) { return std::cyl_bessel_i(n, x); };
  routes["K"] = [](double n, double x) { return std::cyl_bessel_k(n, x); };
  routes["Y"] = [](double n, double x) { return std::cyl_neumann(n, x); };
  routes["sph_j"] = [](double n, double x) { return std::sph_bessel(static_cast<unsigned>(n), x); };
  routes["sph_y"] = [](double n, double x) { return std::sph_neumann(static_cast<unsigned>(n), x); };
  return routes;
}

Routes gsl_routes() {
  gsl_set_error_handler_off();
  const auto by_order = [](double (*whole)(int, double), double (*real)(double, double)) -> Route {
    return
        [=](double n, double x) { return n == std::floor(n) ? whole(static_cast<int>(n), x) : real(n, x); };
  };
  const Route i = by_order(gsl_sf_bessel_In_scaled, gsl_sf_bessel_Inu_scaled);
  const Route k = by_order(gsl_sf_bessel_Kn_scaled, gsl_sf_bessel_Knu_scaled);
  const auto k_ratio = [k](double n, double x) {
    const double ratio = k(n + 1, x) / k(n, x);
    return std::isfinite(ratio) ? ratio : std::exp(gsl_sf_bessel_lnKnu(n + 1, x) - gsl_sf_bessel_lnKnu(n, x));
  };
  return {{"J", by_order(gsl_sf_bessel_Jn, gsl_sf_bessel_Jnu)},
          {"I", by_order(gsl_sf_bessel_In, gsl_sf_bessel_Inu)},
          {"K", by_order(gsl_sf_bessel_Kn, gsl_sf_bessel_Knu)},
          {"Y", by_order(gsl_sf_bessel_Yn, gsl_sf_bessel_Ynu)},
          {"sph_j", [](double n, double x) { return gsl_sf_bessel_jl(static_cast<int>(n), x); }},
          {"sph_y", [](double n, double x) { return gsl_sf_bessel_yl(static_cast<int>(n), x); }},
          {"sph_i",
           [](double n, double x) { return gsl_sf_bessel_il_scaled(static_cast<int>(n), x) * std::exp(x); }},
          {"sph_k",
           [](double n, double x) { return gsl_sf_bessel_kl_scaled(static_cast<int>(n), x) * std::exp(-x); }},
          {"I_scaled", i},
          {"K_scaled", k},
          {"log_I", [i](double n, double x) { return std::log(i(n, x)) + x; }},
          {"log_K", gsl_sf_bessel_lnKnu},
          {"I_ratio", [i](double n, double x) { return i(n + 1, x) / i(n, x); }},
          {"I_ratio_complement", [i](double n, double x) { return 1 - i(n + 1, x) / i(n, x); }},
          {"K_ratio", k_ratio},
          {"J_zero",
           [](double n, double index) { return gsl_sf_bessel_zero_Jnu(n, static_cast<unsigned>(index)); }}};
}

std::string version_of(const std::string& library) {
  if (library == "boost") {
    return std::to_string(BOOST_VERSION / 100000) + "." + std::to_string(BOOST_VERSION / 100 % 1000);
  }
  return library == "gsl" ? gsl_version : std::to_string(_GLIBCXX_RELEASE);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const std::string library = argv[1];
  const std::string function = argv[2];
  if (function == "version") return std::puts(version_of(library).c_str()) < 0 ? 1 : 0;
  const Routes routes = library == "boost" ? boost_routes()
                        : library == "gsl" ? gsl_routes()
                                           : standard_routes();
  const auto route = routes.find(function);
  if (route == routes.end()) return 2;
  double order = 0;
  double x = 0;
  // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): the audit writes these numbers itself
  while (std::scanf("%lf %lf", &order, &x) == 2) {
    try {
      std::printf("%.17g\n", route->second(order, x));
    } catch (const std::overflow_error&) {
      std::puts("inf");
    } catch (const std::exception&) {
      std::puts("nan");
    }
  }
}
