#include "io/subject/process.hpp"

#include <besselcert/detail/interruption.hpp>
#include <besselcert/errors.hpp>

#include <fmt/format.h>
#include <poll.h>

#include <array>
#include <chrono>

#include "io/files/input_file.hpp"
#include "io/subject/child.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {

std::string Exchange::report(std::string_view complaint) const {
  const std::string end = printable(trimmed(errors));
  return fmt::format("{}{}{}", complaint, end.empty() ? "" : "; its standard error ends:\n", end);
}

void Exchange::fail(std::string_view complaint) const { throw Undecided(report(complaint)); }

// The input is a file, so in whatever order the child reads and writes, neither side can block the other.
Exchange run(const Process& process, std::string_view input, std::size_t most_output) {
  const FileHandle input_file = temporary_file();
  std::fwrite(input.data(), 1, input.size(), input_file.get());
  finish_writing(input_file.get());
  const Pipe output;
  const Pipe errors;
  const Child child(process, {fileno(input_file.get()), output.write_end(), errors.write_end()});
  const auto start = std::chrono::steady_clock::now();
  Exchange exchange;
  for (std::optional<std::string> outcome;; outcome = child.outcome()) {
    detail::stop_if_asked();
    const bool more_output = output.drain(exchange.output);
    const bool more = errors.drain_keeping_end(exchange.errors) || more_output;
    if (exchange.output.size() > most_output) {
      outcome = too_much_output;
    } else if (std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() >
               process.timeout_seconds) {
      outcome = fmt::format("timed out after {} s", process.timeout_seconds);
      exchange.timed_out = true;
    } else if (more) {
      continue;
    }
    if (outcome) {
      exchange.trouble = *outcome;
      return exchange;
    }
    constexpr int poll_milliseconds = 2;
    std::array<pollfd, 2> waiting{{{output.read_end(), POLLIN, 0}, {errors.read_end(), POLLIN, 0}}};
    poll(waiting.data(), waiting.size(), poll_milliseconds);
  }
}

}  // namespace besselcert::io
