// An integral over a block, from Bessel functions at its two edges only.
//
// Let My = y″ + y′/r + (k² − ν²/r²)·y, so that M J_ν(kr) = 0. For any smooth p, Green's identity gives
//
//   ∫ g·J_ν(kr)·r dr = [(r·p′ − ν·p)·J_ν(kr) + k·r·p·J_{ν+1}(kr)] + ∫ (g − Mp)·J_ν(kr)·r dr.
//
// Here g is rʷ times the block's polynomial, and p = rʷ·q for another polynomial q. The last integral is
// bounded by the size of the residual, so nothing is assumed about how q was found.
#pragma once

#include "integrand.hpp"

namespace besselcert::reference::detail {

/// The bracket above, at one edge.
struct EdgeTerm {
  Ball of_j{};     ///< r·p′ − ν·p
  Ball of_next{};  ///< r·p
};

struct GreenEnclosure {
  EdgeTerm at_low{};
  EdgeTerm at_high{};
  Magnitude residual = Magnitude::unknown();  ///< ∫ |g − Mp|·r dr
};

/// r²·Mp = r²·g on a block. In powers of t it is a recurrence of five terms for the coefficients of q.
class BlockEquation {
 public:
  BlockEquation(const PolynomialBlock& block, const Ball& weight, const Kernel& kernel);

  /// About how many radians J turns through, or how many e-folds it grows by, over half of the block.
  [[nodiscard]] double phase() const;

  /// Solves the first equations as a banded system. If the phase is large, this q does not oscillate.
  [[nodiscard]] Series solve_banded(long terms);
  /// Runs the recurrence from q = q′ = 0 at the centre, until the residual looks to be below `goal`.
  [[nodiscard]] Series solve_forward(long max_terms, const Magnitude& goal);

  /// Valid for any q.
  [[nodiscard]] GreenEnclosure enclose(const Series& q);

 private:
  /// The factors of q's coefficients i − 2 to i + 2 in equation i.
  using Row = std::array<Ball, 5>;
  [[nodiscard]] const Row& row(long i);
  /// What q leaves of equation i.
  [[nodiscard]] Ball residual_of(const Series& q, long i);

  const PolynomialBlock& block_;
  Ball weight_;
  Ball order_;
  Ball offset_;  ///< r is the half width times offset + t
  Ball kh_squared_;
  Series right_side_;
  Magnitude measure_;  ///< turns a bound on the residual of the equations into one on the integral
  std::vector<Row> rows_;
};

/// Adds up the brackets from left to right. Where two blocks meet, only the jump in p needs J.
class EdgeSum {
 public:
  explicit EdgeSum(const Kernel& kernel) : kernel_(kernel) {}

  /// Takes the jump at r from the block that was last closed, if any, with an error of about `goal`.
  void open(const Ball& r, const EdgeTerm& term, const Magnitude& goal);
  void close(EdgeTerm term) { closed_ = std::move(term); }
  void add_error(const Magnitude& error) { error_ += error; }

  /// Adds the integral of a block's polynomial, and bisects it where no q serves.
  void add_block(const PolynomialBlock& block, const Ball& weight, long terms, const Magnitude& goal);

  /// The last block must have been followed by open().
  [[nodiscard]] Ball total() const { return sum_ + error_.as_error(); }

 private:
  const Kernel& kernel_;
  EdgeTerm closed_;
  Ball sum_;
  Magnitude error_;
};

}  // namespace besselcert::reference::detail
