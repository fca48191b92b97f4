#include "io/tables/field_reader.hpp"

#include <besselcert/limits.hpp>

#include <fmt/format.h>

#include <cmath>

#include "io/tables/formats/npy.hpp"
#include "io/text/input_error.hpp"

namespace besselcert::io {
namespace {

using verify::fields::along_theta;
using verify::fields::Cylinder;
using verify::fields::MeshKind;

/// A plain array is always a mesh. One with named fields is a table.
bool holds_plain_array(InputFile& file) {
  constexpr std::size_t header_start = 256;
  return NpyReader::recognises(file) &&
         file.peek(header_start).substr(0, header_start).find("'descr': [") == std::string_view::npos;
}

std::string shape_complaint(const Origin& origin, std::span<const std::size_t> shape,
                            const Cylinder& cylinder, const MeshChoice& mesh) {
  if (shape.size() != 2 && shape.size() != 3) return "must be (radii, angles, levels) or (radii, levels)";
  if (mesh.radii && shape.front() != mesh.radii->r.size()) {
    const bool elsewhere = std::ranges::count(shape, mesh.radii->r.size()) > 0;
    return fmt::format("must be ({}, angles, levels), to match {}{}", mesh.radii->r.size(), mesh.radii->name,
                       elsewhere ? "; are its axes swapped?" : "");
  }
  const std::string_view cause =
      misfit(cylinder, mesh.kind, {shape.front(), shape.size() == 3 ? shape[1] : 1, shape.back()});
  if (mesh.kind != MeshKind::chebyshev || !cause.starts_with("Chebyshev")) return std::string(cause);
  return fmt::format(
      "the radii of `nodes --blocks N` number 16N + 1; name an even mesh with {} or {}, or any "
      "other with {}",
      origin.spelled("mesh", "nodes"), origin.spelled("mesh", "centres"), origin.spelled("radii"));
}

FieldFile read_array(InputFile file, const Cylinder& cylinder, const MeshChoice& mesh) {
  const Origin origin = file.origin();
  NpyReader array(std::move(file));
  FieldFile read = empty_array(origin, array.shape(), cylinder, mesh);
  read.user.field.values = array.read_cube();
  read.user.field.precision = std::max(array.epsilon(), read.user.field.precision);
  follow_stored_order(read, read.user.field.values);
  return read;
}

/// The columns of r, θ, z and u.
std::array<std::optional<std::size_t>, 4> find_field_columns(TableReader& reader,
                                                             std::span<const Aliases> aliases) {
  std::array<std::optional<std::size_t>, 4> places;
  for (std::size_t role = 0; role < places.size(); ++role) places[role] = reader.find(aliases[role]);
  const bool any = std::ranges::any_of(places, [](const auto& place) { return place.has_value(); });
  if (reader.names().empty() || (reader.names_in_comment() && !any)) {
    if (reader.width() != 3 && reader.width() != 4) {
      reader.fail_header("expected the columns r, theta, z, u or r, z, u");
    }
    for (std::size_t role = 0, column = 0; role < places.size(); ++role) {
      if (role == along_theta && reader.width() == 3) continue;
      places[role] = column;
      reader.assign(column++, aliases[role].front());
    }
  }
  for (std::size_t role = 0; role < places.size(); ++role) {
    if (places[role] || role == along_theta) continue;
    reader.fail_header(fmt::format("there is no column '{}'", aliases[role].front()));
  }
  return places;
}

/// A coordinate that was rounded to just outside the cylinder counts as its end.
double within_extent(const TableReader& reader, const Row& row, std::string_view name, double x,
                     double extent) {
  const double inside = std::clamp(x, 0.0, extent);
  if (std::abs(x - inside) <= 0x1p-50 * extent) return inside;
  reader.fail(row.line,
              fmt::format("{} = {} is outside the cylinder, in which it runs from 0 to {}", name, x, extent));
}

FieldFile read_point_table(InputFile file, const Cylinder& cylinder, const ColumnChoices& choices) {
  const std::array<Aliases, 4> aliases{
      {{"r", "radius", "rho"}, {"theta", "angle"}, {"z"}, {"u", "solution", "phi"}}};
  TableReader reader(std::move(file), aliases, {}, choices);
  const auto [r, theta, z, u] = find_field_columns(reader, aliases);
  FieldFile table{reader.name(), {.has_angles = theta.has_value(), .digits = 0}};
  verify::fields::Field& field = table.user.field;
  bool all_floats = true;
  while (const std::optional<Row> row = reader.next()) {
    const double angle = theta ? reader.number(*row, *theta).nearest : 0;
    // Degrees would go unnoticed otherwise.
    if (!(std::abs(angle) <= 2 * cylinder.extent()[along_theta])) {
      reader.fail(row->line,
                  fmt::format("theta = {} is not within two turns of 0; give it in radians", angle));
    }
    field.points.push_back(
        {within_extent(reader, *row, "r", reader.number(*row, r.value()).nearest, cylinder.radius), angle,
         within_extent(reader, *row, "z", reader.number(*row, z.value()).nearest, cylinder.length)});
    const Number value = reader.number(*row, u.value());
    field.values.push_back(value.nearest);
    table.user.digits = std::max(table.user.digits, most_digits({value}));
    all_floats = all_floats && value.rounded_to(verify::FloatType::binary32) == value.nearest;
    table.lines.push_back(row->line);
    constexpr double bytes_per_row = 200;
    detail::require_memory(bytes_per_row * static_cast<double>(table.lines.size()),
                           "a table of this many rows");
  }
  if (table.lines.empty()) reader.fail(0, "the file has no rows");
  if (all_floats) field.precision = epsilon(verify::FloatType::binary32);
  std::vector<std::size_t> order;
  if (std::optional<verify::fields::Field> lattice = as_lattice(field, order)) {
    field = std::move(*lattice);
    for (std::size_t& row : order) row = table.lines[row];
    table.lines = std::move(order);
  }
  return table;
}

}  // namespace

std::vector<std::size_t> FieldFile::indices(std::size_t point) const {
  const auto [i, j, l] = user.field.points.indices(point);
  const std::size_t stored = descending ? shape.front() - 1 - i : i;
  return shape.size() == 3 ? std::vector{stored, j, l} : std::vector{stored, l};
}

std::string FieldFile::place(std::size_t point) const {
  return lines.empty() ? fmt::format("[{}]", fmt::join(indices(point), ", "))
                       : fmt::format("line {}", lines[point]);
}

FieldFile empty_array(const Origin& origin, std::span<const std::size_t> shape, const Cylinder& cylinder,
                      const MeshChoice& mesh) {
  if (const std::string complaint = shape_complaint(origin, shape, cylinder, mesh); !complaint.empty()) {
    throw InputError(origin.name, 0,
                     fmt::format("the shape is ({}), but {}", fmt::join(shape, ", "), complaint));
  }
  double bytes = sizeof(double);
  for (const std::size_t count : shape) bytes *= static_cast<double>(count);
  detail::require_memory(bytes, "the array");
  const std::vector<double> radii = mesh.radii ? nearest_doubles(mesh.radii->r) : std::vector<double>();
  if (!radii.empty() && radii.back() > cylinder.radius * (1 + 1e-12)) {
    throw InputError(mesh.radii.value().name, 0,
                     fmt::format("r = {} lies beyond the radius {}", radii.back(), cylinder.radius));
  }
  const verify::fields::Shape full{shape.front(), shape.size() == 3 ? shape[1] : 1, shape.back()};
  return {.name = origin.name,
          .user = {.field = {.points = mesh_points(cylinder, mesh.kind, full, radii), .mesh = mesh.kind},
                   .has_angles = full[along_theta] > 1},
          .shape = {shape.begin(), shape.end()},
          .descending = mesh.radii && mesh.radii->file_order.front() != 0};
}

FieldFile read_source_array(InputFile file, const Cylinder& cylinder, const MeshChoice& mesh) {
  FieldFile read = read_array(std::move(file), cylinder, mesh);
  const std::vector<double>& values = read.user.field.values;
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  if (bad == values.end()) return read;
  throw InputError(read.name, 0,
                   fmt::format("the value at {} is {}; the source must be finite",
                               read.place(static_cast<std::size_t>(bad - values.begin())),
                               std::isnan(*bad) ? "NaN" : "infinite"));
}

FieldFile read_field(InputFile file, const Cylinder& cylinder, const MeshChoice& mesh,
                     const ColumnChoices& choices) {
  if (!holds_plain_array(file)) return read_point_table(std::move(file), cylinder, choices);
  if (!choices.empty()) throw InputError(file.name(), 0, "it is an array, and has no columns to choose");
  return read_array(std::move(file), cylinder, mesh);
}

void follow_stored_order(const FieldFile& file, std::span<double> values) {
  if (!file.descending) return;
  const std::size_t radii = file.shape.front();
  const std::size_t slab = values.size() / radii;
  for (std::size_t i = 0; 2 * i + 1 < radii; ++i) {
    std::ranges::swap_ranges(values.subspan(i * slab, slab), values.subspan((radii - 1 - i) * slab, slab));
  }
}

}  // namespace besselcert::io
