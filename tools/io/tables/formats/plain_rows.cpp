#include "io/tables/formats/plain_rows.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/tables/formats/cells.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

bool is_word(std::string_view text) {
  return std::ranges::all_of(text, [](char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '.';
  });
}

/// numpy.savetxt prints 19 digits, which say no more than 17 if they are those of the double.
bool are_digits_of(double number, std::string_view written, int digits) {
  std::array<char, 2 * std::size_t{longest_print}> buffer{};
  if (digits > longest_print) return false;
  std::to_chars(buffer.begin(), buffer.end(), std::abs(number), std::chars_format::scientific, digits - 1);
  for (std::size_t i = 0, at = 0; digits > 0; ++i, ++at, --digits) {
    if (buffer[i] == '.') ++i;
    if (written[at] == '.') ++at;
    if (buffer[i] != written[at]) return false;
  }
  return true;
}

/// Reads the number that the text starts with. The cell's text is empty if there is none that is plain.
PlainCell take_number(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc()) return {};
  text = {text.begin(), end};
  if (!std::isfinite(number)) return text.ends_with(')') ? PlainCell{} : PlainCell{text, number};

  const char* first = text.begin();
  const char* point = nullptr;
  for (; first != end && (*first == '-' || *first == '0' || *first == '.'); ++first) {
    if (*first == '.') point = first;
  }
  const char* last = std::find_if_not(first, end, is_digit);
  const bool point_among_digits = last != end && *last == '.';
  if (point_among_digits) {
    point = last;
    last = std::find_if_not(last + 1, end, is_digit);
  }
  verify::Printing printing{.digits = static_cast<int>(last - first) - (point_among_digits ? 1 : 0),
                            .last_place = point == nullptr ? 0 : point + 1 - last,
                            .has_exponent = last != end};
  for (const char* c = last; c != first && (c[-1] == '0' || c[-1] == '.'); --c) {
    printing.zeros += c[-1] == '0' ? 1 : 0;
  }
  if (printing.has_exponent) {
    int exponent = 0;
    if (std::from_chars(last + (last[1] == '+' ? 2 : 1), end, exponent).ec != std::errc()) return {};
    printing.last_place += exponent;
  }
  const int digits = printing.digits - printing.zeros;
  const bool is_double =
      digits <= std::numeric_limits<double>::max_digits10 || are_digits_of(number, {first, last}, digits);
  return is_double && (number != 0 || digits == 0) ? PlainCell{text, number, printing} : PlainCell{};
}

}  // namespace

std::optional<double> PlainCell::number_in(verify::FloatType type) const {
  if (!number || type == verify::FloatType::binary64) return number;
  if (type != verify::FloatType::binary32) return std::nullopt;
  auto narrow = static_cast<float>(*number);
  if (narrow == *number) return number;
  const bool is_short = printing && printing->digits <= std::numeric_limits<float>::max_digits10;
  if (!is_short || !std::isnormal(narrow) || *number == std::floor(*number)) return std::nullopt;
  return std::from_chars(text.begin(), text.end(), narrow).ec == std::errc() ? std::optional<double>(narrow)
                                                                             : std::nullopt;
}

bool split_plain_line(std::string_view line, char delimiter, std::vector<PlainCell>& cells) {
  const auto skip_spaces = [&] {
    const std::size_t before = line.size();
    while (line.starts_with(' ')) line.remove_prefix(1);
    return line.size() < before;
  };
  const auto ends_cell = [&](char c) { return c == delimiter || c == ' '; };
  cells.clear();
  for (skip_spaces();; skip_spaces()) {
    PlainCell cell = take_number(line);
    if (cell.text.empty() || (cell.text.size() < line.size() && !ends_cell(line[cell.text.size()]))) {
      cell = {{line.begin(), std::ranges::find_if(line, ends_cell)}};
    }
    line.remove_prefix(cell.text.size());
    if (!cell.number) {
      const bool quoted = cell.text.size() > 2 && cell.text.starts_with('"') && cell.text.ends_with('"');
      if (quoted) cell.text = cell.text.substr(1, cell.text.size() - 2);
      if (!is_word(cell.text)) return false;
    }
    cells.push_back(cell);
    skip_spaces();
    if (line.empty()) return true;
    if (delimiter == blanks) continue;
    if (line.front() != delimiter) return false;
    line.remove_prefix(1);
  }
}

}  // namespace besselcert::io
