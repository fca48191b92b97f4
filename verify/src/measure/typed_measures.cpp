#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/typed_measures.hpp>

#include <stdexcept>
#include <utility>

#include "measure/ulp.hpp"

namespace besselcert::verify::detail {

TypedMeasurement measure_in(const Format& format, const BigFloat& value, const reference::Point& point,
                            Measure kind, std::optional<double> limit) {
  const besselcert::detail::DefaultModes default_modes;
  const Observed observed{value};
  RowMeasurement measured =
      measure_rows({&point, 1}, {&observed, 1}, {.format = format, .measure = kind, .limit = limit}).front();
  return {std::move(measured.truth), measured.ulp};
}

TypedMeasurement measure_against_text(FloatType type, double value, const reference::Point& point,
                                      std::string_view text, double limit) {
  const besselcert::detail::DefaultModes default_modes;
  // A table with fewer bits than this to spare is of no use for fractions of an ULP.
  constexpr int spare_bits = 8;
  const WorkingPrecision precision(128);
  const UlpRule rule{.format = layout_of(type), .limit = limit};
  const BigFloat truth = settled_truth(rule, point, reference::detail::Part::real, value, BigFloat(text),
                                       rule.format.precision + spare_bits);
  return {truth, as_figure(ulps(rule.format, value, truth, truth), limit)};
}

void require_real_value(const reference::Point& point) {
  if (value_kind(point) != reference::ValueKind::real) {
    throw std::domain_error(to_string(point) + " is not real");
  }
}

}  // namespace besselcert::verify::detail
