#include <fmt/format.h>

#include "io/files/line_reader.hpp"
#include "io/tables/formats/npy.hpp"
#include "io/tables/formats/row_source.hpp"
#include "io/text/input_error.hpp"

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
    if (!has_row()) return std::nullopt;
    Row row{rows_given_ + 1, {}};
    row.cells.reserve(heading_.width);
    row.numbers.reserve(heading_.width);
    for (std::size_t c = 0; c < heading_.width; ++c) {
      NpyValue value = field(c).value(element(c));
      row.cells.push_back(std::move(value.text));
      row.numbers.push_back(std::move(value.number));
    }
    ++rows_given_;
    return row;
  }

  void offer_plain(const PlainRowTaker& take) {
    plain_.cells.resize(heading_.width);
    words_.resize(heading_.width);
    for (; has_row(); ++rows_given_) {
      plain_.line = rows_given_ + 1;
      for (std::size_t c = 0; c < heading_.width; ++c) {
        PlainCell& cell = plain_.cells[c];
        cell.number = field(c).as_double(element(c));
        if (!cell.number) cell.text = words_[c] = field(c).value(element(c)).text;
      }
      if (!take(plain_)) return;
    }
  }

 private:
  [[nodiscard]] bool is_plain_matrix() const { return array_.shape().size() == 2; }
  [[nodiscard]] const NpyField& field(std::size_t column) const {
    return array_.fields()[is_plain_matrix() ? 0 : column];
  }

  [[nodiscard]] std::string_view element(std::size_t column) const {
    const std::size_t row = rows_given_ - block_start_;
    const std::size_t index = !is_plain_matrix()       ? row
                              : array_.fortran_order() ? column * block_rows_ + row
                                                       : row * heading_.width + column;
    return {&block_[index * array_.element_bytes()], array_.element_bytes()};
  }

  /// Reads another block if the next row needs it.
  bool has_row() {
    if (rows_given_ < block_start_ + block_rows_) return true;
    const std::size_t rows = array_.shape()[0];
    if (rows_given_ == rows) return false;
    const std::size_t per_row = is_plain_matrix() ? heading_.width : 1;
    block_start_ = rows_given_;
    // In Fortran order each column of a block costs a seek, so the blocks are larger.
    const std::size_t block_bytes = array_.fortran_order() ? 1U << 24U : 1U << 18U;
    block_rows_ = std::min(rows - rows_given_, block_bytes / (per_row * array_.element_bytes()) + 1);
    block_.clear();
    if (!array_.fortran_order()) block_ = array_.elements(block_start_ * per_row, block_rows_ * per_row);
    for (std::size_t c = 0; array_.fortran_order() && c < per_row; ++c) {
      block_ += array_.elements(c * rows + block_start_, block_rows_);
    }
    return true;
  }

  [[noreturn]] void fail(std::string_view cause) const { throw InputError(array_.name(), 0, cause); }

  NpyReader array_;
  Heading heading_;
  std::string block_;
  std::size_t block_start_ = 0;
  std::size_t block_rows_ = 0;
  PlainRow plain_;
  Cells words_;  ///< that the cells of `plain_` view
  std::size_t rows_given_ = 0;
};

}  // namespace

RowSource array_rows(InputFile file) {
  const auto rows = std::make_shared<ArrayRows>(std::move(file));
  return {rows->heading(), [rows] { return rows->next(); },
          [rows](const PlainRowTaker& take) { rows->offer_plain(take); }};
}

}  // namespace besselcert::io
