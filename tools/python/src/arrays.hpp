// The work of the Python module, on plain arrays. None of it touches Python, so it runs without the GIL.
#pragma once

#include <array>
#include <memory>
#include <variant>

#include "jobs/request.hpp"

namespace besselcert::python {

/// Doubles or long doubles, or nothing. It keeps a copy, since interrupted work outlives its caller's arrays.
class Column {
 public:
  Column() = default;
  template <std::floating_point T>
  explicit Column(std::span<const T> numbers)
      : numbers_(std::make_shared<Numbers>(std::vector(numbers.begin(), numbers.end()))) {}

  [[nodiscard]] bool is_present() const { return numbers_ != nullptr; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] long double operator[](std::size_t index) const;

 private:
  using Numbers = std::variant<std::vector<double>, std::vector<long double>>;
  std::shared_ptr<const Numbers> numbers_;
};

struct Points {
  Function function;
  Column order, x, x_imag, y;
  /// The format that inputs are rounded to, if any.
  std::optional<verify::FloatType> inputs{};
};

struct Values {
  Column real, imag;
};

/// The real parts, and for complex values the imaginary ones: what the library computes, for
/// real values in float or double, and otherwise the correctly rounded ones.
[[nodiscard]] std::vector<std::vector<long double>> evaluate(const Points& points, verify::FloatType type);

[[nodiscard]] std::vector<double> measure(const Points& points, const Values& values,
                                          const verify::Yardstick& yardstick);

/// A row's line is its index.
void feed_rows(const Points& points, const Values& values, const verify::Yardstick& yardstick,
               const jobs::RowJudge& judge);

/// The order, x, x_imag and y of the rows. The last two are empty unless they are due.
[[nodiscard]] std::array<std::vector<long double>, 4> inputs_of(std::span<const verify::CheckRow> rows);

void set_value(verify::CheckRow& row, const Values& values, std::size_t index, verify::FloatType type);

}  // namespace besselcert::python
