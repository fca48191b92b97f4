// A formula for a field in a cylinder, in r, theta and z or in x, y and z, evaluated by Arb.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace besselcert::reference::detail {

/// r, θ and z.
using FieldPoint = std::array<double, 3>;

struct FieldPoints {
  /// The values of r, θ and z. On a lattice every combination is a point, with z fastest. Otherwise the three
  /// lists have one entry for each point.
  std::array<std::vector<double>, 3> axes{};
  bool is_lattice = false;

  [[nodiscard]] std::size_t size() const {
    return is_lattice ? axes[0].size() * axes[1].size() * axes[2].size() : axes[0].size();
  }
  /// Where a point's coordinates are in the three lists.
  [[nodiscard]] std::array<std::size_t, 3> indices(std::size_t point) const {
    if (!is_lattice) return {point, point, point};
    const std::size_t line = point / axes[2].size();
    return {line / axes[1].size(), line % axes[1].size(), point % axes[2].size()};
  }
  [[nodiscard]] FieldPoint operator[](std::size_t point) const {
    const auto [i, j, l] = indices(point);
    return {axes[0][i], axes[1][j], axes[2][l]};
  }
  void push_back(const FieldPoint& point) {
    for (std::size_t axis = 0; axis < point.size(); ++axis) axes[axis].push_back(point[axis]);
  }
};

enum class FieldQuantity { value, radial_slope, axial_slope, laplacian };

struct FieldValues {
  std::vector<double> values{};
  double uncertainty = 0;  ///< the most by which any of them is off
  bool proven = false;     ///< whether that is a bound, and no estimate
};

class FieldFormula {
 public:
  /// R and L in the text stand for the radius and the length. Throws FormulaError.
  FieldFormula(const std::string& text, double radius, double length);

  [[nodiscard]] const std::string& text() const;
  /// Whether it names theta, x or y.
  [[nodiscard]] bool has_angle() const;
  /// The C of each `where` that compares r with a constant C.
  [[nodiscard]] std::vector<double> thresholds() const;

  /// Where Arb finds no value, as for 0/0, the one just beside the point stands in, and is not proven. Throws
  /// std::invalid_argument, naming the point, if there is no finite, real result.
  [[nodiscard]] FieldValues evaluate(const FieldPoints& points,
                                     FieldQuantity quantity = FieldQuantity::value) const;

 private:
  struct Parsed;
  std::shared_ptr<const Parsed> parsed_;
};

}  // namespace besselcert::reference::detail
