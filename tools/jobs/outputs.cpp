#include "jobs/outputs.hpp"

#include <algorithm>

namespace besselcert::cli {
namespace {

namespace fs = std::filesystem;

struct NamedPath {
  std::string option;
  fs::path path;
};

std::vector<NamedPath> paths_given(const Command& command, const Arguments& arguments, Role role) {
  std::vector<NamedPath> paths;
  for (const Option& option : command.options) {
    const std::optional<std::string> path = arguments.text(option.key());
    if (option.role == role && path) paths.push_back({option.name, *path});
  }
  return paths;
}

/// Neither need exist yet. A device or a pipe holds nothing to lose.
bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code error;
  if (a == "-" || b == "-" || fs::is_other(a, error)) return false;
  if (fs::equivalent(a, b, error)) return true;
  const fs::path full = fs::weakly_canonical(fs::absolute(a, error), error);
  return !full.empty() && full == fs::weakly_canonical(fs::absolute(b, error), error);
}

}  // namespace

void protect_input(const Command& command, const Arguments& arguments, const fs::path& input) {
  for (const NamedPath& output : paths_given(command, arguments, Role::output_file)) {
    if (same_file(output.path, input)) {
      throw std::invalid_argument(
          fmt::format("{} would overwrite the input {}", output.option, io::excerpt(input.string())));
    }
  }
}

void check_output_paths(const Command& command, const Arguments& arguments) {
  for (const Role role : {Role::input_file, Role::optional_input_file}) {
    for (const NamedPath& input : paths_given(command, arguments, role)) {
      protect_input(command, arguments, input.path);
    }
  }
  for (const std::string& path : arguments.files) protect_input(command, arguments, path);
  const std::vector<NamedPath> outputs = paths_given(command, arguments, Role::output_file);
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->path == "-" && arguments.has("json")) {
      throw std::invalid_argument(output->option + " needs a file, since --json prints nothing else");
    }
    const auto earlier = std::find_if(
        outputs.begin(), output, [&](const NamedPath& other) { return same_file(other.path, output->path); });
    if (earlier != output) {
      throw std::invalid_argument(
          fmt::format("{} and {} name the same file", earlier->option, output->option));
    }
  }
}

}  // namespace besselcert::cli
