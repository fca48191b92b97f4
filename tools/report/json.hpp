// What each kind of result says to a program. The keys are a contract: add to them, but never change one.
#pragma once

#include "report/describe.hpp"

namespace besselcert::report {

[[nodiscard]] std::string to_json(const Certificate& certificate, const std::string& command_line);
[[nodiscard]] std::string to_json(const ValuesReport& report);
[[nodiscard]] std::string to_json(const HuntReport& report);
[[nodiscard]] std::string to_json(const verify::DiffResult& result);
[[nodiscard]] std::string to_json(const SolutionsReport& all);

}  // namespace besselcert::report
