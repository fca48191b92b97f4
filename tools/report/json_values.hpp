// What the files that write JSON share. It is slow to compile, so only they include it.
#pragma once

#include <nlohmann/json.hpp>

#include <cmath>
#include <cstdint>
#include <string>

namespace besselcert::report {

using Json = nlohmann::ordered_json;

[[nodiscard]] inline Json number(double x) {
  if (std::isfinite(x)) return x;
  return std::isnan(x) ? "nan" : x > 0 ? "inf" : "-inf";
}

/// A whole number without its ".0", as it was most likely written.
[[nodiscard]] inline Json parameter(double x) {
  return x == std::floor(x) && std::abs(x) < 0x1p53 ? Json(static_cast<std::int64_t>(x)) : number(x);
}

[[nodiscard]] inline std::string text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace besselcert::report
