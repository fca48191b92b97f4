// Options that jobs of several rooms have in common, each beside its reader.
#pragma once

#include "io/subject/process.hpp"
#include "io/tables/table_reader.hpp"
#include "jobs/job.hpp"

namespace besselcert::jobs {

[[nodiscard]] Option json_option();
[[nodiscard]] Option html_option();
[[nodiscard]] Option output_option();
[[nodiscard]] std::string float_type_names();
[[nodiscard]] Option type_option(const std::string& help);
[[nodiscard]] std::optional<verify::FloatType> float_type(const Request& request,
                                                          const std::string& key = "type");
[[nodiscard]] Option inputs_option();
/// By default a double, but with any format other than float, a number of that format.
[[nodiscard]] io::InputMode input_mode(const Request& request);
[[nodiscard]] Option column_option();
[[nodiscard]] io::ColumnChoices column_choices(const Request& request);
[[nodiscard]] Option prove_option();
[[nodiscard]] reference::Proof proof(const Request& request);
[[nodiscard]] std::optional<int> digits(const Request& request);
[[nodiscard]] std::optional<reference::Input> input(const Request& request, const std::string& key,
                                                    io::InputMode mode);

/// COMMAND and --timeout.
[[nodiscard]] Options command_options();
/// It has no arguments if no command is given.
[[nodiscard]] io::Process process_under_test(const Request& request);

}  // namespace besselcert::jobs
