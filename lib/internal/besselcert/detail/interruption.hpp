// Stopping work that is no longer wanted, as after Ctrl-C in a host that must live on.
#pragma once

#include <atomic>

namespace besselcert::detail {

/// It is no std::exception, so that nothing takes it for a value that could not be established.
struct Interrupted {};

/// While it lives, the work of this thread, and of the loops that it starts, ends soon after the flag is set.
class StopScope {
 public:
  explicit StopScope(const std::atomic<bool>* flag);
  ~StopScope();
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;

  [[nodiscard]] static const std::atomic<bool>* flag();

 private:
  const std::atomic<bool>* previous_;
};

/// Throws Interrupted if this thread's flag is set. parallel_for() calls it before each step.
void stop_if_asked();

}  // namespace besselcert::detail
