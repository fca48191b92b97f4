// What a command shows: results on standard output, and progress and messages on standard error.
#pragma once

#include <chrono>

#include "io/output_file.hpp"
#include "jobs/job.hpp"
#include "report/document.hpp"

namespace besselcert::cli {

void note(std::string_view message);
void warn(std::string_view message);

[[nodiscard]] Status status_of(verify::Verdict verdict);

/// A line that counts the work done, shown on a terminal only.
class Progress {
 public:
  explicit Progress(std::string unit, std::optional<std::size_t> total = {});
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void advance(std::size_t count = 1);

 private:
  std::string unit_;
  std::optional<std::size_t> total_;
  std::size_t done_ = 0;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_update_;
};

[[nodiscard]] Option json_option();
[[nodiscard]] Option html_option();

/// A file that an option may ask for. It is opened at once, so that a bad path costs no work.
class OptionalOutput {
 public:
  OptionalOutput(const Arguments& arguments, const std::string& key);

  [[nodiscard]] bool wanted() const { return file_.has_value(); }
  /// Both do nothing unless it is wanted.
  void write(std::string_view text);
  void commit(std::string_view last_text = {});

 private:
  std::optional<io::OutputFile> file_;
};

/// Delivers a verdict as --json and --html ask.
class Reporter {
 public:
  explicit Reporter(const Arguments& arguments) : json_(arguments.flag("json")), page_(arguments, "html") {}

  Status deliver(const report::Document& document, std::string_view json);

 private:
  bool json_;
  OptionalOutput page_;
};

}  // namespace besselcert::cli
