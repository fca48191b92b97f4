file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
besselcert_add_library(besselcert_reference reference ${sources})
target_include_directories(besselcert_reference PRIVATE src)
besselcert_uses_internals(besselcert_reference PRIVATE lib reference)
# The exhaustive search's inner loops stand alone, so that their inlining does not depend on a batch.
besselcert_unity_build(besselcert_reference src/quick/sweep.cpp)
target_link_libraries(besselcert_reference PUBLIC besselcert::besselcert PRIVATE Arb::Arb)
