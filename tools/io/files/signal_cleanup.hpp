// What must not outlive us if a signal ends the process. A host's own handlers, such as Python's, are left
// alone.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <string>

namespace besselcert::io {

class SignalCleanup {
 public:
  /// While it lives, such a signal removes this file.
  explicit SignalCleanup(std::string path) : SignalCleanup(std::move(path), 0) {}
  /// Or kills this process group, which a signal from the terminal does not reach.
  explicit SignalCleanup(pid_t group) : SignalCleanup({}, group) {}
  ~SignalCleanup();
  SignalCleanup(const SignalCleanup&) = delete;
  SignalCleanup& operator=(const SignalCleanup&) = delete;

 private:
  SignalCleanup(std::string path, pid_t group);
  static void clean_up_and_die(int signal);

  std::string path_;
  pid_t group_;
  std::atomic<const SignalCleanup*>* entry_ = nullptr;
};

}  // namespace besselcert::io
