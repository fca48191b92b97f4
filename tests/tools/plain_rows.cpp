// The quick way through a table against the general one, which reading a row at a time always takes.
#include "support/support.hpp"
#include "tools/reading.hpp"

namespace besselcert::test {
namespace {

std::string shown(const std::optional<verify::Printing>& p) {
  return p ? fmt::format("{} {} {} {}", p->digits, p->last_place, p->zeros, p->has_exponent) : "exact";
}

/// Everything that the reader makes of the file, with its remarks and any error.
std::vector<std::string> reading_of(const Scratch& file, const io::PointColumns& columns, std::size_t count) {
  std::vector<std::string> remarks;
  const io::Audience audience{
      .tell = [&](io::Severity, std::string_view text) { remarks.emplace_back(text); }};
  std::vector<std::string> lines;
  try {
    io::PointReader reader(io::InputFile(file.path(), audience), columns);
    for (std::vector<verify::CheckRow> rows; reader.read(count, rows);) {
      for (const verify::CheckRow& row : rows) {
        lines.push_back(fmt::format("{}: {} {} = {}; {}; {}", row.line, to_string(row.point),
                                    row.point.y.nearest(), row.value, shown(row.x_printing),
                                    shown(row.value_printing)));
      }
    }
  } catch (const std::invalid_argument& error) {
    lines = {error.what()};
  }
  lines.insert(lines.end(), remarks.begin(), remarks.end());
  return lines;
}

std::string some_number(Random& random) {
  static const std::vector<std::string> odd{"0",      "-0.000", "100.0", "5.",        ".5",
                                            "1E+05",  "+2",     "inf",   "-Infinity", "1e-400",
                                            "4e-320", "1e39",   "1D2",   "1.0-300",   "0x1p3",
                                            "\"2\"",  "007",    "1/4",   "16777217",  "0.1234567890123456789",
                                            "1.000"};
  const double x = random.log_uniform(1e-9, 1e9);
  switch (random.below(8)) {
    case 0:
      return odd[random.below(odd.size())];
    case 1:
      return fmt::format("{:.18e}", x);
    case 2:
      return fmt::format("{:.6f}", x);
    case 3:
      return fmt::format("{}", static_cast<float>(x));
    default:
      return fmt::format("{}", x);
  }
}

std::string some_table(Random& random) {
  const std::string gap = std::array{",", ", ", "\t", "  ", ";"}.at(random.below(5));
  const std::string end = random.below(2) == 0 ? "\n" : "\r\n";
  const std::string header = fmt::format("function{0}order{0}x{0}y{0}value{1}", gap, end);
  std::string text = header;
  for (int i = 0; i < 400; ++i) {
    const char* function = std::array{"J", "kv", "IK", "\"I\"", "I_ratio"}.at(random.below(5));
    const std::string x = i < 200 ? "1.5" : some_number(random);
    const std::string y = random.below(4) == 0 && i >= 200 ? some_number(random) : gap == "  " ? x : "";
    text += fmt::format("{1}{0}{2}{0}{3}{0}{4}{0}{5}{6}", gap, function, random.order(100), x, y,
                        i < 200 ? "2" : some_number(random), end);
    if (random.below(20) == 0) {
      text += std::array<std::string, 3>{header, end, "# a remark" + end}.at(random.below(3));
    }
  }
  const std::array<std::string, 4> damaged{"J{0}1{0}2{0}{0}3{0}4", "J{0}1{0}2x{0}2{0}3", "Q{0}1{0}2{0}2{0}3",
                                           "J{0}1{0}2{0}2{0}3 4"};
  return random.below(4) == 0 ? text + fmt::format(fmt::runtime(damaged.at(random.below(4))), gap) + end
                              : text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(plain_rows)

BOOST_AUTO_TEST_CASE(both_ways_read_a_table_alike) {
  Random random(1);
  std::size_t rows = 0;
  for (int i = 0; i < 60; ++i) {
    const Scratch file(some_table(random));
    const FloatType type = i % 3 == 0 ? FloatType::binary32 : FloatType::binary64;
    const io::PointColumns columns{.inputs = {type}, .values = type, .skip_unsupported = true};
    const std::vector<std::string> general = reading_of(file, columns, 1);
    BOOST_TEST(reading_of(file, columns, 1000) == general, boost::test_tools::per_element());
    rows += general.size();
  }
  BOOST_TEST(rows > 10000U);
}

BOOST_AUTO_TEST_CASE(the_usual_lines_are_plain) {
  std::vector<io::PlainCell> cells;
  BOOST_TEST(io::split_plain_line("\"J\", 1.000000000000000056e-01,,-2.50", ',', cells));
  BOOST_TEST_REQUIRE(cells.size() == 4U);
  BOOST_TEST(cells[0].text == "J");
  BOOST_TEST(cells[1].number.value_or(0) == 0.1);
  BOOST_TEST(shown(cells[3].printing) == "3 -2 1 false");
  BOOST_TEST(!io::split_plain_line("1 2 + 3j", io::blanks, cells));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
