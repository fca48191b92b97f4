// The process that holds a library under test. It does no arithmetic, so the library's modes cannot harm it.
// It uses nothing but the C library, so that besselcert-host links no libm whose j1 could stand in for the
// library's own.
#include "io/subject/library_host.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cfenv>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>

#include "io/subject/library_protocol.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace besselcert::io {
namespace protocol {
namespace {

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
T read_slot(const char* slot) {
  T value{};
  std::memcpy(&value, slot, sizeof value);
  return value;
}

/// One call. To the processor each argument is a real number or a word: an int, an unsigned or a pointer.
template <typename T>
class Call {
 public:
  Call(void* function, Shared& shared)
      : function_(function),
        shared_(shared),
        signature_(shared.signature),
        has_out_(signature_.has(Parameter::out)) {}

  void operator()(std::size_t offset) {
    // All ones are a NaN in every format, for a function that stores nothing.
    if (has_out_) out_.fill(-1);
    with(offset);
    if (has_out_) std::memcpy(&shared_.values[offset], out_.data(), sizeof(T));
  }

 private:
  /// Appends the next argument to those so far, and calls once it has them all.
  template <typename... SoFar>
  void with(std::size_t offset, SoFar... so_far) {
    constexpr std::size_t place = sizeof...(SoFar);
    if constexpr (place < Signature::longest) {
      if (place < signature_.size) {
        const auto [parameter, by_reference] = signature_.slots[place];
        const char* const slot = &shared_.column(parameter)[offset];
        if (!by_reference &&
            (parameter == Parameter::x || parameter == Parameter::y || parameter == Parameter::nu)) {
          return with(offset, so_far..., read_slot<T>(slot));
        }
        return with(offset, so_far..., word(place, slot));
      }
    }
    if (has_out_) return reinterpret_cast<void (*)(SoFar...)>(function_)(so_far...);
    const T value = reinterpret_cast<T (*)(SoFar...)>(function_)(so_far...);
    std::memcpy(&shared_.values[offset], &value, sizeof value);
  }

  std::intptr_t word(std::size_t place, const char* slot) {
    const auto [parameter, by_reference] = signature_.slots[place];
    if (parameter == Parameter::out) return reinterpret_cast<std::intptr_t>(out_.data());
    if (!by_reference) {
      return parameter == Parameter::n ? std::intptr_t{read_slot<int>(slot)}
                                       : std::intptr_t{read_slot<unsigned>(slot)};
    }
    std::memcpy(&copies_[place], slot, sizeof(T));
    return reinterpret_cast<std::intptr_t>(&copies_[place]);
  }

  void* function_;
  Shared& shared_;
  Signature signature_;
  bool has_out_;
  std::array<T, Signature::longest> copies_{};  ///< passed by reference, since the function may change them
  /// The result comes first, and may be followed by more, as GSL's is by its error.
  alignas(64) std::array<signed char, 256> out_{};
};

template <typename T>
Reply call_all(void* function, Shared& shared) {
  const std::size_t slot = slot_bytes(shared.type);
  const std::size_t count = shared.count;
  const std::size_t stride = shared.calls_per_look;
  Call<T> call(function, shared);
  const std::uint64_t modes = floating_point_modes();
  for (std::size_t first = 0; first < count; first += stride) {
    for (std::size_t i = first; i < std::min(first + stride, count); ++i) {
      shared.current.store(i, std::memory_order_relaxed);
      call(i * slot);
    }
    if (floating_point_modes() != modes) return Reply::modes_changed;
  }
  return Reply::done;
}

Reply call_batch(void* function, Shared& shared) {
  if (shared.type == RealType::c_float) return call_all<float>(function, shared);
  if (shared.type == RealType::c_double) return call_all<double>(function, shared);
#if defined(__x86_64__)
  if (shared.type == RealType::c_float128) return call_all<__float128>(function, shared);
#endif
  return call_all<long double>(function, shared);
}

/// Finds functions in a library. Where it gives none, `refusal` says why.
class Loader {
 public:
  Loader(const char* file, std::span<char> refusal) : file_(file), refusal_(refusal) {
    // If this process has a libm, as when the command is its own host, the library needs a namespace of its
    // own. That is second best, because glibc crashes if a library there calls dlopen with RTLD_GLOBAL.
    const bool has_libm = dlsym(RTLD_DEFAULT, "j1") != nullptr;
    library_ = has_libm ? dlmopen(LM_ID_NEWLM, file, RTLD_NOW) : dlopen(file, RTLD_NOW);
    if (library_ == nullptr) refuse({"cannot load the library: ", dlerror()});
  }

  /// It may also be in what the library links to.
  void* function(const char* symbol) {
    if (library_ == nullptr) return nullptr;
    void* const address = dlsym(library_, symbol);
    if (address == nullptr) {
      return refuse({file_, " has no symbol '", symbol, "'; a C++ function needs extern \"C\""});
    }
    Dl_info found{};
    void* entry = nullptr;
    if (dladdr1(address, &found, &entry, RTLD_DL_SYMENT) != 0 && entry != nullptr &&
        ELF64_ST_TYPE(static_cast<const ElfW(Sym)*>(entry)->st_info) == STT_OBJECT) {
      return refuse({"'", symbol, "' in ", file_, " is data, not a function"});
    }
    return address;
  }

  /// Otherwise we might judge the system's function in place of the library's.
  void* own_function(const char* symbol) {
    void* const address = function(symbol);
    if (address == nullptr) return nullptr;
    Dl_info found{};
    void* owner = nullptr;
    void* own_map = nullptr;
    dlinfo(library_, RTLD_DI_LINKMAP, static_cast<void*>(&own_map));
    if (dladdr1(address, &found, &owner, RTLD_DL_LINKMAP) != 0 && owner != own_map) {
      return refuse(
          {file_, " has no symbol '", symbol, "' of its own; it takes that from ", found.dli_fname});
    }
    return address;
  }

 private:
  void* refuse(std::initializer_list<const char*> pieces) {
    for (const char* const piece : pieces) {
      std::strncat(refusal_.data(), piece, refusal_.size() - 1 - std::strlen(refusal_.data()));
    }
    return nullptr;
  }

  const char* file_;
  std::span<char> refusal_;
  void* library_ = nullptr;
};

/// The function under test, ready to be called.
void* load(Shared& shared, const char* file, const char* symbol, const char* init) {
  Loader loader(file, shared.refusal);
  void* const function = loader.own_function(symbol);
  if (function == nullptr || *init == 0) return function;
  void* const first = loader.function(init);
  if (first == nullptr) return nullptr;
  reinterpret_cast<void (*)()>(first)();
  return function;
}

void serve(Shared& shared, int socket, const char* file, const char* symbol, const char* init) {
  const std::uint64_t modes = floating_point_modes();
  void* const function = load(shared, file, symbol, init);
  Reply reply = function == nullptr               ? Reply::refused
                : floating_point_modes() == modes ? Reply::done
                                                  : Reply::modes_changed;
  char turn = 0;
  while (write(socket, &reply, 1) == 1 && function != nullptr &&
         TEMP_FAILURE_RETRY(read(socket, &turn, 1)) == 1) {
    reply = call_batch(function, shared);
  }
}

}  // namespace
}  // namespace protocol

void host_library_if_asked(int argc, char** argv) {
  if (argc != 7 || std::strcmp(argv[1], protocol::host_word) != 0) return;
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  const auto descriptor = [](const char* text) { return static_cast<int>(std::strtol(text, nullptr, 10)); };
  const int socket = descriptor(argv[3]);
  fcntl(socket, F_SETFD, FD_CLOEXEC);
  void* const memory =
      mmap(nullptr, sizeof(protocol::Shared), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor(argv[2]), 0);
  if (memory != MAP_FAILED) {
    protocol::serve(*static_cast<protocol::Shared*>(memory), socket, argv[4], argv[5], argv[6]);
  }
  _exit(2);
}

}  // namespace besselcert::io
