#include "io/resumable_output.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <fstream>

#include "io/input_error.hpp"

namespace besselcert::io {
namespace {

constexpr std::string_view signature = "besselcert-checkpoint-1";
constexpr std::chrono::milliseconds save_interval{500};

}  // namespace

ResumableOutput::ResumableOutput(const std::optional<std::string>& path, std::uint64_t job, bool resume,
                                 std::string_view head)
    : job_(job),
      checkpoint_(path.value_or("") + ".checkpoint"),
      position_(resume && path ? recorded_position(*path) : Position()),
      file_(path, position_.bytes) {
  if (file_.is_file() && position_.bytes == 0) std::filesystem::remove(checkpoint_);
  file_.write(head);
}

ResumableOutput::Position ResumableOutput::recorded_position(const std::string& path) const {
  std::error_code missing;
  const std::uintmax_t held = std::filesystem::file_size(OutputFile::partial_path(path), missing);
  std::ifstream file(checkpoint_);
  if (!file || missing) return {};
  std::string format;
  std::uint64_t job = 0;
  Position position;
  if (!(file >> format >> job >> position.rows >> position.bytes) || format != signature ||
      position.bytes > held) {
    throw InputError(checkpoint_, 0,
                     "the checkpoint or its partial file is damaged; run without --resume to start over");
  }
  if (job != job_) {
    throw InputError(
        checkpoint_, 0,
        "this is from another command, version or file of points; run without --resume to start over");
  }
  return position;
}

void ResumableOutput::append(std::string_view text, std::size_t rows) {
  file_.write(text);
  position_ = {position_.rows + rows, file_.size()};
  if (!file_.is_file() || std::chrono::steady_clock::now() - last_saved_ < save_interval) return;
  file_.keep_progress();
  write_file(checkpoint_, fmt::format("{} {} {} {}\n", signature, job_, position_.rows, position_.bytes));
  last_saved_ = std::chrono::steady_clock::now();
}

void ResumableOutput::commit(std::string_view foot) {
  const bool has_checkpoint = file_.is_file();
  file_.write(foot);
  file_.commit();
  if (!has_checkpoint) return;
  std::filesystem::remove(checkpoint_);
  std::filesystem::remove(OutputFile::partial_path(checkpoint_));
}

}  // namespace besselcert::io
