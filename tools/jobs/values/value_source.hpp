// The values that `eval`, `table` and `pipe` print: true ones, or the library's own.
#pragma once

#include "jobs/options.hpp"

namespace besselcert::jobs {

class ValueSource {
 public:
  [[nodiscard]] static Options options();
  [[nodiscard]] static Options format_options();
  explicit ValueSource(const Request& request);

  /// A float computation is given floats, whatever --inputs says by default.
  [[nodiscard]] io::InputMode inputs() const { return inputs_; }
  /// The most significant digits that a value has.
  [[nodiscard]] int digits() const { return digits_; }
  [[nodiscard]] bool proves() const { return proof_ == reference::Proof::arb; }
  [[nodiscard]] std::string precision() const;
  [[nodiscard]] std::string confirmation() const;

  [[nodiscard]] std::vector<reference::ComplexText> values(std::span<const reference::Point> points) const;

  /// The doubles nearest to both parts of the value that `text`, one of values(), was rounded from.
  [[nodiscard]] std::array<double, 2> nearest_doubles(const reference::Point& point,
                                                      const reference::ComplexText& text) const;

 private:
  [[nodiscard]] std::vector<reference::ComplexText> own_values(
      std::span<const reference::Point> points) const;
  [[nodiscard]] std::vector<reference::ComplexText> rounded_values(
      std::span<const reference::Point> points) const;

  std::optional<verify::FloatType> type_;
  std::optional<verify::FloatType> round_;
  int digits_;
  reference::Proof proof_;
  io::InputMode inputs_;
};

}  // namespace besselcert::jobs
