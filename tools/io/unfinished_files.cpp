#include "io/unfinished_files.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

namespace besselcert::io {
namespace {

/// A handler may not lock or allocate. A command has only a few outputs open at once.
std::array<std::atomic<const char*>, 64> unfinished_paths;

void remove_files_and_die(int signal) {
  remove_unfinished_files();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle_fatal_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGXFSZ}) {
    struct sigaction current {};
    if (sigaction(signal, nullptr, &current) == 0 && current.sa_handler == SIG_DFL) {
      std::signal(signal, remove_files_and_die);
    }
  }
}

}  // namespace

RemovalOnSignal::RemovalOnSignal(std::string path) : path_(std::move(path)) {
  handle_fatal_signals();
  for (std::atomic<const char*>& entry : unfinished_paths) {
    const char* vacant = nullptr;
    if (entry.compare_exchange_strong(vacant, path_.c_str())) {
      entry_ = &entry;
      return;
    }
  }
}

RemovalOnSignal::~RemovalOnSignal() {
  if (entry_ != nullptr) *entry_ = nullptr;
}

void remove_unfinished_files() {
  for (std::atomic<const char*>& entry : unfinished_paths) {
    if (const char* path = entry.exchange(nullptr)) unlink(path);
  }
}

}  // namespace besselcert::io
