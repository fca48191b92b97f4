// The solvers in long double and in Boost's types. One file holds them all, so that Boost is read once.
#include <besselcert/impl/hankel_solver.hpp>
#include <besselcert/impl/panel_solver.hpp>

#include <boost/multiprecision/mpfr.hpp>
#if BESSELCERT_HAS_FLOAT128
#include <boost/multiprecision/float128.hpp>
#endif

#include "certificate/traced_solvers.hpp"

namespace besselcert::verify::detail {

std::unique_ptr<TracedSolver> make_wide_solver(SolverType type, const Case& c, const Mesh& mesh,
                                               const Probe& probe) {
  if (type == SolverType::long_double) return make_solver_under_test<long double>(c, mesh, probe);
#if BESSELCERT_HAS_FLOAT128
  if (type == SolverType::float128) {
    return make_solver_under_test<boost::multiprecision::float128>(c, mesh, probe);
  }
#endif
  return make_solver_under_test<boost::multiprecision::mpfr_float_50>(c, mesh, probe);
}

}  // namespace besselcert::verify::detail
