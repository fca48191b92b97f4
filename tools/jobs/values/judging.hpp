// What `check` and `hunt` have in common.
#pragma once

#include <set>

#include "jobs/options.hpp"
#include "jobs/values/subject_options.hpp"

namespace besselcert::jobs {

/// --type, --measure, the limits, --known and --prove.
[[nodiscard]] Options judging_options(verify::Measure default_measure);
[[nodiscard]] verify::CheckOptions check_options(const Request& request, verify::Measure default_measure);

/// A baseline holds binary numbers, so a decimal input is remembered as the double nearest to it.
[[nodiscard]] reference::Point as_recorded(reference::Point point);

/// The inputs that a gate's baseline keeps, if it measured the same.
[[nodiscard]] std::set<reference::Point> recorded_points(const Request& request,
                                                         const verify::CheckOptions& options);

/// Those, and the request's cases: what the code under test must be asked, whatever else it is.
[[nodiscard]] std::set<reference::Point> extra_points(const Request& request,
                                                      const verify::CheckOptions& options);

/// Asks the subject for these points, and shows the judge its answers, numbered from `asked` + 1.
void ask(io::Subject& subject, std::span<const reference::Point> points, const RowJudge& judge,
         std::size_t asked = 0);

/// The result of a search, joined with that of the extra points, which may lie outside its range.
[[nodiscard]] verify::CheckResult with_extra_points(
    const Request& request, io::Subject& subject, verify::CheckResult searched,
    const std::function<void(std::span<const verify::Finding>)>& observer = {});

/// `report` and `json` describe the result, which came from `subject` or else from a table.
[[nodiscard]] Outcome values_outcome(const Request& request, const verify::CheckResult& result,
                                     const io::Subject* subject, report::Document report, std::string json);

}  // namespace besselcert::jobs
