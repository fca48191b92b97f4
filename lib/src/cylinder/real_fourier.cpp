// Two real sequences a and b go through one complex transform, as a + ib.
#include <besselcert/detail/real_fourier.hpp>

#include <unsupported/Eigen/FFT>

#include <algorithm>
#include <bit>
#include <complex>
#include <span>
#include <vector>

namespace besselcert::detail {
namespace {

template <PrecompiledScalar T>
class MixedRadixFft {
 public:
  explicit MixedRadixFft(std::size_t size) : input(size), output(size) {
    fft_.SetFlag(Eigen::FFT<T>::Unscaled);
  }

  void forward() {
    if (input.size() > 1) {
      return fft_.fwd(output.data(), input.data(), static_cast<Eigen::Index>(input.size()));
    }
    output = input;  // Eigen cannot transform a single value
  }
  void backward() {
    if (input.size() > 1) {
      return fft_.inv(output.data(), input.data(), static_cast<Eigen::Index>(input.size()));
    }
    output = input;
  }

  std::vector<std::complex<T>> input;
  std::vector<std::complex<T>> output;

 private:
  Eigen::FFT<T> fft_;
};

/// Eigen makes its roots of unity in double, whatever the scalar. This is Cooley and Tukey's algorithm, which
/// splits a sequence by the least prime factor of its length.
template <>
class MixedRadixFft<BigFloat> {
 public:
  using Complex = std::complex<BigFloat>;

  explicit MixedRadixFft(std::size_t size) : input(size), output(size), roots_(size) {
    const GuardScope<BigFloat> guard;
    for (std::size_t k = 0; 2 * k <= size; ++k) {
      const SineCosine<BigFloat> wave = sine_cosine(2 * pi<BigFloat>() * k / size);
      roots_[(size - k) % size] = {guard.round(wave.cosine), guard.round(wave.sine)};
      roots_[k] = {guard.round(wave.cosine), guard.round(-wave.sine)};
    }
  }

  void forward() { transform(0, 1, output); }
  void backward() {
    forward();
    std::reverse(output.begin() + 1, output.end());
  }

  std::vector<Complex> input;
  std::vector<Complex> output;

 private:
  /// Of input[first], input[first + stride], …
  void transform(std::size_t first, std::size_t stride, std::span<Complex> result) const {
    const std::size_t length = result.size();
    if (length == 1) {
      result[0] = input[first];
      return;
    }
    std::size_t radix = 2;
    while (length % radix != 0) ++radix;
    const std::size_t part = length / radix;
    std::vector<Complex> parts(length);
    for (std::size_t p = 0; p < radix; ++p) {
      transform(first + p * stride, stride * radix, std::span(parts).subspan(p * part, part));
    }
    for (std::size_t k = 0; k < length; ++k) {
      BigFloat real = parts[k % part].real();
      BigFloat imag = parts[k % part].imag();
      for (std::size_t p = 1; p < radix; ++p) {
        const Complex& term = parts[p * part + k % part];
        const Complex& root = roots_[p * k % length * stride];
        real += term.real() * root.real() - term.imag() * root.imag();
        imag += term.real() * root.imag() + term.imag() * root.real();
      }
      result[k] = {real, imag};
    }
  }

  std::vector<Complex> roots_;  ///< e^(−2πik/size)
};

/// Without the checks for infinities of std::complex's product, which also has no form for BigFloat.
template <PrecompiledScalar T>
std::complex<T> product(const std::complex<T>& a, const std::complex<T>& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// A prime factor p costs the mixed-radix FFT p operations a point. Beyond some size the chirp costs less.
bool has_large_factors(std::size_t size) {
  constexpr std::size_t break_even = 24;
  std::size_t cost = 0;
  for (std::size_t factor = 2; factor <= break_even; ++factor) {
    for (; size % factor == 0; size /= factor) cost += factor > 5 ? factor : 0;
  }
  return size > 1 || cost > break_even;
}

/// The least size from this one on that is 1, 3 or 5 times a power of two.
std::size_t quick_size(std::size_t least) {
  const auto multiple_of = [&](std::size_t odd) { return odd * std::bit_ceil((least + odd - 1) / odd); };
  return std::min({multiple_of(1), multiple_of(3), multiple_of(5)});
}

/// In O(size·log size) at any size. Since 2jk = j² + k² − (k − j)², the transform is a convolution with a
/// chirp, which may be padded to a quick size (Bluestein, IEEE Trans. Audio Electroacoust. 18, 1970).
template <PrecompiledScalar T>
class ComplexFft {
 public:
  explicit ComplexFft(std::size_t size) : fft_(has_large_factors(size) ? quick_size(2 * size - 1) : size) {
    const std::size_t padded = fft_.input.size();
    if (padded == size) return;
    chirp_.resize(size);
    input_.resize(size);
    {
      using G = Guard<T>;
      const GuardScope<T> guard;
      for (std::size_t k = 0; k < size; ++k) {
        const auto [sine, cosine] =
            sine_cosine(pi<G>() * static_cast<double>(k * k % (2 * size)) / static_cast<double>(size));
        chirp_[k] = {guard.round(cosine), guard.round(-sine)};
        fft_.input[k] = fft_.input[(padded - k) % padded] = {guard.round(cosine), guard.round(sine)};
      }
    }
    fft_.forward();
    const auto divisor = static_cast<T>(padded);
    for (const std::complex<T>& term : fft_.output) {
      kernel_.emplace_back(term.real() / divisor, term.imag() / divisor);
    }
  }

  [[nodiscard]] std::span<std::complex<T>> input() { return chirp_.empty() ? fft_.input : input_; }
  [[nodiscard]] std::span<const std::complex<T>> output() const { return fft_.output; }

  void forward() {
    if (chirp_.empty()) return fft_.forward();
    std::ranges::fill(fft_.input, std::complex<T>());
    for (std::size_t k = 0; k < chirp_.size(); ++k) fft_.input[k] = product(input_[k], chirp_[k]);
    fft_.forward();
    for (std::size_t k = 0; k < kernel_.size(); ++k) fft_.input[k] = product(fft_.output[k], kernel_[k]);
    fft_.backward();
    for (std::size_t k = 0; k < chirp_.size(); ++k) fft_.output[k] = product(fft_.output[k], chirp_[k]);
  }
  void backward() {
    if (chirp_.empty()) return fft_.backward();
    std::reverse(input_.begin() + 1, input_.end());
    forward();
  }

 private:
  MixedRadixFft<T> fft_;
  std::vector<std::complex<T>> input_;
  std::vector<std::complex<T>> chirp_;   ///< e^(−πik²/size), if it is used
  std::vector<std::complex<T>> kernel_;  ///< the transform of its conjugate
};

}  // namespace

template <PrecompiledScalar T>
void to_spectra(const Sequences<T>& signals, const Sequences<T>& spectra) {
  const std::size_t period = spectra.length;
  const auto divisor = static_cast<T>(period);
  ComplexFft<T> fft(period);
  const std::span<std::complex<T>> input = fft.input();
  const std::span<const std::complex<T>> output = fft.output();
  for (std::size_t s = 0; s < signals.count; s += 2) {
    const bool pair = s + 1 < signals.count;
    for (std::size_t l = 0; l < signals.length; ++l) {
      input[l] = {signals(s, l), pair ? signals(s + 1, l) : T(0)};
    }
    fft.forward();
    const auto store = [&](std::size_t index, const T& first, const T& second) {
      spectra(s, index) = first / divisor;
      if (pair) spectra(s + 1, index) = second / divisor;
    };
    store(0, output[0].real(), output[0].imag());
    for (std::size_t n = 1; 2 * n < period; ++n) {
      const std::complex<T>& up = output[n];
      const std::complex<T>& down = output[period - n];
      store(2 * n - 1, up.real() + down.real(), up.imag() + down.imag());
      store(2 * n, down.imag() - up.imag(), up.real() - down.real());
    }
    if (period % 2 == 0) store(period - 1, output[period / 2].real(), output[period / 2].imag());
  }
}

template <PrecompiledScalar T>
void from_spectra(const Sequences<T>& spectra, const Sequences<T>& signals) {
  const std::size_t period = spectra.length;
  ComplexFft<T> fft(period);
  const std::span<std::complex<T>> input = fft.input();
  const std::span<const std::complex<T>> output = fft.output();
  for (std::size_t s = 0; s < signals.count; s += 2) {
    const bool pair = s + 1 < signals.count;
    const auto load = [&](std::size_t index) {
      return std::complex<T>(spectra(s, index), pair ? spectra(s + 1, index) : T(0));
    };
    input[0] = load(0);
    for (std::size_t n = 1; 2 * n < period; ++n) {
      const std::complex<T> cosine = load(2 * n - 1);
      const std::complex<T> sine = load(2 * n);
      input[n] = {(cosine.real() + sine.imag()) / 2, (cosine.imag() - sine.real()) / 2};
      input[period - n] = {(cosine.real() - sine.imag()) / 2, (cosine.imag() + sine.real()) / 2};
    }
    if (period % 2 == 0) input[period / 2] = load(period - 1);
    fft.backward();
    for (std::size_t l = 0; l < signals.length; ++l) {
      signals(s, l) = output[l].real();
      if (pair) signals(s + 1, l) = output[l].imag();
    }
  }
}

#define BESSELCERT_INSTANTIATE(T)                                     \
  template void to_spectra(const Sequences<T>&, const Sequences<T>&); \
  template void from_spectra(const Sequences<T>&, const Sequences<T>&);
BESSELCERT_INSTANTIATE(float)
BESSELCERT_INSTANTIATE(double)
BESSELCERT_INSTANTIATE(BigFloat)

}  // namespace besselcert::detail
