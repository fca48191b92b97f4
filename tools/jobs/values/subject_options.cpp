#include "jobs/values/subject_options.hpp"

#include "cli/console.hpp"
#include "io/code_under_test.hpp"
#include "io/point_reader.hpp"
#include "io/spelling.hpp"

namespace besselcert::cli {
namespace {

using io::Signature;
using io::spelled;
using reference::Input;
using reference::Point;

void require_order_to_suit(Signature signature, const Input& order, const Input& first_order) {
  if (signature == Signature::x && order != first_order) {
    throw std::invalid_argument(fmt::format("a function of x alone has one order; for several, use {} or {}",
                                            spelled("signature", "n,x"), spelled("signature", "nu,x")));
  }
  if (signature == Signature::whole_order &&
      (!order.is_double() || order.nearest() != std::floor(order.nearest()))) {
    throw std::invalid_argument(fmt::format("the order {} is not a whole number; for a real one, use {}",
                                            order.to_string(), spelled("signature", "nu,x")));
  }
}

void require_passable(const io::Library& library, const Point& point, const Input& first_order) {
  if (takes_y(point.function) || value_kind(point) == reference::ValueKind::complex) {
    throw std::invalid_argument("a library can give only real functions of an order and a real x, and not " +
                                to_string(point));
  }
  require_order_to_suit(library.signature, point.order, first_order);
  for (const Input* input :
       {&point.x, library.signature == Signature::real_order ? &point.order : &point.x}) {
    if (!input->is_binary() || nearest_in(library.type, input->value()) != input->value()) {
      throw std::invalid_argument(
          fmt::format("{} cannot be passed as a {}", input->to_string(), name(library.type)));
    }
  }
}

std::vector<Point> points_of(std::span<const verify::CheckRow> rows) {
  std::vector<Point> points;
  points.reserve(rows.size());
  for (const verify::CheckRow& row : rows) points.push_back(row.point);
  return points;
}

CodeUnderTest calling(const io::Library& library) {
  return [library, function = std::shared_ptr(load_library(library)),
          first_order = std::optional<Input>()](std::span<verify::CheckRow> rows) mutable {
    for (const verify::CheckRow& row : rows) {
      if (!first_order) first_order = row.point.order;
      require_passable(library, row.point, *first_order);
    }
    const std::vector<BigFloat> values = function->call(points_of(rows));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].value = static_cast<double>(values[i]);
      if (!fits_in_double(library.type)) rows[i].wide_value = values[i];
    }
  };
}

}  // namespace

Options code_options() {
  return {{"--library", "FILE", "A shared library to test, in place of a command"},
          {"--symbol", "NAME", "Its C function, which takes and returns the --type"},
          {"--signature", "S", "x (default), n,x for an int order, or nu,x for a real one"},
          {"--exhaustive", "", "Try every float, half or bfloat16 in the range", Role::flag},
          {"--timeout", "SECONDS", "For each run of the command, or call of the function (default 60)"}};
}

double timeout_seconds(const Arguments& arguments) {
  const double seconds = arguments.number("timeout").value_or(io::Process{}.timeout_seconds);
  if (seconds <= 0) throw std::invalid_argument("the time-out must be positive");
  return seconds;
}

bool names_code(const Arguments& arguments) { return !arguments.command.empty() || arguments.has("library"); }

std::optional<io::Library> library_under_test(const Arguments& arguments, const verify::CheckOptions& options,
                                              const std::filesystem::path& directory) {
  const double seconds = timeout_seconds(arguments);
  if (!arguments.has("library")) {
    if (arguments.has("symbol") || arguments.has("signature")) {
      throw std::invalid_argument("a symbol or a signature needs " + spelled("library", "FILE"));
    }
    if (arguments.command.empty()) throw std::invalid_argument("the command under test is missing");
    return std::nullopt;
  }
  if (!arguments.command.empty()) throw std::invalid_argument("give a command or a library, not both");
  if (options.printed) {
    throw std::invalid_argument("a library prints nothing, so it takes no " + spelled("printed"));
  }
  const Signature signature =
      arguments.choice<Signature>("signature", {Signature::x, Signature::whole_order, Signature::real_order})
          .value_or(Signature::x);
  const std::vector<double> orders = arguments.list("orders");
  for (const double order : orders) require_order_to_suit(signature, order, orders.front());
  return io::Library{required(arguments.text("library"), "a library"),
                     required(arguments.text("symbol"), spelled("symbol", "NAME")),
                     signature,
                     options.yardstick.type,
                     directory,
                     seconds};
}

std::unique_ptr<io::LibraryFunction> load_library(const io::Library& library) {
  auto function = std::make_unique<io::LibraryFunction>(library);
  if (function->changed_modes_on_loading()) {
    warn(
        fmt::format("loading {} changed the floating-point modes, as -ffast-math does; it is called in those",
                    io::excerpt(library.file)));
  }
  return function;
}

CodeUnderTest code_under_test(const Arguments& arguments, const verify::CheckOptions& options,
                              const std::filesystem::path& directory) {
  if (const std::optional<io::Library> library = library_under_test(arguments, options, directory)) {
    return calling(*library);
  }
  return [process = io::Process{arguments.command, directory, timeout_seconds(arguments)},
          options](std::span<verify::CheckRow> rows) {
    const std::vector<io::ComplexNumber> values = ask(process, points_of(rows), options.yardstick.type);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      io::set_value(rows[i], values[i], options.yardstick.type, options.printed);
    }
  };
}

std::optional<std::string> advice_on_prototype(const Arguments& arguments,
                                               const verify::CheckResult& result) {
  const bool wild =
      2 * result.failed > result.rows && result.max_ulp * epsilon(result.options.yardstick.type) > 0.1;
  const std::optional<io::Library> library =
      wild && arguments.has("library") ? library_under_test(arguments, result.options) : std::nullopt;
  if (!library) return std::nullopt;
  return fmt::format("It was called as {}. If it is declared otherwise, set {} and {}.", prototype(*library),
                     spelled("type", "TYPE"), spelled("signature", "S"));
}

}  // namespace besselcert::cli
