file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
besselcert_add_library(besselcert_verify verify ${sources})
target_include_directories(besselcert_verify PRIVATE src)
besselcert_uses_internals(besselcert_verify PRIVATE lib reference verify)
# The exhaustive search's inner loops stand alone, so that their inlining does not depend on a batch.
besselcert_unity_build(besselcert_verify src/search/exhaustive_part.cpp)
target_link_libraries(besselcert_verify PUBLIC besselcert::reference)
besselcert_uses_float128(src/certificate/solver_type.cpp src/certificate/wide_solvers.cpp)
