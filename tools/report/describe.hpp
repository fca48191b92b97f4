// What each kind of result says to a person.
#pragma once

#include <besselcert/verify/certificate.hpp>
#include <besselcert/verify/check.hpp>
#include <besselcert/verify/diff.hpp>
#include <besselcert/verify/formula_check.hpp>
#include <besselcert/verify/gate.hpp>

#include <cstdint>

#include "io/text/audience.hpp"
#include "report/render/document.hpp"

namespace besselcert::report {

struct Certificate {
  std::vector<verify::CaseResult> cases;
  verify::SolverType type;
  int digits;
};

struct ValuesReport {
  verify::CheckResult result;
  io::Spelling spelling;
  std::string source;   ///< the file, or else the function
  std::string counter;  ///< what a row's number is called
};

struct HuntReport {
  verify::CheckResult result;
  io::Spelling spelling;
  std::optional<std::uint64_t> seed{};  ///< none if it was exhaustive
};

struct SolutionReport {
  std::string file;
  verify::SolutionCheck check;
  std::vector<std::size_t> lines;  ///< of the rows
};

/// One solution, or the same problem on several grids.
struct SolutionsReport {
  std::optional<reference::FormulaProblem> problem;
  verify::ConvergenceLimits limits;
  bool relative;  ///< whether the limit was given as a fraction
  io::Spelling spelling;
  std::vector<SolutionReport> files{};
  verify::Convergence convergence{};

  [[nodiscard]] const SolutionReport& finest() const { return files.at(convergence.finest); }
};

[[nodiscard]] Document describe(const Certificate& certificate);
[[nodiscard]] Document describe(const ValuesReport& report);
[[nodiscard]] Document describe(const HuntReport& report);
[[nodiscard]] Document describe(const verify::DiffResult& result, const std::string& file,
                                const std::string& reference);
[[nodiscard]] Document describe(const SolutionsReport& report);

/// Why a case failed and what to do, or nothing if it passed.
[[nodiscard]] std::string advice(const verify::CaseResult& result);
[[nodiscard]] std::string advice(verify::ValueHint hint, const verify::CheckResult& result,
                                 io::Spelling spelling);
[[nodiscard]] std::vector<std::string> advice(const SolutionsReport& all);
/// One for each file that leaves part of the domain out.
[[nodiscard]] std::vector<std::string> warnings(const SolutionsReport& all);
/// A gate's worst error, and where it was.
[[nodiscard]] std::string measurement(const verify::GateResult& gate);
/// Why a gate did not pass, or nothing.
[[nodiscard]] std::string advice(const verify::GateResult& gate);

/// Such as "f = r^2 on [0, 1], with u = 0 at R".
[[nodiscard]] std::string summary(const reference::FormulaProblem& problem);
/// Which solver was used, and on what grid.
[[nodiscard]] std::string summary(const verify::SolveNotes& notes);
/// What had to be guessed about the ends of the source, where it matters at this precision.
[[nodiscard]] std::vector<std::string> assumptions(const verify::SolveNotes& notes, double precision);
/// What to do about a jump or a kink at this r.
[[nodiscard]] std::string roughness(double r);
/// What in the source limits the accuracy to worse than `precision`.
[[nodiscard]] std::vector<std::string> warnings(const verify::SolveNotes& notes, double precision);

}  // namespace besselcert::report
