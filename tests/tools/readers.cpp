#include "io/text/grid.hpp"
#include "reading.hpp"
#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace std::string_literals;

const std::string clean = "order,x,value\n0,1.5,0.25\n2,10,-3e-7\n";

std::string as_wide(std::string_view text, std::size_t bytes, bool big_endian) {
  std::string wide;
  for (const char c : text) {
    wide += big_endian ? std::string(bytes - 1, '\0') + c : c + std::string(bytes - 1, '\0');
  }
  return wide;
}

std::vector<std::string> saved_forms() {
  return {
      clean,
      "order\tx\tvalue\r\n0\t1.5\t0.25\r\n2\t10\t-3e-7",
      "order,x,value\r0,1.5,0.25\r2,10,-3e-7\r",
      "order;x;value\n0;1,5;0,25\n2;10;-3E-07\n",
      "sep=;\norder;x;value;\n0;1,5;0,25;\n;;;\n2;10;-3E-07;\n",
      "order x value\n0 1,5 0,25\n2 10 -3e-7\n",
      "  order      x     value\n  -----  -----  --------\n      0  1.500   2.5D-01\n      2  10.00  "
      "-3.0d-07\n",
      "\xef\xbb\xbf" + clean,
      "\xff\xfe" + as_wide(clean, 2, false),
      "\xfe\xff" + as_wide(clean, 2, true),
      as_wide(clean, 2, false),
      "\xff\xfe\0\0"s + as_wide(clean, 4, false),
      "R\xe9sultats, 2 rows\n\norder,x,value,note\n0,1.5,0.25,caf\xe9\n2,10,-3e-7,\n",
      "\"order\",\"x\",\"value\",\"note\"\n\"0\",\"1,5\",\"0,25\",\"a, \"\"b\"\"\nc\"\n2,10,-3e-7,d\n",
      "% from MATLAB\n# run 7\n\norder, x, value\n\n0, 1.5, 0.25 # first\n# between\n2, 10, -3e-7\n\n",
      "Results for run 12\norder x value\n0 1.5 0.25\n2 10 -3e-7\n",
      "# order x value\n0.000e+00,1.500e+00,2.500e-01\n2.000e+00,1.000e+01,-3.000e-07\n",
      "# value,x,nu\n0.25 1.5 0\n-3e-7 10 2\n",
      "# my test data\n0 1.5 0.25\n2 10 -3e-7\n",
      "0,1.5,0.25\n2,10,-3e-7\n",
      "```csv\norder,x,value\n0,\"1,5\",0.25\n2,10,-3e-7\n```\n",
      "J,0,1.5,,0.25\nJ,2,10,,-3e-7\n",
      ",order,x,value\n0,0,1.5,0.25\n1,2,10,-3e-7\n",
      "\"order\" \"x\" \"value\"\n\"1\" 0 1.5 0.25\n\"2\" 2 10 -3e-7\n",
      "function order x y value\nJ 0 1.5   0.25\nJ 2 10   -3e-7\n",
      " VALUE , X , Nu \n0x1p-2,+1.5,0\n\u22123e-7,1e1,2.\n",
      R"([{"n": 0, "x": 1.5, "value": 0.25}, {"value": -3e-7, "x": 10, "n": 2}])",
      "\xff\xfe" +
          as_wide("{\"nu\": [0, 2],\r\n \"x\": [1.5, 10],\r\n \"value\": [0.25, \"-3e-7\"]}", 2, false),
      R"({"schema":{"fields":[{"name":"x"}]},"data":[{"index":0,"n":0,"x":1.5,"J":0.25},{"index":1,"n":2,"x":10,"J":-3e-7}]})",
      "```json\n// rows\n[[0, 1.5, 0.25],\n [2, 10, -3e-7]]\n```\n",
      "{{0, 3/2, 0.25`}, {2, 10., -3.*^-7}}",
      "order, x, value\n{0, 1.5, 1/4},\n{2, 10, -3.0`15.95*^-7}\n",
      " 'J  ' 0 1.5 0.25\n 'J  ' 2 10. -3.E-7\n",
      "order;x;value\n-;m;1/s\n0;1,5;0,25\n2;10;-3e-7\n",
      "n,x,J\n0,1.5,.25\nn,x,J\n2,10,-0.0000003\n"};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(readers)

BOOST_AUTO_TEST_CASE(files_as_people_save_them_give_the_clean_result) {
  for (const std::string& form : saved_forms()) {
    BOOST_TEST(read_values(form) == "J(0, 1.5)=0.25;J(2, 10)=-3e-07;", form << " gave " << read_values(form));
  }
  BOOST_TEST(read_values("n,x,value,note\n0,1,2,a\nn,x,value,note\n3,4,5,\n6,7,8,\n") ==
             "J(0, 1)=2;J(3, 4)=5;J(6, 7)=8;");
  BOOST_TEST(read_values("order,x,value,note\n0,1,2," + std::string(1U << 20U, 'a') + "\n") == "J(0, 1)=2;");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_read_for_certain_names_its_line_and_cause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", ": the file has no rows"},
      {"order,x,value\n", ": the file has no rows"},
      {"order,x,value\n0,1.5,oops\n2,10,3\n3,10,3\n", ":2: in column 'value', 'oops' is not a number"},
      {"0,1.5,oops\n2,10,3\n3,10,3\n", ":1: in column 3, 'oops' is not"},
      {"0,1.5\n2,10,3\n3,10,3\n", ":1: expected 3 columns but found 2"},
      {clean + "3,4\n", ":4: expected 3 columns but found 2"},
      {clean + "3,,4\n", ":4: in column 'x', the cell is empty"},
      {clean + "#N/A,4,5\n", ":4: in column 'order'"},
      {clean + "3,4,********\n", ":4: in column 'value', '********' is not a number: Fortran"},
      {"order,x,value\n0,1,0,25\n1,2,0,5\n", ":2: expected 3 columns but found 4; with decimal commas"},
      {"order;x;value\n0;1,5;0,25\n2;1.024;0,5\n", ":3: '1.024' is ambiguous"},
      {"order;x;value\n0;1,5;0,25\n2;1.024,5;0,5\n",
       ":3: in column 'x', '1.024,5' is not a number: write it with one decimal mark"},
      {"order,x,x,value\n0,1,2,3\n", ":1: two columns are named 'x'"},
      {"order,x,error,time\n0,1,2,3\n", ":1: there is no column 'value'"},
      {"   1.0e+03 *\n\n 0 0.0015 0.00025\n 0.002 0.01 0.003\n", ":1: expected 3 columns"},
      {clean + "1e8,1,2\n", ":4: the order is past the limit"},
      {clean + "0,1e999,2\n", ":4: '1e999' is too large"},
      {clean + "0,\"1,2\n", ":4: a quote is opened but never closed"},
      {clean + "0,1\0,2\n"s, ":4: this is not text"},
      {"{\n  \"format\": 1,\n", ":3: the file is cut off"},
      {"[[0,1,2],\n[0,,2]]", ":2: a value is missing"},
      {R"({"x":[1,2],"order":[0],"value":[1,2]})",
       ":1: the columns 'x' and 'order' do not have the same rows"},
      {R"({"data":[[0,1,2]],"more":[[0,1,3]]})", ":1: 'more' is a second table"},
      {R"({"format":2,"rows":[[0,1,2]]})", ":1: this format is unknown"},
      {R"([{"n":0,"x":1,"value":2,"x":3}])", ":1: two keys are named 'x'"},
      {std::string(100, '['), ":1: brackets are nested past"},
      {"PK\x03\x04...", ": this is a spreadsheet"},
      {"function,order,x,value\nK,0,1,2\n", ":2: the row's function is not the one asked for"},
      {clean + std::string(5U << 20U, '1'), ":4: the line is past the limit"}};
  for (const auto& [bytes, complaint] : cases) {
    BOOST_TEST(read_values(bytes).substr(0, complaint.size()) == complaint);
  }
}

BOOST_AUTO_TEST_CASE(numbers_in_every_spelling) {
  const std::vector<std::pair<const char*, double>> cases{{"1.0D+00", 1},
                                                          {"1.0-300", 1e-300},
                                                          {"0.25+101", 0.25e101},
                                                          {"-0X1.8P1", -3},
                                                          {"1q2", 100},
                                                          {"+Inf", infinity},
                                                          {"-INFINITY", -infinity},
                                                          {"1.#INF00", infinity},
                                                          {"1e999", infinity},
                                                          {"1e-999", 0},
                                                          {"4.9e-324", 5e-324},
                                                          {"np.float64(0.5)", 0.5},
                                                          {"1e99999999999999999999", infinity}};
  for (const auto& [text, value] : cases) BOOST_TEST(io::parse_number(text).value().nearest == value, text);
  for (const char* text : {"NaN", "-nan(ind)", "NA", "-1.#IND", "NaNQ"}) {
    BOOST_TEST(std::isnan(io::parse_number(text).value().nearest), text);
  }
  for (const char* text :
       {"", "-", ".", "e5", "1e", "2024-01", "1.5-3", "1 2", "0x", "1.2.3", "nano", "1,"}) {
    BOOST_TEST(!io::parse_number(text), text);
  }
  const verify::Printing printing = io::parse_number("-0.01230e2").value().printing.value();
  BOOST_TEST((printing.digits == 4 && printing.last_place == -3));
}

BOOST_AUTO_TEST_CASE(grids_are_rounded_once) {
  BOOST_TEST(io::Grid("0,16:64:24,-2:-1").values() == (std::vector<double>{0, 16, 40, 64, -2, -1}));
  BOOST_TEST(io::Grid("-0.3:0.3:0.1").values() == (std::vector<double>{-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3}));
  BOOST_TEST(io::Grid("log:1e-3:1e2:6").values() == (std::vector<double>{1e-3, 1e-2, 0.1, 1, 10, 100}));
  BOOST_TEST(io::Grid("lin:1:0:4").values() == (std::vector<double>{1, 2.0 / 3, 1.0 / 3, 0}));
  BOOST_TEST(io::Grid("lin:1e300:1:3").values() == (std::vector<double>{1e300, 5e299, 1}));
  BOOST_TEST(io::Grid("lin:0:1:11", io::InputMode::decimal)[3].decimal_text() == "0.3");
  for (const char* text : {"", "1,,2", "5:1", "0:1:0", "log:0:1:5", "lin:0:1", "lin:0:1:0", "lin:0:1:2.5",
                           "nan", "0:inf", "inf", "1+2j", "1j:2", "0:1e15"}) {
    BOOST_CHECK_THROW(static_cast<void>(io::Grid{text}.values()), std::logic_error);
  }
}

BOOST_AUTO_TEST_CASE(seeded_damage_is_read_or_refused) {
  std::vector<std::string> seeds = saved_forms();
  const std::array<std::size_t, 3> shape{1, 2, 2};
  seeds.push_back(io::npy_header(shape) + std::string(32, '\0'));
  seeds.push_back(io::npy_header(std::span(shape).first(2)) + std::string(16, '\0'));
  seeds.emplace_back("x,J0,J_1/2,n=2\n1,2,3+4j,(5,6)\n");
  seeds.emplace_back(
      "\x1f\x8b\x08\0\0\0\0\0\0\x03\x01\x05\0\xfa\xff"
      "0 1 3"s);
  seeds.emplace_back(
      "format = 1\n[[gate]]\nname = \"a\"\nquantity = \"J\"\nerror = 0.5\nworst = [\"J(1, 2)\"]\n");
  seeds.emplace_back("[[gate]] # a.b\nname = '''a'''\nfunction = \"J\"\norders = [0, 1.5]\nprove = true\n");
  Random random(1);
  int finished = 0;
  for (int i = 0; i < 6000; ++i) {
    std::string bytes = seeds[random.below(seeds.size())];
    for (std::size_t edits = 1 + random.below(4); edits > 0; --edits) {
      const std::string& donor = seeds[random.below(seeds.size())];
      const std::string patch = random.below(2) == 0
                                    ? std::string(1, static_cast<char>(random.below(256)))
                                    : donor.substr(random.below(donor.size()), random.below(8));
      bytes.replace(random.below(bytes.size() + 1), random.below(4), patch);
    }
    BOOST_REQUIRE_NO_THROW(finished += read_every_way(bytes));
  }
  BOOST_TEST(finished > 1000);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
