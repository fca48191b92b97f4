// Tables of function, order, x, y and value.
#pragma once

#include <set>

#include "io/tables/point_layout.hpp"
#include "io/text/function_names.hpp"

namespace besselcert::io {

class PointReader {
 public:
  PointReader(InputFile file, PointColumns wanted);

  [[nodiscard]] const std::string& name() const { return table_.name(); }

  /// About `count` more rows, each within its function's domain. Throws InputError if the file has none.
  [[nodiscard]] std::vector<verify::CheckRow> read(std::size_t count);
  /// The same in place of `rows`, whose memory it uses again. False at the end.
  bool read(std::size_t count, std::vector<verify::CheckRow>& rows);

  /// How many rows were left out as unsupported.
  [[nodiscard]] std::size_t skipped() const { return skipped_; }

 private:
  /// Remarks that are made once for a file.
  enum class Topic { skipped, unused_y, whole_input, input_digits, input_range, value_digits, value_range };

  void add(const Row& row, const ValueColumn& column, std::vector<verify::CheckRow>& rows);
  [[nodiscard]] bool suits_plain_rows() const;
  [[nodiscard]] bool add_plain(const PlainRow& row, std::vector<verify::CheckRow>& rows);
  [[nodiscard]] std::optional<Function> plain_function(std::string_view cell);
  bool is_off_axis(const Row& row);
  void read_function_and_order(const Row& row, const ValueColumn& column, reference::Point& point);
  void read_arguments(const Row& row, const ValueColumn& column, verify::CheckRow& result);
  [[nodiscard]] reference::Input as_input(const Number& number, std::size_t line);
  [[nodiscard]] ComplexNumber complex(const Row& row, std::size_t real, std::optional<std::size_t> imag);
  void remark_on_value(const Number& value, std::size_t line);
  [[nodiscard]] bool is_new(Topic topic) const { return !remarked_.contains(topic); }
  void remark_once(Topic topic, std::size_t line, std::string_view text);

  TableReader table_;
  PointColumns wanted_;
  std::optional<PointLayout> layout_;
  std::set<Topic> remarked_;
  std::map<std::string, std::optional<Function>, std::less<>> plain_functions_;
  bool any_rows_ = false;
  std::size_t skipped_ = 0;
};

/// Gives the row this value: as the nearest number of the type, or with every digit.
void set_value(verify::CheckRow& row, const ComplexNumber& value, verify::FloatType type,
               bool as_printed = false);

}  // namespace besselcert::io
