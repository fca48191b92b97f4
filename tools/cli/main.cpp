#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <iostream>

#include "cli/console.hpp"
#include "io/library.hpp"
#include "jobs/cluster.hpp"
#include "jobs/outputs.hpp"
#include "report/provenance.hpp"

namespace besselcert::cli {
namespace {

constexpr std::size_t max_threads = 4096;
constexpr const char* threads_help = "Default: all cores. It never changes a result";

std::string version_text() {
  std::string text;
  for (const auto& [key, value] : report::build_provenance()) {
    text += fmt::format("{} {}\n", key == "version" ? "besselcert" : key, value);
  }
  return text + "mpi " + cluster::mpi_version();
}

bool is_positional(const Option& option) { return !option.name.starts_with('-'); }

void declare(CLI::App& app, const Command& command) {
  CLI::App* sub = app.add_subcommand(command.name, command.summary);
  sub->footer("Example:\n  besselcert " + command.example);
  for (const Option& option : command.options + Options{{"--threads", "N", threads_help}}) {
    if (option.role == Role::flag) {
      sub->add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    const bool several = option.role == Role::input_files;
    const bool needed = option.role == Role::required || several ||
                        (is_positional(option) && option.role == Role::input_file);
    sub->add_option(option.name == "--output" ? "-o,--output" : option.name)
        ->description(option.help)
        ->type_name(option.value_name)
        ->expected(1, several ? -1 : 1)
        ->allow_extra_args(several)
        ->required(needed);
  }
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("+,-./:=_").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return quoted + "'";
}

Arguments collect(const CLI::App& app, const Command& command) {
  const CLI::App& sub = *app.get_subcommand(command.name);
  Arguments arguments;
  arguments.command_line = "besselcert " + command.name;
  for (const Option& option : command.options) {
    const CLI::Option& given = *sub.get_option(option.name);
    if (given.count() == 0) continue;
    if (option.role == Role::input_files) arguments.files = given.results();
    const bool flag = option.role == Role::flag;
    arguments.set(option.key(), flag ? "true" : given.results().front(), option.name);
    if (option.role == Role::output_file || option.name == "--resume") continue;
    arguments.command_line += (is_positional(option) ? "" : " " + option.name) +
                              (flag ? "" : " " + shell_word(given.results().front()));
  }
  for (const CLI::App* level : {&app, &sub}) {
    if (level->count("--threads") > 0) {
      arguments.set("threads", level->get_option("--threads")->results().front(), "--threads");
    }
  }
  return arguments;
}

Status parse_and_run(std::vector<std::string> words, std::optional<cluster::Membership>& membership) {
  const std::vector<Command> commands{certify_command(),   eval_command(),
                                      table_command(),     check_command(),
                                      diff_command(),      nodes_command(),
                                      solve_command(),     check_solution_command(),
                                      transform_command(), check_transform_command(),
                                      poisson_command(),   gate_command(),
                                      hunt_command(),      pipe_command(),
                                      exact_command(),     figures_command()};
  CLI::App app("Verify Bessel functions, and solvers built on them, in arbitrary precision.", "besselcert");
  app.set_version_flag("--version", version_text);
  app.add_option("--threads")->type_name("N")->description(threads_help);
  app.require_subcommand(0, 1);
  std::string examples = "Examples:\n";
  std::vector<std::string> names;
  for (const Command& command : commands) {
    declare(app, command);
    examples += "  besselcert " + command.example + "\n";
    names.push_back(command.name);
  }
  app.footer(
      examples +
      "\nExit status: 0 done or passed, 1 a verdict failed, 2 bad usage or input, 3 could not decide.");
  if (!words.empty() && !words.front().starts_with('-') && std::ranges::count(names, words.front()) == 0) {
    const std::string_view guess = io::closest(words.front(), names);
    throw std::invalid_argument(
        fmt::format("{} is not a command; {}", io::excerpt(words.front()),
                    guess.empty() ? "see besselcert --help" : fmt::format("did you mean '{}'?", guess)));
  }

  const std::vector<std::string> as_given = words;
  std::vector<std::string> after_dashes;
  const auto dashes = std::ranges::find(words, "--");
  const bool takes_command = std::ranges::any_of(commands, [&](const Command& c) {
    return c.takes_command && std::find(words.begin(), dashes, c.name) != dashes;
  });
  if (dashes != words.end()) {
    if (takes_command) after_dashes.assign(dashes + 1, words.end());
    words.erase(dashes, takes_command ? words.end() : dashes + 1);
  }
  for (std::string& word : words) {
    // CLI11 takes -0.5 for a number, but -.5 and -inf for options.
    if (word.starts_with("-.") && io::parse_complex(word.substr(0, word.find_first_of(",:")))) {
      word.insert(1, "0");
    }
    if (word.starts_with("-inf") && io::parse_complex(word.substr(0, word.find(',')))) word.insert(0, " ");
  }
  std::ranges::reverse(words);  // as CLI11 wants them
  try {
    app.parse(words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::done;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(std::string(error.what()) + "; see --help");
  }
  const auto command =
      std::ranges::find_if(commands, [&](const Command& c) { return app.got_subcommand(c.name); });
  if (command == commands.end()) {
    std::cerr << app.help();
    return Status::bad_input;
  }

  if (command->uses_cluster) membership.emplace();
  cluster::require_same_command(as_given);
  Arguments arguments = collect(app, *command);
  arguments.command = std::move(after_dashes);
  check_output_paths(*command, arguments);
  const std::optional<std::size_t> threads = arguments.count("threads");
  detail::require_at_most(threads.value_or(0), max_threads, "--threads");
  Status status = Status::undecided;
  with_threads(threads ? static_cast<int>(*threads) : thread_count(), [&] {
    const WorkingPrecision wide_exponents(WorkingPrecision::bits());
    status = command->run(arguments);
  });
  return status;
}

Status run(std::vector<std::string> words) {
  std::optional<cluster::Membership> membership;
  const auto complain = [](std::string_view message, Status status) {
    if (cluster::is_root()) note(message);
    return status;
  };
  try {
    return parse_and_run(std::move(words), membership);
  } catch (const std::bad_alloc&) {
    return complain("the job does not fit in memory", Status::bad_input);
  } catch (const std::logic_error& error) {
    return complain(error.what(), Status::bad_input);
  } catch (const std::system_error& error) {
    return complain(error.what(), Status::bad_input);
  } catch (const std::exception& error) {
    return complain(std::string("could not decide: ") + error.what(), Status::undecided);
  }
}

}  // namespace
}  // namespace besselcert::cli

int main(int argc, char** argv) {
  besselcert::io::host_library_if_asked(argc, argv);
  return static_cast<int>(besselcert::cli::run({argv + 1, argv + argc}));
}
