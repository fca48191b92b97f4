besselcert_add_library(besselcert_reference reference
  src/ball.cpp
  src/ball_bessel.cpp
  src/ball_zeros.cpp
  src/batches.cpp
  src/catalogue.cpp
  src/complex_bessel.cpp
  src/enclosure.cpp
  src/end_values.cpp
  src/point.cpp
  src/problems.cpp
  src/proof.cpp
  src/quick_values.cpp
  src/radial_problems.cpp
  src/rational.cpp
  src/rounding.cpp
  src/sweep.cpp
  src/transform.cpp
  src/true_values.cpp)
target_link_libraries(besselcert_reference PUBLIC besselcert::besselcert PRIVATE Arb::Arb)
