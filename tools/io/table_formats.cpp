#include "io/table_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/number.hpp"
#include "io/text.hpp"

namespace besselcert::io {
namespace {

constexpr int format_version = 1;

/// A string literal in JSON. It has no line break and ends in a quote, so it is also safe in any comment.
std::string quoted(std::string_view text) {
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
      marker, format_version);
  for (const auto& [key, value] : table.provenance) {
    text += fmt::format("{} {}: {}\n", marker, key, quoted(value));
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

/// order, x, y and value.
std::array<double, 4> numbers_of(const reference::Point& point, const TableValue& value) {
  return {point.order.nearest(), point.x.nearest(), point.y.nearest(), value.nearest};
}

std::string literals(const reference::Point& point, const TableValue& value) {
  std::vector<std::string> texts;
  for (const double x : numbers_of(point, value)) texts.push_back(literal(x, "", "inf", "-inf"));
  return fmt::format("{}", fmt::join(texts, ", "));
}

std::string fortran_row(std::size_t index, const reference::Point& point, const TableValue& value) {
  constexpr std::size_t line_length = 100;  // the standard allows 132
  std::vector<std::string> texts;
  for (const double x : numbers_of(point, value)) texts.push_back(literal(x, "_dp", "inf", "minus_inf"));
  std::string wrapped;
  for (std::size_t i = 0; i < value.text.size(); i += line_length) {
    wrapped += (i > 0 ? "&\n    &" : "") + value.text.substr(i, line_length);
  }
  return fmt::format("  data rows({}) / table_row(\"{}\", &\n    {}, &\n    \"{}\") /\n", index + 1,
                     name(point.function), fmt::join(texts, ", "), wrapped);
}

/// A decimal input has more digits than a JSON reader would keep.
std::string json_input(const reference::Input& input) {
  return input.is_double() ? input.to_string() : quoted(input.to_string());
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
  const auto is_allowed = [&](char c) { return is_letter(c) || c == '_' || (c >= '0' && c <= '9'); };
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
      for (const auto& [key, value] : table.provenance) {
        entries.push_back(fmt::format("    \"{}\": {}", key, quoted(value)));
      }
      return fmt::format("{{\n  \"format\": {},\n  \"provenance\": {{\n{}\n  }},\n  \"rows\": [\n",
                         format_version, fmt::join(entries, ",\n"));
    }
    case TableFormat::cpp:
      return comment_block(table, "//") + fmt::format(R"(#pragma once

#include <array>
#include <limits>

namespace {} {{

struct Row {{
  const char* function;
  double order;
  double x;
  double y;
  double value;
  const char* text;
}};

inline constexpr double inf = std::numeric_limits<double>::infinity();

inline constexpr std::array<Row, {}> rows{{{{
)",
                                                      table.identifier, table.rows);
    case TableFormat::fortran: {
      constexpr int longest_exponent = 320;  // I(0, 1e308) has one of 308 digits
      return comment_block(table, "!") + fmt::format(R"(module {}
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  implicit none
  private
  public :: table_row, rows

  real(dp), parameter :: inf = transfer(9218868437227405312_int64, 1.0_dp)
  real(dp), parameter :: minus_inf = transfer(-4503599627370496_int64, 1.0_dp)

  type :: table_row
    character(len=8) :: function
    real(dp) :: order, x, y, value
    character(len={}) :: text
  end type table_row

  type(table_row), protected :: rows({})

)",
                                                     table.identifier, table.digits + longest_exponent,
                                                     table.rows);
    }
    case TableFormat::python:
      return comment_block(table, "#") +
             "from collections import namedtuple\nfrom math import inf\n\n"
             "Row = namedtuple(\"Row\", \"function order x y value text\")\n\nrows = [\n";
    case TableFormat::csv:
      break;
  }
  return "function,order,x,y,value\n";
}

std::string table_row(const TableDescription& table, std::size_t index, const reference::Point& point,
                      const TableValue& number) {
  const std::string& value = number.text;
  const bool has_y = takes_y(point.function);
  switch (table.format) {
    case TableFormat::json:
      return fmt::format(R"(    {{"function": "{}", "order": {}, "x": {}, "y": {}, "value": "{}"}}{})",
                         name(point.function), json_input(point.order), json_input(point.x),
                         has_y ? json_input(point.y) : "null", value, index + 1 < table.rows ? ",\n" : "\n");
    case TableFormat::cpp:
      return fmt::format("    {{\"{}\", {}, \"{}\"}},\n", name(point.function), literals(point, number),
                         value);
    case TableFormat::fortran:
      return fortran_row(index, point, number);
    case TableFormat::python:
      return fmt::format("    Row(\"{}\", {}, \"{}\"),\n", name(point.function), literals(point, number),
                         value);
    case TableFormat::csv:
      break;
  }
  return fmt::format("{},{},{},{},{}\n", name(point.function), point.order.to_string(), point.x.to_string(),
                     has_y ? point.y.to_string() : "", value);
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
