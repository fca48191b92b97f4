// Runs a job on a thread of its own, so that Ctrl-C takes effect at once, even inside one long call of Arb.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <memory>
#include <mutex>

namespace besselcert::python {

class Worker : public std::enable_shared_from_this<Worker> {
 public:
  /// Call it with the GIL, which it releases while it waits. If a signal handler or a call raises, so does
  /// this. The work is then left to stop by itself, so it must own all that it uses, and that must be no
  /// Python object.
  void run(std::function<void()> work);

  /// For the work, from any thread: has the thread that is in run() make this call, with the GIL.
  void call_back(std::function<void()> call);

 private:
  struct Call {
    std::function<void()> function;
    std::promise<void> made{};
  };

  void work_then_finish(const std::function<void()>& work);
  void serve_until_finished();
  void abandon();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Call> calls_;
  std::atomic<bool> abandoned_ = false;
  bool finished_ = false;
  std::exception_ptr failure_;
};

}  // namespace besselcert::python
