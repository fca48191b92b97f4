// The code under test: a command, a function in a library, or a Python callable.
#pragma once

#include <besselcert/verify/exhaustive.hpp>

#include <memory>

#include "io/subject/library.hpp"
#include "io/subject/process.hpp"
#include "io/text/audience.hpp"

namespace besselcert::io {

class Subject {
 public:
  virtual ~Subject() = default;

  /// Fills in the value of each row. Several threads may call it at once. Throws Undecided if the code cannot
  /// be run to its end, unless it was told to keep going: a row whose call died is then marked as crashed.
  virtual void evaluate(std::span<verify::CheckRow> rows) = 0;
  /// A much quicker way for an exhaustive search, if the values are sure to be real.
  [[nodiscard]] virtual verify::BlockCandidate in_blocks() { return {}; }
  /// How it is called, if that was the user's word and may be wrong.
  [[nodiscard]] virtual std::string prototype() const { return {}; }
};

/// The process is given a line of "order x", or "order x y", for each point, and prints a number for each.
[[nodiscard]] std::shared_ptr<Subject> command_subject(Process process, const verify::CheckOptions& options,
                                                       bool keep_going, const Audience& audience);

/// Throws std::invalid_argument unless it has the arguments that the function takes.
void require_signature_to_suit(const Signature& signature, Function function);

/// The library is loaded when it is first called. Throws std::invalid_argument if it cannot take `orders`.
[[nodiscard]] std::shared_ptr<Subject> library_subject(Library library, std::span<const double> orders,
                                                       bool keep_going, const Audience& audience);

}  // namespace besselcert::io
