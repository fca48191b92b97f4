# The flags of our own targets. They are private, so a parent project's flags stay as they are.
function(besselcert_target_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # The few files that use other scalar types include <besselcert/impl/…> themselves.
  target_compile_definitions(${target} PRIVATE BESSELCERT_PRECOMPILED_ONLY)
  # Contraction would make the bits depend on the processor, and break the pairs of doubles.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wconversion
                                           $<$<BOOL:${BESSELCERT_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports overlaps inside std::string that cannot happen (its bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endfunction()

# Compiles the sources in batches, but for those listed after the target. Most files spend longer on their headers than
# on themselves. A name that is local to a file must therefore be unique in its target.
function(besselcert_unity_build target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BESSELCERT_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 17)
  set_property(SOURCE ${ARGN} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Each layer's internal/ holds the headers that only our own layers need. It is not installed, so they promise nothing.
function(besselcert_uses_internals target scope)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0/internal" OUTPUT_VARIABLE folders)
  target_include_directories(${target} ${scope} ${folders})
endfunction()

# An installed library, known as besselcert::NAME, with its public headers in include/.
function(besselcert_add_library target name)
  add_library(${target} STATIC ${ARGN})
  add_library(besselcert::${name} ALIAS ${target})
  besselcert_target_settings(${target})
  # As position-independent code, every access to the working precision would be a function call.
  target_compile_options(${target} PRIVATE -ftls-model=initial-exec -fno-semantic-interposition)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()
