// J_ν, or its derivative, at many arguments: one lookup and one polynomial each.
#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/patch_polynomials.hpp>

#include <span>
#include <vector>

namespace besselcert::detail {

enum class Quantity { value, slope };

/// Build and use it inside a GuardScope<T>.
template <Scalar T>
class JTable {
 public:
  using G = Guard<T>;

  /// An empty table. Below its first patch, results under e^(−decay) count as zero.
  JTable(G order, Quantity quantity, int bits, double decay);

  /// Patches must follow one another without gaps.
  void append(const Patch<G>& patch);

  /// Appends the patches that cover [from, to].
  void cover(double from, double to);

  /// The same for another function of the family. Such a table serves no argument below `from`.
  void cover(const FunctionInfo& f, double from, double to);

  /// results[i] = J(factor·x[i]), for arguments from 0 to the end of the last patch.
  void evaluate(const G& factor, std::span<const G> x, std::span<T> results) const;
  void evaluate_unrounded(const G& factor, std::span<const G> x, std::span<G> results) const;

 private:
  template <typename Result>
  void evaluate_into(const G& factor, std::span<const G> x, std::span<Result> results) const;
  [[nodiscard]] G below_patches(const G& x) const;

  G order_;
  Quantity quantity_;
  int bits_;
  double decay_;
  std::vector<double> starts_;
  std::size_t narrow_patches_ = 0;  ///< those before the first of full width
  PatchKernel<T> kernel_;
};

/// An adapted type shares the table of its guard type, and rounds what that gives.
template <AdaptedScalar T>
class JTable<T> : public JTable<BigFloat> {
 public:
  using JTable<BigFloat>::JTable;

  void evaluate(const G& factor, std::span<const G> x, std::span<T> results) const {
    BigFloat value;
    for (std::size_t i = 0; i < x.size(); ++i) {
      evaluate_unrounded(factor, x.subspan(i, 1), {&value, 1});
      round_into(results[i], value);
    }
  }
};

}  // namespace besselcert::detail
