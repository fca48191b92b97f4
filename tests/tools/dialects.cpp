// One table, written in many ways: it must pass in each, and never once a cell is spoiled.
#include <fmt/format.h>
#include <zlib.h>

#include <cstdint>
#include <fstream>

#include "reading.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using Cells = std::vector<std::string>;
using Table = std::vector<Cells>;

std::string gzipped(const std::string& text) {
  const Scratch file("");
  gzFile stream = gzopen(file.path().c_str(), "wb");
  gzwrite(stream, text.data(), static_cast<unsigned>(text.size()));
  gzclose(stream);
  std::ifstream written(file.path(), std::ios::binary);
  return {std::istreambuf_iterator<char>(written), {}};
}

std::string as_utf16(const std::string& text) {
  std::string wide = "\xff\xfe";
  for (const char c : text) wide += {c, '\0'};
  return wide;
}

std::string delimited(Random& random, const Cells& names, const Table& rows) {
  const std::array<std::string, 6> delimiters{",", ", ", ";", "\t", "  ", " | "};
  const std::array<std::string, 5> titles{"", "", "Results of run 7\n", "# made today\n\n",
                                          "2026-01-31 nightly\nlibrary version\n"};
  const std::string& delimiter = delimiters.at(random.below(delimiters.size()));
  const std::string ending = random.below(2) == 0 ? "\n" : "\r\n";
  const std::size_t header = random.below(4);
  std::string text = titles.at(random.below(header == 0 ? 4 : titles.size()));
  if (header > 0) text += fmt::format("{}{}{}", header == 1 ? "# " : "", fmt::join(names, delimiter), ending);
  if (header == 3) text += fmt::format("{}{}", fmt::join(Cells(names.size(), "[-]"), delimiter), ending);
  const bool decimal_commas = delimiter == ";" && random.below(2) == 0;
  for (const Cells& row : rows) {
    std::string line = fmt::format("{}", fmt::join(row, delimiter));
    if (decimal_commas) std::ranges::replace(line, '.', ',');
    text += line + ending;
  }
  return text;
}

std::string nested(Random& random, const Cells& names, Table rows) {
  for (Cells& row : rows) {
    for (std::string& cell : row) {
      if (!io::parse_number(cell)) cell = cell.empty() ? "null" : fmt::format("\"{}\"", cell);
    }
  }
  Cells lists;
  Cells records;
  Cells indexed;
  Table columns(names.size());
  for (const Cells& row : rows) {
    Cells members;
    for (std::size_t c = 0; c < names.size(); ++c) {
      members.push_back(fmt::format("\"{}\": {}", names[c], row[c]));
      columns[c].push_back(fmt::format("\"{}\":{}", lists.size(), row[c]));
    }
    records.push_back(fmt::format("{{{}}}", fmt::join(members, ", ")));
    indexed.push_back(fmt::format("\"{}\":{}", lists.size(), records.back()));
    lists.push_back(fmt::format("{}", fmt::join(row, ", ")));
  }
  Cells by_column;
  for (std::size_t c = 0; c < names.size(); ++c) {
    by_column.push_back(fmt::format("\"{}\":{{{}}}", names[c], fmt::join(columns[c], ",")));
  }
  const std::array<std::string, 7> layouts{fmt::format("[{}]", fmt::join(records, ",")),
                                           fmt::format("{}\n", fmt::join(records, "\n")),
                                           fmt::format("{{{}}}", fmt::join(indexed, ",")),
                                           fmt::format("{{{}}}", fmt::join(by_column, ",\n")),
                                           fmt::format(R"({{"columns":["{}"],"data":[[{}]]}})",
                                                       fmt::join(names, "\",\""), fmt::join(lists, "],[")),
                                           fmt::format("{{{{{}}}}}\n", fmt::join(lists, "},\n {")),
                                           fmt::format("{{{}}}\n", fmt::join(lists, "}\n{"))};
  return layouts.at(random.below(layouts.size()));
}

/// The dialect depends on the seed alone.
std::string written(std::uint64_t seed, const Cells& names, const Table& rows) {
  Random random(seed);
  std::string text = random.below(3) == 0 ? nested(random, names, rows) : delimited(random, names, rows);
  if (random.below(4) == 0) text = as_utf16(text);
  return random.below(4) == 0 ? gzipped(text) : text;
}

/// "pass in 5 rows", another verdict, or the complaint.
std::string outcome(const std::string& bytes, std::optional<reference::Input> order) {
  const Scratch file(bytes);

  try {
    io::PointReader reader(
        io::InputFile(file.path()),
        {.function = Function::k, .order = std::move(order), .values = verify::FloatType::binary64});
    const verify::CheckResult result = verify::check(reader.read(100));
    return fmt::format("{} in {} rows", name(result.verdict), result.rows);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(dialects)

BOOST_AUTO_TEST_CASE(a_table_passes_in_every_dialect_and_never_with_a_cell_spoiled) {
  const std::array<std::string, 15> damage{"",      "nan",  "********", "error: no convergence",
                                           "oops",  "#N/A", "#NUM!",    "########",
                                           "-",     "N/A",  "42",       "0.123x",
                                           "1e400", "---",  "x"};
  const Cells names{"function", "order", "x", "value"};
  Random random(8);
  Table all;
  for (int i = 0; i < 30; ++i) {
    const Point point{Function::k, 3, random.log_uniform(0.01, 40)};
    all.push_back({"K", "3", io::shortest(point.x.nearest()), io::shortest(right(point))});
  }
  for (std::uint64_t seed = 0; seed < 2500; ++seed) {
    const auto left_out = static_cast<std::ptrdiff_t>(random.below(3));  // of function and order
    const Cells kept_names(names.begin() + left_out, names.end());
    Table rows(2 + random.below(6));
    for (Cells& row : rows) {
      const Cells& whole = all[random.below(all.size())];
      row.assign(whole.begin() + left_out, whole.end());
    }
    const auto order = left_out == 2 ? std::optional<reference::Input>(3) : std::nullopt;
    const std::string clean = written(seed, kept_names, rows);
    BOOST_REQUIRE_MESSAGE(outcome(clean, order) == fmt::format("pass in {} rows", rows.size()),
                          outcome(clean, order) << " for\n"
                                                << clean);

    const std::size_t row =
        std::array{std::size_t{0}, rows.size() - 1, random.below(rows.size())}.at(random.below(3));
    rows[row][random.below(kept_names.size())] = damage.at(random.below(damage.size()));
    const std::string spoiled = written(seed, kept_names, rows);
    BOOST_TEST(!outcome(spoiled, order).starts_with("pass"), "a pass for\n" << spoiled);
  }
}

BOOST_AUTO_TEST_CASE(gzip_is_read_whole_or_refused) {
  const std::string head = "order,x,value\n0,1.5,0.25\n";
  const std::string packed = gzipped(head);
  BOOST_TEST(read_values(packed + gzipped("2,10,3\n")) == "J(0, 1.5)=0.25;J(2, 10)=3;");
  BOOST_TEST(read_values(packed.substr(0, packed.size() - 4)) == ": the compressed file is cut off");
  BOOST_TEST(read_values(packed.substr(0, packed.size() - 8) + "12345678") ==
             ": the compressed file is damaged");
  BOOST_TEST(
      read_values(gzipped(head + std::string(1U << 25U, '\n'))).starts_with(": it inflates past the limit"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
