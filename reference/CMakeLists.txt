besselcert_add_library(besselcert_reference reference
  src/ball.cpp
  src/ball_bessel.cpp
  src/ball_zeros.cpp
  src/batches.cpp
  src/catalogue.cpp
  src/comparison.cpp
  src/complex_bessel.cpp
  src/enclosure.cpp
  src/end_values.cpp
  src/formula/axis.cpp
  src/formula/bessel_series.cpp
  src/formula/expression.cpp
  src/formula/interval.cpp
  src/formula/parser.cpp
  src/formula/series.cpp
  src/point.cpp
  src/problems.cpp
  src/proof.cpp
  src/proven/defect.cpp
  src/proven/enclosed_solution.cpp
  src/proven/equation.cpp
  src/proven/formula_problem.cpp
  src/proven/galerkin.cpp
  src/proven/manufactured.cpp
  src/proven/refinement.cpp
  src/proven/residual.cpp
  src/proven/source_model.cpp
  src/quick_values.cpp
  src/radial_problems.cpp
  src/rational.cpp
  src/rounding.cpp
  src/sweep.cpp
  src/transform.cpp
  src/true_values.cpp)
target_include_directories(besselcert_reference PRIVATE src)
# The exhaustive search's inner loops stand alone, so that their inlining does not depend on a batch.
besselcert_unity_build(besselcert_reference src/sweep.cpp)
target_link_libraries(besselcert_reference PUBLIC besselcert::besselcert PRIVATE Arb::Arb)
