# Boost's float128 needs the GNU dialect and libquadmath, whose header lies among GCC's own.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

find_path(BESSELCERT_QUADMATH_INCLUDE_DIR quadmath.h HINTS ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES}
          PATH_SUFFIXES include)
if(BESSELCERT_QUADMATH_INCLUDE_DIR)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_FLAGS -idirafter${BESSELCERT_QUADMATH_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LIBRARIES quadmath)
  check_cxx_source_compiles("#include <quadmath.h>\nint main(int n, char**) { return ldexpq(1, n) < 1; }" BESSELCERT_HAS_FLOAT128)
  cmake_pop_check_state()
endif()

# In these sources, BESSELCERT_HAS_FLOAT128 says whether <boost/multiprecision/float128.hpp> can be included.
function(besselcert_uses_float128)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_DEFINITIONS BESSELCERT_HAS_FLOAT128=$<BOOL:${BESSELCERT_HAS_FLOAT128}>)
  if(BESSELCERT_HAS_FLOAT128)
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -std=gnu++20 -idirafter${BESSELCERT_QUADMATH_INCLUDE_DIR})
  endif()
endfunction()
