// The command line's door to the jobs. Only this file sees CLI11, whose header is slow to compile.
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <chrono>
#include <cstdio>
#include <iostream>

#include "io/subject/library.hpp"
#include "jobs/cluster.hpp"
#include "jobs/outputs.hpp"
#include "report/provenance.hpp"

namespace besselcert::cli {
namespace {

using jobs::Job;
using jobs::Option;
using jobs::Role;
using Words = std::vector<std::string>;
namespace cluster = jobs::cluster;

enum class Status { done = 0, failed = 1, bad_input = 2, undecided = 3 };

void tell(io::Severity severity, std::string_view text) {
  const char* const prefix = severity == io::Severity::warning ? "besselcert: warning: " : "besselcert: ";
  std::fputs((prefix + io::printable(text) + "\n").c_str(), stderr);
}

void show_progress(std::string_view text) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds update_interval{200};
  static Clock::time_point next_update;
  if (!text.empty() && Clock::now() < next_update) return;
  next_update = text.empty() ? Clock::now() : Clock::now() + update_interval;
  std::fputs(fmt::format("\r\x1b[K{}", text).c_str(), stderr);
}

std::string version_text() {
  std::string text;
  for (const auto& [key, value] : report::build_provenance()) {
    text += fmt::format("{} {}\n", key == "version" ? "besselcert" : key, value);
  }
  return text + "mpi " + cluster::mpi_version();
}

/// A command under test is cut off the line before CLI11 sees it.
jobs::Options flags_of(const Job& job) {
  jobs::Options options = job.options + jobs::Options{jobs::threads_option()};
  std::erase_if(options, [](const Option& option) { return option.role == Role::command; });
  return options;
}

void declare(CLI::App& app, const Job& job) {
  CLI::App* sub = app.add_subcommand(job.name, job.summary);
  sub->footer("Example:\n  besselcert " + job.example);
  for (const Option& option : flags_of(job)) {
    if (option.role == Role::flag) {
      sub->add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    const bool several = option.role == Role::input_files || option.role == Role::words;
    sub->add_option(option.name == "--output" ? "-o,--output" : option.name)
        ->description(option.help)
        ->type_name(option.value_name)
        ->expected(1, several ? -1 : 1)
        ->allow_extra_args(several)
        ->required(option.role == Role::required ||
                   (option.is_positional() && option.role == Role::input_file));
  }
}

void declare_all(CLI::App& app) {
  app.set_version_flag("--version", version_text);
  app.add_option("--threads")->type_name("N")->description(jobs::threads_option().help);
  app.require_subcommand(0, 1);
  std::string examples = "Examples:\n";
  for (const Job& job : jobs::all_jobs()) {
    declare(app, job);
    examples += "  besselcert " + job.example + "\n";
  }
  app.footer(
      examples +
      "\nExit status: 0 done or passed, 1 a verdict failed, 2 bad usage or input, 3 could not decide.");
}

/// What follows "--" is the command under test if a flag says what to ask of one. Otherwise it is more
/// arguments.
Words take_command(Words& words) {
  const auto dashes = std::ranges::find(words, "--");
  if (dashes == words.end()) return {};
  const auto is_given = [&](const std::string& word) {
    return std::any_of(words.begin(), dashes,
                       [&](const std::string& w) { return w.substr(0, w.find('=')) == word; });
  };
  const bool asks = std::ranges::any_of(Words{"--x", "--points", "--cases", "--sizes"}, is_given);
  const bool is_command =
      asks && std::ranges::any_of(jobs::all_jobs(), [&](const Job& job) {
        return is_given(job.name) && std::ranges::count(job.options, Role::command, &Option::role) > 0;
      });
  Words command(is_command ? dashes + 1 : words.end(), words.end());
  words.erase(dashes, is_command ? words.end() : dashes + 1);
  return command;
}

/// CLI11 takes -0.5 for a number, but -.5 and -inf for options.
void protect_negative_number(std::string& word) {
  if (word.starts_with("-.") && io::parse_complex(word.substr(0, word.find_first_of(",:")))) {
    word.insert(1, "0");
  }
  if (word.starts_with("-inf") && io::parse_complex(word.substr(0, word.find(',')))) word.insert(0, " ");
}

/// It takes the formula -K(n,x) for an option too, unless that is the value of one.
void protect_negated_formulas(Words& words) {
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string& word = words[i];
    const bool is_negated = word.starts_with('-') && !word.starts_with("--") && !word.starts_with("-o") &&
                            word.find_first_of("(*^") != std::string::npos;
    if (is_negated && !words[i - 1].starts_with('-') && !io::parse_complex(word)) words[i].insert(0, " ");
  }
}

jobs::Request collect(const CLI::App& app, const Job& job, const Words& command) {
  jobs::Request request;
  request.door.tell = tell;
  request.door.stream = io::print;

  if (app.count("--threads") > 0) request.set("threads", app.get_option("--threads")->results(), "--threads");
  for (const Option& option : flags_of(job)) {
    const CLI::Option& given = *app.get_subcommand(job.name)->get_option(option.name);
    if (given.count() == 0) continue;
    request.set(option.key(), option.role == Role::flag ? Words{"true"} : given.results(), option.name);
  }
  const bool streams_to_terminal =
      job.writes_own_output && !request.has("output") && isatty(STDOUT_FILENO) != 0;
  if (isatty(STDERR_FILENO) != 0 && !streams_to_terminal) request.door.show_progress = show_progress;
  request.command_line = command_line(job, request);
  if (!command.empty()) request.set("command", command, "COMMAND");
  return request;
}

Status deliver(const jobs::Outcome& outcome, const jobs::Request& request) {
  if (!outcome.report) {
    jobs::OptionalOutput standard_output("-");
    if (!request.has("output")) write_results(outcome, standard_output);
    return Status::done;
  }
  io::print(request.flag("json") ? outcome.json : to_text(*outcome.report));
  return outcome.summary.bad_input                          ? Status::bad_input
         : outcome.report->verdict == verify::Verdict::pass ? Status::done
         : outcome.report->verdict == verify::Verdict::fail ? Status::failed
                                                            : Status::undecided;
}

Status parse_and_run(Words words, std::optional<cluster::Membership>& membership) {
  CLI::App app("Verify Bessel functions, and solvers built on them, in arbitrary precision.", "besselcert");
  declare_all(app);
  if (!words.empty() && !words.front().starts_with('-')) static_cast<void>(jobs::job_named(words.front()));
  const Words as_given = words;
  const Words command = take_command(words);
  std::ranges::for_each(words, protect_negative_number);
  protect_negated_formulas(words);
  std::ranges::reverse(words);  // as CLI11 wants them
  try {
    app.parse(words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::done;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(std::string(error.what()) + "; see --help");
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return Status::bad_input;
  }
  const Job& job = jobs::job_named(app.get_subcommands().front()->get_name());
  if (job.uses_cluster) membership.emplace();
  cluster::require_same_command(as_given);
  const jobs::Request request = collect(app, job, command);
  return deliver(execute(job, request), request);
}

Status run(Words words) {
  std::optional<cluster::Membership> membership;
  const auto complain = [](std::string_view message, Status status) {
    if (cluster::is_root()) tell(io::Severity::note, message);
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
