#include "io/files/signal_cleanup.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

namespace besselcert::io {
namespace {

/// A handler may not lock or allocate. There is room for a process on each thread, and for the few outputs.
std::array<std::atomic<const SignalCleanup*>, 4096 + 64> cleanups;

}  // namespace

void SignalCleanup::clean_up_and_die(int signal) {
  for (const SignalCleanup* cleanup : cleanups) {
    if (cleanup != nullptr) {
      cleanup->group_ > 0 ? kill(-cleanup->group_, SIGKILL) : unlink(cleanup->path_.c_str());
    }
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

SignalCleanup::SignalCleanup(std::string path, pid_t group) : path_(std::move(path)), group_(group) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGXFSZ}) {
    struct sigaction current {};
    if (sigaction(signal, nullptr, &current) == 0 && current.sa_handler == SIG_DFL) {
      std::signal(signal, clean_up_and_die);
    }
  }
  for (std::atomic<const SignalCleanup*>& entry : cleanups) {
    if (const SignalCleanup* vacant = nullptr; entry.compare_exchange_strong(vacant, this)) {
      entry_ = &entry;
      return;
    }
  }
}

SignalCleanup::~SignalCleanup() {
  if (entry_ != nullptr) *entry_ = nullptr;
}

}  // namespace besselcert::io
