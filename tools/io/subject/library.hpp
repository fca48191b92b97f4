// Compiled code under test: a C function in a shared library. It runs in a process of its own, which is the
// besselcert command started again, so that nothing it does can reach the verdict but its results.
#pragma once

#include <besselcert/reference/point.hpp>
#include <besselcert/verify/float_type.hpp>

#include <filesystem>
#include <memory>
#include <span>
#include <vector>

namespace besselcert::io {

enum class Signature { x, whole_order, real_order };

/// "x", "n,x" or "nu,x".
[[nodiscard]] std::string_view name(Signature signature);

struct Library {
  std::string file;  ///< a path, or a name for the system's loader to find
  std::string symbol;
  Signature signature = Signature::x;
  verify::FloatType type = verify::FloatType::binary64;
  std::filesystem::path directory{};    ///< to run in; by default ours
  double timeout_seconds = 60;          ///< for one call
  std::string host = "/proc/self/exe";  ///< the besselcert command
};

/// Such as "float jnf(int, float)".
[[nodiscard]] std::string prototype(const Library& library);

/// A call that crashes, hangs or changes the floating-point modes throws Undecided, which names its input.
class LibraryFunction {
 public:
  /// Throws std::invalid_argument if there is no such library or symbol, or the host cannot pass the type.
  explicit LibraryFunction(Library library);
  ~LibraryFunction();
  LibraryFunction(const LibraryFunction&) = delete;
  LibraryFunction& operator=(const LibraryFunction&) = delete;

  /// Whether loading it changed the floating-point modes, as -ffast-math does. Calls then run in those.
  [[nodiscard]] bool changed_modes_on_loading() const;

  /// The inputs must be numbers of the type, and the orders must suit the signature.
  [[nodiscard]] std::vector<BigFloat> call(std::span<const reference::Point> points);
  /// The same at one order, for a type that fits in a double. For float it adds a few nanoseconds a call.
  void call(double order, std::span<const double> x, std::span<double> values);

 private:
  class Host;
  std::unique_ptr<Host> host_;
};

/// For the start of main(). If this process was started to hold a library, it does that and never returns.
void host_library_if_asked(int argc, char** argv);

}  // namespace besselcert::io
