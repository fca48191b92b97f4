// The sign, in a discrete Fourier spectrum, that the samples are too few.
#pragma once

#include <cstddef>
#include <span>

namespace besselcert::detail {

/// The size of what probably goes on past the highest frequency of this many points. `amplitudes` are those
/// of the frequencies 0 to points/2.
///
/// That is the size of the highest frequencies, unless a symmetry leaves them empty. The spectrum is then a
/// comb, and it is the size of the last tooth if the next would not fit.
[[nodiscard]] double fourier_tail(std::span<const double> amplitudes, std::size_t points);

}  // namespace besselcert::detail
