// Runs the comparisons and prints them as the table of docs/performance.md.
#include <besselcert/parallel.hpp>
#include <besselcert/version.hpp>

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>

#include <fstream>
#include <iostream>
#include <map>
#include <optional>

#include "comparison.hpp"
#include "io/subject/library.hpp"

namespace besselcert::bench {
namespace {

struct Timing {
  double seconds;
  double peak_mebibytes;
};

double status_mebibytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word && word != key;) {
  }
  status >> kibibytes;
  return kibibytes / 1024;
}

void time_implementation(benchmark::State& state, const Implementation& implementation) {
  if (implementation.timed_elsewhere) {
    while (state.KeepRunning()) state.SetIterationTime(implementation.timed_elsewhere());
    state.counters["MiB"] = 0;
    return;
  }
  with_threads(implementation.threads, [&] {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << 5;  // resets the peak
    const double before = status_mebibytes("VmRSS:");
    const Work work = implementation.prepare();
    while (state.KeepRunning()) work();
    state.counters["MiB"] = status_mebibytes("VmHWM:") - before;
  });
}

/// Shows the usual lines on standard error, and keeps each benchmark's best time.
class Collector : public benchmark::ConsoleReporter {
 public:
  Collector() : ConsoleReporter(OO_None) { SetOutputStream(&std::cerr); }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      ConsoleReporter::ReportRuns({run});
      const Timing timing{run.real_accumulated_time / static_cast<double>(run.iterations),
                          run.counters.at("MiB")};
      Timing& best = best_.try_emplace(run.run_name.function_name, timing).first->second;
      best.seconds = std::min(best.seconds, timing.seconds);
    }
  }

  [[nodiscard]] std::optional<Timing> find(const std::string& name) const {
    const auto found = best_.find(name);
    return found == best_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::map<std::string, Timing> best_;
};

std::string full_name(const Comparison& comparison, const Implementation& implementation) {
  return comparison.group + "/" + comparison.work + "/" + implementation.name;
}

std::string cell(const Implementation& implementation, const Timing& timing) {
  double time = timing.seconds * implementation.scale;
  std::size_t unit = 0;
  for (; time < 1 && unit < 3; ++unit) time *= 1000;
  const std::string text = fmt::format("{:.{}f} {}", time,
                                       time < 10    ? 2
                                       : time < 100 ? 1
                                                    : 0,
                                       std::array{"s", "ms", "µs", "ns"}.at(unit));
  return implementation.once ? fmt::format("{}, {:.0f} MiB", text, timing.peak_mebibytes) : text;
}

void print_table(const Comparisons& all, const Collector& collector) {
  fmt::print(
      "Vector target: {}.\n\n| Work | Ours | Beside | Its time | Ratio | Target "
      "|\n|---|--:|---|--:|--:|---|\n",
      vector_target());
  for (const Comparison& comparison : all) {
    const std::optional<Timing> ours = collector.find(full_name(comparison, comparison.ours));
    const Implementation* fastest = nullptr;
    Timing theirs{};
    for (const Implementation& peer : comparison.peers) {
      const std::optional<Timing> timing = collector.find(full_name(comparison, peer));
      if (!timing ||
          (fastest != nullptr && timing->seconds * peer.scale >= theirs.seconds * fastest->scale)) {
        continue;
      }
      fastest = &peer;
      theirs = *timing;
    }
    if (!ours || fastest == nullptr) continue;
    const double ratio = theirs.seconds * fastest->scale / (ours->seconds * comparison.ours.scale);
    fmt::print("| {} | {} | {} | {} | {:.{}f} | {} |\n", comparison.work, cell(comparison.ours, *ours),
               fastest->name, cell(*fastest, theirs), ratio,
               ratio < 10    ? 2
               : ratio < 100 ? 1
                             : 0,
               comparison.target);
  }
}

void enrol(const Comparison& comparison, const Implementation& implementation) {
  auto* entry = benchmark::RegisterBenchmark(full_name(comparison, implementation).c_str(),
                                             time_implementation, implementation);
  implementation.timed_elsewhere ? entry->UseManualTime() : entry->UseRealTime();
  if (implementation.once) {
    entry->Iterations(1);
  } else {
    entry->MinTime(0.1)->Repetitions(3);
  }
}

}  // namespace
}  // namespace besselcert::bench

int main(int argc, char** argv) {
  using namespace besselcert::bench;
  besselcert::io::host_library_if_asked(argc, argv);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  Comparisons all;
  add_transform_comparisons(all);
  add_function_comparisons(all);
  add_job_comparisons(all);
  add_pipe_comparisons(all);
  add_proof_comparisons(all);
  add_integral_comparisons(all);
  add_judging_comparisons(all);
  for (const Comparison& comparison : all) {
    enrol(comparison, comparison.ours);
    for (const Implementation& peer : comparison.peers) enrol(comparison, peer);
  }
  Collector collector;
  benchmark::RunSpecifiedBenchmarks(&collector);
  print_table(all, collector);
}
