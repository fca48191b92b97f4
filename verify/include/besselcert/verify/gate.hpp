// Accuracy gates: a fixed budget, and a baseline that only tightens.
#pragma once

#include <besselcert/reference/point.hpp>
#include <besselcert/verify/verdict.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace besselcert::verify {

/// What a gate measured, and what a baseline remembers of it.
struct GateRecord {
  std::string name;
  /// What the figure means, such as "J in double, by the envelope measure". Only like compares with like.
  std::string quantity;
  double error = 0;
  std::vector<reference::Point> worst_inputs{};

  friend bool operator==(const GateRecord&, const GateRecord&) = default;
};

/// How a gate stands against its baseline.
enum class Trend {
  unrecorded,
  same,
  better,
  worse,
  incomparable,  ///< the quantity has changed, or a recorded input was not replayed
};

[[nodiscard]] std::string_view name(Trend trend);

struct GateResult {
  GateRecord measured;
  Verdict verdict = Verdict::undecided;
  bool has_figure = false;  ///< false if the code under test could not be run
  bool bad_input = false;   ///< whether that was because a file or a command is missing or malformed
  bool replayed_all = true;
  double budget = 0;
  std::string unit{};
  std::string message{};
  std::optional<double> recorded{};
  Trend trend = Trend::unrecorded;
  std::optional<double> observed_order{};  ///< of convergence
  std::optional<std::size_t> confirmed{};  ///< values that Arb confirmed
};

enum class BaselineMode {
  compare,
  update,  ///< records new gates and improvements
  loosen,  ///< also accepts what got worse within its budget, and forgets gates that are gone
};

class Baseline {
 public:
  explicit Baseline(std::vector<GateRecord> records = {}) : records_(std::move(records)) {}

  [[nodiscard]] const std::vector<GateRecord>& records() const { return records_; }
  [[nodiscard]] const GateRecord* find(std::string_view name) const;

  /// Sets each result's trend, and fails those that got worse. A gate that does not pass is never recorded.
  void apply(std::vector<GateResult>& results, BaselineMode mode);

 private:
  std::vector<GateRecord> records_;
};

}  // namespace besselcert::verify
