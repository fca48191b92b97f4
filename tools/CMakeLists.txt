find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS io/*.cpp)
add_library(besselcert_io STATIC ${sources})
besselcert_target_settings(besselcert_io)
besselcert_unity_build(besselcert_io)
target_include_directories(besselcert_io PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
besselcert_uses_internals(besselcert_io PUBLIC lib reference verify)
target_link_libraries(besselcert_io PUBLIC besselcert::verify fmt::fmt
                                    PRIVATE tomlplusplus::tomlplusplus ZLIB::ZLIB ${CMAKE_DL_LIBS})

# It holds a library under test, and must link no libm: see io/subject/library_host.cpp.
add_executable(besselcert_host host/main.cpp io/subject/library_host.cpp)
besselcert_target_settings(besselcert_host)
set_target_properties(besselcert_host PROPERTIES OUTPUT_NAME besselcert-host)
target_include_directories(besselcert_host PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(besselcert_host PRIVATE -fno-exceptions -fno-sanitize=all -U_GLIBCXX_ASSERTIONS)
target_link_options(besselcert_host PRIVATE -fno-sanitize=all LINKER:--as-needed)
target_link_libraries(besselcert_host PRIVATE ${CMAKE_DL_LIBS})

# The rest but for main(), so that tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS report/*.cpp jobs/*.cpp gates/*.cpp)
add_library(besselcert_tools STATIC ${sources})
besselcert_target_settings(besselcert_tools)
besselcert_unity_build(besselcert_tools)
target_link_libraries(besselcert_tools PUBLIC besselcert_io PRIVATE nlohmann_json::nlohmann_json)
set_property(SOURCE report/provenance.cpp PROPERTY COMPILE_DEFINITIONS
  BESSELCERT_HIGHWAY_VERSION="${hwy_VERSION}"
  BESSELCERT_TBB_VERSION="${TBB_VERSION}"
  BESSELCERT_EIGEN_VERSION="${Eigen3_VERSION}"
  BESSELCERT_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
if(MPI_FOUND)
  set_property(SOURCE jobs/cluster.cpp PROPERTY COMPILE_DEFINITIONS BESSELCERT_HAVE_MPI)
  target_link_libraries(besselcert_tools PRIVATE MPI::MPI_CXX)
endif()

add_executable(besselcert_command cli/main.cpp)
add_executable(besselcert::command ALIAS besselcert_command)
besselcert_target_settings(besselcert_command)
set_target_properties(besselcert_command PROPERTIES OUTPUT_NAME besselcert EXPORT_NAME command)
target_link_libraries(besselcert_command PRIVATE besselcert_tools CLI11::CLI11)
add_dependencies(besselcert_command besselcert_host)

# These have no inner loops, and optimising them in full would add a minute to the first build.
set_property(TARGET besselcert_tools besselcert_command APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
