#include <besselcert/detail/interruption.hpp>

#include <utility>

namespace besselcert::detail {
namespace {

thread_local const std::atomic<bool>* stop_flag = nullptr;

}  // namespace

StopScope::StopScope(const std::atomic<bool>* flag) : previous_(std::exchange(stop_flag, flag)) {}

StopScope::~StopScope() { stop_flag = previous_; }

const std::atomic<bool>* StopScope::flag() { return stop_flag; }

void stop_if_asked() {
  // NOLINTNEXTLINE(bugprone-std-exception-baseclass): no handler of errors may catch it
  if (stop_flag != nullptr && stop_flag->load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace besselcert::detail
