#include <besselcert/verify/check.hpp>

#include "support/support.hpp"

namespace besselcert::test {
namespace {

using namespace verify;

/// MPFR's own emulation of a format, which shares nothing with nearest_in().
BigFloat emulated(FloatType type, const std::string& text) {
  const Format& format = layout_of(type);
  const WorkingPrecision wide(256);
  const std::pair range(mpfr_get_emin(), mpfr_get_emax());
  mpfr_set_emin(format.min_exponent - format.precision + 1);
  mpfr_set_emax(format.max_exponent);
  __mpfr_struct number{};
  mpfr_init2(&number, format.precision);
  mpfr_subnormalize(&number, mpfr_strtofr(&number, text.c_str(), nullptr, 0, MPFR_RNDN), MPFR_RNDN);
  mpfr_set_emin(range.first);
  mpfr_set_emax(range.second);
  BigFloat result(&number);
  mpfr_clear(&number);
  return result;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(float_types)

BOOST_AUTO_TEST_CASE(the_formats_have_their_published_limits) {
  const std::vector<std::tuple<FloatType, const char*, const char*>> largest_and_least{
      {FloatType::binary16, "65504", "0x1p-24"},
      {FloatType::bfloat16, "0x1.fep127", "0x1p-133"},
      {FloatType::binary32, "0x1.fffffep127", "0x1p-149"},
      {FloatType::binary64, "0x1.fffffffffffffp1023", "0x1p-1074"},
      {FloatType::extended80, "0x1.fffffffffffffffep16383", "0x1p-16445"},
      {FloatType::binary128, "0x1.ffffffffffffffffffffffffffffp16383", "0x1p-16494"}};
  const WorkingPrecision precision(256);
  for (const auto& [type, largest_text, least_text] : largest_and_least) {
    const BigFloat largest{std::string_view(largest_text)};
    const BigFloat least{std::string_view(least_text)};
    const BigFloat edge = largest + spacing(type, largest) / 2;
    BOOST_TEST((nearest_in(type, edge - ldexp(edge, -200)) == largest && isinf(nearest_in(type, edge))),
               name(type));
    BOOST_TEST((nearest_in(type, least / 2) == 0 && nearest_in(type, least * 0.51) == least &&
                nearest_in(type, least * 1.5) == 2 * least),
               name(type));
  }
}

BOOST_AUTO_TEST_CASE(text_at_and_beside_a_tie_is_rounded_once) {
  Random random(12);
  const WorkingPrecision precision(512);
  for (int i = 0; i < 3000; ++i) {
    const FloatType type = all_float_types.at(random.below(all_float_types.size()));
    const Format& format = layout_of(type);
    const long exponent =
        std::array{format.min_exponent - static_cast<long>(random.below(120)), format.max_exponent, 0L}.at(
            random.below(3));
    const BigFloat number = nearest_in(type, ldexp(sqrt(BigFloat(random.uniform(0.25, 0.9))), exponent));
    const BigFloat offset = 0.5 + ldexp(BigFloat(random.below(3)) - 1, -150);
    const std::string text =
        ((number + spacing(type, number) * offset) * (random.below(2) == 0 ? 1 : -1)).to_string(130);
    BOOST_TEST((read_in(type, text) == emulated(type, text)), name(type) << " " << text);
    BOOST_TEST((read_in(type, round_trip_text(type, number)) == number), name(type) << " " << text);
  }
}

BOOST_AUTO_TEST_CASE(three_planted_ulps_are_measured_as_three) {
  const WorkingPrecision precision(256);
  const Point exact{Function::k_ratio, 0.5, 4};  // 1 + 1/x
  const Point inexact{Function::j, 2, 3};
  for (const FloatType type : all_float_types) {
    for (const Point& point : {exact, inexact}) {
      const BigFloat nearest = nearest_in(type, reference::enclose(point, 200).value);
      std::vector<CheckRow> rows{{.line = 1, .point = point, .wide_value = nearest}};
      BOOST_TEST(check(rows, {.yardstick = {type}, .max_ulp = 0.5}).correctly_rounded == 1U, name(type));
      rows.front().wide_value = nearest + 3 * spacing(type, nearest);
      const CheckResult result = check(rows, {.yardstick = {type}, .max_ulp = 2});
      BOOST_TEST(
          (result.verdict == Verdict::fail && std::abs(result.max_ulp - 3) <= (point == exact ? 1e-8 : 0.5)),
          name(type));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace besselcert::test
