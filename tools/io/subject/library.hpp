// Compiled code under test: a C function in a shared library. It runs in a process of its own,
// so that nothing it does can reach the verdict but its results.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "io/subject/deaths.hpp"
#include "io/subject/library_host.hpp"
#include "io/subject/signature.hpp"

namespace besselcert::io {

struct Library {
  std::string file;  ///< a path, or a name for the system's loader to find
  std::string symbol;
  std::string init{};  ///< a function without arguments to call first, if any
  Signature signature{};
  verify::FloatType type = verify::FloatType::binary64;
  std::filesystem::path directory{};       ///< to run in; by default ours
  double timeout_seconds = 60;             ///< for one call
  std::string command = "/proc/self/exe";  ///< besselcert, which has besselcert-host beside it
};

/// Such as "float jnf(int, float)".
[[nodiscard]] std::string prototype(const Library& library);

/// A call that changes the floating-point modes throws Undecided, which names its input. After one that dies,
/// the object is of no further use.
class LibraryFunction {
 public:
  /// Throws std::invalid_argument if there is no such library or symbol, or the host cannot pass the type.
  explicit LibraryFunction(Library library);
  ~LibraryFunction();
  LibraryFunction(const LibraryFunction&) = delete;
  LibraryFunction& operator=(const LibraryFunction&) = delete;

  /// Whether loading it changed the floating-point modes, as -ffast-math does. Calls then run in those.
  [[nodiscard]] bool changed_modes_on_loading() const;

  /// Fills in values until a call dies. The inputs must suit the type and the signature.
  [[nodiscard]] std::optional<Death> call(std::span<verify::CheckRow> rows);
  /// The same at one order, for a type that fits in a double. For float it adds a few nanoseconds a call.
  [[nodiscard]] std::optional<Death> call(double order, std::span<const double> x, std::span<double> values);

 private:
  class Host;
  std::unique_ptr<Host> host_;
};

}  // namespace besselcert::io
