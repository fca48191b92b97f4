#include <besselcert/besselcert.hpp>

#include <cmath>
#include <iostream>

template <typename T>
T on_axis() {
  const besselcert::HankelSolver<T> solver({.order = 0, .radius = 12, .modes = 96}, {.radii = {0}});
  return solver.solve(0, [](const T& r) { return exp(-r * r); }).front();  // kappa = 0
}

int main() {
  const besselcert::WorkingPrecision precision(besselcert::digits_to_bits(50));
  std::cout.precision(40);
  std::cout << on_axis<double>() << "\n" << on_axis<besselcert::BigFloat>() << "\n";  // -γ/4
}
