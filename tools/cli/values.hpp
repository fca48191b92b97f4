// The values that `eval` and `table` print: true ones, or the library's own.
#pragma once

#include "cli/settings.hpp"

namespace besselcert::cli {

class ValueSource {
 public:
  [[nodiscard]] static Options options();
  explicit ValueSource(const Arguments& arguments);

  /// A float computation is given floats, whatever --inputs says by default.
  [[nodiscard]] io::InputMode inputs() const { return inputs_; }
  /// The most significant digits that a value has.
  [[nodiscard]] int digits() const { return digits_; }
  [[nodiscard]] bool proves() const { return proof_ == reference::Proof::arb; }
  [[nodiscard]] std::string precision() const;
  [[nodiscard]] std::string confirmation() const;

  [[nodiscard]] std::vector<std::string> values(std::span<const reference::Point> points) const;
  /// The double nearest to the value that `text`, one of values(), was rounded from.
  [[nodiscard]] double nearest_double(const reference::Point& point, const std::string& text) const;

 private:
  std::optional<verify::FloatType> type_;
  int digits_;
  reference::Proof proof_;
  io::InputMode inputs_;
};

}  // namespace besselcert::cli
