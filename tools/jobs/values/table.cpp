#include <besselcert/parallel.hpp>
#include <besselcert/verify/passing_range.hpp>
#include <besselcert/version.hpp>

#include <cmath>
#include <cstdint>
#include <future>

#include "io/files/resumable_output.hpp"
#include "io/tables/table_formats.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/judging.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::jobs {
namespace {

using io::TableFormat;

/// The rule whose passing values become the columns `low` and `high`, if they are wanted.
using BoundsRule = std::optional<verify::CheckOptions>;

BoundsRule bounds_rule(const Request& request) {
  if (!request.has("max-ulp")) {
    if (!request.has("measure")) return std::nullopt;
    throw std::invalid_argument(request.spelled("measure") + " needs " + request.spelled("max-ulp", "U"));
  }
  verify::CheckOptions options = check_options(request, verify::Measure::ulp);
  options.yardstick.type = float_type(request, "round").value_or(options.yardstick.type);
  return options;
}

/// Rows are made in pieces, large enough to share recursions and patches, and small enough to take about a
/// tenth of a second. A window of pieces is then written in order.
std::size_t piece_rows(const ValueSource& source, std::size_t rows) {
  const double cost_per_row = std::pow(std::max(source.digits() / 64.0, 1.0), 2) * (source.proves() ? 32 : 1);
  const auto by_time = static_cast<std::size_t>(8192 / cost_per_row) + 1;
  return cluster::size() == 1 ? by_time : std::min(by_time, rows / (8 * cluster::size()) + 1);
}

struct Window {
  std::size_t first;
  std::size_t rows;
  std::size_t piece_rows;
  PointSource::Window points;

  [[nodiscard]] std::size_t pieces() const { return (rows + piece_rows - 1) / piece_rows; }
  [[nodiscard]] std::size_t rows_in(std::size_t piece) const {
    return std::min(piece_rows, rows - piece * piece_rows);
  }
};

std::string piece_text(const ValueSource& source, const BoundsRule& bounds, const io::TableDescription& table,
                       const Window& window, std::size_t piece) {
  const std::size_t offset = piece * window.piece_rows;
  std::vector<reference::Point> points;
  points.reserve(window.rows_in(piece));
  for (std::size_t i = 0; i < window.rows_in(piece); ++i) points.push_back(window.points(offset + i));
  std::vector<reference::ComplexText> values = source.values(points);
  const auto ranges =
      bounds ? verify::detail::passing_ranges(points, *bounds) : std::vector<verify::detail::PassingRange>();
  std::string text;
  for (std::size_t i = 0; i < points.size(); ++i) {
    io::TableValue value{std::move(values[i])};
    if (is_source_code(table.format) && fits_in_double(table.number_type)) {
      value.nearest = source.nearest_doubles(points[i], value.text);
    }
    if (bounds) {
      value.low = round_trip_text(bounds->yardstick.type, ranges[i].low);
      value.high = round_trip_text(bounds->yardstick.type, ranges[i].high);
    }
    text += table_row(table, window.first + offset + i, points[i], value);
  }
  return text;
}

/// On the root, the text of each piece.
std::vector<std::string> window_texts(const ValueSource& source, const BoundsRule& bounds,
                                      const io::TableDescription& table, const Window& window) {
  const reference::Proof proof = source.proves() ? reference::Proof::arb : reference::Proof::none;
  std::vector<double> costs;
  for (std::size_t piece = 0; piece < window.pieces(); ++piece) {
    const std::size_t middle = piece * window.piece_rows + window.rows_in(piece) / 2;
    costs.push_back(static_cast<double>(window.rows_in(piece)) *
                    reference::detail::relative_cost(window.points(middle), proof));
  }
  return cluster::share_out(costs, [&](std::span<const std::size_t> mine) {
    std::vector<std::string> texts(mine.size());
    detail::parallel_for(
        mine.size(), [&](std::size_t k) { texts[k] = piece_text(source, bounds, table, window, mine[k]); });
    return texts;
  });
}

io::TableDescription description(const Request& request, const ValueSource& source,
                                 const PointSource& points) {
  const std::vector formats{TableFormat::csv, TableFormat::json,    TableFormat::c,
                            TableFormat::cpp, TableFormat::fortran, TableFormat::python};
  if (request.has("max-ulp") && points.summary().complex) {
    throw std::invalid_argument(request.spelled("max-ulp") +
                                " needs real values: complex ones have no low and high");
  }
  const verify::FloatType rounded = float_type(request, "round").value_or(verify::FloatType::binary64);
  return {.format = request.choice("format", formats).value_or(TableFormat::csv),
          .identifier = request.text("name").value_or("besselcert_table"),
          .rows = points.size(),
          .digits = source.digits(),
          .provenance = {{"version", std::string(version())},
                         {"command", request.command_line},
                         {"precision", source.precision()},
                         {"inputs", std::string(name(source.inputs()))},
                         {"confirmed", source.confirmation()}},
          .complex = points.summary().complex,
          .longest_name = points.summary().longest_name,
          .number_type = fits_in_double(rounded) ? verify::FloatType::binary64 : rounded,
          .spelling = request.door.spelling,
          .bounded = request.has("max-ulp")};
}

Outcome run_table(const Request& given) {
  Request request = given;
  resolve_function(request, given.has("points") ? "order" : "orders");
  const BoundsRule bounds = bounds_rule(request);
  // Bounds hold for the very input that the code under test gets, which is a number of its format.
  if (bounds && !request.has("inputs")) {
    request.set("inputs", {std::string(name(bounds->yardstick.type))}, request.spelled("inputs"));
  }
  const ValueSource source(request);
  if (request.flag("resume") && !request.has("output")) {
    throw std::invalid_argument("--resume needs -o FILE");
  }
  if (cluster::size() > 1 && request.text("points") == "-") {
    throw std::invalid_argument("several processes cannot share standard input; name a file");
  }
  std::unique_ptr<PointSource> points;
  cluster::together(
      [&] { points = PointSource::open(request, source.inputs(), PointSource::Use::tabulated); });
  cluster::require_same(std::to_string(points->fingerprint()), "files of points");
  const io::TableDescription table = description(request, source, *points);

  std::optional<io::ResumableOutput> output;
  std::size_t done = std::stoull(cluster::from_root([&] {
    const std::uint64_t job = hashed(std::string(version()) + request.command_line) ^ points->fingerprint();
    return std::to_string(output
                              .emplace(request.text("output"), request.door.stream, job,
                                       request.flag("resume"), table_head(table))
                              .rows());
  }));
  if (done > 0 && output) request.note(fmt::format("resuming after row {}", done));
  // Every process must cut the same windows, whatever its own number of cores.
  const std::size_t pieces =
      4 * cluster::size() * std::stoull(cluster::from_root([] { return std::to_string(thread_count()); }));
  const std::size_t piece = piece_rows(source, table.rows);

  Progress progress(request.door, "rows", table.rows);
  progress.advance(done);
  std::future<void> writing;  // of one window, while the next is made
  while (done < table.rows) {
    Window window{done, std::min(pieces * piece, table.rows - done), piece, {}};
    cluster::together([&] { window.points = points->window(window.first, window.rows); });
    std::vector<std::string> texts = window_texts(source, bounds, table, window);
    cluster::together([&] {
      if (writing.valid()) writing.get();
      if (!output) return;
      writing = std::async(std::launch::async, [&file = *output, window, texts = std::move(texts)] {
        for (std::size_t k = 0; k < texts.size(); ++k) file.append(texts[k], window.rows_in(k));
      });
    });
    done += window.rows;
    progress.advance(window.rows);
  }
  if (writing.valid()) writing.get();
  if (output) output->commit(table_foot(table));
  return {};
}

}  // namespace

Job table_job() {
  return {
      .name = "table",
      .summary = "Write a table of reference values",
      .example = "table log_K --orders 0:64:16 --x log:1e-3:1e4:50 --prove -o log_k.csv",
      .options =
          Options{{"FUNCTION", "", "As for eval"}} + point_options() + Options{column_option()} +
          ValueSource::options() +
          Options{{"--max-ulp", "U",
                   "Add the columns low and high: the least and greatest result that check would pass"},
                  {"--measure", "M", "For low and high, as for check (default ulp)"},
                  {"--format", "FORMAT", "csv (default), json, c, cpp, fortran or python"},
                  {"--name", "NAME",
                   "Of the C++ namespace or Fortran module, or the prefix in C (default besselcert_table)"},
                  output_option(),
                  {"--resume", "", "Continue the -o FILE of a run that was cut short", Role::flag}},
      .run = run_table,
      .uses_cluster = true,
      .writes_own_output = true};
}

}  // namespace besselcert::jobs
