// A job is a command's work: its options, a step that validates them, and a run. The command line, gate files
// and Python are doors to it, and take their flags, keys and keywords from the options.
#pragma once

#include <besselcert/verify/gate.hpp>

#include <ranges>

#include "jobs/request.hpp"
#include "report/render/document.hpp"

namespace besselcert::jobs {

enum class Role {
  optional,
  required,
  flag,
  words,  ///< several, which may hold commas
  command,
  input_file,
  optional_input_file,
  input_files,
  output_file,
};

struct Option {
  std::string name;  ///< "--name", or NAME in capitals for a positional argument
  std::string value_name;
  std::string help;
  Role role = Role::optional;

  /// What a Request knows it by.
  [[nodiscard]] std::string key() const { return io::lowercase(name.substr(name.find_first_not_of('-'))); }
  [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
  [[nodiscard]] bool is_input() const {
    return role == Role::input_file || role == Role::optional_input_file || role == Role::input_files;
  }
};

using Options = std::vector<Option>;

[[nodiscard]] inline Options operator+(Options options, const Options& more) {
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

/// Numbers as text, since a double may not hold them.
struct Column {
  std::string name;
  std::vector<std::string> cells{};
};

template <std::ranges::range Values, std::invocable<std::ranges::range_value_t<Values>> Text>
[[nodiscard]] Column column_of(std::string name, const Values& values, Text text) {
  Column column{std::move(name)};
  for (const auto& value : values) column.cells.push_back(text(value));
  return column;
}

/// In C order.
struct Array {
  std::vector<std::size_t> shape;
  std::vector<double> values;
};

/// A job that judges gives the first three. One that computes gives columns or an array, or streams its text.
struct Outcome {
  std::optional<report::Document> report{};
  std::string json{};
  verify::GateResult summary{};  ///< the one figure that a gate shows and a baseline keeps
  std::vector<Column> columns{};
  std::optional<Array> array{};
};

struct Job {
  std::string name;
  std::string summary;
  std::string example;
  Options options;
  Outcome (*run)(const Request&);
  /// Throws what `run` would for bad settings, without doing the work. A job that has it is a kind of gate.
  void (*validate)(const Request&) = nullptr;
  bool uses_cluster = false;
  bool writes_own_output = false;
};

/// In the order of the help.
[[nodiscard]] std::span<const Job> all_jobs();

/// Throws std::invalid_argument with the nearest name.
[[nodiscard]] const Job& job_named(std::string_view name);

/// The option that a gate's key or a Python keyword stands for, which has underscores for its dashes.
/// Otherwise it throws std::invalid_argument with the nearest, or with all of them.
[[nodiscard]] const Option& option_for(const Options& options, std::string_view keyword);

/// The job with these settings, as one would type it.
[[nodiscard]] std::string command_line(const Job& job, const Request& request);

/// Every job takes it.
[[nodiscard]] Option threads_option();

/// Runs the job, and writes its page and its output if files are named for them. They are opened first, so
/// that a bad path costs no work.
[[nodiscard]] Outcome execute(const Job& job, const Request& request);

[[nodiscard]] Job certify_job();
[[nodiscard]] Job eval_job();
[[nodiscard]] Job table_job();
[[nodiscard]] Job check_job();
[[nodiscard]] Job diff_job();
[[nodiscard]] Job nodes_job();
[[nodiscard]] Job solve_job();
[[nodiscard]] Job check_solution_job();
[[nodiscard]] Job transform_job();
[[nodiscard]] Job check_transform_job();
[[nodiscard]] Job poisson_job();
[[nodiscard]] Job check_poisson_job();
[[nodiscard]] Job gate_job();
[[nodiscard]] Job hunt_job();
[[nodiscard]] Job pipe_job();
[[nodiscard]] Job exact_job();
[[nodiscard]] Job figures_job();

}  // namespace besselcert::jobs
