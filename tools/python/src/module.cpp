// besselcert._core: converts arguments, releases the GIL and calls arrays.hpp. _core.pyi describes it.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/version.hpp>

#include <pybind11/stl.h>

#include "arrays.hpp"
#include "io/point_text.hpp"
#include "io/spelling.hpp"
#include "jobs/options.hpp"
#include "report/describe.hpp"
#include "report/json.hpp"

namespace besselcert::python {
namespace {

namespace py = pybind11;

using Settings = std::map<std::string, std::string>;
using Array = std::optional<py::buffer>;
/// order, x, x_imag and y.
using Inputs = std::array<Array, 4>;
using Parts = std::array<Array, 2>;

/// The command's own readers of settings then give its own messages.
cli::Arguments arguments_from(const Settings& settings) {
  cli::Arguments arguments;
  for (const auto& [label, value] : settings) {
    std::string key = label;
    std::ranges::replace(key, '_', '-');
    arguments.set(key, value, label);
  }
  return arguments;
}

Column column_of(const Array& array, std::size_t size) {
  if (!array) return {};
  if (const auto x = numbers_of<const double>(*array); x && x->size() == size) return Column(*x);
  if (const auto x = numbers_of<const long double>(*array); x && x->size() == size) return Column(*x);
  throw std::invalid_argument("expected flat arrays of one length, of float64 or longdouble");
}

void poll_for_signals() {
  const py::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

Points points_of(const Inputs& inputs, const cli::Arguments& arguments) {
  if (!inputs[0] || !inputs[1]) throw std::invalid_argument("the order and x are required");
  const auto size = py::len(inputs[1].value());
  return {.function = cli::required(arguments.parse("function", io::parse_function), "the function"),
          .order = column_of(inputs[0], size),
          .x = column_of(inputs[1], size),
          .x_imag = column_of(inputs[2], size),
          .y = column_of(inputs[3], size),
          .inputs = cli::float_type(arguments, "inputs"),
          .poll = poll_for_signals};
}

Values values_of(const Parts& parts, const Points& points) {
  if (!parts[0]) throw std::invalid_argument("the values are required");
  return {column_of(parts[0], points.x.size()), column_of(parts[1], points.x.size())};
}

template <typename Work>
auto without_gil(Work work) {
  const py::gil_scoped_release unlock;
  const detail::DefaultModes modes;
  return work();
}

py::object call_in_default_modes(const py::function& function) {
  const detail::DefaultModes modes;
  return function();
}

py::tuple resolve(const std::string& text) {
  const io::NamedFunction named = io::named_function(text);
  return py::make_tuple(std::string(name(named.function)), named.order, takes_y(named.function));
}

py::tuple evaluate_arrays(const Inputs& inputs, const Settings& settings) {
  const cli::Arguments arguments = arguments_from(settings);
  const Points points = points_of(inputs, arguments);
  const NewArray<long double> real(points.x.size());
  const NewArray<long double> imag(are_complex(points) ? points.x.size() : 0);
  without_gil([&] { evaluate(points, cli::float_type(arguments).value(), real.numbers, imag.numbers); });
  return py::make_tuple(real.array, are_complex(points) ? py::object(imag.array) : py::none());
}

std::pair<std::string, std::string> true_text(const Settings& settings) {
  const cli::Arguments arguments = arguments_from(settings);
  return without_gil([&] {
    constexpr io::InputMode exact = io::InputMode::decimal;
    reference::Point point{arguments.parse("function", io::parse_function).value(),
                           cli::input(arguments, "order", exact).value()};
    io::set_argument(point, arguments.parse("x", io::parse_argument).value(), exact);
    point.y = cli::input(arguments, "y", exact).value_or(point.x);
    const reference::ComplexText text =
        complex_correctly_rounded({&point, 1}, cli::digits(arguments).value(), cli::proof(arguments)).front();
    return std::pair(text.real, text.imag);
  });
}

py::buffer ulp_errors(const Inputs& inputs, const Parts& parts, const Settings& settings) {
  const cli::Arguments arguments = arguments_from(settings);
  const Points points = points_of(inputs, arguments);
  const Values values = values_of(parts, points);
  const NewArray<double> errors(points.x.size());
  without_gil([&] {
    measure(points, values, cli::check_options(arguments, verify::Measure::ulp).yardstick, errors.numbers);
  });
  return errors.array;
}

std::array<std::string, 3> check_arrays(const Inputs& inputs, const Parts& parts, const Settings& settings) {
  const cli::Arguments arguments = arguments_from(settings);
  const Points points = points_of(inputs, arguments);
  const Values values = values_of(parts, points);
  return without_gil([&] {
    const io::KeySpelling keywords;
    const verify::CheckResult result =
        check(points, values, cli::check_options(arguments, verify::Measure::ulp));
    report::Document document = report::describe(result, std::string(name(points.function)));
    for (report::Table& table : document.tables) table.columns.front() = "index";
    return std::array{report::to_json(result), to_text(document), to_html(document)};
  });
}

}  // namespace
}  // namespace besselcert::python

PYBIND11_MODULE(_core, module) {
  using namespace besselcert::python;
  pybind11::register_exception<besselcert::Undecided>(module, "Undecided", PyExc_RuntimeError)
      .attr("__module__") = "besselcert";
  module.attr("version") = std::string(besselcert::version());
  module.def("call_in_default_modes", call_in_default_modes);
  module.def("resolve", resolve);
  module.def("evaluate", evaluate_arrays);
  module.def("true_text", true_text);
  module.def("ulp_errors", ulp_errors);
  module.def("check", check_arrays);
}
