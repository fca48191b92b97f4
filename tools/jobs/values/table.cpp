#include <besselcert/parallel.hpp>
#include <besselcert/version.hpp>

#include <unistd.h>

#include <cmath>
#include <cstdint>
#include <future>

#include "cli/console.hpp"
#include "io/function_names.hpp"
#include "io/resumable_output.hpp"
#include "io/table_formats.hpp"
#include "jobs/cluster.hpp"
#include "jobs/values/function_setting.hpp"
#include "jobs/values/point_source.hpp"
#include "jobs/values/value_source.hpp"

namespace besselcert::cli {
namespace {

using io::TableFormat;

/// Rows are made in pieces, large enough to share recursions and patches, and small enough to take about a
/// tenth of a second. A window of pieces is then written in order.
std::size_t piece_rows(const ValueSource& source, std::size_t rows) {
  const double dearness = std::pow(std::max(source.digits() / 64.0, 1.0), 2) * (source.proves() ? 32 : 1);
  const auto by_time = static_cast<std::size_t>(8192 / dearness) + 1;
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

std::string piece_text(const ValueSource& source, const io::TableDescription& table, const Window& window,
                       std::size_t piece) {
  const std::size_t offset = piece * window.piece_rows;
  std::vector<reference::Point> points;
  points.reserve(window.rows_in(piece));
  for (std::size_t i = 0; i < window.rows_in(piece); ++i) points.push_back(window.points(offset + i));
  std::vector<reference::ComplexText> values = source.values(points);
  std::string text;
  for (std::size_t i = 0; i < points.size(); ++i) {
    io::TableValue value{std::move(values[i])};
    if (is_source_code(table.format) && fits_in_double(table.number_type)) {
      value.nearest = source.nearest_doubles(points[i], value.text);
    }
    text += table_row(table, window.first + offset + i, points[i], value);
  }
  return text;
}

/// On the root, the text of each piece.
std::vector<std::string> window_texts(const ValueSource& source, const io::TableDescription& table,
                                      const Window& window) {
  const reference::Proof proof = source.proves() ? reference::Proof::arb : reference::Proof::none;
  std::vector<double> costs;
  for (std::size_t piece = 0; piece < window.pieces(); ++piece) {
    const std::size_t middle = piece * window.piece_rows + window.rows_in(piece) / 2;
    costs.push_back(static_cast<double>(window.rows_in(piece)) *
                    reference::detail::relative_cost(window.points(middle), proof));
  }
  return cluster::share_out(costs, [&](std::span<const std::size_t> mine) {
    std::vector<std::string> texts(mine.size());
    detail::parallel_for(mine.size(),
                         [&](std::size_t k) { texts[k] = piece_text(source, table, window, mine[k]); });
    return texts;
  });
}

io::TableDescription description(const Arguments& arguments, const ValueSource& source,
                                 const PointSource& points) {
  const std::vector formats{TableFormat::csv, TableFormat::json, TableFormat::cpp, TableFormat::fortran,
                            TableFormat::python};
  const verify::FloatType rounded = float_type(arguments, "round").value_or(verify::FloatType::binary64);
  return {.format = arguments.choice("format", formats).value_or(TableFormat::csv),
          .identifier = arguments.text("name").value_or("besselcert_table"),
          .rows = points.size(),
          .digits = source.digits(),
          .provenance = {{"version", std::string(version())},
                         {"command", arguments.command_line},
                         {"precision", source.precision()},
                         {"inputs", std::string(name(source.inputs()))},
                         {"confirmed", source.confirmation()}},
          .complex = points.summary().complex,
          .longest_name = points.summary().longest_name,
          .number_type = fits_in_double(rounded) ? verify::FloatType::binary64 : rounded};
}

Status execute_table(const Arguments& given) {
  Arguments arguments = given;
  resolve_function(arguments, given.has("points") ? "order" : "orders");
  const ValueSource source(arguments);
  if (arguments.flag("resume") && !arguments.has("output")) {
    throw std::invalid_argument("--resume needs -o FILE");
  }
  if (cluster::size() > 1 && arguments.text("points") == "-") {
    throw std::invalid_argument("several processes cannot share standard input; name a file");
  }
  std::unique_ptr<PointSource> points;
  cluster::together(
      [&] { points = PointSource::open(arguments, source.inputs(), PointSource::Use::tabulated); });
  cluster::require_same(std::to_string(points->fingerprint()), "files of points");
  const io::TableDescription table = description(arguments, source, *points);

  std::optional<io::ResumableOutput> output;
  std::size_t done = std::stoull(cluster::from_root([&] {
    const std::uint64_t job = hashed(std::string(version()) + arguments.command_line) ^ points->fingerprint();
    return std::to_string(
        output.emplace(arguments.text("output"), job, arguments.flag("resume"), table_head(table)).rows());
  }));
  if (done > 0 && output) note(fmt::format("resuming after row {}", done));
  // Every process must cut the same windows, whatever its own number of cores.
  const std::size_t pieces =
      4 * cluster::size() * std::stoull(cluster::from_root([] { return std::to_string(thread_count()); }));
  const std::size_t piece = piece_rows(source, table.rows);

  std::optional<Progress> progress;
  if (arguments.has("output") || isatty(STDOUT_FILENO) == 0) {
    progress.emplace("rows", table.rows).advance(done);
  }
  std::future<void> writing;  // of one window, while the next is made
  while (done < table.rows) {
    Window window{done, std::min(pieces * piece, table.rows - done), piece, {}};
    cluster::together([&] { window.points = points->window(window.first, window.rows); });
    std::vector<std::string> texts = window_texts(source, table, window);
    cluster::together([&] {
      if (writing.valid()) writing.get();
      if (!output) return;
      writing = std::async(std::launch::async, [&file = *output, window, texts = std::move(texts)] {
        for (std::size_t k = 0; k < texts.size(); ++k) file.append(texts[k], window.rows_in(k));
      });
    });
    done += window.rows;
    if (progress) progress->advance(window.rows);
  }
  if (writing.valid()) writing.get();
  if (output) output->commit(table_foot(table));
  return Status::done;
}

}  // namespace

Command table_command() {
  return {.name = "table",
          .summary = "Write a table of reference values",
          .example = "table log_K --orders 0:64:16 --x log:1e-3:1e4:50 --prove -o log_k.csv",
          .options =
              Options{{"FUNCTION", "", "As for eval"},
                      {"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
                      {"--x", "GRID", "A LIST, lin:A:B:COUNT or log:A:B:COUNT"},
                      {"--x-imag", "GRID", "Imaginary parts, each with every x"},
                      {"--y", "GRID", "For " + io::function_names(takes_y) + " (for IK, default x)"},
                      {"--points", "FILE", "Instead, a table of function, order, x and y", Role::input_file},
                      column_option()} +
              ValueSource::options() +
              Options{{"--format", "FORMAT", "csv (default), json, cpp, fortran or python"},
                      {"--name", "NAME", "Of the C++ namespace or Fortran module (default besselcert_table)"},
                      output_option(),
                      {"--resume", "", "Continue the -o FILE of a run that was cut short", Role::flag}},
          .run = execute_table,
          .uses_cluster = true};
}

}  // namespace besselcert::cli
