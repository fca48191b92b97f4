// The cells around someone's radii, and the norm of values on them.
#pragma once

#include <besselcert/verify/sampled_solve.hpp>

namespace besselcert::verify::detail {

/// The faces of cells that fill [start, end], as SolutionSamples::cell_averages describes them. Throws
/// std::invalid_argument if the ascending radii fit neither description.
[[nodiscard]] std::vector<BigFloat> cell_faces(std::span<const double> r, double start, double end);

/// Real or complex values at the radii.
struct Profile {
  std::vector<BigFloat> real{};
  std::vector<BigFloat> imag{};  ///< may be empty

  [[nodiscard]] BigFloat imag_at(std::size_t i) const { return imag.empty() ? BigFloat(0) : imag[i]; }
  [[nodiscard]] BigFloat modulus(std::size_t i) const {
    return imag.empty() ? abs(real[i]) : hypot(real[i], imag[i]);
  }
  [[nodiscard]] Profile minus(const Profile& other) const;
  [[nodiscard]] Profile plus(const BigFloat& constant, const BigFloat& constant_imag) const;
};

class GridNorm {
 public:
  /// Without faces, each radius stands for the part of the domain that is nearest to it.
  GridNorm(Norm norm, const SolveNotes& domain, std::span<const double> r,
           std::span<const BigFloat> faces = {});

  /// Infinite if a value is not finite.
  [[nodiscard]] BigFloat operator()(const Profile& values) const;

  /// The constant that leaves least of these real values. Those that are not finite do not count.
  [[nodiscard]] BigFloat centre(std::span<const BigFloat> values) const;

 private:
  std::vector<BigFloat> weights_;  ///< empty for the maximum; otherwise they sum to 1
};

}  // namespace besselcert::verify::detail
