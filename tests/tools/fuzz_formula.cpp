// The entry point for libFuzzer: see the fuzz preset. A formula either is refused, or can be evaluated.
#include <besselcert/reference/scalar_formula.hpp>

#include <cstdint>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace besselcert::reference;
  try {
    const Formula formula({reinterpret_cast<const char*>(data), size});
    static_cast<void>(ScalarFormula<double>(formula, {2, 3, 1})(0.75));
  } catch (const FormulaError& error) {
    if (error.column() < 1 || error.column() > size + 1) std::abort();
  }
  return 0;
}
