#include "jobs/values/exhaustive_run.hpp"

#include <besselcert/parallel.hpp>
#include <besselcert/verify/exhaustive.hpp>

#include <cstdint>
#include <cstring>
#include <mutex>

#include "cli/console.hpp"
#include "io/function_names.hpp"
#include "io/spelling.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/subject_options.hpp"

namespace besselcert::cli {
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

ExhaustiveSearch plan(const Arguments& arguments, const verify::CheckOptions& options) {
  for (const char* key : {"budget", "seed", "random", "x-imag", "y", "points"}) {
    if (!arguments.has(key)) continue;
    throw std::invalid_argument(
        fmt::format("{} has no meaning with {}", io::spelled(key), io::spelled("exhaustive")));
  }
  verify::ExhaustiveOptions search{
      .function = required(arguments.parse("function", io::parse_function), "a function"),
      .orders = arguments.list("orders"),
      .check = options,
      .most_inputs =
          (arguments.has("library") ? most_library_inputs : most_command_inputs) * cluster::size()};
  std::tie(search.x_low, search.x_high) = required(arguments.parse("x", parse_range), "a range of x");
  search.check.inputs = options.yardstick.type;
  static_cast<void>(library_under_test(arguments, options));
  return ExhaustiveSearch(search);
}

/// Each thread that calls a library at one time has a process of its own.
class LibraryPool {
 public:
  explicit LibraryPool(io::Library library) : library_(std::move(library)) {
    idle_.push_back(load_library(library_));
  }

  void call(double order, std::span<const double> x, std::span<double> values) {
    std::unique_ptr<io::LibraryFunction> function = take();
    function->call(order, x, values);
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(function));
  }

 private:
  std::unique_ptr<io::LibraryFunction> take() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) return std::make_unique<io::LibraryFunction>(library_);
    std::unique_ptr<io::LibraryFunction> function = std::move(idle_.back());
    idle_.pop_back();
    return function;
  }

  io::Library library_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<io::LibraryFunction>> idle_;
};

std::function<Tally(std::size_t part)> part_runner(const ExhaustiveSearch& search, const Arguments& arguments,
                                                   const verify::CheckOptions& options,
                                                   const std::filesystem::path& directory) {
  if (std::optional<io::Library> library = library_under_test(arguments, options, directory)) {
    return [&search, pool = std::make_shared<LibraryPool>(std::move(*library))](std::size_t part) {
      return search.run(part, std::bind_front(&LibraryPool::call, pool));
    };
  }
  return [&search, code = code_under_test(arguments, options, directory)](std::size_t part) {
    return search.run_rows(part, code);
  };
}

}  // namespace

void validate_exhaustive(const Arguments& arguments, const verify::CheckOptions& options) {
  static_cast<void>(plan(arguments, options));
}

std::optional<verify::CheckResult> run_exhaustive(const Arguments& arguments,
                                                  const verify::CheckOptions& options,
                                                  const std::filesystem::path& directory) {
  const ExhaustiveSearch search = plan(arguments, options);
  const std::vector<double> equal_costs(search.parts(), 1);
  const std::vector<std::string> packed =
      cluster::share_out(equal_costs, [&](std::span<const std::size_t> mine) {
        const auto run_part = part_runner(search, arguments, options, directory);
        Progress progress("inputs", cluster::size() == 1 ? std::optional(search.inputs()) : std::nullopt);
        std::mutex mutex;
        std::vector<std::string> bytes(mine.size(), std::string(sizeof(Tally), '\0'));
        detail::parallel_for(mine.size(), [&](std::size_t i) {
          const Tally tally = run_part(mine[i]);
          std::memcpy(bytes[i].data(), &tally, sizeof tally);
          const std::scoped_lock lock(mutex);
          progress.advance(tally.calls);
        });
        return bytes;
      });
  if (!cluster::is_root()) return std::nullopt;
  std::vector<Tally> tallies(packed.size());
  for (std::size_t i = 0; i < packed.size(); ++i) {
    std::memcpy(static_cast<void*>(&tallies[i]), packed[i].data(), sizeof(Tally));
  }
  return search.result(tallies);
}

}  // namespace besselcert::cli
