# GSL is under the GPL. It is linked into these programs only, and none is installed.
find_package(benchmark REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)
find_library(GSL_LIBRARY gsl REQUIRED)

add_executable(besselcert_bench cylinder.cpp functions.cpp integrals.cpp jobs.cpp judging.cpp main.cpp peers.cpp proofs.cpp python_peer.cpp transforms.cpp)
besselcert_target_settings(besselcert_bench)
target_include_directories(besselcert_bench PRIVATE ${PROJECT_SOURCE_DIR}/reference/src)
set_property(SOURCE python_peer.cpp PROPERTY COMPILE_DEFINITIONS BESSELCERT_BENCHMARKS="${CMAKE_CURRENT_SOURCE_DIR}")
# OpenBLAS comes first, so that dgemm is its own and not that of GSL's plain CBLAS.
target_link_libraries(besselcert_bench PRIVATE PkgConfig::OPENBLAS ${GSL_LIBRARY} besselcert_tools Arb::Arb Boost::headers benchmark::benchmark)

add_executable(besselcert_gsl_dht ${PROJECT_SOURCE_DIR}/examples/gsl/dht.cpp)
besselcert_target_settings(besselcert_gsl_dht)
target_link_libraries(besselcert_gsl_dht PRIVATE PkgConfig::OPENBLAS ${GSL_LIBRARY})

add_executable(besselcert_peer audit_peer.cpp)
besselcert_target_settings(besselcert_peer)
target_link_libraries(besselcert_peer PRIVATE PkgConfig::OPENBLAS ${GSL_LIBRARY} Boost::headers)
