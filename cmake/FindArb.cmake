# Defines Arb::Arb, from Arb 2.22 or later on FLINT 2, or from the FLINT 3 that absorbed it.
find_path(Arb_INCLUDE_DIR arb_hypgeom.h PATH_SUFFIXES flint arb)
find_library(Arb_FLINT_LIBRARY flint)
find_library(Arb_LIBRARY NAMES flint-arb arb flint)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb REQUIRED_VARS Arb_LIBRARY Arb_FLINT_LIBRARY Arb_INCLUDE_DIR)

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED)
  # Searched last, so that the names of FLINT 3's headers hide none of the system's.
  target_compile_options(Arb::Arb INTERFACE "SHELL:-idirafter ${Arb_INCLUDE_DIR}")
  target_link_libraries(Arb::Arb INTERFACE ${Arb_LIBRARY} ${Arb_FLINT_LIBRARY})
endif()
