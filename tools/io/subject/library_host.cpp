// The process that holds a library under test. It does no arithmetic, so the library's modes cannot harm it.
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cfenv>
#include <cstdint>
#include <cstring>
#include <limits>
#include <stdexcept>
#include <string>

#include "io/subject/library_protocol.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace besselcert::io {
namespace protocol {
namespace {

using verify::FloatType;

/// The rounding mode, and where we can read them, the x87's precision, the traps and the flushing to zero.
std::uint64_t floating_point_modes() {
#if defined(__x86_64__)
  constexpr unsigned raised_flags = 0x3f;
  std::uint16_t x87 = 0;
  asm volatile("fnstcw %0" : "=m"(x87));
  return std::uint64_t{x87} << 32U | (_mm_getcsr() & ~raised_flags);
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  return control;
#else
  return static_cast<std::uint64_t>(std::fegetround());
#endif
}

template <typename T>
T read_slot(const Column& column, std::size_t offset) {
  T value{};
  std::memcpy(&value, &column[offset], sizeof value);
  return value;
}

template <typename T>
Reply call_all(void* symbol, Shared& shared) {
  const std::size_t slot = slot_bytes(shared.type);
  const std::size_t count = shared.count;
  const std::size_t stride = shared.calls_per_look;
  const Signature signature = shared.signature;
  const auto call = [&](std::size_t at) {
    const T x = read_slot<T>(shared.x, at);
    if (signature == Signature::x) return reinterpret_cast<T (*)(T)>(symbol)(x);
    return signature == Signature::whole_order
               ? reinterpret_cast<T (*)(int, T)>(symbol)(read_slot<int>(shared.orders, at), x)
               : reinterpret_cast<T (*)(T, T)>(symbol)(read_slot<T>(shared.orders, at), x);
  };
  const std::uint64_t modes = floating_point_modes();
  for (std::size_t first = 0; first < count; first += stride) {
    for (std::size_t i = first; i < std::min(first + stride, count); ++i) {
      shared.current.store(i, std::memory_order_relaxed);
      const T value = call(i * slot);
      std::memcpy(&shared.values[i * slot], &value, sizeof value);
    }
    if (floating_point_modes() != modes) return Reply::modes_changed;
  }
  return Reply::done;
}

using Caller = Reply (*)(void*, Shared&);

Caller caller_for(FloatType type) {
  if (type == FloatType::binary64) return call_all<double>;
  if (type == FloatType::binary32) return call_all<float>;
  if (layout_of(type).precision == std::numeric_limits<long double>::digits) return call_all<long double>;
#if defined(__x86_64__)
  if (type == FloatType::binary128) return call_all<__float128>;
#endif
#if defined(__x86_64__) || defined(__AARCH64EL__)
  // Both ABIs pass _Float16 and __bf16 in the low bits of a float's register, so our compiler needs neither.
  if (fits_in_double(type)) return call_all<float>;
#endif
  return nullptr;
}

void* load(const std::string& file, const std::string& symbol) {
  // In a namespace of its own, the library's calls to its own j1 cannot end up in the libm that we use.
  void* const library = dlmopen(LM_ID_NEWLM, file.c_str(), RTLD_NOW);
  if (library == nullptr) throw std::invalid_argument(std::string("cannot load the library: ") + dlerror());
  void* const address = dlsym(library, symbol.c_str());
  const std::string missing = file + " has no symbol '" + symbol + "'";
  if (address == nullptr) throw std::invalid_argument(missing + "; a C++ function needs extern \"C\"");
  // dlsym also looks in what the library links to, and we would judge the system's function in its place.
  Dl_info found{};
  void* owner = nullptr;
  void* own_map = nullptr;
  dlinfo(library, RTLD_DI_LINKMAP, static_cast<void*>(&own_map));
  if (dladdr1(address, &found, &owner, RTLD_DL_LINKMAP) != 0 && owner != own_map) {
    throw std::invalid_argument(missing + " of its own; it takes that from " + found.dli_fname);
  }
  void* entry = nullptr;
  if (dladdr1(address, &found, &entry, RTLD_DL_SYMENT) != 0 && entry != nullptr &&
      ELF64_ST_TYPE(static_cast<const ElfW(Sym)*>(entry)->st_info) == STT_OBJECT) {
    throw std::invalid_argument("'" + symbol + "' in " + file + " is data, not a function");
  }
  return address;
}

void serve(Shared& shared, int socket, const std::string& file, const std::string& symbol) {
  const std::uint64_t modes = floating_point_modes();
  void* function = nullptr;
  Reply reply = Reply::refused;
  try {
    function = load(file, symbol);
    reply = floating_point_modes() == modes ? Reply::done : Reply::modes_changed;
  } catch (const std::invalid_argument& error) {
    std::strncpy(shared.refusal.data(), error.what(), shared.refusal.size() - 1);
  }
  const Caller caller = caller_for(shared.type);
  char turn = 0;
  while (write(socket, &reply, 1) == 1 && function != nullptr && caller != nullptr &&
         TEMP_FAILURE_RETRY(read(socket, &turn, 1)) == 1) {
    reply = caller(function, shared);
  }
}

}  // namespace

bool can_pass(FloatType type) { return caller_for(type) != nullptr; }

}  // namespace protocol

void host_library_if_asked(int argc, char** argv) {
  if (argc != 6 || argv[1] != protocol::host_word) return;
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  const int socket = std::stoi(argv[3]);
  fcntl(socket, F_SETFD, FD_CLOEXEC);
  void* const memory =
      mmap(nullptr, sizeof(protocol::Shared), PROT_READ | PROT_WRITE, MAP_SHARED, std::stoi(argv[2]), 0);
  if (memory != MAP_FAILED) {
    protocol::serve(*static_cast<protocol::Shared*>(memory), socket, argv[4], argv[5]);
  }
  _exit(2);
}

}  // namespace besselcert::io
