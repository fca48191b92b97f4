# A project that ships a Bessel function, and tests it in both ways: with assertions, and with a gate.
cmake_minimum_required(VERSION 3.25)
project(gated_project LANGUAGES CXX)

find_package(besselcert REQUIRED COMPONENTS verify)
find_package(Boost REQUIRED COMPONENTS unit_test_framework)
enable_testing()

add_custom_command(OUTPUT ratio_table.hpp
  COMMAND besselcert::command table I_ratio --orders 0,16,1024 --x log:1e-3:1e4:30 --prove --format cpp -o ratio_table.hpp)
add_executable(ratio_test ratio_test.cpp ratio_table.hpp)
target_include_directories(ratio_test PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(ratio_test PRIVATE besselcert::verify Boost::unit_test_framework)
add_test(NAME assertions COMMAND ratio_test)

add_executable(ratio_pipe ratio_pipe.cpp)
besselcert_add_gate(NAME accuracy FILE gates.toml TARGETS ratio_pipe)
