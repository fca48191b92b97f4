// A process that we started, and the pipes that it writes to.
#pragma once

#include <sys/types.h>

#include <array>
#include <optional>

#include "io/files/signal_cleanup.hpp"
#include "io/subject/process.hpp"

namespace besselcert::io {

/// Owns a file descriptor.
class Descriptor {
 public:
  /// Throws std::system_error, naming `what`, if the call that should have given it failed.
  Descriptor(int number, const char* what);
  ~Descriptor() { close(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int get() const { return number_; }
  void close();

 private:
  int number_;
};

class Pipe {
 public:
  Pipe();

  [[nodiscard]] int read_end() const { return read_end_.get(); }
  [[nodiscard]] int write_end() const { return write_end_.get(); }

  /// Appends some of what is waiting. False if there was nothing.
  bool drain(std::string& text) const;
  /// The same, and then drops all but as much of the text's end as a message can show.
  bool drain_keeping_end(std::string& text) const;

 private:
  explicit Pipe(std::array<int, 2> ends);

  Descriptor read_end_;
  Descriptor write_end_;
};

/// Whatever it has started is killed with it, at the end of its life or if we are interrupted.
class Child {
 public:
  struct Descriptors {
    int input;
    int output;
    int errors;
    std::vector<int> inherited{};  ///< under their own numbers
  };

  Child(const Process& process, const Descriptors& descriptors);
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  /// Nothing while it runs; then what went wrong, or an empty string.
  [[nodiscard]] std::optional<std::string> outcome() const;

 private:
  pid_t id_ = 0;
  std::optional<SignalCleanup> cleanup_;
};

}  // namespace besselcert::io
