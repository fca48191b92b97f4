// Removing unfinished files when a signal such as Ctrl-C ends the process, which runs no destructor.
#pragma once

#include <atomic>
#include <string>

namespace besselcert::io {

/// While it lives, a fatal signal removes the file. A signal that is ignored or already handled is left so.
class RemovalOnSignal {
 public:
  explicit RemovalOnSignal(std::string path);
  ~RemovalOnSignal();
  RemovalOnSignal(const RemovalOnSignal&) = delete;
  RemovalOnSignal& operator=(const RemovalOnSignal&) = delete;

 private:
  std::string path_;
  std::atomic<const char*>* entry_ = nullptr;
};

/// For any other handler of a fatal signal to call.
void remove_unfinished_files();

}  // namespace besselcert::io
