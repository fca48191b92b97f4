// The estimates in double that come from Boost.Math, whose headers are thus read once.
#include <besselcert/detail/phase.hpp>
#include <besselcert/detail/taylor_patches.hpp>
#include <besselcert/errors.hpp>

#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/roots.hpp>

#include <cstdint>

namespace besselcert::detail {

constexpr std::uintmax_t max_root_iterations = 200;

double estimate_zero(double order, double index) {
  const double target = (index - 0.25) * std::numbers::pi;
  const auto excess_and_slope = [&](double x) {
    return std::pair(leading_phase(order, x) - target, std::sqrt((x - order) * (x + order)) / x);
  };
  // The phase is convex, so Newton's method descends to the root from this point beyond it.
  const double beyond = target + order * std::numbers::pi / 2;
  constexpr int step_bits = 30;
  std::uintmax_t iterations = max_root_iterations;
  const double zero = boost::math::tools::newton_raphson_iterate(excess_and_slope, beyond, order, 2 * beyond,
                                                                 step_bits, iterations);
  if (iterations >= max_root_iterations) throw Undecided("the estimate of a zero did not converge");
  return zero;
}

double start_of_patches(double order, double decay) {
  constexpr double lowest = 0.25;
  const auto excess = [&](double x) { return decay_exponent(order, x) - decay; };
  if (order <= lowest || !(excess(lowest) > 0)) return lowest;
  const auto is_close = [](double low, double high) { return high - low <= std::min(1.0, low / 16); };
  std::uintmax_t iterations = max_root_iterations;
  const double start = boost::math::tools::bisect(excess, lowest, order, is_close, iterations).first;
  if (iterations >= max_root_iterations) throw Undecided("the search for the first patch did not converge");
  return start;
}

std::vector<double> log2_gammas(int last) {
  std::vector<double> logs{0};
  for (int k = 1; k <= last; ++k) {
    logs.push_back(boost::math::lgamma(static_cast<double>(k)) / std::numbers::ln2);
  }
  return logs;
}

}  // namespace besselcert::detail
