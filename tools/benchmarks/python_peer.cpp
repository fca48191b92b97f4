#include <cstdlib>
#include <stdexcept>

#include "comparison.hpp"
#include "io/subject/process.hpp"

namespace besselcert::bench {

double seconds_in_python(const std::string& script, const std::vector<std::string>& arguments) {
  const char* const python = std::getenv("PYTHON");
  io::Process process{{python == nullptr ? "python3" : python, BESSELCERT_BENCHMARKS "/" + script}};
  process.timeout_seconds = 600;  // mpmath is slow
  process.arguments.insert(process.arguments.end(), arguments.begin(), arguments.end());
  const io::Exchange exchange = io::run(process, "", 1000);
  if (!exchange.trouble.empty()) {
    throw std::runtime_error(script + " " + exchange.trouble + ": " + exchange.errors);
  }
  return std::stod(exchange.output);
}

}  // namespace besselcert::bench
