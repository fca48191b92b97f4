if(BESSELCERT_PYTHON AND NOT Python_EXECUTABLE)
  set(Python_EXECUTABLE ${BESSELCERT_PYTHON})  # the one that runs the tests
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(fmt REQUIRED)

pybind11_add_module(besselcert_python NO_EXTRAS src/arrays.cpp src/module.cpp src/worker.cpp)
besselcert_target_settings(besselcert_python)
target_compile_options(besselcert_python PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(besselcert_python PRIVATE besselcert_tools Arb::Arb)
add_dependencies(besselcert_python besselcert_command)

# With build/python on its path, Python finds the package as it is when installed.
set(package ${PROJECT_BINARY_DIR}/python/besselcert)
set_target_properties(besselcert_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS besselcert/*.py)
foreach(source IN LISTS sources ITEMS ${PROJECT_BINARY_DIR}/bin/besselcert)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()

install(TARGETS besselcert_python besselcert_command besselcert_host DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)
