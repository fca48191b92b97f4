#include "cli/console.hpp"

#include <unistd.h>

#include <cstdio>

namespace besselcert::cli {
namespace {

constexpr std::chrono::milliseconds update_interval{200};
constexpr const char* clear_line = "\r\x1b[K";

}  // namespace

void note(std::string_view message) {
  std::fputs(("besselcert: " + io::printable(message) + "\n").c_str(), stderr);
}

void warn(std::string_view message) { note("warning: " + std::string(message)); }

Status status_of(verify::Verdict verdict) {
  return verdict == verify::Verdict::pass   ? Status::done
         : verdict == verify::Verdict::fail ? Status::failed
                                            : Status::undecided;
}

Progress::Progress(std::string unit, std::optional<std::size_t> total)
    : unit_(std::move(unit)), total_(total) {
  advance(0);
}

Progress::~Progress() {
  if (shown_) std::fputs(clear_line, stderr);
}

void Progress::advance(std::size_t count) {
  done_ += count;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_update_ || isatty(STDERR_FILENO) == 0) return;
  next_update_ = now + update_interval;
  shown_ = true;
  std::fputs(fmt::format("{}{}{} {}", clear_line, done_, total_ ? fmt::format(" of {}", *total_) : "", unit_)
                 .c_str(),
             stderr);
}

Option json_option() { return {"--json", "", "Print one JSON object and nothing else", Role::flag}; }

Option html_option() {
  return {"--html", "FILE", "Write a report as one self-contained page", Role::output_file};
}

OptionalOutput::OptionalOutput(const Arguments& arguments, const std::string& key) {
  if (arguments.has(key)) file_.emplace(arguments.text(key));
}

void OptionalOutput::write(std::string_view text) {
  if (file_) file_->write(text);
}

void OptionalOutput::commit(std::string_view last_text) {
  write(last_text);
  if (file_) file_->commit();
}

Status Reporter::deliver(const report::Document& document, std::string_view json) {
  if (page_.wanted()) page_.commit(to_html(document));
  io::print(json_ ? std::string(json) : to_text(document));
  return status_of(document.verdict);
}

}  // namespace besselcert::cli
