// A table, and a function that is wrong by a little at its first row and by much at its second.
#pragma once

#include <array>

namespace planted {

struct Row {
  const char* function;
  double order;
  double x;
  double y;
  const char* text;
};

inline constexpr std::array<Row, 3> rows{{{"J", 0, 1, 1, "0.7651976865579665514497175261"},
                                          {"J", 0, 2, 2, "0.2238907791412356680518274546"},
                                          {"J", 0, 0, 0, "1.000000000000000000000000000"}}};

inline double right(const Row& row) {
  return row.x == 0 ? 1 : row.x == 1 ? 0.7651976865579666 : 0.22389077914123567;
}
inline double wrong(const Row& row) { return right(row) * (1 + row.x * row.x * 1e-12); }

}  // namespace planted
