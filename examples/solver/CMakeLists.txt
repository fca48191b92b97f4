cmake_minimum_required(VERSION 3.25)
project(solver_example LANGUAGES CXX)

# With -DBESSELCERT_GIT_URL=..., besselcert is fetched and built here. Otherwise an installed one is used.
if(BESSELCERT_GIT_URL)
  set(BESSELCERT_GIT_TAG main CACHE STRING "The commit, branch or tag to fetch")
  include(FetchContent)
  FetchContent_Declare(besselcert GIT_REPOSITORY ${BESSELCERT_GIT_URL} GIT_TAG ${BESSELCERT_GIT_TAG})
  FetchContent_MakeAvailable(besselcert)
else()
  find_package(besselcert REQUIRED)
endif()

add_executable(solve solve.cpp)
target_link_libraries(solve PRIVATE besselcert::besselcert)
add_executable(types types.cpp)
target_link_libraries(types PRIVATE besselcert::besselcert)

enable_testing()
add_test(NAME types COMMAND types)
add_test(NAME solve COMMAND solve)
set_tests_properties(solve PROPERTIES PASS_REGULAR_EXPRESSION "^-0.144303916225383.*\n-0.144303916225383215151628022520600607760539833")
