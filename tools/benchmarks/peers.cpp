#include "peers.hpp"

#include <arb_hypgeom.h>
#include <benchmark/benchmark.h>
#include <cblas.h>
#include <gsl/gsl_dht.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/bessel_prime.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include <memory>

#include "balls/ball.hpp"

namespace besselcert::bench {
namespace {

using BoostFloat = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<digits>,
                                                 boost::multiprecision::et_off>;
using reference::detail::Ball;

}  // namespace

Work arb_values(Function function, double order, std::span<const BigFloat> x, int bits) {
  const FunctionInfo& f = function_info(function);
  const auto compute = f.kind == BesselKind::j   ? arb_hypgeom_bessel_j
                       : f.kind == BesselKind::y ? arb_hypgeom_bessel_y
                       : f.kind == BesselKind::i ? arb_hypgeom_bessel_i
                                                 : arb_hypgeom_bessel_k;
  struct Call {
    Ball order;
    Ball x;
    long precision;
  };
  std::vector<Call> calls;
  for (const BigFloat& argument : x) {
    for (int above = 0; above <= (f.derivative ? 1 : 0); ++above) {
      Call& call =
          calls.emplace_back(Call{order + above + (f.spherical ? 0.5 : 0), Ball(argument), bits + 16});
      for (Ball value;; call.precision += call.precision / 2) {
        compute(value.get(), call.order.get(), call.x.get(), call.precision);
        if (value.accurate_bits() >= bits) break;
      }
    }
  }
  return [compute, calls] {
    Ball value;
    for (const Call& call : calls) compute(value.get(), call.order.get(), call.x.get(), call.precision);
  };
}

Work mpfr_j_values(long order, std::span<const BigFloat> x) {
  return [order, inputs = std::vector(x.begin(), x.end())] {
    for (const BigFloat& argument : inputs) {
      benchmark::DoNotOptimize(BigFloat::from(mpfr_jn, order, argument.get()));
    }
  };
}

Work boost_j_values(int order, std::span<const BigFloat> x) {
  std::vector<BoostFloat> inputs;
  for (const BigFloat& argument : x) inputs.emplace_back(argument.get());
  return [order, inputs] {
    for (const BoostFloat& argument : inputs) {
      benchmark::DoNotOptimize(boost::math::cyl_bessel_j(order, argument));
    }
  };
}

Work boost_j_zeros(int order, unsigned count) {
  return [order, count] {
    std::vector<BoostFloat> zeros;
    boost::math::cyl_bessel_j_zero(BoostFloat(order), 1, count, std::back_inserter(zeros));
    benchmark::DoNotOptimize(zeros);
  };
}

double boost_value(Function function, double order, double x) {
  try {
    using namespace boost::math;
    const FunctionInfo& f = function_info(function);
    if (f.kind == BesselKind::j) return f.derivative ? cyl_bessel_j_prime(order, x) : cyl_bessel_j(order, x);
    if (f.kind == BesselKind::y) return f.derivative ? cyl_neumann_prime(order, x) : cyl_neumann(order, x);
    if (f.kind == BesselKind::i) return f.derivative ? cyl_bessel_i_prime(order, x) : cyl_bessel_i(order, x);
    return f.derivative ? cyl_bessel_k_prime(order, x) : cyl_bessel_k(order, x);
  } catch (const std::exception&) {
    return std::nan("");
  }
}

Work gsl_plan(double order, std::size_t modes) {
  gsl_set_error_handler_off();
  return [order, modes] { gsl_dht_free(gsl_dht_new(modes, order, 1)); };
}

Work gsl_transform(double order, std::size_t modes) {
  gsl_set_error_handler_off();
  return [plan = std::shared_ptr<gsl_dht>(gsl_dht_new(modes, order, 1), gsl_dht_free),
          in = std::vector(modes, 1.0),
          out = std::vector(modes, 0.0)]() mutable { gsl_dht_apply(plan.get(), in.data(), out.data()); };
}

Work gsl_scaled_i_arrays(int last_order, std::span<const double> x) {
  gsl_set_error_handler_off();
  const auto count = static_cast<std::size_t>(last_order) + 1;
  return [last_order, count, inputs = std::vector(x.begin(), x.end()),
          out = std::vector(count * x.size(), 0.0)]() mutable {
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      gsl_sf_bessel_In_scaled_array(0, last_order, inputs[i], &out[i * count]);
    }
  };
}

std::string openblas_kernel() { return openblas_get_corename(); }

Work openblas_product(int size, int vectors) {
  openblas_set_num_threads(1);
  const auto filled = [size](int columns) {
    return std::vector(static_cast<std::size_t>(size) * static_cast<std::size_t>(columns), 0.37);
  };
  return [=, a = filled(size), x = filled(vectors), y = filled(vectors)]() mutable {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, size, vectors, size, 1, a.data(), size, x.data(),
                size, 0, y.data(), size);
  };
}

}  // namespace besselcert::bench
