// How a request names the code under test.
#pragma once

#include "jobs/options.hpp"

namespace besselcert::jobs {

/// The options that name the code under test, with --exhaustive and --cases.
[[nodiscard]] Options subject_options();
[[nodiscard]] bool names_subject(const Request& request);
/// Throws unless the request names one, fully. Nothing is run yet.
[[nodiscard]] std::shared_ptr<io::Subject> subject_of(const Request& request,
                                                      const verify::CheckOptions& options);

/// Code under test is sent numbers of its own format, unless the request says otherwise.
[[nodiscard]] io::InputMode subject_inputs(const Request& request);

}  // namespace besselcert::jobs
