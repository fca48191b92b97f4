#include "jobs/request.hpp"

namespace besselcert::jobs {

void Request::hold(const std::string& name, std::string bytes) {
  held_[name] = std::make_shared<const std::string>(std::move(bytes));
}

io::InputFile Request::open(const std::string& name) const {
  return holds(name) ? io::InputFile(io::Origin{name, door}, *held_.at(name)) : io::InputFile(name, door);
}

bool Request::flag(const std::string& key) const {
  return parse(key,
               [](const std::string& given) {
                 if (given != "true" && given != "false") {
                   throw std::invalid_argument("expected true or false");
                 }
                 return given == "true";
               })
      .value_or(false);
}

std::optional<std::string> Request::text(const std::string& key) const {
  return parse(key, [](const std::string& given) { return given; });
}

std::optional<double> Request::number(const std::string& key) const {
  return parse(key, [](const std::string& given) { return io::finite_number(given).nearest; });
}

std::optional<std::size_t> Request::count(const std::string& key) const {
  return parse(key, io::whole_number);
}

std::optional<io::Grid> Request::grid(const std::string& key, io::InputMode mode) const {
  return parse(key, [mode](const std::string& given) { return io::Grid(given, mode); });
}

std::vector<double> Request::list(const std::string& key) const {
  return parse(key, [](const std::string& given) { return io::Grid(given).values(); })
      .value_or(std::vector<double>());
}

std::vector<std::string> Request::words(const std::string& key) const {
  return has(key) ? settings_.at(key).words : std::vector<std::string>();
}

void Request::exclude(const std::string& key, const std::string& other) const {
  if (!has(key) || !has(other)) return;
  throw std::invalid_argument(spelled(key) + " and " + spelled(other) + " exclude each other");
}

Progress::Progress(const Door& door, std::string unit, std::optional<std::size_t> total)
    : door_(door), unit_(total ? fmt::format("of {} {}", *total, unit) : std::move(unit)) {
  advance(0);
}

Progress::~Progress() {
  if (door_.show_progress) door_.show_progress("");
}

void Progress::advance(std::size_t count) {
  done_ += count;
  if (door_.show_progress) door_.show_progress(fmt::format("{} {}", done_, unit_));
}

}  // namespace besselcert::jobs
