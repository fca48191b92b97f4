// What check-transform says to a person.
#pragma once

#include <besselcert/verify/transform_check.hpp>

#include "io/text/audience.hpp"
#include "report/render/document.hpp"

namespace besselcert::report {

/// A transform as the user named it.
struct NamedTransform {
  reference::TransformSetting setting;
  std::size_t modes = 0;
  std::string order_text;
  std::string radius_text;
  io::Spelling spelling = io::Spelling::flag;
};

struct TransformReport {
  std::string file;
  NamedTransform transform;
  verify::TransformCheck check;
  std::vector<std::size_t> lines;  ///< of the rows
  bool is_complex = false;
};

struct NamedHint {
  std::string kind;
  std::string message;
};

[[nodiscard]] Document describe(const TransformReport& report);
[[nodiscard]] std::string to_json(const TransformReport& report);

/// The causes that were found, and if there are none, what the file itself suggests.
[[nodiscard]] std::vector<NamedHint> hints(const TransformReport& report);
[[nodiscard]] std::string advice(const verify::TransformHint& hint, const NamedTransform& transform);

struct NamedFactor {
  double value;
  std::string_view symbol;
};

/// To this many digits, and with its name if it is one of those known, or the inverse of one.
[[nodiscard]] std::string factor_text(std::complex<double> factor, std::span<const NamedFactor> known,
                                      int digits);

/// Ends a complaint about the nodes with the command that prints the right ones.
[[nodiscard]] std::string nodes_command(const NamedTransform& transform);

}  // namespace besselcert::report
