// The gates of a gate file: checking their settings, and running them.
#pragma once

#include <besselcert/verify/gate.hpp>

#include <filesystem>

#include "jobs/request.hpp"

namespace besselcert::cli {

enum class GateKind { check, certify, check_solution, check_transform };

struct Gate {
  std::string name;
  GateKind kind = GateKind::check;
  Arguments settings;  ///< under the names of the options of the command of that kind
  std::vector<reference::Point> cases;
  std::filesystem::path directory;
  std::string origin;  ///< "file:line"
};

/// Throws InputError for an unknown key or a bad value, before any gate has run.
[[nodiscard]] std::vector<Gate> load_gates(const std::string& path);

/// `record` has the inputs to replay, or is null. Trouble with the code under test leaves it undecided.
[[nodiscard]] verify::GateResult run_gate(const Gate& gate, const verify::GateRecord* record);

}  // namespace besselcert::cli
