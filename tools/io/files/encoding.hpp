#pragma once

#include "io/files/input_file.hpp"

namespace besselcert::io {

/// The text of a file, without its byte-order mark. UTF-16 and UTF-32, recognised by that mark or by their
/// zero bytes, become UTF-8; any other bytes stay as they are. Throws InputError for a known binary format.
[[nodiscard]] InputFile as_text(InputFile file);

}  // namespace besselcert::io
