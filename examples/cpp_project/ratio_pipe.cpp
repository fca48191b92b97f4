#include <iostream>

#include "ratio.hpp"

int main() {
  std::cout.precision(17);
  for (double order = 0, x = 0; std::cin >> order >> x;) std::cout << ratio(order, x) << "\n";
}
