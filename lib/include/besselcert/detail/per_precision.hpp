// Tables of coefficients, computed on first use and kept for each precision.
#pragma once

#include <besselcert/detail/guard.hpp>

#include <map>
#include <mutex>

namespace besselcert::detail {

/// A default-constructed Table, built at no less than the current precision of G. Thread-safe.
template <typename Table, Real G>
const Table& table_for_precision() {
  if constexpr (std::same_as<G, BigFloat>) {
    static std::mutex mutex;
    static std::map<int, Table> tables;
    thread_local std::pair<int, const Table*> last_used{0, nullptr};
    // MPFR is fastest on operands of one precision. Large tables are shared between nearby ones instead.
    const int granularity = WorkingPrecision::bits() <= 256 ? 1 : 128;
    const int bits = (WorkingPrecision::bits() + granularity - 1) / granularity * granularity;
    if (last_used.second == nullptr || last_used.first != bits) {
      const std::scoped_lock lock(mutex);
      const WorkingPrecision precision(bits);
      last_used = {bits, &tables[bits]};
    }
    return *last_used.second;
  } else {
    static const Table table;
    return table;
  }
}

}  // namespace besselcert::detail
