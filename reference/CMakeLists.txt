besselcert_add_library(besselcert_reference reference
  src/balls/ball.cpp
  src/balls/ball_bessel.cpp
  src/balls/ball_zeros.cpp
  src/values/batches.cpp
  src/balls/catalogue.cpp
  src/values/comparison.cpp
  src/balls/complex_bessel.cpp
  src/balls/enclosure.cpp
  src/balls/end_values.cpp
  src/formula/axis.cpp
  src/formula/bessel_series.cpp
  src/formula/expression.cpp
  src/formula/interval.cpp
  src/formula/parser.cpp
  src/formula/series.cpp
  src/values/point.cpp
  src/problems/problems.cpp
  src/values/proof.cpp
  src/proven/defect.cpp
  src/proven/enclosed_solution.cpp
  src/proven/equation.cpp
  src/proven/formula_problem.cpp
  src/proven/galerkin.cpp
  src/proven/manufactured.cpp
  src/proven/refinement.cpp
  src/proven/residual.cpp
  src/proven/source_model.cpp
  src/quick/quick_values.cpp
  src/problems/radial_problems.cpp
  src/values/rational.cpp
  src/values/rounding.cpp
  src/quick/sweep.cpp
  src/problems/transform.cpp
  src/values/true_values.cpp)
target_include_directories(besselcert_reference PRIVATE src)
besselcert_uses_internals(besselcert_reference PRIVATE lib reference)
# The exhaustive search's inner loops stand alone, so that their inlining does not depend on a batch.
besselcert_unity_build(besselcert_reference src/quick/sweep.cpp)
target_link_libraries(besselcert_reference PUBLIC besselcert::besselcert PRIVATE Arb::Arb)
