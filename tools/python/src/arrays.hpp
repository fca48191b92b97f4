// The work of the Python module, on plain arrays. None of it touches Python, so it runs without the GIL.
#pragma once

#include <besselcert/verify/check.hpp>

#include <functional>
#include <variant>

namespace besselcert::python {

/// Doubles or long doubles, or nothing.
class Column {
 public:
  Column() = default;
  template <std::floating_point T>
  explicit Column(std::span<const T> numbers) : numbers_(numbers), present_(true) {}

  [[nodiscard]] bool is_present() const { return present_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] long double operator[](std::size_t index) const;

 private:
  std::variant<std::span<const double>, std::span<const long double>> numbers_;
  bool present_ = false;
};

struct Points {
  Function function;
  Column order, x, x_imag, y;
  /// The format that inputs are rounded to, if any.
  std::optional<verify::FloatType> inputs{};
  /// Called between batches. It throws to stop the work.
  std::function<void()> poll{};
};

struct Values {
  Column real, imag;
};

/// Whether any of the values is complex.
[[nodiscard]] bool are_complex(const Points& points);

/// What the library computes, for real values in float or double, and otherwise the correctly rounded ones.
void evaluate(const Points& points, verify::FloatType type, std::span<long double> real,
              std::span<long double> imag);

void measure(const Points& points, const Values& values, const verify::Yardstick& yardstick,
             std::span<double> errors);

/// A row's line is its index.
[[nodiscard]] verify::CheckResult check(const Points& points, const Values& values,
                                        const verify::CheckOptions& options);

}  // namespace besselcert::python
