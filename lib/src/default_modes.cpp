#include <besselcert/big_float.hpp>
#include <besselcert/detail/default_modes.hpp>

#include <cstdint>

namespace besselcert::detail {
namespace {

thread_local DefaultModes* outermost = nullptr;

/// <cfenv> can set every mode, but cannot tell whether subnormals are flushed, and is slow to save them all.
bool processor_is_in_default_modes() {
#if defined(__x86_64__)
  // In both control words: every trap masked and rounding to nearest. The x87's also has 64-bit significands.
  constexpr std::uint32_t sse_modes = 0xffc0;
  constexpr std::uint32_t sse_default = 0x1f80;
  constexpr std::uint32_t x87_modes = 0x0f3f;
  constexpr std::uint32_t x87_default = 0x033f;
  std::uint32_t sse = 0;
  std::uint16_t x87 = 0;
  asm volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
  return (sse & sse_modes) == sse_default && (x87 & x87_modes) == x87_default;
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  return control == 0;
#else
  return false;
#endif
}

}  // namespace

DefaultModes::DefaultModes(Of which) { set(which); }

void DefaultModes::set(Of which) {
  if (!processor_is_in_default_modes()) {
    std::fegetenv(&processor_.emplace());
    std::fesetenv(FE_DFL_ENV);
  }
  if (which == Of::processor || outermost != nullptr) return;
  outermost = this;
  range_ = {mpfr_get_emin(), mpfr_get_emax()};
  const WorkingPrecision widens_the_range(WorkingPrecision::bits());
}

void DefaultModes::restore() {
  if (range_) {
    mpfr_set_emin(range_->min);
    mpfr_set_emax(range_->max);
    outermost = nullptr;
  }
  if (processor_) std::fesetenv(&*processor_);
  range_.reset();
  processor_.reset();
}

CallerModes::CallerModes() : suspended_(outermost) {
  if (suspended_ != nullptr) suspended_->restore();
}

CallerModes::~CallerModes() {
  if (suspended_ != nullptr) suspended_->set(DefaultModes::Of::processor_and_mpfr);
}

}  // namespace besselcert::detail
