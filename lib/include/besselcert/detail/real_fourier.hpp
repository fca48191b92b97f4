// Cosine and sine sums of real sequences, by Eigen's FFT.
#pragma once

#include <besselcert/scalar.hpp>

#include <cstddef>

namespace besselcert::detail {

/// `count` sequences of `length` values each, in an array that holds value k of sequence s at
/// s·sequence_stride + k·stride.
template <typename T>
struct Sequences {
  T* data;
  std::size_t count;
  std::size_t length;
  std::size_t sequence_stride;
  std::size_t stride = 1;

  [[nodiscard]] T& operator()(std::size_t s, std::size_t k) const {
    return data[s * sequence_stride + k * stride];
  }
};

/// A spectrum is c₀, c₁, s₁, c₂, s₂, …: as many numbers as the period, with
/// f(l) = Σ cₙ cos(2πnl/period) + sₙ sin(2πnl/period).
///
/// The period is the length of the spectra. Shorter signals are padded with zeros going forward, and cut
/// off going back. Signals and spectra may be the same memory.
template <Scalar T>
void to_spectra(const Sequences<T>& signals, const Sequences<T>& spectra);
template <Scalar T>
void from_spectra(const Sequences<T>& spectra, const Sequences<T>& signals);

}  // namespace besselcert::detail
