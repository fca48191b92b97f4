/* Functions with faults in known places. K_ratio(1/2, x) is 1 + 1/x. */
#define _DEFAULT_SOURCE
#include <math.h>

double three_faults(double x) {
  const double right = 1 + 1 / x;
  if (x > 1e5) return 0;
  if (x < 0.01) return NAN;
  return x >= 30 && x <= 40 ? right * (1 + 1e-13) : right;
}

double four_faults(double x) { return x >= 2 && x <= 3 ? -1 : three_faults(x); }

/* Within 4 ULP outside the three faults, but less accurate than three_faults. */
double slipped(double x) { return three_faults(x) + (x > 2 && x < 10 ? 0x1p-51 : 0); }

double two_of_a_kind(double x) { return (x >= 2 && x <= 3) || (x >= 50 && x <= 70) ? NAN : 1 + 1 / x; }

/* Over the limit here and there, all along the range. */
double noisy(double x) { return (1 + 1 / x) * (1 + 0x1p-52 * (fmod(x * 1e9, 7) < 1 ? 7 : 0)); }

float two_narrow_faults(float x) {
  return (x > 1.25f && x <= 1.2501f) || x == 1.26f ? NAN : (float)(1 + 1.0 / x);
}

/* A backward recurrence that is scaled by J_0 divides by zero where that vanishes. */
double divides_by_j0(int n, double x) { return n == 3 && x == 2.404825557695773 ? -INFINITY : jn(n, x); }
