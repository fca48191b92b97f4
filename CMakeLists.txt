cmake_minimum_required(VERSION 3.21)
project(besselcert VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Arbitrary-precision verification of Bessel functions and of solvers built on them")

option(BESSELCERT_BUILD_VERIFY "Build the reference and verify layers, which need Arb" ON)
option(BESSELCERT_BUILD_COMMAND "Build the besselcert command" ON)
option(BESSELCERT_BUILD_TESTS "Build the tests" OFF)
option(BESSELCERT_BUILD_BENCHMARKS "Build the benchmarks and the audit's peers" OFF)
option(BESSELCERT_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(BesselcertTargetSettings)

find_package(MPFR REQUIRED)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_subdirectory(lib)
if(BESSELCERT_BUILD_VERIFY)
  add_subdirectory(reference)
  add_subdirectory(verify)
  if(BESSELCERT_BUILD_COMMAND)
    add_subdirectory(tools)
  endif()
endif()
