// An output that a later run can continue. FILE.checkpoint says how much of FILE.partial is good.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

#include "io/files/output_file.hpp"

namespace besselcert::io {

class ResumableOutput {
 public:
  /// With no path, the text goes to `stream`.
  /// `job` identifies what is being written. With `resume`, an unfinished run of the same job is continued;
  /// one of another job is an InputError, and is left as it is.
  ResumableOutput(const std::optional<std::string>& path, std::function<void(std::string_view)> stream,
                  std::uint64_t job, bool resume, std::string_view head);

  [[nodiscard]] std::size_t rows() const { return position_.rows; }

  void append(std::string_view text, std::size_t rows);
  void commit(std::string_view foot);

 private:
  struct Position {
    std::size_t rows = 0;
    std::size_t bytes = 0;
  };

  [[nodiscard]] Position recorded_position(const WorkFiles& files) const;
  void write(std::string_view text);

  std::function<void(std::string_view)> stream_;
  std::uint64_t job_;
  std::string head_;  ///< waits for the first rows, so that a job that is refused prints nothing
  std::optional<WorkFiles> earlier_;
  Position position_;
  OutputFile file_;
  std::chrono::steady_clock::time_point last_saved_ = std::chrono::steady_clock::now();
};

}  // namespace besselcert::io
