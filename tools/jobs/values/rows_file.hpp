// The file of every judged row, which `check` and `hunt` write if they are asked to.
#pragma once

#include "jobs/outputs.hpp"

namespace besselcert::jobs {

class RowsFile {
 public:
  [[nodiscard]] static Option option();
  RowsFile(const Request& request, verify::FloatType type);

  [[nodiscard]] bool wanted() const { return file_.wanted(); }
  void write(std::span<const verify::Finding> findings);
  void commit() { file_.commit(); }

 private:
  OptionalOutput file_;
  verify::FloatType type_;
};

}  // namespace besselcert::jobs
