// A benchmark of ours beside its peers, and the table that their times make.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "jobs/job.hpp"

namespace besselcert::bench {

using Work = std::function<void()>;

struct Implementation {
  std::string name;
  /// Makes the inputs, untimed, and returns what is timed.
  std::function<Work()> prepare;
  /// What turns one run's time into that of the whole job, where only a sample is timed.
  double scale = 1;
  int threads = 1;
  /// For jobs of seconds: one run is timed, and its peak memory is reported too.
  bool once = false;
  /// In place of `prepare`, for work in another process: does it, and returns the seconds that it took.
  std::function<double()> timed_elsewhere{};
};

struct Comparison {
  std::string group;  ///< what --benchmark_filter selects by
  std::string work;
  std::string target;
  Implementation ours;
  std::vector<Implementation> peers;  ///< the fastest counts
};

using Comparisons = std::vector<Comparison>;

inline Work job_work(std::string_view name,
                     std::initializer_list<std::pair<std::string, std::string>> settings) {
  jobs::Request request;
  for (const auto& [key, value] : settings) request.set(key, {value}, key);
  return [&job = jobs::job_named(name), request] { static_cast<void>(job.run(request)); };
}

/// Runs a script of this folder, and returns the seconds that it prints.
double seconds_in_python(const std::string& script, const std::vector<std::string>& arguments);

void add_transform_comparisons(Comparisons& all);
void add_function_comparisons(Comparisons& all);
void add_integral_comparisons(Comparisons& all);
void add_job_comparisons(Comparisons& all);
void add_pipe_comparisons(Comparisons& all);
void add_judging_comparisons(Comparisons& all);
void add_proof_comparisons(Comparisons& all);

}  // namespace besselcert::bench
