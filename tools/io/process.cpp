#include "io/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <optional>
#include <system_error>

#include "io/input_file.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::size_t kept_error_bytes = 2000;
constexpr std::array fatal_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/// The child has a process group of its own, so a signal from the terminal has to be passed on.
std::atomic<pid_t> running_group = 0;

void kill_group_and_die(int signal) {
  if (const pid_t group = running_group; group > 0) kill(-group, SIGKILL);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    }
    fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  ~Pipe() {
    for (const int end : ends_) close(end);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  [[nodiscard]] int read_end() const { return ends_[0]; }
  [[nodiscard]] int write_end() const { return ends_[1]; }

  /// Appends some of what is waiting. False if there was nothing.
  bool drain(std::string& text) const {
    std::array<char, 1U << 16U> buffer;
    const ssize_t count = read(read_end(), buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
    return count > 0;
  }

 private:
  std::array<int, 2> ends_{};
};

class Child {
 public:
  Child(const Process& process, int input, int output, int errors) {
    std::vector<std::string> arguments = process.arguments;
    std::vector<char*> pointers;
    pointers.reserve(arguments.size() + 1);
    for (std::string& argument : arguments) pointers.push_back(argument.data());
    pointers.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    if (!process.directory.empty()) posix_spawn_file_actions_addchdir_np(&actions, process.directory.c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    for (const int signal : fatal_signals) {
      if (std::signal(signal, kill_group_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
    }
    const int error = posix_spawnp(&id_, pointers.front(), &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
      throw std::invalid_argument(
          fmt::format("cannot start {}: {}", excerpt(arguments.front()), std::strerror(error)));
    }
    running_group = id_;
  }
  ~Child() {
    kill(-id_, SIGKILL);
    kill(id_, SIGKILL);
    running_group = 0;
    waitpid(id_, nullptr, 0);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  /// Nothing while it runs; then what went wrong, or an empty string. It is left unreaped, so that the number
  /// of its group cannot be reused before the group is killed.
  [[nodiscard]] std::optional<std::string> outcome() const {
    siginfo_t info{};
    if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) return "was lost";
    if (info.si_pid == 0) return std::nullopt;
    if (info.si_code != CLD_EXITED) {
      return fmt::format("was killed by signal {} ({})", info.si_status, strsignal(info.si_status));
    }
    return info.si_status == 0 ? "" : fmt::format("exited with status {}", info.si_status);
  }

 private:
  pid_t id_ = 0;
};

}  // namespace

// The input is a file, so in whatever order the child reads and writes, neither side can block the other.
Exchange run(const Process& process, std::string_view input, std::size_t most_output) {
  const FileHandle input_file = temporary_file();
  std::fwrite(input.data(), 1, input.size(), input_file.get());
  finish_writing(input_file.get());
  const Pipe output;
  const Pipe errors;
  const Child child(process, fileno(input_file.get()), output.write_end(), errors.write_end());
  const auto start = std::chrono::steady_clock::now();
  Exchange exchange;
  for (std::optional<std::string> outcome;; outcome = child.outcome()) {
    const bool more_output = output.drain(exchange.output);
    const bool more = errors.drain(exchange.errors) || more_output;
    exchange.errors.erase(0, exchange.errors.size() - std::min(exchange.errors.size(), kept_error_bytes));
    if (exchange.output.size() > most_output) {
      outcome = "printed too many values";
    } else if (std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() >
               process.timeout_seconds) {
      outcome = fmt::format("timed out after {} s", process.timeout_seconds);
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
