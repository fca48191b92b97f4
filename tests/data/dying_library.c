/* Functions that die, that need setting up, or that take their arguments in other ways. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static double right(int n, double x) { return (double)jnl(n, x); }

double three_deaths(double x) {
  if (x == 2) abort();
  if (x == 4) exit(0);
  if (x == 6) pause();
  return right(0, x);
}

/* Y has no real value there, so this would pass if a crash counted as a NaN. */
float dies_below_zero(float x) {
  if (x < 0) abort();
  return (float)y0(x);
}

float dies_in_the_middle(float x) {
  if (x >= 1.25f && x < 1.75f) abort();
  return (float)j0(x);
}

static int ready;
void set_up(void) { ready = 1; }
double needs_setting_up(double x) { return ready ? right(0, x) : 0; }

double order_last(double x, int n) { return right(n, x); }

void long_double_out(long double* out, const long double* x, int n) { *out = jnl(n, *x); }

/* IK, at order 1/2 only. */
double product(double y, double nu, double x) { return (double)(2 * nu * sinhl(x) * expl(-y) / sqrtl(x * y)); }

void stores_nothing(double x, double* out) {}

/* The plugin is this file again. Its j1 is wrong, and the C library's must not stand in for it. */
double j1(double x) { return x; }
double calls_own_j1(double x) { return j1(x); }

static double through_plugin(const char* symbol, double x) {
  void* plugin = dlopen("./plugin.so", RTLD_NOW | RTLD_GLOBAL);
  return ((double (*)(double))dlsym(plugin, symbol))(x);
}
double right_j0(double x) { return right(0, x); }
double j0_of_plugin(double x) { return through_plugin("right_j0", x); }
double j1_of_plugin(double x) { return through_plugin("calls_own_j1", x); }
