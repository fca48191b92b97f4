#include <besselcert/besselcert.hpp>

#include <boost/multiprecision/mpfr.hpp>

#include <cmath>
#include <iostream>

template <typename T>
T on_axis() {
  const besselcert::HankelSolver<T> solver({.order = 0, .radius = 12, .modes = 96}, {.radii = {0}});
  return solver.solve(0, [](const T& r) -> T { return exp(-r * r); }).front();  // kappa = 0
}

int main() {
  std::cout.precision(48);
  std::cout << on_axis<double>() << "\n" << on_axis<boost::multiprecision::mpfr_float_50>() << "\n";  // -γ/4
}
