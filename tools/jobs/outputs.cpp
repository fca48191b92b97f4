#include "jobs/outputs.hpp"

#include <algorithm>

#include "io/tables/formats/npy.hpp"

namespace besselcert::jobs {
namespace {

namespace fs = std::filesystem;

struct NamedPath {
  std::string option;
  fs::path path;
};

std::vector<NamedPath> outputs_given(const Job& job, const Request& request) {
  std::vector<NamedPath> paths;
  for (const Option& option : job.options) {
    const std::optional<std::string> path = request.text(option.key());
    if (option.role == Role::output_file && path) paths.push_back({request.spelled(option.key()), *path});
  }
  return paths;
}

std::vector<fs::path> inputs_given(const Job& job, const Request& request) {
  std::vector<fs::path> paths;
  for (const Option& option : job.options) {
    for (const std::string& word : request.words(option.key())) {
      std::error_code ignored;
      if (option.is_input() && !request.holds(word)) paths.emplace_back(word);
      if (option.role == Role::command && exists(request.directory / word, ignored)) {
        paths.push_back(request.directory / word);
      }
    }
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

void OptionalOutput::write(std::string_view text) {
  if (file_) file_->write(text);
}

void OptionalOutput::commit(std::string_view last_text) {
  write(last_text);
  if (file_) file_->commit();
}

void write_results(const Outcome& outcome, OptionalOutput& output) {
  if (const std::optional<Array>& array = outcome.array) {
    output.write(io::npy_header(array->shape));
    return output.commit(
        {reinterpret_cast<const char*>(array->values.data()), array->values.size() * sizeof(double)});
  }
  std::string text;
  for (std::size_t line = 0; !outcome.columns.empty() && line <= outcome.columns.front().cells.size();
       ++line) {
    for (const Column& column : outcome.columns) {
      text += (line == 0 ? column.name : column.cells[line - 1]) + ",";
    }
    text.back() = '\n';
  }
  output.commit(text);
}

void protect_inputs(const Job& job, const Request& request, const Job& reader, const Request& reading) {
  for (const fs::path& input : inputs_given(reader, reading)) {
    for (const NamedPath& output : outputs_given(job, request)) {
      if (!same_file(output.path, input)) continue;
      throw std::invalid_argument(
          fmt::format("{} would overwrite the input {}", output.option, io::excerpt(input.string())));
    }
  }
}

void check_output_paths(const Job& job, const Request& request) {
  protect_inputs(job, request, job, request);
  const std::vector<NamedPath> outputs = outputs_given(job, request);
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->path == "-" && request.has("json")) {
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

}  // namespace besselcert::jobs
