// The radial problem as plain numbers, and the family of equations around it that a slip leads to.
#pragma once

#include <besselcert/verify/explanation.hpp>

#include <array>
#include <functional>
#include <span>

namespace besselcert::verify::detail::fitting {

using Complex = std::complex<double>;
using Column = std::vector<Complex>;

/// a, b, c and d in u″ + a·u′/r − (b/r² + c)·u = d·f.
struct Coefficients {
  std::array<Complex, 4> values{};

  [[nodiscard]] Complex& operator[](Term term) { return values.at(static_cast<std::size_t>(term)); }
  [[nodiscard]] Complex operator[](Term term) const { return values.at(static_cast<std::size_t>(term)); }
};

inline constexpr std::array all_terms{Term::first_derivative, Term::order, Term::kappa, Term::source};

/// The problem that should have been solved, to a few digits.
struct Equation {
  int dimension = 2;  ///< 2 in a cylinder, and 3 in a sphere
  double order = 0;
  Complex kappa{};
  double inner_radius = 0;
  double radius = 1;
  Walls<Complex> walls{};
  std::vector<double> breakpoints{};                        ///< where f may jump
  std::function<Column(std::span<const double>)> source{};  ///< f at ascending radii, none on a breakpoint

  [[nodiscard]] double length() const { return radius - inner_radius; }
  [[nodiscard]] double order_term(double n) const { return n * (n + dimension - 2); }
  [[nodiscard]] Coefficients coefficients() const {
    return {{dimension - 1.0, order_term(order), kappa * kappa, 1.0}};
  }
};

}  // namespace besselcert::verify::detail::fitting
