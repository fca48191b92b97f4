! A reference table from besselcert, format 1. `value` is the nearest double, which may be
! infinite or zero; `text` has every digit, at any size.
! version: "0.1.0"
! command: "besselcert table IK --orders 0,2.5 --x 0.1,800 --y 3 --digits 30 --format fortran"
! precision: "30 digits, correctly rounded"
! inputs: "double"
! confirmed: "agreement of two MPFR precisions"
module besselcert_table
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  implicit none
  private
  public :: table_row, rows

  real(dp), parameter :: inf = transfer(9218868437227405312_int64, 1.0_dp)
  real(dp), parameter :: minus_inf = transfer(-4503599627370496_int64, 1.0_dp)

  type :: table_row
    character(len=8) :: function
    real(dp) :: order, x, y, value
    character(len=350) :: text
  end type table_row

  type(table_row), protected :: rows(4)

  data rows(1) / table_row("IK", &
    0.0_dp, 0.1_dp, 3.0_dp, 0.034826407442800814_dp, &
    "0.0348264074428008158124168881623") /
  data rows(2) / table_row("IK", &
    0.0_dp, 800.0_dp, 3.0_dp, inf, &
    "1.33610969148843636958480315875e+344") /
  data rows(3) / table_row("IK", &
    2.5_dp, 0.1_dp, 3.0_dp, 1.4149843577929471e-05_dp, &
    "1.41498435779294715991617112983e-5") /
  data rows(4) / table_row("IK", &
    2.5_dp, 800.0_dp, 3.0_dp, inf, &
    "3.22042821894093476186739895808e+344") /
end module besselcert_table
