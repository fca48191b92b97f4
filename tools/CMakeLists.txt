find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)

add_library(besselcert_io STATIC
  io/array_rows.cpp
  io/cell_pairing.cpp
  io/cells.cpp
  io/child.cpp
  io/code_under_test.cpp
  io/column_pairing.cpp
  io/delimited_rows.cpp
  io/encoding.cpp
  io/float_bytes.cpp
  io/function_names.cpp
  io/gate_files.cpp
  io/grid.cpp
  io/gzip.cpp
  io/input_file.cpp
  io/layout.cpp
  io/library.cpp
  io/library_host.cpp
  io/line_reader.cpp
  io/nested_rows.cpp
  io/nested_text.cpp
  io/npy.cpp
  io/npy_field.cpp
  io/number.cpp
  io/number_syntax.cpp
  io/output_file.cpp
  io/plain_rows.cpp
  io/point_layout.cpp
  io/point_reader.cpp
  io/point_text.cpp
  io/process.cpp
  io/radial_reader.cpp
  io/remarks.cpp
  io/resumable_output.cpp
  io/spelling.cpp
  io/table_formats.cpp
  io/table_reader.cpp
  io/text.cpp
  io/transform_reader.cpp
  io/unfinished_files.cpp)
besselcert_target_settings(besselcert_io)
besselcert_unity_build(besselcert_io)
target_include_directories(besselcert_io PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(besselcert_io PUBLIC besselcert::verify fmt::fmt
                                    PRIVATE tomlplusplus::tomlplusplus ZLIB::ZLIB ${CMAKE_DL_LIBS})

# The rest but for main(), so that tests can link it.
add_library(besselcert_tools STATIC
  report/axis.cpp
  report/describe_certificate.cpp
  report/describe_gates.cpp
  report/describe_solution.cpp
  report/describe_solution_check.cpp
  report/describe_transform.cpp
  report/describe_values.cpp
  report/document.cpp
  report/evidence.cpp
  report/html.cpp
  report/json.cpp
  report/junit.cpp
  report/markdown.cpp
  report/plot.cpp
  report/provenance.cpp
  report/terminal.cpp
  report/value_text.cpp
  jobs/request.cpp
  jobs/cluster.cpp
  jobs/values/subject_options.cpp
  cli/console.cpp
  jobs/digit_columns.cpp
  jobs/solutions/equation.cpp
  jobs/values/exhaustive_run.cpp
  jobs/solutions/formula_solving.cpp
  jobs/values/function_setting.cpp
  gates/loading.cpp
  gates/running.cpp
  jobs/values/judging.cpp
  jobs/outputs.cpp
  jobs/values/point_source.cpp
  jobs/options.cpp
  gates/solution_gate.cpp
  jobs/solutions/solution_judging.cpp
  jobs/transforms/transform_input.cpp
  jobs/values/value_source.cpp
  jobs/certify/certify.cpp
  jobs/values/check.cpp
  jobs/solutions/check_solution.cpp
  jobs/transforms/check_transform.cpp
  jobs/values/diff.cpp
  jobs/values/eval.cpp
  jobs/solutions/exact.cpp
  jobs/certify/figures.cpp
  gates/gate.cpp
  jobs/values/hunt.cpp
  jobs/solutions/nodes.cpp
  jobs/values/pipe.cpp
  jobs/solutions/poisson.cpp
  jobs/solutions/solve.cpp
  jobs/values/table.cpp
  jobs/transforms/transform.cpp)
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

# These have no inner loops, and optimising them in full would add a minute to the first build.
set_property(TARGET besselcert_tools besselcert_command APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
