#pragma once

#include "io/files/input_file.hpp"

namespace besselcert::io {

[[nodiscard]] inline bool is_gzip(std::string_view start) { return start.starts_with("\x1f\x8b"); }

/// The contents of a gzip file, as a stream. Reading it throws InputError if the file is damaged or cut off,
/// or if any 64 KiB of it inflate to more than 16 MiB. Tables of numbers stay far below that ratio.
[[nodiscard]] InputFile inflated(InputFile compressed);

}  // namespace besselcert::io
