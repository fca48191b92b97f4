#include "jobs/values/exhaustive_run.hpp"

#include <besselcert/parallel.hpp>
#include <besselcert/verify/exhaustive.hpp>

#include <cstdint>
#include <cstring>
#include <mutex>

#include "io/text/function_names.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/judging.hpp"
#include "report/json.hpp"

namespace besselcert::jobs {
namespace {

using verify::ExhaustiveSearch;
using Tally = ExhaustiveSearch::Tally;
static_assert(std::is_trivially_copyable_v<Tally>);

/// Each is about an hour's work for one core.
constexpr std::uint64_t most_library_inputs = std::uint64_t{1} << 37U;
constexpr std::uint64_t most_command_inputs = std::uint64_t{1} << 30U;

std::pair<double, double> parse_range(const std::string& text) {
  const std::vector<std::string_view> ends = io::split(text, ':');
  if (ends.size() != 2) throw std::invalid_argument(io::excerpt(text) + " is not a range A:B");
  const auto end = [](std::string_view part) {
    const std::optional<io::Number> number = io::parse_number(part);
    return number && std::isinf(number->nearest) ? number->nearest : io::finite_number(part).nearest;
  };
  return {end(ends[0]), end(ends[1])};
}

ExhaustiveSearch plan(const Request& request, const verify::CheckOptions& options, io::Subject& subject) {
  for (const char* key : {"budget", "seed", "random", "x-imag", "y", "points", "rows", "order-range"}) {
    if (!request.has(key)) continue;
    throw std::invalid_argument(
        fmt::format("{} has no meaning with {}", request.spelled(key), request.spelled("exhaustive")));
  }
  verify::ExhaustiveOptions search{
      .function = required(request.parse("function", io::parse_function), "a function"),
      .orders = request.list("orders"),
      .check = options,
      .most_inputs = (subject.in_blocks() ? most_library_inputs : most_command_inputs) * cluster::size()};
  std::tie(search.x_low, search.x_high) = required(request.parse("x", parse_range), "a range of x");
  search.check.inputs = options.yardstick.type;

  return ExhaustiveSearch(search);
}

}  // namespace

void validate_exhaustive(const Request& request, const verify::CheckOptions& options, io::Subject& subject) {
  static_cast<void>(plan(request, options, subject));
}

std::optional<verify::CheckResult> search_exhaustively(const Request& request,
                                                       const verify::CheckOptions& options,
                                                       io::Subject& subject) {
  const ExhaustiveSearch search = plan(request, options, subject);
  const verify::BlockCandidate blocks = subject.in_blocks();
  const verify::RowCandidate rows = std::bind_front(&io::Subject::evaluate, &subject);
  const std::vector<double> equal_costs(search.parts(), 1);
  const std::vector<std::string> packed =
      cluster::share_out(equal_costs, [&](std::span<const std::size_t> mine) {
        Progress progress(request.door, "inputs",
                          cluster::size() == 1 ? std::optional(search.inputs()) : std::nullopt);
        std::mutex mutex;
        std::vector<std::string> bytes(mine.size(), std::string(sizeof(Tally), '\0'));
        detail::parallel_for(mine.size(), [&](std::size_t i) {
          const Tally tally = blocks ? search.run(mine[i], blocks) : search.run_rows(mine[i], rows);
          std::memcpy(bytes[i].data(), &tally, sizeof tally);
          const std::scoped_lock lock(mutex);
          progress.advance(tally.calls);
        });
        return bytes;
      });
  if (!cluster::is_root()) return {};
  std::vector<Tally> tallies(packed.size());
  for (std::size_t i = 0; i < packed.size(); ++i) {
    std::memcpy(static_cast<void*>(&tallies[i]), packed[i].data(), sizeof(Tally));
  }
  return with_extra_points(request, subject, search.result(tallies));
}

Outcome run_exhaustive(const Request& request, const verify::CheckOptions& options, io::Subject& subject) {
  std::optional<verify::CheckResult> result = search_exhaustively(request, options, subject);
  if (!result) return {};
  const report::HuntReport report{std::move(*result), request.door.spelling};
  return values_outcome(request, report.result, &subject, describe(report), to_json(report));
}

}  // namespace besselcert::jobs
