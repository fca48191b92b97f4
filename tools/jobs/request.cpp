#include "jobs/request.hpp"

namespace besselcert::cli {

bool Arguments::flag(const std::string& key) const {
  return parse(key,
               [](const std::string& given) {
                 if (given != "true" && given != "false") {
                   throw std::invalid_argument("expected true or false");
                 }
                 return given == "true";
               })
      .value_or(false);
}

std::optional<std::string> Arguments::text(const std::string& key) const {
  return parse(key, [](const std::string& given) { return given; });
}

std::optional<double> Arguments::number(const std::string& key) const {
  return parse(key, [](const std::string& given) { return io::finite_number(given).nearest; });
}

std::optional<std::size_t> Arguments::count(const std::string& key) const {
  return parse(key, io::whole_number);
}

std::optional<io::Grid> Arguments::grid(const std::string& key, io::InputMode mode) const {
  return parse(key, [mode](const std::string& given) { return io::Grid(given, mode); });
}

std::vector<double> Arguments::list(const std::string& key) const {
  return parse(key, [](const std::string& given) { return io::Grid(given).values(); })
      .value_or(std::vector<double>());
}

}  // namespace besselcert::cli
