// Splitting one line of a table into cells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace besselcert::io {

using Cells = std::vector<std::string>;

/// As a delimiter: any run of blanks.
inline constexpr char blanks = ' ';

/// Trimmed and unquoted, up to any comment. Empty if a quote is still open at the end of the line.
[[nodiscard]] std::optional<Cells> split_cells(std::string_view line, char delimiter);

/// The text after the # or %, if the line is a comment.
[[nodiscard]] std::optional<std::string_view> comment_text(std::string_view line);

/// Whether the line holds only delimiters, or is a rule of dashes or a code fence.
[[nodiscard]] bool is_filler(std::string_view line);

}  // namespace besselcert::io
