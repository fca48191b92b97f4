// Prints one transform by gsl_dht, for besselcert check-transform:  dht ORDER RADIUS MODES
#include <gsl/gsl_dht.h>

#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const double order = std::stod(argv[1]);
  const int modes = std::stoi(argv[3]);
  gsl_dht* plan = gsl_dht_new(modes, order, std::stod(argv[2]));
  std::vector<double> f(modes);
  for (int i = 0; i < modes; ++i) {
    const double r = gsl_dht_x_sample(plan, i);
    f[i] = std::exp(order * std::log(r / std::sqrt(order / 2 + 1)) + order / 2 - r * r);
  }
  std::vector<double> transform(modes);
  gsl_dht_apply(plan, f.data(), transform.data());
  std::puts("r,f,k,transform");
  for (int i = 0; i < modes; ++i) {
    std::printf("%.17g,%.17g,%.17g,%.17g\n", gsl_dht_x_sample(plan, i), f[i], gsl_dht_k_sample(plan, i),
                transform[i]);
  }
  gsl_dht_free(plan);
}
