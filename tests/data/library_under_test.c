/* Functions for `hunt --library`: right ones in each format and signature, and faulty ones. */
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

float right_float(float x) { return (float)j0(x); }
double right_double(double x) { return (double)j0l(x); }
float whole_order(int n, float x) { return (float)jn(n, x); }
double real_order(double nu, double x) { return (double)jnl((int)nu, x); }
float one_bad_input(float x) { return x == 1.2345678f ? right_float(x) * 1.00001f : right_float(x); }

/* The C library has these names too, and must not stand in for them. */
float j1f(float x) { return x; }
float calls_own_j1f(float x) { return j1f(x); }

#ifdef __FLT16_MANT_DIG__
_Float16 right_half(_Float16 x) { return (_Float16)j0(x); }
#endif

/* Few compilers have __bf16, which is passed as the low half of a float. This cuts where it should round. */
float truncated_bfloat16(float register_value) {
  unsigned bits;
  memcpy(&bits, &register_value, sizeof bits);
  bits <<= 16;
  memcpy(&register_value, &bits, sizeof bits);
  register_value = right_float(register_value);
  memcpy(&bits, &register_value, sizeof bits);
  bits >>= 16;
  memcpy(&register_value, &bits, sizeof bits);
  return register_value;
}

float crashes(float x) {
  if (x != 1.5f) return right_float(x);
  fputs("about to abort\n", stderr);
  abort();
}

float exits(float x) {
  if (x == 1.5f) exit(0);
  return right_float(x);
}

float hangs(float x) {
  for (volatile float spin = x; spin == 1.5f;) {
  }
  return right_float(x);
}

float rounds_up(float x) {
  if (x == 1.5f) fesetround(FE_UPWARD);
  return right_float(x);
}

float prints(float x) {
  printf("called at %g\n", x);
  return right_float(x);
}

int some_data = 1;
