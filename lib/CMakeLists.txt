besselcert_add_library(besselcert besselcert
  src/default_modes.cpp
  src/interruption.cpp
  src/limits.cpp
  src/parallel.cpp
  src/version.cpp
  src/scalar/big_float.cpp
  src/scalar/elementary.cpp
  src/cylinder/axial_quadrature.cpp
  src/cylinder/cylinder_solver.cpp
  src/cylinder/fourier_tail.cpp
  src/cylinder/real_fourier.cpp
  src/functions/bessel_ik.cpp
  src/functions/bessel_j.cpp
  src/functions/bessel_y.cpp
  src/functions/catalogue.cpp
  src/functions/domain.cpp
  src/functions/evaluation.cpp
  src/functions/functions.cpp
  src/functions/j_sequences.cpp
  src/functions/j_table.cpp
  src/functions/order_sequences.cpp
  src/functions/phase.cpp
  src/functions/taylor_patches.cpp
  src/functions/zeros.cpp
  src/kernels/fixed_point_polynomials.cpp
  src/kernels/fixed_point_taylor.cpp
  src/kernels/matrix.cpp
  src/kernels/vector_kernels.cpp
  src/solvers/green_sweep.cpp
  src/solvers/hankel_basis.cpp
  src/solvers/hankel_solver.cpp
  src/solvers/hankel_transform.cpp
  src/solvers/interpolation.cpp
  src/solvers/panel_solver.cpp
  src/solvers/radial_grid.cpp
  src/solvers/wall_correction.cpp)
target_include_directories(besselcert PRIVATE src)
besselcert_uses_internals(besselcert PRIVATE lib)
target_link_libraries(besselcert PUBLIC Boost::headers MPFR::MPFR $<$<BOOL:${BESSELCERT_HAS_FLOAT128}>:quadmath> PRIVATE TBB::tbb hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
set_source_files_properties(src/version.cpp PROPERTIES COMPILE_DEFINITIONS BESSELCERT_VERSION="${PROJECT_VERSION}")
