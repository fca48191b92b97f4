// Comparing two tables of numbers of any precision, cell by cell, in bounded memory.
#pragma once

#include <besselcert/verify/measures.hpp>
#include <besselcert/verify/verdict.hpp>

#include <optional>
#include <string>

namespace besselcert::verify {

/// A cell passes if it is within `ulp`, or within absolute + relative·|reference|. With none given, 4 ULP.
struct Tolerance {
  std::optional<double> ulp{};
  std::optional<double> absolute{};
  std::optional<double> relative{};
};

struct ColumnDiff {
  std::string name;
  Tolerance tolerance{};
  std::size_t numbers = 0;
  std::size_t failed = 0;
  double max_ulp = 0;
  BigFloat max_absolute = 0;
  BigFloat max_relative = 0;
};

struct DiffCell {
  std::string_view text;
  std::optional<BigFloat> number{};  ///< empty for text
  /// What the text says, where `number` is the binary number that it stands for. The absolute and relative
  /// tolerances go by this.
  std::optional<BigFloat> written{};
  /// The same two for the imaginary part.
  std::optional<BigFloat> imag{};
  std::optional<BigFloat> written_imag{};
};

struct CellDiff {
  std::size_t line = 0;
  std::string column;
  std::string value;
  std::string reference;
  double ulp = 0;  ///< infinite where text differs
  bool failed = false;
};

struct DiffResult {
  Verdict verdict = Verdict::undecided;  ///< so if no number was compared
  std::size_t rows = 0;
  std::size_t failed = 0;  ///< rows
  double max_ulp = 0;
  std::vector<ColumnDiff> columns{};
  std::vector<CellDiff> worst{};          ///< up to ten: failures first, then by size
  std::vector<std::string> mismatches{};  ///< of shape, any of which fails
  bool zeros_would_pass = true;           ///< in place of all the numbers
};

class Differ {
 public:
  Differ(std::vector<ColumnDiff> columns, FloatType type, Measure measure = Measure::ulp);

  /// One cell of each for every column.
  void add_row(std::size_t line, std::span<const DiffCell> values, std::span<const DiffCell> references);
  void add_mismatch(std::string description) { totals_.mismatches.push_back(std::move(description)); }

  [[nodiscard]] DiffResult result() const;

 private:
  DiffResult totals_;
  FloatType type_;
  Measure measure_;
};

}  // namespace besselcert::verify
