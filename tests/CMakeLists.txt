find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

# Each file holds the suite of its name.
file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     compatibility/*.cpp lib/*.cpp reference/*.cpp tools/*.cpp verify/*.cpp)
list(FILTER suites EXCLUDE REGEX "/fuzz_")
add_executable(besselcert_tests support/main.cpp ${suites})
besselcert_target_settings(besselcert_tests)
# Their time goes to the libraries, so optimising them in full would only slow the build.
target_compile_options(besselcert_tests PRIVATE $<$<CONFIG:Release>:-O1>)
# Some tests play internal methods against each other.
target_include_directories(besselcert_tests PRIVATE . ${PROJECT_SOURCE_DIR}/lib/src ${PROJECT_SOURCE_DIR}/reference/src)
set_property(SOURCE support/main.cpp PROPERTY COMPILE_DEFINITIONS BESSELCERT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
besselcert_uses_float128(lib/number_types.cpp)
# Seven copies of the solvers take minutes to optimise, and seconds to run.
set_property(SOURCE lib/number_types.cpp APPEND PROPERTY COMPILE_OPTIONS -O0)
target_link_libraries(besselcert_tests PRIVATE besselcert_tools Boost::unit_test_framework Arb::Arb hwy::hwy ZLIB::ZLIB)

foreach(file IN LISTS suites)
  cmake_path(GET file STEM suite)
  add_test(NAME unit.${suite} COMMAND besselcert_tests --run_test=${suite})
endforeach()

foreach(target IN ITEMS fuzz_formula fuzz_readers)
  if(BESSELCERT_FUZZ)
    add_executable(${target} tools/${target}.cpp)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${target} OBJECT tools/${target}.cpp)
  endif()
  besselcert_target_settings(${target})
  target_link_libraries(${target} PRIVATE besselcert_tools)
endforeach()

# The assertions for other frameworks, where those are installed.
find_package(GTest QUIET)
find_package(Catch2 QUIET)
function(besselcert_framework_test framework main)
  if(TARGET ${main})
    add_executable(besselcert_${framework} frameworks/${framework}.cpp)
    besselcert_target_settings(besselcert_${framework})
    target_compile_options(besselcert_${framework} PRIVATE -O0)
    target_link_libraries(besselcert_${framework} PRIVATE besselcert::verify ${main})
    add_test(NAME frameworks.${framework} COMMAND besselcert_${framework})
  endif()
endfunction()
besselcert_framework_test(gtest GTest::gtest_main)
besselcert_framework_test(catch2 Catch2::Catch2WithMain)

# The first Python that has SciPy: on Debian that is the system's, which may not be first on the path.
function(besselcert_has_scipy result candidate)
  execute_process(COMMAND ${candidate} -c "import scipy" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(BESSELCERT_PYTHON python3 VALIDATOR besselcert_has_scipy REQUIRED)

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/command command/*/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.py" "\\1" topic ${script})
  add_test(NAME command.${topic} COMMAND ${BESSELCERT_PYTHON} -B -m unittest ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/command)
  set_tests_properties(command.${topic} PROPERTIES
                       ENVIRONMENT "BESSELCERT=$<TARGET_FILE:besselcert_command>;CXX=${CMAKE_CXX_COMPILER}")
endforeach()

# An interpreter without a sanitizer cannot load a module that has one.
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  add_test(NAME python COMMAND ${BESSELCERT_PYTHON} -B -m pytest -q -p no:cacheprovider tests/python examples/python/test_scipy.py
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES
                       ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BESSELCERT=$<TARGET_FILE:besselcert_command>")
endif()

# The longest starts first.
set_tests_properties(command.certify PROPERTIES COST 100)

add_test(NAME reference_tables COMMAND ${BESSELCERT_PYTHON} ${PROJECT_SOURCE_DIR}/tools/tables --check $<TARGET_FILE:besselcert_command>)
besselcert_add_gate(NAME own_gates FILE gates/gates.toml BASELINE gates/baseline.toml)
