#include "io/table_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/point_text.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

constexpr int table_format_version = 1;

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
      "{0} A reference table from besselcert, format {1}. `value` is the nearest double, which may be\n"
      "{0} infinite or zero; `text` has every digit, at any size.\n",
      marker, table_format_version);
  for (const auto& [key, value] : table.provenance) {
    text += fmt::format("{} {}: {}\n", marker, key, json_string(value));
  }
  return text;
}

/// A floating-point literal, given how the language spells the infinities.
std::string literal(double x, std::string_view suffix, std::string_view infinity,
                    std::string_view minus_infinity) {
  if (std::isinf(x)) return std::string(x > 0 ? infinity : minus_infinity);
  const std::string text = shortest(x);
  return fmt::format("{}{}{}", text, text.find_first_of(".e") == std::string::npos ? ".0" : "", suffix);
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
  const auto part = [fortran](std::initializer_list<double> numbers, const std::string& text) {
    std::vector<std::string> literals;
    for (const double x : numbers) {
      literals.push_back(fortran ? literal(x, "_dp", "inf", "minus_inf") : literal(x, "", "inf", "-inf"));
    }
    return fmt::format(R"(,{0}{1},{0}"{2}")", fortran ? " &\n    " : " ", fmt::join(literals, ", "),
                       fortran ? continued(text) : text);
  };
  std::string fields =
      fmt::format(R"("{}")", name(point.function)) +
      part({point.order.nearest(), point.x.nearest(), point.y.nearest(), value.nearest[0]}, value.text.real);
  if (!table.complex) return fields;
  return fields + part({point.x_imag ? point.x_imag->nearest() : 0, value.nearest[1]},
                       value.text.imag.empty() ? "0" : value.text.imag);
}

/// A decimal input has more digits than a JSON reader would keep, and JSON has no infinity.
std::string json_input(const reference::Input& input, const std::string& text) {
  return input.is_double() && input.is_finite() ? text : json_string(text);
}

std::string json_row(const TableDescription& table, const reference::Point& point,
                     const reference::ComplexText& value) {
  const auto input = [](const reference::Input& number) { return json_input(number, number.to_string()); };
  const std::string imaginary =
      fmt::format(R"(, "x_imag": {}, "value_imag": {})",
                  point.x_imag ? json_input(*point.x_imag, imag_text(point)) : "null",
                  value.imag.empty() ? "null" : json_string(value.imag));
  return fmt::format(R"(    {{"function": "{}", "order": {}, "x": {}, "y": {}, "value": "{}"{}}})",
                     name(point.function), input(point.order), input(point.x),
                     takes_y(point.function) ? input(point.y) : "null", value.real,
                     table.complex ? imaginary : "");
}

/// C++ has keywords. Fortran has none, but its module cannot share a name, in any case, with what it uses.
bool is_reserved(const std::string& identifier, TableFormat format) {
  constexpr std::string_view in_cpp =
      "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t "
      "class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit "
      "continue decltype default delete do double dynamic_cast else enum explicit export extern false float "
      "for friend goto if inline int long main mutable namespace new noexcept not not_eq nullptr operator or "
      "or_eq private protected public register reinterpret_cast requires return short signed sizeof static "
      "static_assert static_cast std struct switch template this thread_local throw true try typedef typeid "
      "typename union unsigned using virtual void volatile wchar_t while xor xor_eq";
  constexpr std::string_view in_fortran = "dp inf int64 iso_fortran_env minus_inf rows table_row transfer";
  if (format == TableFormat::cpp) return std::ranges::count(split(in_cpp, ' '), identifier) > 0;
  return format == TableFormat::fortran &&
         std::ranges::count(split(in_fortran, ' '), lowercase(identifier)) > 0;
}

void check_identifier(const std::string& identifier, TableFormat format) {
  if (is_reserved(identifier, format)) {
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

}  // namespace

std::string_view name(TableFormat format) {
  constexpr std::array<std::string_view, 5> names{"csv", "json", "cpp", "fortran", "python"};
  return names.at(static_cast<std::size_t>(format));
}

std::string table_head(const TableDescription& table) {
  check_identifier(table.identifier, table.format);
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
      return comment_block(table, "//") +
             fmt::format(
                 R"(#pragma once

#include <array>
#include <limits>

namespace {} {{

struct Row {{
  const char* function;
  double order;
  double x;
  double y;
  double value;
  const char* text;{}
}};

inline constexpr double inf = std::numeric_limits<double>::infinity();

inline constexpr std::array<Row, {}> rows{{{{
)",
                 table.identifier,
                 table.complex ? "\n  double x_imag;\n  double value_imag;\n  const char* text_imag;" : "",
                 table.rows);
    case TableFormat::fortran: {
      constexpr int longest_exponent = 320;  // I(0, 1e308) has one of 308 digits
      const int length = table.digits + longest_exponent;
      const std::string imaginary =
          fmt::format("\n    real(dp) :: x_imag, value_imag\n    character(len={}) :: text_imag", length);
      return comment_block(table, "!") + fmt::format(R"(module {}
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  implicit none
  private
  public :: table_row, rows

  real(dp), parameter :: inf = transfer(9218868437227405312_int64, 1.0_dp)
  real(dp), parameter :: minus_inf = transfer(-4503599627370496_int64, 1.0_dp)

  type :: table_row
    character(len={}) :: function
    real(dp) :: order, x, y, value
    character(len={}) :: text{}
  end type table_row

  type(table_row), protected :: rows({})

)",
                                                     table.identifier,
                                                     std::max<std::size_t>(table.longest_name, 8), length,
                                                     table.complex ? imaginary : "", table.rows);
    }
    case TableFormat::python:
      return comment_block(table, "#") +
             "from collections import namedtuple\nfrom math import inf\n\n"
             "Row = namedtuple(\"Row\", \"function order x y value text" +
             (table.complex ? " x_imag value_imag text_imag" : "") + "\")\n\nrows = [\n";
    case TableFormat::csv:
      break;
  }
  return table.complex ? "function,order,x,y,value,x_imag,value_imag\n" : "function,order,x,y,value\n";
}

std::string table_row(const TableDescription& table, std::size_t index, const reference::Point& point,
                      const TableValue& value) {
  switch (table.format) {
    case TableFormat::json:
      return json_row(table, point, value.text) + (index + 1 < table.rows ? ",\n" : "\n");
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
  return fmt::format("{},{},{},{},{}{}\n", name(point.function), point.order.to_string(), point.x.to_string(),
                     takes_y(point.function) ? point.y.to_string() : "", value.text.real,
                     table.complex ? fmt::format(",{},{}", imag_text(point), value.text.imag) : "");
}

std::string table_foot(const TableDescription& table) {
  switch (table.format) {
    case TableFormat::json:
      return "  ]\n}\n";
    case TableFormat::cpp:
      return fmt::format("}}}};\n\n}}  // namespace {}\n", table.identifier);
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
