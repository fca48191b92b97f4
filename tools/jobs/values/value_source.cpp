#include "jobs/values/value_source.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert::jobs {
namespace {

using reference::ComplexText;
using reference::Point;
using verify::FloatType;

/// The double nearest to every number that rounds to this text, if they all have the same.
std::optional<double> certain_double(const std::string& text) {
  constexpr long far_beyond_double = 10'000;
  if (text.empty()) return 0;
  const io::Number number = io::parse_number(text).value();
  if (!number.printing || number.printing->digits == 0 ||
      std::abs(number.printing->last_place) > far_beyond_double) {
    return number.nearest;
  }
  const BigFloat value = number.in_full();
  const WorkingPrecision precision(value.precision());
  const BigFloat half = verify::detail::half_unit(number.printing->last_place);
  return static_cast<double>(value - half) == static_cast<double>(value + half)
             ? std::optional(number.nearest)
             : std::nullopt;
}

int most_digits(const Request& request, std::optional<FloatType> format) {
  return format ? std::max(round_trip_digits(*format), round_trip_digits(FloatType::binary64))
                : digits(request).value_or(40);
}

}  // namespace

Options ValueSource::format_options() {
  return {{"--round", "TYPE", "The true value, correctly rounded to " + float_type_names()},
          {"--type", "double|float", "What the library computes in this type"}};
}

Options ValueSource::options() {
  return Options{{"--digits", "D",
                  "The true value, correctly rounded to this many digits (the default, with 40)"}} +
         format_options() + Options{prove_option(), inputs_option()};
}

ValueSource::ValueSource(const Request& request)
    : type_(float_type(request)),
      round_(float_type(request, "round")),
      digits_(most_digits(request, type_ ? type_ : round_)),
      proof_(proof(request)),
      inputs_(input_mode(request)) {
  request.exclude("digits", "type");
  if (round_ && (type_ || request.has("digits"))) {
    throw std::invalid_argument("--round excludes --digits and --type");
  }
  if (!type_) return;
  if (type_ != FloatType::binary32 && type_ != FloatType::binary64) {
    throw std::invalid_argument(fmt::format(
        "--type is float or double here; for the true value in {0}, use --round {0}", name(*type_)));
  }
  if (!inputs_.format || !fits_in_double(*inputs_.format)) {
    throw std::invalid_argument(
        fmt::format("--inputs {} needs --digits or --round: a double or a float cannot hold such an input",
                    name(inputs_)));
  }
  if (type_ == FloatType::binary32 && inputs_ == io::InputMode::nearest_double) {
    inputs_ = io::InputMode::nearest_float;
  }
}

std::string ValueSource::precision() const {
  return type_    ? fmt::format("the library's own {}", name(*type_))
         : round_ ? fmt::format("correctly rounded to {}", name(*round_))
                  : fmt::format("{} digits, correctly rounded", digits_);
}

std::string ValueSource::confirmation() const {
  if (proves()) return type_ ? "within 1 ULP of an Arb enclosure, by the envelope measure" : "Arb enclosure";
  return type_ ? "not confirmed" : "agreement of two MPFR precisions";
}

std::array<double, 2> ValueSource::nearest_doubles(const Point& point, const ComplexText& text) const {
  if (const std::optional<FloatType> format = type_ ? type_ : round_; format && fits_in_double(*format)) {
    return {io::parse_number(text.real).value().nearest,
            text.imag.empty() ? 0 : io::parse_number(text.imag).value().nearest};
  }
  const std::optional<double> real = round_ ? std::nullopt : certain_double(text.real);
  const std::optional<double> imag = certain_double(text.imag);
  if (real && imag) return {*real, *imag};
  const reference::ComplexValue value = correctly_rounded_in(FloatType::binary64, {&point, 1}).front();
  return {static_cast<double>(value.real), static_cast<double>(value.imag)};
}

std::vector<ComplexText> ValueSource::rounded_values(std::span<const Point> points) const {
  const FloatType format = round_.value();
  const std::vector<reference::ComplexValue> values = correctly_rounded_in(format, points, proof_);
  std::vector<ComplexText> texts(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    texts[i].real = round_trip_text(format, values[i].real);
    if (value_kind(points[i]) == reference::ValueKind::complex) {
      texts[i].imag = round_trip_text(format, values[i].imag);
    }
  }
  return texts;
}

std::vector<ComplexText> ValueSource::own_values(std::span<const Point> points) const {
  const FloatType type = type_.value();
  for (const Point& point : points) {
    if (value_kind(point) != reference::ValueKind::complex) continue;
    throw std::invalid_argument(
        fmt::format("{} is complex, and the library computes real values only; use --round {}",
                    to_string(point), name(type)));
  }
  std::vector<double> numbers(points.size());
  std::vector<ComplexText> texts(points.size());
  detail::parallel_for(points.size(), [&](std::size_t i) {
    numbers[i] = evaluate_in(type, points[i]);
    texts[i].real = io::shortest(numbers[i]);
  });
  if (!proves()) return texts;
  const std::vector<verify::Measurement> measured =
      verify::measure(points, numbers, {type, verify::Measure::envelope, proof_});
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (measured[i].ulp > 1) {
      throw Undecided(fmt::format("{} is not confirmed: it is {:.3g} ULP from the true value",
                                  to_string(points[i]), measured[i].ulp));
    }
  }
  return texts;
}

std::vector<ComplexText> ValueSource::values(std::span<const Point> points) const {
  return type_    ? own_values(points)
         : round_ ? rounded_values(points)
                  : complex_correctly_rounded(points, digits_, proof_);
}

}  // namespace besselcert::jobs
