besselcert_add_library(besselcert_verify verify
  src/certificate/cases.cpp
  src/measure/catalogue.cpp
  src/certificate/certificate.cpp
  src/values/check.cpp
  src/values/confirmation.cpp
  src/solutions/convergence.cpp
  src/certificate/cylinder_runner.cpp
  src/certificate/diagnosis.cpp
  src/values/diff.cpp
  src/measure/error_bins.cpp
  src/search/exhaustive.cpp
  src/search/exhaustive_part.cpp
  src/measure/float_type.cpp
  src/solutions/formula_check.cpp
  src/values/gate.cpp
  src/search/hard_places.cpp
  src/search/hunt.cpp
  src/measure/inputs.cpp
  src/measure/measures.cpp
  src/transforms/node_hints.cpp
  src/values/other_readings.cpp
  src/values/printed_column.cpp
  src/certificate/radial_runner.cpp
  src/sampled/roughness.cpp
  src/sampled/sampled_cylinder.cpp
  src/sampled/sampled_grid.cpp
  src/sampled/sampled_solve.cpp
  src/sampled/sampling_error.cpp
  src/values/screen.cpp
  src/solutions/slips.cpp
  src/solutions/solution_check.cpp
  src/solutions/solution_errors.cpp
  src/solutions/solutions.cpp
  src/certificate/solver_type.cpp
  src/sampled/source_uncertainty.cpp
  src/certificate/stated_cases.cpp
  src/transforms/transform_check.cpp
  src/transforms/transform_hints.cpp
  src/measure/typed_measures.cpp
  src/measure/ulp.cpp
  src/values/value_hints.cpp
  src/certificate/wide_solvers.cpp)
target_include_directories(besselcert_verify PRIVATE src)
besselcert_uses_internals(besselcert_verify PRIVATE lib reference verify)
# The exhaustive search's inner loops stand alone, so that their inlining does not depend on a batch.
besselcert_unity_build(besselcert_verify src/search/exhaustive_part.cpp)
target_link_libraries(besselcert_verify PUBLIC besselcert::reference)
besselcert_uses_float128(src/certificate/solver_type.cpp src/certificate/wide_solvers.cpp)
