// besselcert._core: converts arguments, releases the GIL, and calls a job or arrays.hpp. _core.pyi describes
// it.
//
// Arrays pass through Python's buffer protocol and as bytes. <pybind11/numpy.h> reads NumPy's private
// structs, whose layout changed in NumPy 2: before pybind11 2.12 it then gives arrays that repeat their first
// element.
#include <besselcert/detail/default_modes.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/version.hpp>

#include <pybind11/stl.h>

#include <utility>

#include "arrays.hpp"
#include "io/text/function_names.hpp"
#include "jobs/values/judging.hpp"

#include "worker.hpp"

namespace besselcert::python {
namespace {

namespace py = pybind11;

using Settings = std::map<std::string, std::vector<std::string>>;
using Arrays = std::vector<std::optional<py::buffer>>;

jobs::Request request_for(const jobs::Job& job, const Settings& settings) {
  const jobs::Options options = job.options + jobs::Options{jobs::threads_option()};
  jobs::Request request;
  request.door.spelling = io::Spelling::keyword;
  request.door.keeps_results = true;
  for (const auto& [keyword, words] : settings) {
    request.set(option_for(options, keyword).key(), words, keyword);
  }
  request.command_line = command_line(job, request);
  return request;
}

Column column_of(const std::optional<py::buffer>& array, std::size_t size) {
  if (!array) return {};
  const py::buffer_info info = array->request();
  if (info.ndim == 1 && std::cmp_equal(info.size, size) && (size < 2 || info.strides[0] == info.itemsize)) {
    if (info.format == "d") return Column(std::span(static_cast<const double*>(info.ptr), size));
    if (info.format == "g") return Column(std::span(static_cast<const long double*>(info.ptr), size));
  }
  throw std::invalid_argument("expected flat arrays of one length, of float64 or longdouble");
}

/// From order, x, x_imag and y.
Points points_of(const Arrays& arrays, const jobs::Request& request) {
  const std::size_t size = py::len(jobs::required(arrays.at(1), "x"));
  return {.function = jobs::required(request.parse("function", io::parse_function), "the function"),
          .order = column_of(jobs::required(arrays.at(0), "the order"), size),
          .x = column_of(arrays[1], size),
          .x_imag = column_of(arrays.at(2), size),
          .y = column_of(arrays.at(3), size),
          .inputs = jobs::float_type(request, "inputs")};
}

/// From the last two, which are the real and the imaginary parts.
Values values_of(const Arrays& arrays, std::size_t size) {
  return {column_of(jobs::required(arrays.at(arrays.size() - 2), "a value"), size),
          column_of(arrays.back(), size)};
}

/// Runs the work until Ctrl-C. It must own all that it uses.
template <typename Work>
auto interruptibly(Work work, const std::shared_ptr<Worker>& worker = std::make_shared<Worker>()) {
  const auto result = std::make_shared<decltype(work())>();
  worker->run([result, work = std::move(work)] {
    const detail::DefaultModes modes;
    *result = work();
  });
  return std::move(*result);
}

template <typename T>
py::bytes bytes_of(const std::vector<T>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(T)};
}

/// A Python function. It is called on the thread that asked for the job, in that thread's floating-point
/// modes.
class CallableSubject final : public io::Subject {
 public:
  CallableSubject(py::handle function, verify::FloatType type, std::shared_ptr<Worker> worker)
      : function_(function), type_(type), worker_(std::move(worker)) {}

  void evaluate(std::span<verify::CheckRow> rows) override {
    const std::array<std::vector<long double>, 4> inputs = inputs_of(rows);
    Values values;
    std::vector<std::size_t> crashed;
    worker_->call_back([&] {
      const py::object answer =
          function_(bytes_of(inputs[0]), bytes_of(inputs[1]), bytes_of(inputs[2]), bytes_of(inputs[3]));
      Arrays parts;
      std::tie(parts, crashed) = answer.cast<std::pair<Arrays, std::vector<std::size_t>>>();
      values = values_of(parts, rows.size());
    });
    for (std::size_t i = 0; i < rows.size(); ++i) set_value(rows[i], values, i, type_);
    for (const std::size_t i : crashed) io::mark_crashed(rows[i]);
  }

 private:
  py::handle function_;
  verify::FloatType type_;
  std::shared_ptr<Worker> worker_;
};

/// What a job said on the way.
struct Messages {
  std::mutex mutex;
  std::string streamed;
  std::map<io::Severity, std::vector<std::string>> told;
};

void listen(jobs::Door& door, const std::shared_ptr<Messages>& messages) {
  door.stream = [messages](std::string_view text) { messages->streamed += text; };
  door.tell = [messages](io::Severity severity, std::string_view text) {
    const std::scoped_lock lock(messages->mutex);
    messages->told[severity].push_back(io::printable(text));
  };
}

/// An array has rows where a file has lines.
jobs::Outcome execute_on_arrays(const jobs::Job& job, const jobs::Request& request) {
  try {
    return execute(job, request);
  } catch (const io::InputError& error) {
    if (!request.holds(std::string(error.file())) || error.line() == 0) throw;
    throw io::InputError(fmt::format("{}, row {}", error.file(), error.line()), 0, error.cause());
  }
}

py::dict run(const std::string& job_name, const Settings& settings,
             const std::map<std::string, std::string>& held, const std::string& program,
             const std::optional<py::function>& subject, const std::optional<Arrays>& values) {
  const jobs::Job& job = jobs::job_named(job_name);
  const auto worker = std::make_shared<Worker>();
  const auto messages = std::make_shared<Messages>();
  jobs::Request request = request_for(job, settings);
  request.door.program = program;
  listen(request.door, messages);
  for (const auto& [name, bytes] : held) request.hold(name, bytes);
  if (subject || values) {
    const verify::Yardstick yardstick = jobs::check_options(request, verify::Measure::ulp).yardstick;
    if (subject) request.subject = std::make_shared<CallableSubject>(*subject, yardstick.type, worker);
    if (values) {
      const Points points = points_of(*values, request);
      request.values = std::bind_front(feed_rows, points, values_of(*values, points.x.size()), yardstick);
    }
  }
  const jobs::Outcome outcome =
      interruptibly([&job, request = std::move(request)] { return execute_on_arrays(job, request); }, worker);

  const detail::DefaultModes modes;
  py::dict columns;
  for (const jobs::Column& column : outcome.columns) columns[column.name.c_str()] = column.cells;
  using namespace py::literals;
  return py::dict(
      "json"_a = outcome.json, "text"_a = outcome.report ? to_text(*outcome.report) : messages->streamed,
      "html"_a = outcome.report ? to_html(*outcome.report) : "", "columns"_a = columns,
      "array"_a = outcome.array
                      ? py::object(py::make_tuple(outcome.array->shape, bytes_of(outcome.array->values)))
                      : py::none(),
      "notes"_a = messages->told[io::Severity::note], "warnings"_a = messages->told[io::Severity::warning]);
}

py::object call_in_default_modes(const py::function& function) {
  const detail::DefaultModes modes;
  return function();
}

py::tuple resolve(const std::string& text) {
  const io::NamedFunction named = io::named_function(text);
  return py::make_tuple(std::string(name(named.function)), named.order, takes_y(named.function));
}

py::list evaluate_arrays(const Arrays& arrays, const Settings& settings) {
  const jobs::Request request = request_for(jobs::job_named("eval"), settings);
  const auto parts =
      interruptibly(std::bind_front(evaluate, points_of(arrays, request), jobs::float_type(request).value()));
  py::list list;
  for (const std::vector<long double>& part : parts) list.append(bytes_of(part));
  return list;
}

py::bytes ulp_errors(const Arrays& arrays, const Settings& settings) {
  const jobs::Request request = request_for(jobs::job_named("check"), settings);
  const Points points = points_of(arrays, request);
  return bytes_of(
      interruptibly(std::bind_front(measure, points, values_of(arrays, points.x.size()),
                                    jobs::check_options(request, verify::Measure::ulp).yardstick)));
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
  module.def("run", run);
  module.def("evaluate", evaluate_arrays);
  module.def("ulp_errors", ulp_errors);
}
