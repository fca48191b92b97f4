// Going on after a call that crashes, exits or hangs.
//
// Each death costs a new process or a time-out, so code that dies at most of its inputs could take for ever.
// Two rules bound that. After the first deaths, a run of inputs that die is crossed in growing strides, and
// those between two deaths count as dead without a call. And once too much time has gone on deaths, the
// verdict is undecided. Neither rule can make a row pass.
#pragma once

#include <besselcert/verify/finding.hpp>

#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "io/text/audience.hpp"

namespace besselcert::io {

struct Death {
  std::size_t answered = 0;  ///< calls before the one that died
  std::string report{};      ///< which names its input
  bool hung = false;
};

/// Makes so many calls from the first, and stores their values, until one dies.
using Calls = std::function<std::optional<Death>(std::size_t first, std::size_t count)>;

/// The same for rows.
using RowCalls = std::function<std::optional<Death>(std::span<verify::CheckRow>)>;

void mark_crashed(verify::CheckRow& row);

/// Several threads may use it at once.
class DeathPolicy {
 public:
  struct Options {
    bool keep_going = false;  ///< otherwise the first death throws Undecided
    double timeout_seconds = 60;
    std::size_t deaths_before_strides = 0;
    Audience audience{};
  };

  /// Inputs in ascending order.
  struct Batch {
    std::size_t size = 0;
    Calls calls;
    std::function<void(std::size_t)> mark_dead;
    std::function<bool(std::size_t, std::size_t)> same_order;
  };

  explicit DeathPolicy(Options options) : options_(std::move(options)) {}

  void run(const Batch& batch);
  void run(std::span<verify::CheckRow> rows, const RowCalls& calls);

 private:
  [[nodiscard]] std::optional<Death> attempt(const Batch& batch, std::size_t first, std::size_t count);
  [[nodiscard]] bool may_stride();
  void warn_of_strides();

  Options options_;
  std::mutex mutex_;
  std::size_t deaths_ = 0;
  std::size_t hangs_ = 0;
  double seconds_lost_ = 0;
  bool warned_ = false;
};

}  // namespace besselcert::io
