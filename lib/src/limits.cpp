#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

namespace besselcert::detail {
namespace {

double read_memory_limit() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(address_space.rlim_cur));
  }
  // A container's quota, under either version of cgroups.
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double quota = 0; std::ifstream(path) >> quota) bytes = std::min(bytes, quota);
  }
  return bytes;
}

std::string mebibytes(double bytes) {
  return std::to_string(std::llround(std::min(bytes / 0x1p20, 1e18))) + " MiB";
}

[[noreturn]] void refuse(std::string_view what, std::size_t limit) {
  throw LimitExceeded(std::string(what) + " is past the limit of " + std::to_string(limit));
}

}  // namespace

double memory_limit() {
  static const double limit = read_memory_limit();
  return limit;
}

void require_memory(double bytes, std::string_view job) {
  const double limit = memory_limit();
  if (bytes > limit) {
    throw LimitExceeded(std::string(job) + " needs about " + mebibytes(bytes) +
                        " of memory; the limit here is " + mebibytes(limit));
  }
}

void require_at_most(std::size_t count, std::size_t limit, std::string_view what) {
  if (count > limit) refuse(what, limit);
}

void require_order_within_limit(double order) {
  if (std::abs(order) > max_order) refuse("the order", static_cast<std::size_t>(max_order));
}

}  // namespace besselcert::detail
