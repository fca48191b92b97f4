! J(order, x) for each line of "order x", by the compiler's intrinsic. Build: gfortran my_j.f90 -o my_j
program my_j
  implicit none
  double precision :: order, x
  integer :: status
  do
    read (*, *, iostat=status) order, x
    if (status /= 0) exit
    print '(ES25.16E3)', bessel_jn(nint(order), x)
  end do
end program my_j
