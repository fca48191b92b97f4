// From levels in z to the amplitudes of each wavenumber, and back: a cosine and a sine, or between caps the
// one of them that suits the caps.
#pragma once

#include <besselcert/cylinder_solver.hpp>
#include <besselcert/detail/axial_quadrature.hpp>
#include <besselcert/detail/cap_series.hpp>
#include <besselcert/detail/matrix.hpp>
#include <besselcert/detail/real_fourier.hpp>

namespace besselcert::detail {

template <Scalar T>
class AxialTransform {
 public:
  explicit AxialTransform(const CylinderOptions<T>& options) : levels_(options.levels) {
    const int bits = precision_bits<T>();
    const WorkingPrecision precision(bits + 64);
    const auto round = [bits](const BigFloat& x) {
      const WorkingPrecision target(bits);
      return round_to<T>(x);
    };
    const BigFloat length(options.length);
    if (has_caps(options.z)) {
      const WorkingPrecision target(bits);
      caps_.emplace(options.z, options.levels_at, levels_);
      const WorkingPrecision guarded(bits + 64);
      for (std::size_t k = caps_->first(); k <= caps_->last(); ++k) {
        wavenumbers_.push_back(round(pi<BigFloat>() * k / length));
      }
      return;
    }
    AxialQuadrature quadrature;
    if (options.z == AxialBoundary::periodic) {
      period_ = levels_;
    } else {
      quadrature = free_space_quadrature(levels_, to_double(T(options.radius / options.length)), bits);
      period_ = quadrature.fft_shares.empty() ? 0 : 2 * levels_;
    }
    for (std::size_t l = 0; period_ > 0 && 2 * l <= period_; ++l) {
      wavenumbers_.push_back(round(2 * pi<BigFloat>() * l * levels_ / period_ / length));
    }
    for (const BigFloat& share : quadrature.fft_shares) shares_.push_back(round(share));
    fft_wavenumbers_ = wavenumbers_.size();
    if (quadrature.panels.empty()) return;

    std::vector<T> waves;
    for (const auto& [position, weight] : quadrature.panels) {
      wavenumbers_.push_back(round(position / length));
      panel_weights_.insert(panel_weights_.end(), 2, round(weight / pi<BigFloat>() / levels_));
      const BigFloat step = BigFloat(wavenumbers_.back()) * length / levels_;
      for (std::size_t l = 0; l < levels_; ++l) waves.push_back(round(cos(step * l)));
      for (std::size_t l = 0; l < levels_; ++l) waves.push_back(round(sin(step * l)));
    }
    const WorkingPrecision target(bits);
    analysis_ = {panel_weights_.size(), levels_, [&](std::size_t l, std::size_t first, std::span<T> entries) {
                   for (std::size_t i = 0; i < entries.size(); ++i) {
                     entries[i] = waves[(first + i) * levels_ + l];
                   }
                 }};
    synthesis_ = {levels_, panel_weights_.size(),
                  [&](std::size_t wave, std::size_t first, std::span<T> entries) {
                    std::copy_n(&waves[wave * levels_ + first], entries.size(), entries.begin());
                  }};
  }

  [[nodiscard]] std::span<const T> wavenumbers() const { return wavenumbers_; }

  /// Takes `count` rows of levels. Row i's cosine and sine amplitudes for wavenumber q come out at
  /// 2q·count + i and (2q + 1)·count + i, and between caps its one amplitude at q·count + i.
  [[nodiscard]] std::vector<T> forward(std::span<T> rows) const {
    if (caps_) return caps_->forward(rows);
    const std::size_t count = rows.size() / levels_;
    std::vector<T> amplitudes(2 * wavenumbers_.size() * count);
    if (period_ > 0) {
      to_spectra<T>({rows.data(), count, levels_, levels_}, spectra_in(amplitudes, count));
      std::swap_ranges(&amplitudes[0], &amplitudes[count], &amplitudes[count]);
    }
    const std::size_t waves = panel_weights_.size();
    std::vector<T> sums(count * waves);
    if (waves > 0) analysis_.multiply(rows, sums);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t w = 0; w < waves; ++w) {
        amplitudes[(2 * fft_wavenumbers_ + w) * count + i] = sums[i * waves + w];
      }
    }
    return amplitudes;
  }

  void backward(std::vector<T> amplitudes, std::span<T> rows) const {
    if (caps_) return caps_->backward(amplitudes, rows);
    const std::size_t count = rows.size() / levels_;
    std::ranges::fill(rows, T(0));
    for (std::size_t q = 0; q < shares_.size(); ++q) {
      for (T& amplitude : std::span(amplitudes).subspan(2 * q * count, 2 * count)) amplitude *= shares_[q];
    }
    if (period_ > 0) {
      std::swap_ranges(&amplitudes[0], &amplitudes[count], &amplitudes[count]);
      from_spectra<T>(spectra_in(amplitudes, count), {rows.data(), count, levels_, levels_});
    }
    const std::size_t waves = panel_weights_.size();
    if (waves == 0) return;
    std::vector<T> gathered(count * waves);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t w = 0; w < waves; ++w) {
        gathered[i * waves + w] = amplitudes[(2 * fft_wavenumbers_ + w) * count + i];
      }
    }
    std::vector<T> sums(rows.size());
    synthesis_.multiply(gathered, sums, panel_weights_);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] += sums[i];
  }

  /// What turns the amplitudes for wavenumber q into those of a Fourier series over one length.
  [[nodiscard]] double amplitude_scale(std::size_t q) const {
    if (caps_) return 1;
    return static_cast<double>(q < fft_wavenumbers_ ? period_ : 2) / static_cast<double>(levels_);
  }

  [[nodiscard]] const std::optional<CapSeries<T>>& caps() const { return caps_; }

 private:
  /// A spectrum has no sine at κ = 0, so it starts one place late and its first entry is swapped forward.
  [[nodiscard]] Sequences<T> spectra_in(std::vector<T>& amplitudes, std::size_t count) const {
    return {&amplitudes[count], count, period_, 1, count};
  }

  std::size_t levels_;
  std::size_t period_ = 0;  ///< of the FFT, if there is one
  std::size_t fft_wavenumbers_ = 0;
  std::vector<T> wavenumbers_;  ///< the FFT's, then the panels'
  std::vector<T> shares_;
  std::vector<T> panel_weights_;
  Matrix<T> analysis_;
  Matrix<T> synthesis_;
  std::optional<CapSeries<T>> caps_;
};

}  // namespace besselcert::detail
