#include <besselcert/big_float.hpp>
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/interruption.hpp>
#include <besselcert/parallel.hpp>

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <stdexcept>

namespace besselcert {

void with_threads(int threads, const std::function<void()>& work) {
  if (threads < 1) throw std::invalid_argument("the number of threads must be at least 1");
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                  static_cast<std::size_t>(threads));
  tbb::task_arena(threads).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

void detail::parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  const DefaultModes modes;
  stop_if_asked();
  if (count == 1) return body(0);
  const std::atomic<bool>* const stop_flag = StopScope::flag();
  const int bits = WorkingPrecision::bits();
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  std::mutex mutex;
  const auto run = [&](std::size_t index) {
    if (index > first_failure) return;
    try {
      const WorkingPrecision precision(bits);
      const StopScope scope(stop_flag);
      stop_if_asked();
      body(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index < first_failure) {
        first_failure = index;
        failure = std::current_exception();
      }
    }
  };
  const SavedModes of_caller = DefaultModes::of_caller();
  const auto run_range = [&](const tbb::blocked_range<std::size_t>& range) {
    // Even on the calling thread, TBB gives a task the modes that it saw when it first started.
    const DefaultModes task_modes(of_caller);
    for (std::size_t index = range.begin(); index != range.end(); ++index) run(index);
  };
  // Isolated, a thread that waits here starts no further outer task, which would hold memory of its own.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count), run_range); });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace besselcert
