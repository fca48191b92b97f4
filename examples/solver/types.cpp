// −γ/4 to 45 digits from the same solver in two of Boost's types, against Boost's own constant.
#include <besselcert/hankel_solver.hpp>

#include <boost/math/constants/constants.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include <iostream>

template <typename T>
bool has_45_digits() {
  const besselcert::HankelSolver<T> solver({.order = 0, .radius = 12, .modes = 96}, {.radii = {0}});
  const T u = solver.solve(0, [](const T& r) -> T { return exp(-r * r); }).front();
  const T error = abs(4 * u / boost::math::constants::euler<T>() + 1);
  std::cout << u.str(50) << ", off by " << error.str(2) << "\n";
  return error < 1e-45;
}

int main() {
  using namespace boost::multiprecision;
  return has_45_digits<mpfr_float_50>() && has_45_digits<cpp_bin_float_50>() ? 0 : 1;
}
