// A proven Hankel integral, beside mpmath's quadosc, and beside itself at other k.
#include "comparison.hpp"

namespace besselcert::bench {
namespace {

Implementation proving(std::string name, const std::string& source, const std::string& grid,
                       double scale = 1) {
  const auto prepare = [=]() -> Work {
    jobs::Request request;
    request.door.stream = [](std::string_view /*text*/) {};
    request.set("source", {source}, "source");
    request.set("order", {"0"}, "order");
    request.set("digits", {"20"}, "digits");
    request.set("at", {grid}, "at");
    return [request] { static_cast<void>(jobs::job_named("transform").run(request)); };
  };
  return {.name = std::move(name), .prepare = prepare, .scale = scale, .once = true};
}

Implementation by_quadosc(const std::string& source, double count) {
  const auto seconds = [source] { return seconds_in_python("quadosc.py", {source}); };
  return {
      .name = "mpmath's quadosc", .prepare = {}, .scale = count, .once = true, .timed_elsewhere = seconds};
}

}  // namespace

void add_integral_comparisons(Comparisons& all) {
  const std::string wide = "log:1e-3:1e3:1000";
  for (const std::string source : {"exp(-r)/r", "(1+r^2)^(-3/2)"}) {
    all.push_back({"integral",
                   fmt::format("`{}`, 1,000 k from 1e-3 to 1e3", source),
                   "100",
                   proving("ours", source, wide),
                   {by_quadosc(source, 1000)}});
    // The second transform is e^(−k), so near k = 1e6 it needs a k at which it is not negligible.
    const std::string anchor = source == "exp(-r)/r" ? "" : "1,";
    all.push_back({"integral",
                   fmt::format("`{}`, 1,000 k near 1e6", source),
                   "0.33",
                   proving("ours", source, anchor + "log:1e6:2e6:1000"),
                   {proving("near 1", source, "log:1:2:1000")}});
  }
  all.push_back({"integral",
                 "`exp(-r)/r`, 20,000 k",
                 "1",
                 proving("ours", "exp(-r)/r", "log:1e-3:1e3:20000"),
                 {proving("ten times 2,000 k", "exp(-r)/r", "log:1e-3:1e3:2000", 10)}});
}

}  // namespace besselcert::bench
