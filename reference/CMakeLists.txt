besselcert_add_library(besselcert_reference reference
  src/ball.cpp
  src/ball_bessel.cpp
  src/batches.cpp
  src/catalogue.cpp
  src/enclosure.cpp
  src/point.cpp
  src/problems.cpp
  src/proof.cpp
  src/radial_problems.cpp
  src/rounding.cpp
  src/true_values.cpp)
target_link_libraries(besselcert_reference PUBLIC besselcert::besselcert PRIVATE Arb::Arb)
