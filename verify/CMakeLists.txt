besselcert_add_library(besselcert_verify verify
  src/cases.cpp
  src/catalogue.cpp
  src/certificate.cpp
  src/check.cpp
  src/confirmation.cpp
  src/convergence.cpp
  src/cylinder_runner.cpp
  src/diagnosis.cpp
  src/diff.cpp
  src/error_bins.cpp
  src/exhaustive.cpp
  src/exhaustive_part.cpp
  src/float_type.cpp
  src/formula_check.cpp
  src/gate.cpp
  src/hard_places.cpp
  src/hunt.cpp
  src/inputs.cpp
  src/measures.cpp
  src/node_hints.cpp
  src/other_readings.cpp
  src/printed_column.cpp
  src/radial_runner.cpp
  src/roughness.cpp
  src/sampled_cylinder.cpp
  src/sampled_grid.cpp
  src/sampled_solve.cpp
  src/sampling_error.cpp
  src/screen.cpp
  src/slips.cpp
  src/solution_check.cpp
  src/solution_errors.cpp
  src/solutions.cpp
  src/solver_type.cpp
  src/source_uncertainty.cpp
  src/stated_cases.cpp
  src/transform_check.cpp
  src/transform_hints.cpp
  src/typed_measures.cpp
  src/ulp.cpp
  src/value_hints.cpp
  src/wide_solvers.cpp)
# The exhaustive search's inner loops stand alone, so that their inlining does not depend on a batch.
besselcert_unity_build(besselcert_verify src/exhaustive_part.cpp)
target_link_libraries(besselcert_verify PUBLIC besselcert::reference)
besselcert_uses_float128(src/solver_type.cpp src/wide_solvers.cpp)
