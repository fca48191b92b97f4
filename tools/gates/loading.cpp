#include "gates/loading.hpp"

#include <algorithm>
#include <map>

#include "io/files/gate_files.hpp"

namespace besselcert::gates {
namespace {

using jobs::Option;
using jobs::Role;

const jobs::Job& job_of(const io::GateTable& table) {
  const auto given = table.settings.find("kind");
  const std::string kind =
      given == table.settings.end() ? "check" : fmt::format("{}", fmt::join(given->second.items, ","));
  std::vector<std::string> kinds;
  for (const jobs::Job& job : jobs::all_jobs()) {
    if (job.validate == nullptr) continue;
    if (job.name == kind) return job;
    kinds.push_back(job.name);
  }
  throw std::invalid_argument(
      fmt::format("the kind {} is not one of {}", io::excerpt(kind), fmt::join(kinds, ", ")));
}

/// The reports are those of the whole file, so no gate writes one of its own.
jobs::Options keys_of(const jobs::Job& job) {
  jobs::Options options = jobs::Options{{"name", "", ""}, {"kind", "", ""}} + job.options;
  std::erase_if(options, [](const Option& option) {
    return option.role == Role::output_file || option.name == "--json";
  });
  return options;
}

void apply(jobs::Request& request, const Option& option, io::Setting setting, const std::string& label) {
  if (option.role == Role::command && (!setting.is_array || setting.items.empty())) {
    throw std::invalid_argument(R"(the command must be a list of words, such as ["python3", "my.py"])");
  }
  for (std::string& item : setting.items) {
    if (option.is_input()) item = (request.directory / item).string();
  }
  std::vector<std::string> words = request.words(option.key());  // `file` and `files` add up
  words.insert(words.end(), setting.items.begin(), setting.items.end());
  request.set(option.key(), std::move(words), label);
}

bool takes_key(const jobs::Job& job, const std::string& key) {
  return std::ranges::any_of(keys_of(job), [&](const Option& option) {
    return io::as_key(option.key()) == key || (option.role == Role::input_files && key == "files");
  });
}

/// Whether the gate has a key of its own that this default could not stand beside.
bool displaces(const io::GateTable& gate, const std::string& key) {
  static const std::map<std::string, std::vector<std::string>> rivals{
      {"file",
       {"files", "command", "library", "symbol", "signature", "init", "keep_going", "exhaustive", "cases",
        "orders", "x", "x_imag", "y", "points", "sizes"}},
      {"files", {"file", "command", "sizes"}},
      {"command", {"file", "files", "library", "symbol", "signature", "init"}},
      {"library", {"file", "command"}},
      {"points", {"orders", "x", "x_imag", "y"}},
      {"orders", {"order_range", "points"}},
      {"order_range", {"orders"}},
      {"exhaustive", {"budget", "seed", "random"}}};
  return std::ranges::any_of(rivals, [&](const auto& entry) {
    const auto own = gate.settings.find(entry.first);
    return own != gate.settings.end() && own->second.items != std::vector<std::string>{"false"} &&
           std::ranges::count(entry.second, key) > 0;
  });
}

/// A file may have gates of several kinds, so each takes only the defaults that its kind knows.
io::GateTable with_defaults(const io::GateTable& own, const io::GateTable& defaults) {
  io::GateTable table = own;
  if (const auto kind = defaults.settings.find("kind"); kind != defaults.settings.end()) {
    table.settings.insert(*kind);
  }
  const jobs::Job& job = job_of(table);
  for (const auto& entry : defaults.settings) {
    if (takes_key(job, entry.first) && !displaces(own, entry.first)) table.settings.insert(entry);
  }
  return table;
}

void check_defaults(const std::string& path, const io::GateTable& defaults) {
  jobs::Options keys;
  for (const jobs::Job& job : jobs::all_jobs()) {
    for (const Option& option : job.validate == nullptr ? jobs::Options() : keys_of(job)) {
      const auto is_same = [&](const Option& other) {
        return other.name == option.name && other.role == option.role;
      };
      if (std::ranges::none_of(keys, is_same)) keys.push_back(option);
    }
  }
  for (const auto& entry : defaults.settings) {
    io::at_line(path, entry.second.line, [&] {
      if (entry.first == "name") throw std::invalid_argument("'name' cannot have a default");
      static_cast<void>(option_for(keys, entry.first));
    });
  }
}

Gate load_gate(const std::string& path, const io::GateTable& table, const jobs::Door& door) {
  const auto place = [&](std::size_t line) { return fmt::format("{}:{}", io::printable(path), line); };
  Gate gate{.name = {}, .origin = place(table.line), .job = &job_of(table)};
  jobs::Request& request = gate.request;
  request.door = door;
  request.door.spelling = io::Spelling::key;
  request.directory = std::filesystem::path(path).parent_path();
  if (request.directory.empty()) request.directory = ".";
  const jobs::Options keys = keys_of(*gate.job);
  for (const auto& entry : table.settings) {
    const io::Setting& setting = entry.second;
    io::at_line(path, setting.line, [&] {
      apply(request, option_for(keys, entry.first), setting, place(setting.line) + ": " + entry.first);
    });
  }
  gate.name = jobs::required(request.text("name"), "'name'");
  request.command_line = command_line(*gate.job, request);
  gate.job->validate(request);
  return gate;
}

}  // namespace

std::vector<Gate> load_gates(const std::string& path, const jobs::Door& door) {
  std::vector<Gate> gates;
  const io::GateFile file = io::read_gate_file(path);
  check_defaults(path, file.defaults);
  for (const io::GateTable& table : file.gates) {
    Gate gate = io::at_line(path, table.line,
                            [&] { return load_gate(path, with_defaults(table, file.defaults), door); });
    if (std::ranges::count(gates, gate.name, &Gate::name) > 0) {
      throw io::InputError(path, table.line, "a second gate is named " + io::excerpt(gate.name));
    }
    gates.push_back(std::move(gate));
  }
  return gates;
}

}  // namespace besselcert::gates
