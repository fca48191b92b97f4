// besselcert._core: converts arguments, releases the GIL and calls arrays.hpp. _core.pyi describes it.
#include <besselcert/errors.hpp>
#include <besselcert/version.hpp>

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "arrays.hpp"
#include "cli/settings.hpp"
#include "io/point_text.hpp"
#include "io/spelling.hpp"
#include "report/describe.hpp"
#include "report/json.hpp"

namespace besselcert::python {
namespace {

namespace py = pybind11;

using Settings = std::map<std::string, std::string>;
using Array = std::optional<py::array>;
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
  if (array->ndim() == 1 && static_cast<std::size_t>(array->size()) == size) {
    if (py::isinstance<py::array_t<double, py::array::c_style>>(*array)) {
      return Column(std::span(static_cast<const double*>(array->data()), size));
    }
    if (py::isinstance<py::array_t<long double, py::array::c_style>>(*array)) {
      return Column(std::span(static_cast<const long double*>(array->data()), size));
    }
  }
  throw std::invalid_argument("expected flat arrays of one length, of float64 or longdouble");
}

void poll_for_signals() {
  const py::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

Points points_of(const Inputs& inputs, const cli::Arguments& arguments) {
  if (!inputs[0] || !inputs[1]) throw std::invalid_argument("the order and x are required");
  const auto size = static_cast<std::size_t>(inputs[1].value().size());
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
  const WorkingPrecision wide_exponents(WorkingPrecision::bits());
  return work();
}

template <typename T>
std::span<T> span_of(py::array_t<T>& array) {
  return {array.mutable_data(), static_cast<std::size_t>(array.size())};
}

py::tuple resolve(const std::string& text) {
  const io::NamedFunction named = io::named_function(text);
  return py::make_tuple(std::string(name(named.function)), named.order, takes_y(named.function));
}

py::tuple evaluate_arrays(const Inputs& inputs, const Settings& settings) {
  const cli::Arguments arguments = arguments_from(settings);
  const Points points = points_of(inputs, arguments);
  const auto size = static_cast<py::ssize_t>(points.x.size());
  py::array_t<long double> real(size);
  py::array_t<long double> imag(are_complex(points) ? size : 0);
  const std::array spans{span_of(real), span_of(imag)};
  without_gil([&] { evaluate(points, cli::float_type(arguments).value(), spans[0], spans[1]); });
  return py::make_tuple(real, are_complex(points) ? py::object(imag) : py::none());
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

py::array_t<double> ulp_errors(const Inputs& inputs, const Parts& parts, const Settings& settings) {
  const cli::Arguments arguments = arguments_from(settings);
  const Points points = points_of(inputs, arguments);
  const Values values = values_of(parts, points);
  py::array_t<double> errors(static_cast<py::ssize_t>(points.x.size()));
  const std::span<double> span = span_of(errors);
  without_gil(
      [&] { measure(points, values, cli::check_options(arguments, verify::Measure::ulp).yardstick, span); });
  return errors;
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
  module.def("resolve", resolve);
  module.def("evaluate", evaluate_arrays);
  module.def("true_text", true_text);
  module.def("ulp_errors", ulp_errors);
  module.def("check", check_arrays);
}
