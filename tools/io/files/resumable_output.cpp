#include "io/files/resumable_output.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <fstream>
#include <utility>

#include "io/text/input_error.hpp"

namespace besselcert::io {
namespace {

constexpr std::string_view signature = "besselcert-checkpoint-1";
constexpr std::chrono::milliseconds save_interval{500};

bool file_starts_with(const std::filesystem::path& path, std::string_view bytes) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return false;
  std::string start(bytes.size(), '\0');
  return std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)) && start == bytes;
}

/// What an unfinished run left beside `path`. Only our own checkpoint shows that the files are not the
/// user's.
std::optional<WorkFiles> files_of_earlier_run(const std::string& path) {
  for (int number = 1; number <= WorkFiles::most; ++number) {
    WorkFiles files = WorkFiles::of(path, number);
    if (file_starts_with(files.checkpoint, signature) &&
        (!std::filesystem::exists(files.partial) || file_starts_with(files.partial, std::string(1, '\0')))) {
      return files;
    }
  }
  return std::nullopt;
}

}  // namespace

ResumableOutput::ResumableOutput(const std::optional<std::string>& path,
                                 std::function<void(std::string_view)> stream, std::uint64_t job, bool resume,
                                 std::string_view head)
    : stream_(path ? nullptr : std::move(stream)),
      job_(job),
      head_(head),
      earlier_(path ? files_of_earlier_run(*path) : std::nullopt),
      position_(resume && earlier_ ? recorded_position(*earlier_) : Position()),
      file_(path, earlier_, position_.bytes) {
  if (file_.is_file() && earlier_ && position_.bytes == 0) std::filesystem::remove(earlier_->checkpoint);
}

ResumableOutput::Position ResumableOutput::recorded_position(const WorkFiles& files) const {
  std::error_code missing;
  const std::uintmax_t held = std::filesystem::file_size(files.partial, missing);
  std::ifstream file(files.checkpoint);
  if (!file || missing) return {};
  std::string format;
  std::uint64_t job = 0;
  Position position;
  if (!(file >> format >> job >> position.rows >> position.bytes) || format != signature ||
      position.bytes > held) {
    throw InputError(files.checkpoint.string(), 0,
                     "the checkpoint or its partial file is damaged; run without --resume to start over");
  }
  if (job != job_) {
    throw InputError(
        files.checkpoint.string(), 0,
        "this is from another command, version or file of points; run without --resume to start over");
  }
  return position;
}

void ResumableOutput::write(std::string_view text) {
  if (!head_.empty()) write(std::exchange(head_, {}));
  stream_ ? stream_(text) : file_.write(text);
}

void ResumableOutput::append(std::string_view text, std::size_t rows) {
  write(text);
  position_ = {position_.rows + rows, file_.size()};
  if (!file_.is_file() || std::chrono::steady_clock::now() - last_saved_ < save_interval) return;
  file_.flush();
  OutputFile checkpoint(file_.work_files().checkpoint.string());
  checkpoint.write(fmt::format("{} {} {} {}\n", signature, job_, position_.rows, position_.bytes));
  checkpoint.flush();
  file_.keep();
  checkpoint.commit();
  last_saved_ = std::chrono::steady_clock::now();
}

void ResumableOutput::commit(std::string_view foot) {
  write(foot);
  file_.commit();
  const std::filesystem::path& checkpoint = file_.work_files().checkpoint;
  if (file_starts_with(checkpoint, signature)) std::filesystem::remove(checkpoint);
}

}  // namespace besselcert::io
