// Cosine and sine sums of real sequences, by FFT.
#pragma once

#include <besselcert/detail/guard.hpp>

#include <complex>
#include <cstddef>
#include <vector>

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
template <PrecompiledScalar T>
void to_spectra(const Sequences<T>& signals, const Sequences<T>& spectra);
template <PrecompiledScalar T>
void from_spectra(const Sequences<T>& spectra, const Sequences<T>& signals);

/// For an adapted type both run in the guard type, so that programs need neither Eigen nor std::complex<T>.
template <AdaptedScalar T, typename Transform>
void transform_guarded(Transform transform, const Sequences<T>& from, const Sequences<T>& to) {
  const GuardScope<T> guard;
  std::vector<BigFloat> input;
  for (std::size_t s = 0; s < from.count; ++s) {
    for (std::size_t k = 0; k < from.length; ++k) input.emplace_back(from(s, k));
  }
  std::vector<BigFloat> output(to.count * to.length);
  transform({input.data(), from.count, from.length, from.length},
            {output.data(), to.count, to.length, to.length});
  for (std::size_t i = 0; i < output.size(); ++i) round_into(to(i / to.length, i % to.length), output[i]);
}
template <AdaptedScalar T>
void to_spectra(const Sequences<T>& signals, const Sequences<T>& spectra) {
  transform_guarded(to_spectra<BigFloat>, signals, spectra);
}
template <AdaptedScalar T>
void from_spectra(const Sequences<T>& spectra, const Sequences<T>& signals) {
  transform_guarded(from_spectra<BigFloat>, spectra, signals);
}

/// Work on many sequences goes in batches of this many, so that its scratch space stays small.
inline constexpr std::size_t sequences_per_batch = 64;

/// The largest amplitude of each frequency among the signals, padded with zeros to `period`.
template <Scalar T>
std::vector<double> largest_amplitudes(const Sequences<T>& signals, std::size_t period) {
  std::vector<double> amplitudes(period / 2 + 1);
  std::vector<T> values(std::min(signals.count, sequences_per_batch) * period);
  for (std::size_t first = 0; first < signals.count; first += sequences_per_batch) {
    const Sequences<T> spectra{values.data(), std::min(signals.count - first, sequences_per_batch), period,
                               period};
    to_spectra<T>(
        {&signals(first, 0), spectra.count, signals.length, signals.sequence_stride, signals.stride},
        spectra);
    for (std::size_t s = 0; s < spectra.count; ++s) {
      for (std::size_t k = 0; k < period; ++k) {
        amplitudes[(k + 1) / 2] = std::max(amplitudes[(k + 1) / 2], std::abs(to_double(spectra(s, k))));
      }
    }
  }
  return amplitudes;
}

}  // namespace besselcert::detail
