include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/besselcert)

# Each part is exported on its own, so that the numerics can be found on a machine without Arb.
function(besselcert_install export)
  install(TARGETS ${ARGN} EXPORT ${export})
  install(EXPORT ${export} NAMESPACE besselcert:: DESTINATION ${package_dir})
endfunction()

besselcert_install(besselcertTargets besselcert)
install(DIRECTORY lib/include/ TYPE INCLUDE)
if(TARGET besselcert_verify)
  besselcert_install(besselcertVerifyTargets besselcert_reference besselcert_verify)
  install(DIRECTORY reference/include/ verify/include/ TYPE INCLUDE)
endif()
if(TARGET besselcert_command)
  besselcert_install(besselcertCommandTargets besselcert_command)
  install(TARGETS besselcert_host)
endif()

configure_package_config_file(cmake/besselcertConfig.cmake.in besselcertConfig.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(besselcertConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/besselcertConfig.cmake ${PROJECT_BINARY_DIR}/besselcertConfigVersion.cmake
              cmake/BesselcertGate.cmake cmake/FindArb.cmake cmake/FindMPFR.cmake
        DESTINATION ${package_dir})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY reference/tables DESTINATION ${CMAKE_INSTALL_DATADIR}/besselcert)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The besselcert maintainers")
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Validates double-precision results, generates reference tables and gates accuracy in CI.")
  # dpkg-shlibdeps finds what the command needs. These are what the headers and static libraries need.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev, libmpfr-dev, libtbb-dev, libhwy-dev, libflint-arb-dev | libflint-dev (>= 3)")
  include(CPack)
endif()
