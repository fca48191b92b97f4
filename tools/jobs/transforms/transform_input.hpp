// What transform and check-transform have in common.
#pragma once

#include "io/tables/transform_reader.hpp"
#include "jobs/options.hpp"
#include "report/transforms/describe_transform.hpp"

namespace besselcert::jobs {

/// --order, --radius, --source, --convention, --inverse, --modes, --inputs and --column.
[[nodiscard]] Options transform_options();

/// At the working precision, and with no modes yet.
[[nodiscard]] report::NamedTransform named_transform(const Request& request);

struct TransformInput {
  report::NamedTransform transform;
  io::TransformTable table;
  reference::Signal values;  ///< f, or for the inverse, the transform
};

/// Reads the setting `file`.
[[nodiscard]] io::TransformTable read_transform_file(const Request& request, io::TransformColumns columns);

/// Throws InputError unless the rows are as many as --modes, and the input is finite.
[[nodiscard]] TransformInput transform_input(const Request& request, report::NamedTransform transform,
                                             io::TransformTable read);

/// Throws std::invalid_argument if one of these settings is given, but no formula.
void refuse_without_source(const Request& request, std::initializer_list<const char*> keys);

/// From --max-eps and --max-ulp.
[[nodiscard]] verify::TransformLimits transform_limits(const Request& request);
[[nodiscard]] report::TransformReport judge_sum(const TransformInput& input,
                                                const verify::TransformLimits& limits);

/// Throws std::invalid_argument if it overflows.
[[nodiscard]] double finite_double(const BigFloat& x);

/// A column with long numbers is decimal throughout, its short ones too.
[[nodiscard]] reference::Signal written_signal(const io::ComplexColumn& column);
[[nodiscard]] reference::TransformNodes written_nodes(const io::TransformTable& table);
[[nodiscard]] int most_digits(const io::ComplexColumn& column);
/// Those of the shorter column.
[[nodiscard]] int node_digits(const io::TransformTable& table);

[[noreturn]] void refuse_nodes(const TransformInput& input, const verify::TransformHint& hint);

}  // namespace besselcert::jobs
