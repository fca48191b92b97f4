// The floating-point modes that all our arithmetic assumes: rounding to nearest, gradual underflow, no traps,
// the full precision of the x87, and MPFR's widest range of exponents.
//
// A host may have others. Merely loading a library that was linked with -Ofast can turn on flush-to-zero. So
// every public function that computes, and every task on a worker thread, starts by making a DefaultModes.
#pragma once

#include <cfenv>
#include <optional>

namespace besselcert::detail {

struct SavedModes {
  struct ExponentRange {
    long min;
    long max;
  };

  std::optional<std::fenv_t> processor;  ///< empty if they were the default
  std::optional<ExponentRange> range;    ///< only the outermost guard that covers MPFR has one
};

/// Holds this thread in the default modes, and puts back the ones it found. It only reads the processor's
/// modes if they are the default already.
class DefaultModes {
 public:
  /// MPFR's range takes a few calls to set, which would show in the time of one value in double.
  enum class Of { processor_and_mpfr, processor };

  explicit DefaultModes(Of which = Of::processor_and_mpfr);
  /// For a task on a worker thread, whose caller is the one that started the loop.
  explicit DefaultModes(const SavedModes& of_caller) : DefaultModes() { inherited_ = &of_caller; }
  ~DefaultModes() {
    if (found_.processor || found_.range) restore();
  }
  DefaultModes(const DefaultModes&) = delete;
  DefaultModes& operator=(const DefaultModes&) = delete;

  /// The modes outside every guard. There must be one on this thread that covers MPFR.
  [[nodiscard]] static SavedModes of_caller();

 private:
  friend class CallerModes;

  void restore() const;

  SavedModes found_;
  const SavedModes* inherited_ = nullptr;
};

/// For calling code under test: brings back the modes that the caller had outside every DefaultModes.
/// Whatever that code then sets is its own, and does not reach our arithmetic.
class CallerModes {
 public:
  CallerModes();
  ~CallerModes();
  CallerModes(const CallerModes&) = delete;
  CallerModes& operator=(const CallerModes&) = delete;

 private:
  DefaultModes* suspended_;
};

/// compute(), which is finished before the modes change back. A compiler does not know that arithmetic
/// depends on the modes, and may otherwise put off the last steps of a result that it holds in a register.
template <typename Compute>
auto in_default_modes(Compute compute, DefaultModes::Of which = DefaultModes::Of::processor_and_mpfr) {
  const DefaultModes modes(which);
  auto result = compute();
  asm volatile("" : : "r"(&result) : "memory");
  return result;
}

}  // namespace besselcert::detail
