#include "jobs/job.hpp"

#include <besselcert/detail/default_modes.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>

#include <algorithm>

#include "jobs/cluster.hpp"
#include "jobs/outputs.hpp"

namespace besselcert::jobs {
namespace {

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

Outcome run_and_write(const Job& job, const Request& request) {
  std::optional<OptionalOutput> page;
  cluster::together([&] {
    if (cluster::is_root()) page.emplace(request.text("html"));
  });
  const std::optional<std::string> path = job.writes_own_output ? std::nullopt : request.text("output");
  OptionalOutput output(path);
  Outcome outcome = job.run(request);
  if (outcome.report && page && page->wanted()) page->commit(to_html(*outcome.report));
  if (path) write_results(outcome, output);
  return outcome;
}

}  // namespace

std::span<const Job> all_jobs() {
  static const std::array jobs{
      certify_job(), eval_job(),          table_job(),          check_job(),     diff_job(),
      nodes_job(),   solve_job(),         check_solution_job(), transform_job(), check_transform_job(),
      poisson_job(), check_poisson_job(), gate_job(),           hunt_job(),      pipe_job(),
      exact_job(),   figures_job()};
  return jobs;
}

const Job& job_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Job& job : all_jobs()) {
    if (job.name == name) return job;
    names.push_back(job.name);
  }
  const std::string_view guess = io::closest(name, names);
  throw std::invalid_argument(
      fmt::format("{} is not a command; {}", io::excerpt(name),
                  guess.empty() ? "see besselcert --help" : fmt::format("did you mean '{}'?", guess)));
}

const Option& option_for(const Options& options, std::string_view keyword) {
  std::vector<std::string> keywords;
  for (const Option& option : options) {
    keywords.push_back(io::as_key(option.key()));
    if (keyword == keywords.back() || (option.role == Role::input_files && keyword == "files")) return option;
  }
  const std::string_view guess = io::closest(keyword, keywords);
  throw std::invalid_argument(fmt::format("unknown key {}; {}", io::excerpt(keyword),
                                          guess.empty()
                                              ? fmt::format("the keys are {}", fmt::join(keywords, ", "))
                                              : fmt::format("did you mean '{}'?", guess)));
}

std::string command_line(const Job& job, const Request& request) {
  std::string line = "besselcert " + job.name;
  for (const Option& option : job.options) {
    if (!request.has(option.key()) || option.role == Role::output_file || option.name == "--resume") continue;
    if (!option.is_positional()) line += " " + option.name;
    if (option.role != Role::flag) line += " " + shell_word(request.text(option.key()).value_or(""));
  }
  return line;
}

Option threads_option() { return {"--threads", "N", "Default: all cores. It never changes a result"}; }

Outcome execute(const Job& job, const Request& request) {
  constexpr std::size_t max_threads = 4096;
  check_output_paths(job, request);
  const std::optional<std::size_t> threads = request.count("threads");
  detail::require_at_most(threads.value_or(0), max_threads, "--threads");
  Outcome outcome;
  const auto work = [&] {
    const detail::DefaultModes modes;
    outcome = run_and_write(job, request);
  };
  threads ? with_threads(static_cast<int>(*threads), work) : work();
  return outcome;
}

}  // namespace besselcert::jobs
