#include "piecewise.hpp"

#include <besselcert/detail/interruption.hpp>

namespace besselcert::reference::detail {
namespace {

/// The cells that overlap [low, high], as a first and a last index plus one.
std::pair<std::size_t, std::size_t> cells_over(std::span<const Ball> faces, const Ball& low,
                                               const Ball& high) {
  const auto first = std::ranges::upper_bound(faces.subspan(1), low, is_smaller);
  const auto last = std::ranges::lower_bound(faces.first(faces.size() - 1), high, is_smaller);
  return {static_cast<std::size_t>(first - faces.begin()) - 1,
          static_cast<std::size_t>(last - faces.begin())};
}

}  // namespace

/// The same polynomial in powers of t, which Arb sums far faster. Radii grow by up to 1.3 bits a term.
/// By DLMF 18.5.10, tʲ has the factor (2j − 1)!!/j! in Pⱼ, and in Pₖ₊₂ −(k + j + 1)/(k − j + 2) of that in
/// Pₖ.
Series in_powers(const Legendre<Ball>& p) {
  const slong bits = WorkingPrecision::bits();
  Series powers;
  Ball leading = 1;
  for (ulong j = 0; j < p.size(); ++j) {
    ulong k = p.size() - 1 - (p.size() - 1 - j) % 2;
    Ball sum = p[k];
    while (k > j) {
      k -= 2;
      arb_mul_ui(sum.get(), sum.get(), k + j + 1, bits);
      arb_div_ui(sum.get(), sum.get(), k - j + 2, bits);
      arb_sub(sum.get(), p[k].get(), sum.get(), bits);
    }
    powers.set(static_cast<long>(j), leading * sum);
    leading = leading * static_cast<double>(2 * j + 1) / static_cast<double>(j + 1);
  }
  return powers;
}

Piece::Piece(Ball from, Ball to, const Legendre<Ball>& real, const Legendre<Ball>& imag)
    : low(std::move(from)),
      high(std::move(to)),
      centre_(ldexp(low + high, -1)),
      half_width_(ldexp(high - low, -1)) {
  parts_.push_back(in_powers(real));
  if (!imag.empty()) parts_.push_back(in_powers(imag));
}

ValueAndSlope Piece::at(const Ball& t) const {
  const auto evaluate = [&](const Series& powers, Ball& value, Ball& slope) {
    arb_poly_evaluate2_rectangular(value.get(), slope.get(), powers.get(), t.get(), WorkingPrecision::bits());
    slope = slope / half_width_;
  };
  ValueAndSlope y;
  evaluate(parts_.front(), y.value.real, y.slope.real);
  if (parts_.size() > 1) evaluate(parts_.back(), y.value.imag.emplace(), y.slope.imag.emplace());
  return y;
}

Piece Piece::integral(int power) const {
  const Series r{centre_, half_width_};
  Piece result = *this;
  for (Series& part : result.parts_) {
    for (int i = 0; i < power; ++i) part = Series::from(arb_poly_mul, part.get(), r.get());
    part = Series::from(arb_poly_integral, part.get());
    part = Series::from(arb_poly_scalar_mul, part.get(), half_width_.get());
  }
  return result;
}

Ball volume_between(const Equation& equation, const Ball& low, const Ball& high) {
  return (high * equation.area(high) - low * equation.area(low)) / (equation.volume_power() + 1);
}

std::vector<BallParts> cell_averages(const Equation& equation, std::span<const Piece> pieces,
                                     std::span<const Remainder> remainders, std::span<const Ball> faces) {
  std::vector<BallParts> cells(faces.size() - 1);
  for (const Piece& piece : pieces) {
    const Piece integral = piece.integral(equation.volume_power());
    const auto up_to = [&](const Ball& face) {
      return integral.at(piece.t_of(larger(piece.low, smaller(face, piece.high)))).value;
    };
    const auto [first, last] = cells_over(faces, piece.low, piece.high);
    for (std::size_t i = first; i < last; ++i) {
      besselcert::detail::stop_if_asked();
      cells[i] += up_to(faces[i + 1]) - up_to(faces[i]);
    }
  }
  for (const Remainder& remainder : remainders) {
    const auto [first, last] = cells_over(faces, remainder.low, remainder.high);
    for (std::size_t i = first; i < last; ++i) cells[i] = widened(cells[i], remainder.integral);
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] = cells[i] / volume_between(equation, faces[i], faces[i + 1]);
  }
  return cells;
}

}  // namespace besselcert::reference::detail
