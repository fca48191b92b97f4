// Conditions at the ends of the radial domain.
#pragma once

#include <optional>
#include <stdexcept>
#include <type_traits>

namespace besselcert {

/// alpha·u + beta·du/dr = value. At either end the derivative is taken toward larger r.
template <typename T>
struct Wall {
  T alpha = T(1);
  T beta = T(0);
  T value = T(0);

  [[nodiscard]] static Wall dirichlet(const T& u = T(0)) { return {T(1), T(0), u}; }
  [[nodiscard]] static Wall neumann(const T& slope = T(0)) { return {T(0), T(1), slope}; }
};

/// An end without a wall is open: f is 0 beyond it, and u is regular on the axis or decays outward.
template <typename T>
struct Walls {
  std::optional<Wall<T>> outer{};
  std::optional<Wall<T>> inner{};

  [[nodiscard]] bool any() const { return outer || inner; }

  /// The same walls with values of 0.
  [[nodiscard]] Walls homogeneous() const {
    Walls result = *this;
    if (result.outer) result.outer->value = T(0);
    if (result.inner) result.inner->value = T(0);
    return result;
  }

  /// The same walls with convert(x) for each number x.
  template <typename Convert, typename U = std::invoke_result_t<Convert, const T&>>
  [[nodiscard]] Walls<U> transformed(Convert convert) const {
    const auto each = [&](const std::optional<Wall<T>>& wall) -> std::optional<Wall<U>> {
      if (!wall) return std::nullopt;
      return Wall<U>{convert(wall->alpha), convert(wall->beta), convert(wall->value)};
    };
    return {each(outer), each(inner)};
  }
};

/// A solution of the homogeneous equation meets the walls, so the problem has many solutions or none.
class NoUniqueSolution : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
  NoUniqueSolution()
      : std::invalid_argument(
            "the problem has no unique solution: a solution of the homogeneous equation meets the walls, as "
            "a "
            "constant does if n = kappa = 0 and only slopes are given") {}
};

}  // namespace besselcert
