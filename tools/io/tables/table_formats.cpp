#include "io/tables/table_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "io/text/formula_text.hpp"
#include "io/text/point_text.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using verify::FloatType;

constexpr int table_format_version = 1;

bool is_in_double(const TableDescription& table) { return table.number_type == FloatType::binary64; }

/// A string literal in JSON. It has no line break and ends in a quote, so it is also safe in any comment.
std::string json_string(std::string_view text) {
  std::string literal = "\"";
  for (const char c : as_utf8(text)) {
    if (c == '"' || c == '\\') literal += '\\';
    literal += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c))
                                                   : std::string(1, c);
  }
  return literal + "\"";
}

std::string comment_block(const TableDescription& table, std::string_view marker) {
  // Two plain lines come first, where Python would look for the name of an encoding.
  std::string text = fmt::format(
      "{0} A reference table from besselcert, format {1}. `value` is the nearest {2}, which may be\n"
      "{0} infinite or zero; `text` has every digit, at any size.\n",
      marker, table_format_version, name(table.number_type));
  if (table.bounded) text += fmt::format("{} A result passes if low <= result <= high.\n", marker);
  for (const auto& [key, value] : table.provenance) {
    text += fmt::format("{} {}: {}\n", marker, key, json_string(value));
  }
  return text;
}

/// A number of the table's type in the table's language, from text that reads back as it.
std::string literal(const TableDescription& table, const std::string& text) {
  const bool fortran = table.format == TableFormat::fortran;
  if (text.ends_with("inf") && table.format == TableFormat::c) {
    return text.starts_with('-') ? "-INFINITY" : "INFINITY";
  }
  if (text.ends_with("inf")) return fortran && text.starts_with('-') ? "minus_inf" : text;
  return fmt::format("{}{}{}", text, text.find_first_of(".e") == std::string::npos ? ".0" : "",
                     fortran               ? "_dp"
                     : is_in_double(table) ? ""
                                           : "L");
}

/// Rounding an input would leave the row with the value at another point, so that is refused.
std::string stored_input(const TableDescription& table, const reference::Input& input) {
  if (input.is_double() && is_in_double(table)) return shortest(input.nearest());
  const WorkingPrecision precision(256);
  const BigFloat value = input.value();
  if (!input.is_binary() || nearest_in(table.number_type, value) != value) {
    throw std::invalid_argument(fmt::format(
        "a {0} table holds each input as a {1}, and no {1} equals {2}; use {3}, or the format csv or json",
        name(table.format), name(table.number_type), excerpt(input.to_string()),
        spelled(table.spelling, "inputs", name(table.number_type))));
  }
  return round_trip_text(table.number_type, value);
}

/// A Fortran string, over as many lines as it needs.
std::string continued(const std::string& text) {
  constexpr std::size_t line_length = 100;  // the standard allows 132
  std::string wrapped;
  for (std::size_t i = 0; i < text.size(); i += line_length) {
    wrapped += (i > 0 ? "&\n    &" : "") + text.substr(i, line_length);
  }
  return wrapped;
}

/// What stands between the brackets of a row in source code.
std::string source_fields(const TableDescription& table, const reference::Point& point,
                          const TableValue& value) {
  const bool fortran = table.format == TableFormat::fortran;
  const auto part = [&](std::initializer_list<reference::Input> inputs, double nearest,
                        const std::string& text) {
    std::vector<std::string> literals;
    for (const reference::Input& input : inputs) {
      literals.push_back(literal(table, stored_input(table, input)));
    }
    literals.push_back(literal(table, is_in_double(table) ? shortest(nearest) : text));
    // Four wide numbers do not fit on a line of Fortran.
    const std::string_view comma = fortran && !is_in_double(table) ? ", &\n    " : ", ";
    return fmt::format(R"(,{0}{1},{0}"{2}")", fortran ? " &\n    " : " ", fmt::join(literals, comma),
                       fortran ? continued(text) : text);
  };
  std::string fields = fmt::format(R"("{}")", fortran ? continued(std::string(name(point.function)))
                                                      : std::string(name(point.function))) +
                       part({point.order, point.x, point.y}, value.nearest[0], value.text.real);
  if (table.bounded) {
    fields += fmt::format(",{}{}, {}", fortran ? " &\n    " : " ", literal(table, value.low),
                          literal(table, value.high));
  }
  if (!table.complex) return fields;
  return fields + part({point.x_imag.value_or(0.0)}, value.nearest[1],
                       value.text.imag.empty() ? "0" : value.text.imag);
}

/// A decimal input has more digits than a JSON reader would keep, and JSON has no infinity.
std::string json_input(const reference::Input& input, const std::string& text) {
  return input.is_double() && input.is_finite() ? text : json_string(text);
}

std::string json_row(const TableDescription& table, const reference::Point& point, const TableValue& row) {
  const reference::ComplexText& value = row.text;
  const auto input = [](const reference::Input& number) { return json_input(number, number.to_string()); };
  const std::string imaginary =
      fmt::format(R"(, "x_imag": {}, "value_imag": {})",
                  point.x_imag ? json_input(*point.x_imag, imag_text(point)) : "null",
                  value.imag.empty() ? "null" : json_string(value.imag));
  return fmt::format(R"(    {{"function": "{}", "order": {}, "x": {}, "y": {}, "value": "{}"{}{}}})",
                     name(point.function),
                     reference::detail::takes_order(point.function) ? input(point.order) : "null",
                     input(point.x), takes_y(point.function) ? input(point.y) : "null", value.real,
                     table.bounded ? fmt::format(R"(, "low": "{}", "high": "{}")", row.low, row.high) : "",
                     table.complex ? imaginary : "");
}

/// C++ has keywords. Fortran has none, but its module cannot share a name, in any case, with what it uses.
bool is_reserved(const TableDescription& table) {
  constexpr std::string_view in_cpp =
      "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t "
      "class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit "
      "continue decltype default delete do double dynamic_cast else enum explicit export extern false float "
      "for friend goto if inline int long main mutable namespace new noexcept not not_eq nullptr operator or "
      "or_eq private protected public register reinterpret_cast requires return short signed sizeof static "
      "static_assert static_cast std struct switch template this thread_local throw true try typedef typeid "
      "typename union unsigned using virtual void volatile wchar_t while xor xor_eq";
  constexpr std::string_view in_fortran = "dp inf int64 iso_fortran_env minus_inf rows table_row transfer";
  constexpr std::string_view in_wide_fortran = "iachar ibset ishft merge selected_real_kind top";
  const auto has = [](std::string_view words, const std::string& word) {
    return std::ranges::count(split(words, ' '), word) > 0;
  };
  if (table.format == TableFormat::cpp) return has(in_cpp, table.identifier);
  const std::string lower = lowercase(table.identifier);
  return table.format == TableFormat::fortran &&
         (has(in_fortran, lower) || (!is_in_double(table) && has(in_wide_fortran, lower)));
}

void check_identifier(const TableDescription& table) {
  const std::string& identifier = table.identifier;
  if (is_reserved(table)) {
    throw std::invalid_argument(excerpt(identifier) + " will not do as a name: it is taken in this language");
  }
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto is_allowed = [&](char c) { return is_letter(c) || c == '_' || is_digit(c); };
  if (identifier.empty() || identifier.size() > 63 || !is_letter(identifier.front()) ||
      !std::ranges::all_of(identifier, is_allowed)) {
    throw std::invalid_argument(
        excerpt(identifier) +
        " will not do as a name: use a letter, then up to 62 letters, digits or underscores");
  }
}

void check_number_type(const TableDescription& table) {
  const bool has_type = is_in_double(table) || !is_source_code(table.format) ||
                        table.format == TableFormat::fortran ||
                        (table.format != TableFormat::python && table.number_type == FloatType::extended80);
  if (has_type) return;
  throw std::invalid_argument(
      fmt::format("{} has no standard type for a {}; use the format csv, json or fortran, or {} for doubles "
                  "with the digits as text",
                  table.format == TableFormat::cpp ? "C++"
                  : table.format == TableFormat::c ? "C"
                                                   : "Python",
                  name(table.number_type), spelled(table.spelling, "digits", std::to_string(table.digits))));
}

std::string_view c_number_type(const TableDescription& table) {
  return is_in_double(table) ? "double" : "long double";
}

/// The members of a row, in C and in C++.
std::string c_members(const TableDescription& table) {
  const std::string_view type = c_number_type(table);
  std::string members = fmt::format(
      "  const char* function;\n  {0} order;\n  {0} x;\n  {0} y;\n  {0} value;\n  const char* text;\n", type);
  if (table.bounded) members += fmt::format("  {0} low;\n  {0} high;\n", type);
  if (table.complex) {
    members += fmt::format("  {0} x_imag;\n  {0} value_imag;\n  const char* text_imag;\n", type);
  }
  return members;
}

std::string c_head(const TableDescription& table) {
  const std::string_view guard =
      is_in_double(table)
          ? ""
          : "#if LDBL_MANT_DIG != 64\n#error \"this table needs the long double of x87\"\n#endif\n\n";
  return fmt::format(R"(#ifndef {0}_included
#define {0}_included

#include <float.h>
#include <math.h>

{1}struct {0}_row {{
{2}}};

enum {{ {0}_count = {3} }};

static const struct {0}_row {0}_rows[{3}] = {{
)",
                     table.identifier, guard, c_members(table), table.rows);
}

std::string cpp_head(const TableDescription& table) {
  const std::string_view guard = is_in_double(table)
                                     ? ""
                                     : "static_assert(std::numeric_limits<long double>::digits == 64, \"this "
                                       "table needs x87's long double\");\n\n";
  return fmt::format(R"(#pragma once

#include <array>
#include <limits>

namespace {0} {{

{4}struct Row {{
{1}}};

inline constexpr {3} inf = std::numeric_limits<{3}>::infinity();

inline constexpr std::array<Row, {2}> rows{{{{
)",
                     table.identifier, c_members(table), table.rows, c_number_type(table), guard);
}

/// Defines the kind `dp` and its infinities. Those come from their bits, as no constant expression may
/// overflow.
std::string fortran_constants(FloatType type) {
  if (type == FloatType::binary64) {
    return "  real(dp), parameter :: inf = transfer(9218868437227405312_int64, 1.0_dp)\n"
           "  real(dp), parameter :: minus_inf = transfer(-4503599627370496_int64, 1.0_dp)";
  }
  if (type == FloatType::extended80) {
    return "  integer, parameter :: dp = 10  ! x87's\n"
           "  real(dp), parameter :: inf = transfer([ibset(0_int64, 63), 32767_int64], 1.0_dp)\n"
           "  real(dp), parameter :: minus_inf = transfer([ibset(0_int64, 63), 65535_int64], 1.0_dp)";
  }
  return "  integer, parameter :: dp = selected_real_kind(33)\n"
         "  integer(int64), parameter :: top(2) = merge([0, 1], [1, 0], iachar(transfer(1_int64, 'a')) == "
         "1)\n"
         "  real(dp), parameter :: inf = transfer(top * ishft(32767_int64, 48), 1.0_dp)\n"
         "  real(dp), parameter :: minus_inf = transfer(top * ishft(65535_int64, 48), 1.0_dp)";
}

}  // namespace

std::string_view name(TableFormat format) {
  constexpr std::array<std::string_view, 6> names{"csv", "json", "cpp", "fortran", "python", "c"};
  return names.at(static_cast<std::size_t>(format));
}

std::string table_head(const TableDescription& table) {
  check_identifier(table);
  check_number_type(table);
  switch (table.format) {
    case TableFormat::json: {
      std::vector<std::string> entries;
      entries.reserve(table.provenance.size());
      for (const auto& [key, value] : table.provenance) {
        entries.push_back(fmt::format("    \"{}\": {}", key, json_string(value)));
      }
      return fmt::format("{{\n  \"format\": {},\n  \"provenance\": {{\n{}\n  }},\n  \"rows\": [\n",
                         table_format_version, fmt::join(entries, ",\n"));
    }
    case TableFormat::cpp:
      return comment_block(table, "//") + cpp_head(table);
    case TableFormat::c:
      return comment_block(table, "//") + c_head(table);
    case TableFormat::fortran: {
      constexpr int longest_exponent = 320;  // I(0, 1e308) has one of 308 digits
      const int length = table.digits + longest_exponent;
      const std::string imaginary =
          fmt::format("\n    real(dp) :: x_imag, value_imag\n    character(len={}) :: text_imag", length);
      return comment_block(table, "!") +
             fmt::format(R"(module {}
  use, intrinsic :: iso_fortran_env, only: {}int64
  implicit none
  private
  public :: table_row, rows

{}

  type :: table_row
    character(len={}) :: function
    real(dp) :: order, x, y, value
    character(len={}) :: text{}{}
  end type table_row

  type(table_row), protected :: rows({})

)",
                         table.identifier, is_in_double(table) ? "dp => real64, " : "",
                         fortran_constants(table.number_type), std::max<std::size_t>(table.longest_name, 8),
                         length, table.bounded ? "\n    real(dp) :: low, high" : "",
                         table.complex ? imaginary : "", table.rows);
    }
    case TableFormat::python:
      return comment_block(table, "#") +
             "from collections import namedtuple\nfrom math import inf\n\n"
             "Row = namedtuple(\"Row\", \"function order x y value text" +
             (table.bounded ? " low high" : "") + (table.complex ? " x_imag value_imag text_imag" : "") +
             "\")\n\nrows = [\n";
    case TableFormat::csv:
      break;
  }
  return fmt::format("function,order,x,y,value{}{}\n", table.bounded ? ",low,high" : "",
                     table.complex ? ",x_imag,value_imag" : "");
}

std::string table_row(const TableDescription& table, std::size_t index, const reference::Point& point,
                      const TableValue& value) {
  switch (table.format) {
    case TableFormat::json:
      return json_row(table, point, value) + (index + 1 < table.rows ? ",\n" : "\n");
    case TableFormat::c:
    case TableFormat::cpp:
      return fmt::format("    {{{}}},\n", source_fields(table, point, value));
    case TableFormat::fortran:
      return fmt::format("  data rows({}) / table_row({}) /\n", index + 1,
                         source_fields(table, point, value));
    case TableFormat::python:
      return fmt::format("    Row({}),\n", source_fields(table, point, value));
    case TableFormat::csv:
      break;
  }
  return fmt::format("{},{},{},{}{}{}\n", function_and_order_cells(point), point.x.to_string(),
                     takes_y(point.function) ? point.y.to_string() : "", value.text.real,
                     table.bounded ? fmt::format(",{},{}", value.low, value.high) : "",
                     table.complex ? fmt::format(",{},{}", imag_text(point), value.text.imag) : "");
}

std::string table_foot(const TableDescription& table) {
  switch (table.format) {
    case TableFormat::json:
      return "  ]\n}\n";
    case TableFormat::cpp:
      return fmt::format("}}}};\n\n}}  // namespace {}\n", table.identifier);
    case TableFormat::c:
      return "};\n\n#endif\n";
    case TableFormat::fortran:
      return fmt::format("end module {}\n", table.identifier);
    case TableFormat::python:
      return "]\n";
    case TableFormat::csv:
      break;
  }
  return "";
}

}  // namespace besselcert::io
