#include "jobs/values/subject_options.hpp"

namespace besselcert::jobs {

Options subject_options() {
  return Options{{"--library", "FILE", "A shared library to test, in place of a command"},
                 {"--symbol", "NAME", "Its C function, which takes and returns the --type"},
                 {"--signature", "S", "x (default), n,x for an int order, or nu,x for a real one"},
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
  if (!names_subject(request)) throw std::invalid_argument("the command under test is missing");
  if (request.has("library") ? request.subject || request.has("command")
                             : request.subject && request.has("command")) {
    throw std::invalid_argument("give a command or a library, not both");
  }
  if (request.subject) return request.subject;
  if (request.has("command")) return command_subject(process, options);
  if (options.printed) {
    throw std::invalid_argument("a library prints nothing, so it takes no " + request.spelled("printed"));
  }
  return io::library_subject(
      {.file = required(request.text("library"), "a library"),
       .symbol = required(request.text("symbol"), request.spelled("symbol", "NAME")),
       .signature = request
                        .choice<io::Signature>("signature", {io::Signature::x, io::Signature::whole_order,
                                                             io::Signature::real_order})
                        .value_or(io::Signature::x),
       .type = options.yardstick.type,
       .directory = request.directory,
       .timeout_seconds = process.timeout_seconds,
       .host = request.door.program},
      request.list("orders"), request.door);
}

io::InputMode subject_inputs(const Request& request) {
  return request.has("type") && !request.has("inputs") ? io::InputMode{float_type(request)}
                                                       : input_mode(request);
}

}  // namespace besselcert::jobs
