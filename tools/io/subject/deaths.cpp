#include "io/subject/deaths.hpp"

#include <besselcert/errors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace besselcert::io {
namespace {

constexpr std::size_t hangs_before_strides = 16;
/// So many deaths in a row are needed before a stride, and before one that reaches into another order.
constexpr std::size_t streak_within_order = 2;
constexpr std::size_t streak_across_orders = 32;

/// Ten minutes at the default time-out.
double most_seconds_lost(double timeout_seconds) { return 120 + 8 * timeout_seconds; }

/// How many inputs from `next` on to pass over, when the `streak` before it died and `end` did not or is past
/// the last. It is never more than have died already.
std::size_t stride_from(const DeathPolicy::Batch& batch, std::size_t next, std::size_t streak,
                        std::size_t end) {
  std::size_t stride = streak < streak_within_order ? 0 : std::min(streak, (end - next) / 2);
  while (stride > 0 && streak < streak_across_orders && !batch.same_order(next - 1, next + stride)) {
    stride /= 2;
  }
  return stride;
}

}  // namespace

void mark_crashed(verify::CheckRow& row) {
  row = {.line = row.line, .point = row.point, .value = std::nan(""), .crashed = true};
}

std::optional<Death> DeathPolicy::attempt(const Batch& batch, std::size_t first, std::size_t count) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<Death> death = batch.calls(first, count);
  if (!death) return death;
  if (!options_.keep_going) throw Undecided(death->report);
  const std::scoped_lock lock(mutex_);
  if (deaths_++ == 0) options_.audience.tell(Severity::note, "the first crash: " + death->report);
  hangs_ += death->hung ? 1 : 0;
  seconds_lost_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (seconds_lost_ > most_seconds_lost(options_.timeout_seconds)) {
    throw Undecided(
        fmt::format("gave up after {:.0f} s were lost on {} calls that died; try {}. The last: {}",
                    seconds_lost_, deaths_,
                    hangs_ > 0 ? "a shorter " + spelled(options_.audience.spelling, "timeout")
                               : "fewer inputs, or a range in which fewer die",
                    death->report));
  }
  return death;
}

bool DeathPolicy::may_stride() {
  const std::scoped_lock lock(mutex_);
  return deaths_ >= options_.deaths_before_strides || hangs_ >= hangs_before_strides;
}

void DeathPolicy::warn_of_strides() {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(warned_, true)) return;
  options_.audience.tell(Severity::warning,
                         "so many calls have died that, from here on, inputs between two that die count as "
                         "crashes without being tried");
}

void DeathPolicy::run(const Batch& batch) {
  std::size_t window = batch.size;  // it starts again from 1 after a death, since the next is often near
  std::size_t streak = 0;
  std::size_t survivor = batch.size;
  for (std::size_t next = 0; next < batch.size;) {
    if (survivor < next) survivor = batch.size;
    const std::size_t stride = may_stride() ? stride_from(batch, next, streak, survivor) : 0;
    if (stride > 0) {
      if (!attempt(batch, next + stride, 1)) {
        survivor = next + stride;
        continue;
      }
      warn_of_strides();
      for (std::size_t i = 0; i <= stride; ++i) batch.mark_dead(next++);
      streak += stride + 1;
      continue;
    }
    const std::size_t count = std::min(window, batch.size - next);
    if (const std::optional<Death> death = attempt(batch, next, count)) {
      next += death->answered;
      batch.mark_dead(next++);
      streak = death->answered == 0 ? streak + 1 : 1;
      window = 1;
    } else {
      next += count;
      streak = 0;
      window *= 4;
    }
  }
}

void DeathPolicy::run(std::span<verify::CheckRow> rows, const RowCalls& calls) {
  if (rows.empty()) return;
  if (!options_.keep_going) {
    if (const std::optional<Death> death = calls(rows)) throw Undecided(death->report);
    return;
  }
  // In ascending order, the inputs that die lie together.
  std::vector<std::size_t> places(rows.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places,
                           [&](std::size_t a, std::size_t b) { return rows[a].point < rows[b].point; });
  std::vector<verify::CheckRow> sorted;
  sorted.reserve(rows.size());
  for (const std::size_t place : places) sorted.push_back(rows[place]);
  run({.size = sorted.size(),
       .calls = [&](std::size_t first,
                    std::size_t count) { return calls(std::span(sorted).subspan(first, count)); },
       .mark_dead = [&](std::size_t i) { mark_crashed(sorted[i]); },
       .same_order =
           [&](std::size_t a, std::size_t b) {
             return sorted[a].point.function == sorted[b].point.function &&
                    sorted[a].point.order == sorted[b].point.order;
           }});
  for (std::size_t i = 0; i < places.size(); ++i) rows[places[i]] = std::move(sorted[i]);
}

}  // namespace besselcert::io
