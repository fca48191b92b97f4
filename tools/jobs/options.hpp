// Groups of options that several commands, or a command and a gate, have in common, each beside its reader.
#pragma once

#include <besselcert/verify/certificate.hpp>

#include "io/point_reader.hpp"
#include "jobs/job.hpp"

namespace besselcert::cli {

[[nodiscard]] Option output_option();
[[nodiscard]] std::string float_type_names();
[[nodiscard]] Option type_option(const std::string& help);
[[nodiscard]] std::optional<verify::FloatType> float_type(const Arguments& arguments,
                                                          const std::string& key = "type");
[[nodiscard]] Option inputs_option();
/// By default a double, but with any format other than float, a number of that format.
[[nodiscard]] io::InputMode input_mode(const Arguments& arguments);
[[nodiscard]] Option column_option();
[[nodiscard]] io::ColumnChoices column_choices(const Arguments& arguments);
[[nodiscard]] Option prove_option();
[[nodiscard]] reference::Proof proof(const Arguments& arguments);
[[nodiscard]] std::optional<int> digits(const Arguments& arguments);
[[nodiscard]] std::optional<reference::Input> input(const Arguments& arguments, const std::string& key,
                                                    io::InputMode mode);

/// --type, --measure, --max-ulp and --prove.
[[nodiscard]] Options judging_options(verify::Measure default_measure);
[[nodiscard]] verify::CheckOptions check_options(const Arguments& arguments, verify::Measure default_measure);
/// --column, --printed and --skip-unsupported.
[[nodiscard]] Options table_judging_options();
[[nodiscard]] io::PointColumns point_columns(const Arguments& arguments);

[[nodiscard]] Options certificate_options();
[[nodiscard]] verify::CaseRequest case_request(const Arguments& arguments);
[[nodiscard]] verify::CertifyOptions certify_options(const Arguments& arguments);

}  // namespace besselcert::cli
