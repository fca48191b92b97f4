// The entry point for libFuzzer: see the fuzz preset.
#include <cstdint>

#include "reading.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  besselcert::test::read_every_way({reinterpret_cast<const char*>(data), size});
  return 0;
}
