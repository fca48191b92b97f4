// The points of a table or a gate, from grids or from a file, without holding them all.
#pragma once

#include <functional>
#include <memory>

#include "cli/settings.hpp"

namespace besselcert::cli {

class PointSource {
 public:
  /// Gives the points of one window, counted from its start. It may be called from several threads.
  using Window = std::function<reference::Point(std::size_t)>;

  /// From the settings function, orders, x and y, or from the file `points`. Every point is checked first.
  [[nodiscard]] static std::unique_ptr<PointSource> open(const Arguments& arguments, io::InputMode mode);

  virtual ~PointSource() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Tells apart sources that the same command line could give.
  [[nodiscard]] virtual std::uint64_t fingerprint() const { return 0; }
  /// Windows must be asked for in ascending order.
  [[nodiscard]] virtual Window window(std::size_t first, std::size_t count) = 0;
};

/// The FNV-1a hash of `bytes`, continued from `hash`.
[[nodiscard]] std::uint64_t hashed(std::string_view bytes, std::uint64_t hash = 0xcbf29ce484222325);

}  // namespace besselcert::cli
