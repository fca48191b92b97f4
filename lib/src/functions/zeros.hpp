#pragma once

#include <besselcert/catalogue.hpp>
#include <besselcert/detail/guard.hpp>

namespace besselcert::detail {

/// The positive zero with this index of J or Y at any order, or of J′ or Y′ at ν ≥ 0.
template <Real G>
[[nodiscard]] G cylinder_zero(const FunctionInfo& f, const G& order, const G& index, int bits);

/// The same of the cross product at radii 1 and y. It raises the precision by what a thin annulus costs.
[[nodiscard]] BigFloat cross_zero(bool derivative, const BigFloat& order, const BigFloat& index,
                                  const BigFloat& y, int bits);

}  // namespace besselcert::detail
