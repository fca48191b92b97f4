// The files that a job writes.
#pragma once

#include "io/files/output_file.hpp"
#include "jobs/job.hpp"

namespace besselcert::jobs {

/// A file that an option may ask for. Without a path, writing to it does nothing.
class OptionalOutput {
 public:
  explicit OptionalOutput(const std::optional<std::string>& path) {
    if (path) file_.emplace(path);
  }

  [[nodiscard]] bool wanted() const { return file_.has_value(); }
  void write(std::string_view text);
  void commit(std::string_view last_text = {});

 private:
  std::optional<io::OutputFile> file_;
};

/// An array as .npy, or else the columns as CSV.
void write_results(const Outcome& outcome, OptionalOutput& output);

/// Throws std::invalid_argument if one of the job's outputs is a file that `reader` reads when given
/// `reading`.
void protect_inputs(const Job& job, const Request& request, const Job& reader, const Request& reading);

/// The same for the job's own inputs, and for two outputs that go to one place.
void check_output_paths(const Job& job, const Request& request);

}  // namespace besselcert::jobs
