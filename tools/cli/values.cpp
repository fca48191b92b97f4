#include "cli/values.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>

namespace besselcert::cli {

Options ValueSource::options() {
  return {{"--digits", "D", "The true value, correctly rounded to this many digits (default 40)"},
          type_option("Instead, what the library computes in this type"),
          prove_option(),
          inputs_option()};
}

ValueSource::ValueSource(const Arguments& arguments)
    : type_(float_type(arguments)),
      digits_(cli::digits(arguments).value_or(type_ ? 17 : 40)),
      proof_(proof(arguments)),
      inputs_(input_mode(arguments)) {
  if (type_ && arguments.has("digits")) throw std::invalid_argument("--digits and --type exclude each other");
  if (type_ && inputs_ == io::InputMode::decimal) {
    throw std::invalid_argument(
        "--inputs decimal needs --digits: a double or a float cannot hold such an input");
  }
  if (type_ == verify::FloatType::binary32) inputs_ = io::InputMode::nearest_float;
}

std::string ValueSource::precision() const {
  return type_ ? fmt::format("the library's own {}", name(*type_))
               : fmt::format("{} digits, correctly rounded", digits_);
}

std::string ValueSource::confirmation() const {
  if (proves()) return type_ ? "within 1 ULP of an Arb enclosure, by the envelope measure" : "Arb enclosure";
  return type_ ? "not confirmed" : "agreement of two MPFR precisions";
}

double ValueSource::nearest_double(const reference::Point& point, const std::string& text) const {
  const io::Number number = io::parse_number(text).value();
  if (type_ || !number.printing || number.is_zero() || std::abs(number.printing->last_place) > 1'000'000)
    return number.nearest;
  const WorkingPrecision precision(digits_to_bits(digits_) + 64);
  const BigFloat half = verify::detail::half_unit(number.printing->last_place);
  const BigFloat value(number.text);
  if (static_cast<double>(value - half) == static_cast<double>(value + half)) return number.nearest;
  constexpr int enough_for_any_tie = 800;  // a number halfway between two doubles has at most 768 digits
  constexpr int usually_enough = 40;
  ValueSource longer = *this;
  longer.digits_ = digits_ < usually_enough ? usually_enough : enough_for_any_tie;
  longer.proof_ = reference::Proof::none;
  return digits_ >= enough_for_any_tie ? number.nearest
                                       : longer.nearest_double(point, longer.values({&point, 1}).front());
}

std::vector<std::string> ValueSource::values(std::span<const reference::Point> points) const {
  if (!type_) return correctly_rounded(points, digits_, proof_);
  std::vector<double> numbers(points.size());
  std::vector<std::string> texts(points.size());
  detail::parallel_for(points.size(), [&, type = *type_](std::size_t i) {
    numbers[i] = evaluate_in(type, points[i]);
    texts[i] = io::shortest(numbers[i]);
  });
  if (!proves()) return texts;
  const std::vector<verify::Measurement> measured =
      verify::measure(points, numbers, {*type_, verify::Measure::envelope, proof_});
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (measured[i].ulp > 1) {
      throw Undecided(fmt::format("{} is not confirmed: it is {:.3g} ULP from the true value",
                                  to_string(points[i]), measured[i].ulp));
    }
  }
  return texts;
}

}  // namespace besselcert::cli
