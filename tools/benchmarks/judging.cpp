// Judging values, beside what it takes to compute them, and beside a plain loop around MPFR.
#include <benchmark/benchmark.h>
#include <unistd.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <memory>

#include "comparison.hpp"
#include "io/subject/process.hpp"

namespace besselcert::bench {
namespace {

class TemporaryPath {
 public:
  explicit TemporaryPath(const std::string& suffix)
      : path_(std::filesystem::temp_directory_path() / fmt::format("besselcert-{}{}", getpid(), suffix)) {}
  ~TemporaryPath() { unlink(path_.c_str()); }
  TemporaryPath(const TemporaryPath&) = delete;
  TemporaryPath& operator=(const TemporaryPath&) = delete;

  [[nodiscard]] std::string text() const { return path_.string(); }

 private:
  std::filesystem::path path_;
};

/// The seconds that SciPy took to compute its rows. It writes them to any file that is named.
double run_scipy(const std::vector<std::string>& function_and_files) {
  return seconds_in_python("scipy_rows.py", function_and_files);
}

Comparison check_beside_scipy(const std::string& function, const std::string& suffix, std::string target) {
  const auto prepare = [=]() -> Work {
    const auto file = std::make_shared<TemporaryPath>(suffix);
    run_scipy({function, file->text()});
    return [=] { job_work("check", {{"file", file->text()}, {"function", function}})(); };
  };
  return {"check",
          fmt::format("`check`, 1e6 of SciPy's {}, from `{}`", function, suffix),
          std::move(target),
          {.name = "ours", .prepare = prepare, .once = true},
          {{.name = "SciPy computing them", .prepare = {}, .timed_elsewhere = [=] {
              return run_scipy({function});
            }}}};
}

/// What the author of a libm would write, for every `stride`-th float.
double worst_by_mpfr(float low, float high, std::uint32_t stride) {
  constexpr mpfr_prec_t bits = 53;
  MPFR_DECL_INIT(x, std::numeric_limits<float>::digits);  // NOLINT(modernize-avoid-c-arrays)
  MPFR_DECL_INIT(truth, bits);                            // NOLINT(modernize-avoid-c-arrays)
  double worst = 0;
  for (auto i = std::bit_cast<std::uint32_t>(low); i <= std::bit_cast<std::uint32_t>(high); i += stride) {
    mpfr_set_flt(x, std::bit_cast<float>(i), MPFR_RNDN);
    mpfr_j0(truth, x, MPFR_RNDN);
    const double right = mpfr_get_d(truth, MPFR_RNDN);
    worst =
        std::max(worst, std::ldexp(std::abs(j0f(std::bit_cast<float>(i)) - right), 23 - std::ilogb(right)));
  }
  return worst;
}

Comparison exhaustive_beside_mpfr(const std::string& range, float low, float high) {
  constexpr std::uint32_t stride = 4099;
  Work search = job_work("hunt", {{"function", "J"},
                                  {"orders", "0"},
                                  {"x", fmt::format("{}:{}", low, high)},
                                  {"library", "libm.so.6"},
                                  {"symbol", "j0f"},
                                  {"type", "float"},
                                  {"measure", "ulp"},
                                  {"exhaustive", "true"}});
  const auto loop = [=] { benchmark::DoNotOptimize(worst_by_mpfr(low, high, stride)); };
  return {"exhaustive",
          "`hunt --exhaustive`, `j0f` on " + range,
          "20",
          {.name = "ours", .prepare = [=] { return search; }, .once = true},
          {{"a loop around mpfr_j0", [=] { return loop; }, stride}}};
}

}  // namespace

void add_judging_comparisons(Comparisons& all) {
  for (const char* function : {"J", "Y", "I", "K"}) {
    all.push_back(check_beside_scipy(function, ".npy", "0.33"));
    all.push_back(check_beside_scipy(function, ".csv", "0.17"));
  }
  using Limits = std::numeric_limits<float>;
  all.push_back(exhaustive_beside_mpfr("[1, 1024]", 1, 1024));
  all.push_back(exhaustive_beside_mpfr("all positive floats", Limits::denorm_min(), Limits::max()));
}

}  // namespace besselcert::bench
