// LIST and GRID arguments: "0,16,64", "0:64", "0:64:8", "lin:A:B:COUNT", "log:A:B:COUNT" and
// "hard:A:B:COUNT". A single number may be complex or infinite.
#pragma once

#include <functional>
#include <vector>

#include "io/text/number.hpp"

namespace besselcert::io {

/// Gives the points of hard:A:B:COUNT, which depend on the function and the order.
using HardPoints = std::function<std::vector<double>(double low, double high, std::size_t count)>;

/// Points are made on demand, so a grid of any length takes no memory, unless it is hard. They are computed
/// exactly and rounded once: 0:1:0.1 holds the double nearest to 0.3.
class Grid {
 public:
  /// Throws std::invalid_argument, also for a hard grid without `hard_points`.
  explicit Grid(std::string_view text, InputMode mode = InputMode::nearest_double,
                const HardPoints& hard_points = {});

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] reference::Input operator[](std::size_t index) const;
  /// The imaginary part, if the point was written with one.
  [[nodiscard]] const std::optional<reference::Input>& imag(std::size_t index) const {
    return run_of(index).imag;
  }
  [[nodiscard]] bool is_real() const;

  /// The indices of the first two and the last point of each run: enough to show whether all are in a
  /// function's domain.
  [[nodiscard]] std::vector<std::size_t> landmarks() const;

  /// Every point. Throws unless they are real and finite, and at most 2^24.
  [[nodiscard]] std::vector<double> values() const;

 private:
  struct Run {
    std::size_t offset;
    std::size_t count;
    reference::Input first;
    std::optional<reference::Input> last{};  ///< if it was given
    BigFloat start = 0;
    BigFloat step = 0;
    bool logarithmic = false;
    std::optional<reference::Input> imag{};
    std::vector<double> chosen{};  ///< all the points, if it is hard
  };

  [[nodiscard]] const Run& run_of(std::size_t index) const;
  [[nodiscard]] Run parse_run(std::string_view text) const;
  [[nodiscard]] Run parse_hard_run(std::string_view text, const HardPoints& hard_points) const;
  [[nodiscard]] reference::Input as_input(const BigFloat& value) const;

  InputMode mode_;
  std::vector<Run> runs_;
  std::size_t size_ = 0;
};

}  // namespace besselcert::io
