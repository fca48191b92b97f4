#include "jobs/solutions/solver_output.hpp"

namespace besselcert::jobs {
namespace {

io::InputFile output_of(const io::Process& process, const io::Audience& audience) {
  constexpr std::size_t most_output = 1U << 28U;
  const std::string name = io::printable(fmt::format("{}", fmt::join(process.arguments, " ")));
  io::Exchange exchange = run(process, "", most_output);
  if (!exchange.trouble.empty()) exchange.fail(fmt::format("`{}` {}", name, exchange.trouble));
  return {io::Origin{name, audience}, std::move(exchange.output)};
}

}  // namespace

verify::detail::SolutionLimits solution_limits(const Request& request) {
  request.exclude("max-eps", "max-rel");
  return {request.number("max-eps"), request.number("max-rel"), request.number("min-order"),
          request.choice<verify::Norm>("norm", {verify::Norm::max, verify::Norm::l2})
              .value_or(verify::Norm::max)};
}

std::vector<std::function<io::InputFile()>> solution_tables(const Request& request) {
  if (request.has("file") == request.has("command")) {
    throw std::invalid_argument(
        fmt::format("give either {} or {}", request.spelled("COMMAND"), request.spelled("FILE")));
  }
  if (request.has("file") && request.has("sizes")) {
    throw std::invalid_argument(request.spelled("sizes") + " is for " + request.spelled("COMMAND"));
  }
  std::vector<std::function<io::InputFile()>> tables;
  for (const std::string& name : request.words("file")) {
    tables.emplace_back(std::bind_front(&Request::open, &request, name));
  }
  if (request.has("file")) return tables;
  const std::optional<std::string> sizes = request.text("sizes");
  if (!sizes) return {std::bind_front(output_of, process_under_test(request), request.door)};
  for (const std::string_view size : io::split(*sizes, ',')) {
    io::Process process = process_under_test(request);
    process.arguments.emplace_back(size);
    tables.emplace_back(std::bind_front(output_of, process, request.door));
  }
  return tables;
}

}  // namespace besselcert::jobs
