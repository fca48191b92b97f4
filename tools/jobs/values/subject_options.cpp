#include "jobs/values/subject_options.hpp"

#include "io/text/function_names.hpp"

namespace besselcert::jobs {

Options subject_options() {
  return Options{{"--library", "FILE", "A shared library to test, in place of a command"},
                 {"--symbol", "NAME", "Its C function, which takes and returns the --type"},
                 {"--signature", "LIST",
                  "Its arguments, of x (the default), y, n (int), nu, index (unsigned) and out, as in "
                  "nu,x,out; &x is by reference"},
                 {"--init", "SYMBOL", "A function of the library to call first, with no arguments"},
                 {"--keep-going", "", "Count a call that crashes, exits or hangs as a failed row, and go on",
                  Role::flag},
                 {"--exhaustive", "", "Try every float, half or bfloat16 in the range", Role::flag},
                 {"--cases", "CALL", "Further inputs to try, such as 'J(0, 2.5)'", Role::words}} +
         command_options();
}

bool names_subject(const Request& request) {
  return request.subject || request.has("command") || request.has("library");
}

std::shared_ptr<io::Subject> subject_of(const Request& request, const verify::CheckOptions& options) {
  const io::Process process = process_under_test(request);
  if (!request.has("library") && (request.has("symbol") || request.has("signature"))) {
    throw std::invalid_argument("a symbol or a signature needs " + request.spelled("library", "FILE"));
  }
  if (!request.has("library") && request.has("init")) {
    throw std::invalid_argument(request.spelled("init") + " needs " + request.spelled("library", "FILE"));
  }
  if (!names_subject(request)) throw std::invalid_argument("the command under test is missing");
  if (request.has("library") ? request.subject || request.has("command")
                             : request.subject && request.has("command")) {
    throw std::invalid_argument("give a command or a library, not both");
  }
  const bool keep_going = request.flag("keep-going");
  if (request.subject) return request.subject;
  if (request.has("command")) return command_subject(process, options, keep_going, request.door);
  if (options.printed) {
    throw std::invalid_argument("a library prints nothing, so it takes no " + request.spelled("printed"));
  }
  if (request.text("init") == "") throw std::invalid_argument(request.spelled("init") + " is empty");
  const io::Signature signature = request.parse("signature", io::parse_signature).value_or(io::Signature{});
  if (const std::optional<Function> function = request.parse("function", io::parse_function)) {
    io::require_signature_to_suit(signature, *function);
  }
  return io::library_subject({.file = required(request.text("library"), "a library"),
                              .symbol = required(request.text("symbol"), request.spelled("symbol", "NAME")),
                              .init = request.text("init").value_or(""),
                              .signature = signature,
                              .type = options.yardstick.type,
                              .directory = request.directory,
                              .timeout_seconds = process.timeout_seconds,
                              .command = request.door.program},
                             request.list("orders"), keep_going, request.door);
}

io::InputMode subject_inputs(const Request& request) {
  return request.has("type") && !request.has("inputs") ? io::InputMode{float_type(request)}
                                                       : input_mode(request);
}

}  // namespace besselcert::jobs
