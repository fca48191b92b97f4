// Outputs that would destroy an input or each other are refused before anything is written.
#pragma once

#include <filesystem>

#include "jobs/job.hpp"

namespace besselcert::cli {

/// Throws std::invalid_argument if one of the command's outputs is the file `input`.
void protect_input(const Command& command, const Arguments& arguments, const std::filesystem::path& input);

/// The same for every input on the command line, and for two outputs that go to one place.
void check_output_paths(const Command& command, const Arguments& arguments);

}  // namespace besselcert::cli
