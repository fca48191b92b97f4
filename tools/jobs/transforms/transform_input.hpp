// What transform, check-transform and its gate have in common.
#pragma once

#include "io/transform_reader.hpp"
#include "jobs/options.hpp"
#include "report/describe_transform.hpp"

namespace besselcert::cli {

/// --order, --radius, --convention, --inverse, --modes, --inputs and --column.
[[nodiscard]] Options transform_options();

/// At the working precision, and with no modes yet.
[[nodiscard]] report::NamedTransform named_transform(const Arguments& arguments);

struct TransformInput {
  report::NamedTransform transform;
  io::TransformTable table;
  reference::Signal values;  ///< f, or for the inverse, the transform
};

/// Reads the setting `file`. Throws InputError unless the rows are as many as --modes, and the input is
/// finite.
[[nodiscard]] TransformInput read_transform_input(const Arguments& arguments, io::TransformColumns columns);

/// Throws InputError if the table has nodes and they are not `truth`, and warns if they are just inaccurate.
void require_own_nodes(const TransformInput& input, const reference::TransformNodes& truth);

[[nodiscard]] Options transform_limit_options();
[[nodiscard]] verify::TransformLimits transform_limits(const Arguments& arguments);

/// Judges the transform in the setting `file`.
[[nodiscard]] report::TransformReport check_transform_file(const Arguments& arguments);

}  // namespace besselcert::cli
