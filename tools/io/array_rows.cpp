#include <fmt/format.h>

#include "io/input_error.hpp"
#include "io/line_reader.hpp"
#include "io/npy.hpp"
#include "io/row_source.hpp"

namespace besselcert::io {
namespace {

class ArrayRows {
 public:
  explicit ArrayRows(InputFile file) : array_(std::move(file)), heading_{.names = array_.field_names()} {
    const std::span<const std::size_t> shape = array_.shape();
    if (shape.empty() || shape.size() > (heading_.names.empty() ? 2 : 1)) {
      fail(
          fmt::format("expected a table of rows and columns, but the shape is ({})", fmt::join(shape, ", ")));
    }
    heading_.width = shape.size() == 2 ? shape[1] : std::max<std::size_t>(heading_.names.size(), 1);
    if (heading_.width == 0 || heading_.width > max_line_bytes / 8) {
      fail(fmt::format("a table cannot have {} columns", heading_.width));
    }
  }

  [[nodiscard]] const Heading& heading() const { return heading_; }

  std::optional<Row> next() {
    if (rows_given_ == array_.shape()[0]) return std::nullopt;
    if (taken_ == block_.size()) read_block();
    Row row{++rows_given_, {}};
    row.cells.reserve(heading_.width);
    row.numbers.reserve(heading_.width);
    while (row.cells.size() < heading_.width) {
      NpyValue& value = block_[taken_++];
      row.cells.push_back(std::move(value.text));
      row.numbers.push_back(std::move(value.number));
    }
    return row;
  }

 private:
  void read_block() {
    const std::size_t rows = array_.shape()[0];
    const std::size_t columns = heading_.width;
    const std::size_t count = std::min(rows - rows_given_, (1U << 14U) / columns + 1);
    const std::size_t elements_per_row = array_.shape().size() == 2 ? columns : 1;
    taken_ = 0;
    if (!array_.fortran_order() || elements_per_row == 1) {
      block_ = array_.read_values(rows_given_ * elements_per_row, count * elements_per_row);
      return;
    }
    block_.resize(count * columns);
    for (std::size_t c = 0; c < columns; ++c) {
      std::vector<NpyValue> column = array_.read_values(c * rows + rows_given_, count);
      for (std::size_t i = 0; i < count; ++i) block_[i * columns + c] = std::move(column[i]);
    }
  }

  [[noreturn]] void fail(std::string_view cause) const { throw InputError(array_.name(), 0, cause); }

  NpyReader array_;
  Heading heading_;
  std::vector<NpyValue> block_;
  std::size_t taken_ = 0;
  std::size_t rows_given_ = 0;
};

}  // namespace

RowSource array_rows(InputFile file) {
  const auto rows = std::make_shared<ArrayRows>(std::move(file));
  return {rows->heading(), [rows] { return rows->next(); }};
}

}  // namespace besselcert::io
