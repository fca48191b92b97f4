// A subcommand, as data. Only main.cpp sees CLI11, whose header is slow to compile.
#pragma once

#include "jobs/request.hpp"

namespace besselcert::cli {

enum class Status { done = 0, failed = 1, bad_input = 2, undecided = 3 };

enum class Role { optional, required, flag, input_file, output_file, optional_input_file, input_files };

struct Option {
  std::string name;  ///< "--name", or NAME in capitals for a positional argument
  std::string value_name;
  std::string help;
  Role role = Role::optional;

  /// What Arguments knows it by: the name in lower case, without dashes.
  [[nodiscard]] std::string key() const { return io::lowercase(name.substr(name.find_first_not_of('-'))); }
};

using Options = std::vector<Option>;

[[nodiscard]] inline Options operator+(Options options, const Options& more) {
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Options options;
  Status (*run)(const Arguments&);
  bool takes_command = false;  ///< after "--"
  bool uses_cluster = false;
};

[[nodiscard]] Command certify_command();
[[nodiscard]] Command eval_command();
[[nodiscard]] Command table_command();
[[nodiscard]] Command check_command();
[[nodiscard]] Command diff_command();
[[nodiscard]] Command nodes_command();
[[nodiscard]] Command solve_command();
[[nodiscard]] Command check_solution_command();
[[nodiscard]] Command transform_command();
[[nodiscard]] Command check_transform_command();
[[nodiscard]] Command poisson_command();
[[nodiscard]] Command gate_command();
[[nodiscard]] Command hunt_command();
[[nodiscard]] Command pipe_command();
[[nodiscard]] Command exact_command();
[[nodiscard]] Command figures_command();

}  // namespace besselcert::cli
