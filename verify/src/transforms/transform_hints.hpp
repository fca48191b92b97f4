// Trying the usual mistakes on a failed transform, in double, until one reproduces it.
#pragma once

#include <besselcert/verify/transform_check.hpp>

namespace besselcert::verify::detail {

/// Adds to `check.hints`, which may already hold what is wrong with the nodes.
void explain_values(const reference::TransformSetting& setting, const GivenTransform& given,
                    TransformCheck& check);

/// k in place of a frequency k/2π, where the convention allows that.
[[nodiscard]] reference::TransformNodes with_wavenumbers(const reference::TransformSetting& setting,
                                                         reference::TransformNodes given,
                                                         const reference::TransformNodes& truth);

}  // namespace besselcert::verify::detail
