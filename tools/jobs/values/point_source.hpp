// The points of a table or a gate, from grids or from a file, without holding them all.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "jobs/options.hpp"

namespace besselcert::jobs {

/// Rows are judged this many at a time: enough to share work, and few enough for flat memory.
inline constexpr std::size_t batch_rows = 16384;

/// Replaces an alias in the setting "function" by our own name. If the alias fixes the order, as j0 does,
/// that goes into the setting `order_key`, or is checked against it.
void resolve_function(Request& request, const std::string& order_key);

/// --orders, --x, --x-imag, --y and --points.
[[nodiscard]] Options point_options();

class PointSource {
 public:
  /// Gives the points of one window, counted from its start. It may be called from several threads.
  using Window = std::function<reference::Point(std::size_t)>;

  /// A point with no real value cannot be tabulated, but a result for it can be judged.
  enum class Use { tabulated, judged };

  /// What a table's head must allow for.
  struct Summary {
    bool complex = false;
    std::size_t longest_name = 0;
  };

  /// From the settings function, orders, x, x-imag and y, or from the file `points`. Every point is checked
  /// first.
  [[nodiscard]] static std::unique_ptr<PointSource> open(const Request& request, io::InputMode mode, Use use);

  virtual ~PointSource() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] const Summary& summary() const { return summary_; }
  /// Tells apart sources that the same command line could give.
  [[nodiscard]] virtual std::uint64_t fingerprint() const { return 0; }
  /// Windows must be asked for in ascending order.
  [[nodiscard]] virtual Window window(std::size_t first, std::size_t count) = 0;

 protected:
  /// Throws unless the point will do for this use.
  void admit(const reference::Point& point, Use use);

 private:
  Summary summary_;
};

/// The FNV-1a hash of `bytes`, continued from `hash`.
[[nodiscard]] std::uint64_t hashed(std::string_view bytes, std::uint64_t hash = 0xcbf29ce484222325);

}  // namespace besselcert::jobs
