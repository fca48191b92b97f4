// check-poisson.
#pragma once

#include "io/tables/field_reader.hpp"
#include "report/render/document.hpp"

namespace besselcert::report {

struct FieldReport {
  verify::fields::FieldProblem problem{};
  io::Spelling spelling = io::Spelling::flag;
  std::string source_file{};  ///< if f is an array
  std::vector<io::FieldFile> files{};
  verify::fields::FieldCheck check{};

  [[nodiscard]] const io::FieldFile& finest() const { return files.at(check.convergence.finest); }
};

[[nodiscard]] Document describe(const FieldReport& report);
[[nodiscard]] std::string to_json(const FieldReport& report);

/// Why it did not pass, or nothing.
[[nodiscard]] std::vector<std::string> advice(const FieldReport& report);
[[nodiscard]] std::string advice(const verify::fields::Hint& hint, const FieldReport& report);
/// One for each file that leaves part of the cylinder out.
[[nodiscard]] std::vector<std::string> warnings(const FieldReport& report);
/// What errors are relative to.
[[nodiscard]] std::string scale_text(const FieldReport& report);

}  // namespace besselcert::report
