// Where kr is small, J is its power series (DLMF 10.2.2), and the integral is a series in k² whose
// coefficients are moments of f. Every k shares them.
//
// The series cancels by up to e^(kr). That costs only working precision, since the moments are those of the
// exact polynomials, and what these leave out of f is bounded apart.
#pragma once

#include "partition.hpp"

namespace besselcert::reference::detail {

class Moments {
 public:
  /// For k = 0, and from `least_k` to `greatest_k`, as far as kr = `reach`. The working precision needs 1.5
  /// times `reach` bits more than the `bits` that are wanted.
  Moments(const Integrand& integrand, const Partition& parts, const Ball& least_k, const Ball& greatest_k,
          double reach, int bits);

  struct Sum {
    std::size_t blocks;  ///< how many it covers, besides the core
    Ball value;
  };

  /// The integral of the polynomials, from the axis as far as this k allows.
  [[nodiscard]] Sum integrate(const Kernel& kernel) const;

 private:
  /// The integral from the axis to an edge.
  struct Stop {
    std::size_t blocks = 0;
    Ball edge{};
    Series series{};   ///< in k²
    Magnitude mass{};  ///< ∫ |polynomials|·r^(ν + w + 1) dr
  };

  void add_core(const AxisCore& core, Stop& stop) const;
  void add_block(const SourceBlock& block, long wanted, Stop& stop) const;
  /// How many terms leave a negligible rest at this kr.
  [[nodiscard]] long terms_at(const Ball& x) const;

  Ball power_;  ///< ν + w + 2
  double reach_;
  int bits_;
  std::vector<Ball> coefficients_;  ///< (−¼)ʲ/(j!·(ν + 1)ⱼ), with the first that is left out
  std::vector<Stop> stops_;
};

}  // namespace besselcert::reference::detail
