#include "arrays.hpp"

#include <besselcert/detail/interruption.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/verify/inputs.hpp>

#include <cmath>

#include "io/text/formula_text.hpp"
#include "io/text/input_error.hpp"
#include "io/text/point_text.hpp"

namespace besselcert::python {
namespace {

using reference::Point;
using verify::FloatType;

reference::Input input_at(const Column& column, std::size_t index) {
  const long double x = column[index];
  const auto nearest = static_cast<double>(x);
  return nearest == x || std::isnan(x) ? nearest : reference::Input::exact(BigFloat(x));
}

Point point_at(const Points& points, std::size_t index) {
  Point point{points.function, input_at(points.order, index)};
  io::set_argument(point, input_at(points.x, index),
                   points.x_imag.is_present() ? std::optional(input_at(points.x_imag, index)) : std::nullopt);
  if (points.y.is_present()) point.y = input_at(points.y, index);
  return points.inputs ? verify::detail::checked_inputs_in(*points.inputs, point) : point;
}

/// Calls work(first, points) on batches that each take a fraction of a second. They are cut by the expected
/// cost rather than by the clock, so that the same arrays always give the same bits.
template <typename Work>
void in_batches(const Points& points, reference::Proof proof, Work work) {
  constexpr double batch_cost = 16384;
  std::vector<Point> batch;
  for (std::size_t first = 0; first < points.x.size(); first += batch.size()) {
    detail::stop_if_asked();
    batch.clear();
    for (double cost = 0; cost < batch_cost && first + batch.size() < points.x.size();) {
      cost +=
          reference::detail::relative_cost(batch.emplace_back(point_at(points, first + batch.size())), proof);
    }
    try {
      work(first, std::span<const Point>(batch));
    } catch (const std::logic_error&) {
      // Finds the point that it was about.
      for (std::size_t i = 0; i < batch.size(); ++i) {
        io::at_line("at index " + std::to_string(first + i), 0, [&] { return value_kind(batch[i]); });
      }
      throw;
    }
  }
}

verify::Observed value_at(const Values& values, std::size_t index, FloatType type) {
  return {.real = nearest_in(type, BigFloat(values.real[index])),
          .imag = values.imag.is_present() ? nearest_in(type, BigFloat(values.imag[index])) : 0};
}

bool are_real_doubles(const Values& values, FloatType type) {
  return fits_in_double(type) && !values.imag.is_present();
}

double double_at(const Values& values, std::size_t index, FloatType type) {
  const long double value = values.real[index];
  const auto nearest = static_cast<double>(value);
  return nearest == value ? round_to(type, nearest) : round_to(type, BigFloat(value));
}

}  // namespace

std::size_t Column::size() const {
  return std::visit([](const auto& numbers) { return numbers.size(); }, *numbers_);
}

long double Column::operator[](std::size_t index) const {
  return std::visit([index](const auto& numbers) -> long double { return numbers[index]; }, *numbers_);
}

std::vector<std::vector<long double>> evaluate(const Points& points, FloatType type) {
  const bool complex = points.x_imag.is_present() ||
                       (reference::detail::is_added(points.function)
                            ? value_kind(Point{points.function, 1, 1}) == reference::ValueKind::complex
                            : std::ranges::count(all_functions, points.function) == 0);
  std::vector parts(complex ? 2 : 1, std::vector<long double>(points.x.size()));
  const bool own = !complex && !reference::detail::is_added(points.function) &&
                   (type == FloatType::binary64 || type == FloatType::binary32);
  in_batches(points, reference::Proof::none, [&](std::size_t first, std::span<const Point> batch) {
    if (own) {
      return detail::parallel_for(batch.size(),
                                  [&](std::size_t i) { parts[0][first + i] = evaluate_in(type, batch[i]); });
    }
    const std::vector<reference::ComplexValue> values = correctly_rounded_in(type, batch);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      parts[0][first + i] = mpfr_get_ld(values[i].real.get(), MPFR_RNDN);
      if (complex) parts[1][first + i] = mpfr_get_ld(values[i].imag.get(), MPFR_RNDN);
    }
  });
  return parts;
}

std::vector<double> measure(const Points& points, const Values& values, const verify::Yardstick& yardstick) {
  std::vector<double> errors(points.x.size());
  in_batches(points, yardstick.proof, [&](std::size_t first, std::span<const Point> batch) {
    if (are_real_doubles(values, yardstick.type)) {
      std::vector<double> plain(batch.size());
      for (std::size_t i = 0; i < batch.size(); ++i) plain[i] = double_at(values, first + i, yardstick.type);
      std::ranges::copy(ulp_errors(batch, plain, yardstick), &errors[first]);
      return;
    }
    std::vector<verify::Observed> observed;
    observed.reserve(batch.size());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      observed.push_back(value_at(values, first + i, yardstick.type));
    }
    const std::vector<verify::Measurement> measured = measure_observed(batch, observed, yardstick);
    for (std::size_t i = 0; i < batch.size(); ++i) errors[first + i] = measured[i].ulp;
  });
  return errors;
}

void feed_rows(const Points& points, const Values& values, const verify::Yardstick& yardstick,
               const jobs::RowJudge& judge) {
  in_batches(points, yardstick.proof, [&](std::size_t first, std::span<const Point> batch) {
    std::vector<verify::CheckRow> rows(batch.size());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      rows[i].line = first + i;
      rows[i].point = batch[i];
      set_value(rows[i], values, first + i, yardstick.type);
    }
    judge(rows);
  });
}

std::array<std::vector<long double>, 4> inputs_of(std::span<const verify::CheckRow> rows) {
  const auto number = [](const reference::Input& input) -> long double {
    return input.is_double() ? input.nearest() : mpfr_get_ld(input.value().get(), MPFR_RNDN);
  };
  const bool complex =
      std::ranges::any_of(rows, [](const verify::CheckRow& row) { return row.point.x_imag.has_value(); });
  std::array<std::vector<long double>, 4> inputs;
  for (const verify::CheckRow& row : rows) {
    inputs[0].push_back(number(row.point.order));
    inputs[1].push_back(number(row.point.x));
    if (complex) inputs[2].push_back(number(row.point.x_imag.value_or(0)));
    if (takes_y(row.point.function)) inputs[3].push_back(number(row.point.y));
  }
  return inputs;
}

void set_value(verify::CheckRow& row, const Values& values, std::size_t index, FloatType type) {
  if (are_real_doubles(values, type)) {
    row.value = double_at(values, index, type);
    return;
  }
  verify::Observed value = value_at(values, index, type);
  row.value = static_cast<double>(value.real);
  if (!fits_in_double(type)) row.wide_value = std::move(value.real);
  if (values.imag.is_present()) row.value_imag = std::move(value.imag);
}

}  // namespace besselcert::python
