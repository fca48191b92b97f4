// What the suites share: seeded inputs, and errors measured against Arb.
#pragma once

#include <besselcert/reference/enclosure.hpp>
#include <besselcert/verify/measures.hpp>

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

namespace besselcert::test {

using reference::Point;
using verify::FloatType;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// 1e-40, in epsilons of double.
inline constexpr double digits_40 = 1e-40 / 0x1p-52;

/// The path of a file that is named from the root of the checkout.
[[nodiscard]] std::string source_path(std::string_view relative);

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_uniform(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  std::size_t below(std::size_t limit) { return engine_() % limit; }

  /// Half of them whole numbers.
  double order(double highest) {
    const std::size_t kind = below(3);
    const double n = kind == 0   ? uniform(0, 3)
                     : kind == 1 ? uniform(0, std::min(highest, 130.0))
                                 : log_uniform(1, highest);
    return below(2) == 0 ? std::floor(n) : n;
  }

  /// Dense where methods change over, and spread over all of double besides.
  double argument(double n) {
    switch (below(6)) {
      case 0:
        return log_uniform(5e-324, 1.7e308);
      case 1:
        return uniform(0, 130);
      case 2:
        return std::abs(n + std::cbrt(n + 1) * uniform(-20, 20));
      case 3:
        return log_uniform(0.01, 30);
      case 4:
        return (n * n / 4 + 1) * uniform(0.8, 1.25);
      default:
        return (n + 1) * log_uniform(0.1, 10);
    }
  }

  /// Anywhere in the domain where the value is real.
  Point point(Function function, double highest_order) {
    const FunctionInfo& f = function_info(function);
    double n = order(highest_order);
    double x = argument(n);
    if (f.orders == FunctionInfo::Orders::any && below(3) == 0) n = -hard_order(n);
    if (takes_index(function)) {
      x = below(2) == 0 ? std::floor(uniform(1, below(2) == 0 ? 3 : 20)) : std::ceil(std::min(x, 1e30)) + 1;
      return {function, n, x, takes_y(function) ? radius_ratio() : x};
    }
    if (takes_y(function)) return {function, n, x, below(2) == 0 ? x * uniform(0.99, 1) : x};
    const bool may_be_negative =
        takes_complex(function) && value_kind(Point{function, n, -x}) == reference::ValueKind::real;
    return {function, n, may_be_negative && below(4) == 0 ? -x : x};
  }

  /// Half of them moved to a whole or half-whole number, or very near one.
  double hard_order(double n) {
    if (below(2) == 0) return n;
    return std::abs(std::round(2 * n) / 2 + (below(3) == 0 ? 0 : uniform(-1, 1) * log_uniform(1e-16, 1e-6)));
  }

  /// Of an annulus: thin, wide or neither, and either way round.
  double radius_ratio() {
    const double ratio = 1 + (below(2) == 0 ? log_uniform(1e-15, 1e6) : uniform(0.1, 4));
    return below(2) == 0 ? ratio : 1 / ratio;
  }

 private:
  std::mt19937_64 engine_;
};

/// Keeps the largest error and where it was, so that a failure prints the worst row.
class Worst {
 public:
  void add(double error, const std::string& where) {
    ++count_;
    if (error <= error_) return;
    error_ = std::isnan(error) ? HUGE_VAL : error;
    where_ = where;
  }

  [[nodiscard]] boost::test_tools::assertion_result within(double limit) const {
    boost::test_tools::assertion_result result(count_ > 0 && error_ <= limit);
    result.message() << "the worst of " << count_ << " is " << error_ << " at " << where_;
    return result;
  }

 private:
  std::size_t count_ = 0;
  double error_ = 0;
  std::string where_;
};

/// The correctly rounded double, from Arb.
inline double right(const Point& point) { return static_cast<double>(reference::enclose(point, 70).value); }

/// The double that lies this many above x.
inline double stepped(double x, int ulps) {
  for (; ulps > 0; --ulps) x = std::nextafter(x, infinity);
  return x;
}

/// The error of a result against Arb, in ulps of its own type.
template <Scalar T>
double ulps_from_arb(const T& value, const Point& point) {
  const int bits = precision_bits<T>();
  const WorkingPrecision precision(bits + 32);
  const BigFloat truth = reference::enclose(point, bits + 16).value;
  if constexpr (std::floating_point<T>) {
    return verify::ulp_error(verify::float_type_of<T>, value, truth);
  } else {
    if (value == truth) return 0;
    return static_cast<double>(ldexp(abs(value - truth), bits - mpfr_get_exp(truth.get())));
  }
}

template <typename Range>
std::vector<BigFloat> big(const Range& values) {
  return {values.begin(), values.end()};
}

template <Scalar T>
std::vector<T> as_type(const std::vector<BigFloat>& values) {
  std::vector<T> result;
  result.reserve(values.size());
  for (const BigFloat& value : values) result.push_back(static_cast<T>(value));
  return result;
}

/// max|values − truth| / max|truth|, in epsilons of double.
template <typename Range>
double eps_from(const Range& values, const std::vector<BigFloat>& truth) {
  return verify::eps_error(FloatType::binary64, big(values), truth);
}

}  // namespace besselcert::test
