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

void set_default_processor_modes(SavedModes& found) {
  if (processor_is_in_default_modes()) return;
  std::fegetenv(&found.processor.emplace());
  std::fesetenv(FE_DFL_ENV);
}

void set_widest_range(SavedModes& found) {
  found.range = {mpfr_get_emin(), mpfr_get_emax()};
  const WorkingPrecision widens_the_range(WorkingPrecision::bits());
}

void set_modes(const SavedModes& modes) {
  if (modes.range) {
    mpfr_set_emin(modes.range->min);
    mpfr_set_emax(modes.range->max);
  }
  if (modes.processor) std::fesetenv(&*modes.processor);
}

}  // namespace

DefaultModes::DefaultModes(Of which) {
  set_default_processor_modes(found_);
  if (which == Of::processor || outermost != nullptr) return;
  set_widest_range(found_);
  outermost = this;
}

void DefaultModes::restore() const {
  if (outermost == this) outermost = nullptr;
  set_modes(found_);
}

SavedModes DefaultModes::of_caller() {
  return outermost->inherited_ != nullptr ? *outermost->inherited_ : outermost->found_;
}

CallerModes::CallerModes() : suspended_(outermost) {
  if (suspended_ == nullptr) return;
  set_modes(DefaultModes::of_caller());
  outermost = nullptr;
}

CallerModes::~CallerModes() {
  if (suspended_ == nullptr) return;
  SavedModes left;
  set_default_processor_modes(left);
  set_widest_range(left);
  if (suspended_->inherited_ == nullptr) suspended_->found_ = left;
  outermost = suspended_;
}

}  // namespace besselcert::detail
