#include <besselcert/detail/default_modes.hpp>
#include <besselcert/verify/value_hints.hpp>

#include <algorithm>
#include <limits>

namespace besselcert::verify::detail {

void PrintedColumn::add(const Printing& number) {
  most_digits_ = std::max(most_digits_, number.digits);
  if (number.digits >= fewest_value_digits) ++informative_numbers_;
  if (!number.has_exponent) {
    int& fewest = last_places_.try_emplace(number.last_place, number.digits).first->second;
    fewest = std::min(fewest, number.digits);
    if (number.digits >= fewest_input_digits && number.digits < std::numeric_limits<double>::max_digits10) {
      ++long_last_places_[number.last_place];
    }
  } else if (number.digits > 0) {
    most_digits_with_exponent_ = std::max(most_digits_with_exponent_, number.digits);
    highest_with_exponent_ =
        std::max(highest_with_exponent_.value_or(leading_place(number)), leading_place(number));
  }
}

std::optional<long> PrintedColumn::fixed_place() const {
  if (last_places_.empty()) return std::nullopt;
  const long finest = last_places_.begin()->first;
  // pandas turns to an exponent only for numbers too small for its decimals; %g does so far sooner.
  if (finest > -fewest_value_digits || highest_with_exponent_.value_or(finest) > finest) return std::nullopt;
  if (last_places_.size() == 1) return finest;
  std::size_t long_numbers = 0;
  for (const auto& [place, count] : long_last_places_) long_numbers += count;
  const auto at_finest = long_last_places_.find(finest);
  const bool most_end_there =
      at_finest != long_last_places_.end() && 3 * at_finest->second >= 2 * long_numbers;
  return finest >= -tidy_digits && most_end_there ? std::optional(finest) : std::nullopt;
}

int PrintedColumn::digits_kept() const { return fixed_place() ? last_places_.begin()->second : most_digits_; }

BigFloat PrintedColumn::rounding_of(const Printing& number, int enough) const {
  const besselcert::detail::DefaultModes default_modes;
  const std::optional<long> fixed = fixed_place();
  const long leading = leading_place(number);
  if (number.digits == 0) return fixed ? half_unit(*fixed) : 0;
  long place = leading + 1 - most_digits_;
  if (fixed) place = std::max(place, number.has_exponent ? leading + 1 - most_digits_with_exponent_ : *fixed);
  const bool credible = fixed || most_digits_ >= fewest_value_digits;
  return credible && leading + 1 - place < enough ? half_unit(place) : 0;
}

}  // namespace besselcert::verify::detail
