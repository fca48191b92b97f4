#include "worker.hpp"

#include <besselcert/detail/interruption.hpp>

#include <flint/flint.h>
#include <pybind11/pybind11.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <thread>

namespace besselcert::python {
namespace {

std::atomic<int> running_workers = 0;

/// Static objects must not be destroyed under work that has yet to notice that it was abandoned.
void exit_at_once_if_busy(int status, void* /*argument*/) {
  if (running_workers == 0) return;
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace

void Worker::run(std::function<void()> work) {
  std::thread thread([self = shared_from_this(), work = std::move(work)] { self->work_then_finish(work); });
  try {
    serve_until_finished();
  } catch (...) {
    abandon();
    thread.detach();
    throw;
  }
  thread.join();
  if (failure_) std::rethrow_exception(failure_);
}

void Worker::work_then_finish(const std::function<void()>& work) {
  ++running_workers;
  try {
    const detail::StopScope scope(&abandoned_);
    work();
  } catch (...) {
    failure_ = std::current_exception();
  }
  flint_cleanup();  // this thread's caches, MPFR's among them
  --running_workers;
  const std::scoped_lock lock(mutex_);
  finished_ = true;
  changed_.notify_one();
}

void Worker::serve_until_finished() {
  constexpr std::chrono::milliseconds signal_interval{50};
  for (bool finished = false; !finished;) {
    std::optional<Call> call;
    {
      const pybind11::gil_scoped_release unlock;
      std::unique_lock lock(mutex_);
      changed_.wait_for(lock, signal_interval, [this] { return finished_ || !calls_.empty(); });
      finished = finished_;
      if (!calls_.empty()) {
        call = std::move(calls_.front());
        calls_.pop_front();
      }
    }
    if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
    if (!call) continue;
    try {
      call->function();
    } catch (...) {
      abandoned_ = true;  // before the work wakes to a broken promise
      throw;
    }
    call->made.set_value();
  }
}

void Worker::abandon() {
  const std::scoped_lock lock(mutex_);
  abandoned_ = true;
  calls_.clear();
  on_exit(exit_at_once_if_busy, nullptr);
}

void Worker::call_back(std::function<void()> call) {
  std::unique_lock lock(mutex_);
  detail::stop_if_asked();
  std::future<void> made = calls_.emplace_back(Call{std::move(call)}).made.get_future();
  lock.unlock();
  changed_.notify_one();
  made.wait();
  detail::stop_if_asked();
  made.get();
}

}  // namespace besselcert::python
