// Gates of the kind check-solution.
#pragma once

#include "gates/gates.hpp"
#include "jobs/solutions/solution_judging.hpp"

namespace besselcert::cli {

/// Beside those of the options: file or files, or command, sizes and timeout.
[[nodiscard]] Options solution_gate_options();

void validate_solution_gate(const Gate& gate);
void run_solution_gate(const Gate& gate, verify::GateResult& result);

}  // namespace besselcert::cli
