// Two real sequences a and b go through one complex transform, as a + ib.
#include <besselcert/detail/real_fourier.hpp>

#include <unsupported/Eigen/FFT>

#include <algorithm>
#include <complex>
#include <span>
#include <vector>

namespace besselcert::detail {
namespace {

template <PrecompiledScalar T>
class ComplexFft {
 public:
  explicit ComplexFft(std::size_t size) : input(size), output(size) { fft_.SetFlag(Eigen::FFT<T>::Unscaled); }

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
class ComplexFft<BigFloat> {
 public:
  using Complex = std::complex<BigFloat>;

  explicit ComplexFft(std::size_t size) : input(size), output(size), roots_(size) {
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

}  // namespace

template <PrecompiledScalar T>
void to_spectra(const Sequences<T>& signals, const Sequences<T>& spectra) {
  const std::size_t period = spectra.length;
  const auto divisor = static_cast<T>(period);
  ComplexFft<T> fft(period);
  for (std::size_t s = 0; s < signals.count; s += 2) {
    const bool pair = s + 1 < signals.count;
    for (std::size_t l = 0; l < signals.length; ++l) {
      fft.input[l] = {signals(s, l), pair ? signals(s + 1, l) : T(0)};
    }
    fft.forward();
    const auto store = [&](std::size_t index, const T& first, const T& second) {
      spectra(s, index) = first / divisor;
      if (pair) spectra(s + 1, index) = second / divisor;
    };
    store(0, fft.output[0].real(), fft.output[0].imag());
    for (std::size_t n = 1; 2 * n < period; ++n) {
      const std::complex<T>& up = fft.output[n];
      const std::complex<T>& down = fft.output[period - n];
      store(2 * n - 1, up.real() + down.real(), up.imag() + down.imag());
      store(2 * n, down.imag() - up.imag(), up.real() - down.real());
    }
    if (period % 2 == 0) store(period - 1, fft.output[period / 2].real(), fft.output[period / 2].imag());
  }
}

template <PrecompiledScalar T>
void from_spectra(const Sequences<T>& spectra, const Sequences<T>& signals) {
  const std::size_t period = spectra.length;
  ComplexFft<T> fft(period);
  for (std::size_t s = 0; s < signals.count; s += 2) {
    const bool pair = s + 1 < signals.count;
    const auto load = [&](std::size_t index) {
      return std::complex<T>(spectra(s, index), pair ? spectra(s + 1, index) : T(0));
    };
    fft.input[0] = load(0);
    for (std::size_t n = 1; 2 * n < period; ++n) {
      const std::complex<T> cosine = load(2 * n - 1);
      const std::complex<T> sine = load(2 * n);
      fft.input[n] = {(cosine.real() + sine.imag()) / 2, (cosine.imag() - sine.real()) / 2};
      fft.input[period - n] = {(cosine.real() - sine.imag()) / 2, (cosine.imag() + sine.real()) / 2};
    }
    if (period % 2 == 0) fft.input[period / 2] = load(period - 1);
    fft.backward();
    for (std::size_t l = 0; l < signals.length; ++l) {
      signals(s, l) = fft.output[l].real();
      if (pair) signals(s + 1, l) = fft.output[l].imag();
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
