#include <besselcert/impl/matrix.hpp>

#include <sys/mman.h>

#include <memory>

namespace besselcert::detail {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = 1U << 21U;
  // It is only advice, so a refusal does no harm.
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr) {
    madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
#endif
}

BESSELCERT_FOR_PRECOMPILED(BESSELCERT_MATRIX, )

}  // namespace besselcert::detail
