besselcert_add_library(besselcert_verify verify
  src/cases.cpp
  src/certificate.cpp
  src/cylinder_runner.cpp
  src/diagnosis.cpp
  src/measures.cpp
  src/radial_runner.cpp)
target_link_libraries(besselcert_verify PUBLIC besselcert::reference)
