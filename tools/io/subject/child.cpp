#include "io/subject/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

std::array<int, 2> open_pipe() {
  std::array<int, 2> ends{-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) == 0) fcntl(ends[0], F_SETFL, O_NONBLOCK);
  return ends;
}

}  // namespace

Descriptor::Descriptor(int number, const char* what) : number_(number) {
  if (number < 0) throw std::system_error(errno, std::generic_category(), std::string("cannot make ") + what);
}

void Descriptor::close() {
  if (number_ >= 0) ::close(std::exchange(number_, -1));
}

Pipe::Pipe() : Pipe(open_pipe()) {}

Pipe::Pipe(std::array<int, 2> ends) : read_end_(ends[0], "a pipe"), write_end_(ends[1], "a pipe") {}

bool Pipe::drain(std::string& text) const {
  std::array<char, 1U << 16U> buffer;
  const ssize_t count = read(read_end(), buffer.data(), buffer.size());
  if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
  return count > 0;
}

bool Pipe::drain_keeping_end(std::string& text) const {
  constexpr std::size_t kept_bytes = 2000;
  const bool more = drain(text);
  text.erase(0, text.size() - std::min(text.size(), kept_bytes));
  return more;
}

Child::Child(const Process& process, const Descriptors& descriptors) {
  std::vector<std::string> arguments = process.arguments;
  std::vector<char*> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, descriptors.input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, descriptors.output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, descriptors.errors, STDERR_FILENO);
  for (const int kept : descriptors.inherited) posix_spawn_file_actions_adddup2(&actions, kept, kept);
  if (!process.directory.empty()) posix_spawn_file_actions_addchdir_np(&actions, process.directory.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error = posix_spawnp(&id_, pointers.front(), &actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::invalid_argument(
        fmt::format("cannot start {}: {}", excerpt(arguments.front()), std::strerror(error)));
  }
  cleanup_.emplace(id_);
}

Child::~Child() {
  kill(-id_, SIGKILL);
  kill(id_, SIGKILL);
  cleanup_.reset();
  waitpid(id_, nullptr, 0);
}

// It is left unreaped, so that the number of its group cannot be reused before the group is killed.
std::optional<std::string> Child::outcome() const {
  siginfo_t info{};
  if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) return "was lost";
  if (info.si_pid == 0) return std::nullopt;
  if (info.si_code != CLD_EXITED) {
    return fmt::format("was killed by signal {} ({})", info.si_status, strsignal(info.si_status));
  }
  return info.si_status == 0 ? "" : fmt::format("exited with status {}", info.si_status);
}

}  // namespace besselcert::io
