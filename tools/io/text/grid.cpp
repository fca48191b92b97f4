#include "io/text/grid.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>

#include <algorithm>
#include <cmath>

#include "io/text/point_text.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr int grid_bits = 192;
/// What is left of an exact zero, or of a whole number of steps, after rounding at grid_bits.
constexpr int noise_bits = -100;
constexpr double longest_grid = 1e12;

}  // namespace

Grid::Grid(std::string_view text, InputMode mode, const HardPoints& hard_points) : mode_(mode) {
  const WorkingPrecision precision(grid_bits);
  for (const std::string_view part : split(text, ',')) {
    runs_.push_back(part.starts_with("hard") ? parse_hard_run(part, hard_points) : parse_run(part));
    size_ += runs_.back().count;
    if (static_cast<double>(size_) > longest_grid) {
      throw LimitExceeded("a grid is past the limit of 1e12 points");
    }
  }
}

Grid::Run Grid::parse_run(std::string_view text) const {
  std::vector<std::string_view> fields = split(text, ':');
  const bool logarithmic = fields.front() == "log";
  const bool counted = logarithmic || fields.front() == "lin";
  if (counted) fields.erase(fields.begin());
  if (counted ? fields.size() != 3 : fields.size() > 3) {
    throw std::invalid_argument(excerpt(text) +
                                " is none of A, A:B, A:B:STEP, lin:A:B:COUNT and log:A:B:COUNT");
  }
  const ComplexNumber first = parse_argument(fields[0]);
  Run run{.offset = size_, .count = 1, .first = first.real.as_input(mode_), .logarithmic = logarithmic};
  if (first.imag) run.imag = first.imag->as_input(mode_);
  if (fields.size() == 1) return run;

  const auto exactly = [this](std::string_view field) {
    static_cast<void>(parse_input(field, mode_));
    return BigFloat(parse_argument(field).real.text);
  };
  run.start = exactly(fields[0]);
  BigFloat end = exactly(fields[1]);
  if (logarithmic) {
    if (run.start <= 0 || end <= 0) {
      throw std::invalid_argument("both ends of " + excerpt(text) + " must be positive");
    }
    run.start = log(run.start);
    end = log(end);
  }
  if (counted) {
    run.count = whole_number(fields[2]);
    if (run.count == 0) throw std::invalid_argument(excerpt(text) + " has no points");
    run.last = parse_input(fields[1], mode_);
    if (run.count > 1) run.step = (end - run.start) / (run.count - 1);
    return run;
  }
  run.step = fields.size() == 3 ? BigFloat(finite_number(fields[2]).text) : BigFloat(1);
  const BigFloat steps = (end - run.start) / run.step;
  if (run.step == 0 || steps < 0) {
    throw std::invalid_argument("the step of " + excerpt(text) + " never reaches its end");
  }
  run.count = static_cast<std::size_t>(
                  std::min(static_cast<double>(floor(steps + ldexp(steps, noise_bits))), longest_grid)) +
              1;
  return run;
}

Grid::Run Grid::parse_hard_run(std::string_view text, const HardPoints& hard_points) const {
  constexpr std::size_t longest_hard_grid = 1'000'000;
  const std::vector<std::string_view> fields = split(text, ':');
  if (fields.size() != 4 || fields[0] != "hard") {
    throw std::invalid_argument(excerpt(text) + " is not hard:A:B:COUNT");
  }
  if (!hard_points) {
    throw std::invalid_argument(excerpt(text) + " will not do: only a function's x can be a hard grid");
  }
  const double low = finite_number(fields[1]).nearest;
  const double high = finite_number(fields[2]).nearest;
  const std::size_t count = whole_number(fields[3]);
  if (!(low <= high) || !std::isfinite(low) || !std::isfinite(high)) {
    throw std::invalid_argument("the ends of " + excerpt(text) + " must be finite doubles that ascend");
  }
  if (count == 0) throw std::invalid_argument(excerpt(text) + " has no points");
  detail::require_at_most(count, longest_hard_grid, "the length of a hard grid");
  std::vector<double> chosen = hard_points(low, high, count);
  return {.offset = size_, .count = count, .first = as_input(chosen.front()), .chosen = std::move(chosen)};
}

reference::Input Grid::as_input(const BigFloat& value) const {
  return mode_.format ? input_in(*mode_.format, value)
                      : reference::Input::decimal(shortest(static_cast<double>(value)));
}

const Grid::Run& Grid::run_of(std::size_t index) const {
  return std::ranges::upper_bound(runs_, index, {}, &Run::offset)[-1];
}

bool Grid::is_real() const {
  return std::ranges::none_of(runs_, [](const Run& run) { return run.imag.has_value(); });
}

reference::Input Grid::operator[](std::size_t index) const {
  const Run& run = run_of(index);
  if (index == run.offset) return run.first;
  if (index + 1 == run.offset + run.count && run.last) return *run.last;
  const WorkingPrecision precision(grid_bits);
  if (!run.chosen.empty()) return as_input(run.chosen[index - run.offset]);
  BigFloat value = run.start + run.step * static_cast<long>(index - run.offset);
  if (abs(value) < ldexp(abs(run.step), noise_bits)) value = 0;
  return as_input(run.logarithmic ? exp(value) : value);
}

std::vector<std::size_t> Grid::landmarks() const {
  std::vector<std::size_t> indices;
  for (const Run& run : runs_) {
    indices.push_back(run.offset);
    if (run.count > 1) indices.insert(indices.end(), {run.offset + 1, run.offset + run.count - 1});
  }
  return indices;
}

std::vector<double> Grid::values() const {
  constexpr std::size_t longest_list = 1U << 24U;
  detail::require_at_most(size_, longest_list, "the length of the list");
  std::vector<double> all;
  all.reserve(size_);
  for (std::size_t i = 0; i < size_; ++i) all.push_back((*this)[i].nearest());
  if (!is_real() || !std::ranges::all_of(all, [](double x) { return std::isfinite(x); })) {
    throw std::invalid_argument("each number must be real and finite");
  }
  return all;
}

}  // namespace besselcert::io
