// The double kernels of kernels.hpp. Highway compiles this file once for each instruction set.
#include <besselcert/detail/kernels.hpp>
#include <besselcert/version.hpp>

// Tiles are arrays of vectors, which the targets with vectors of unknown size do not allow.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/vector_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace besselcert::detail::HWY_NAMESPACE {

// Elsewhere MulAdd rounds twice, which would change the bits.
#if HWY_NATIVE_FMA && HWY_HAVE_FLOAT64

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

/// A tile of sums that stays in registers.
template <std::size_t Height, std::size_t Vectors>
struct Tile {
  hn::Vec<Tag> sums[Vectors][Height];  // NOLINT(modernize-avoid-c-arrays): std::array drops vector attributes

  HWY_INLINE void accumulate(const double* panel, const double* x, std::size_t run) {
    HWY_UNROLL(8) for (auto& column : sums) { HWY_UNROLL(8) for (auto& sum : column) sum = hn::Zero(Tag()); }
    for (std::size_t k = 0; k < run; ++k, panel += panel_rows, x += Vectors) {
      HWY_UNROLL(8) for (std::size_t v = 0; v < Vectors; ++v) {
        const auto factor = hn::Set(Tag(), x[v]);
        HWY_UNROLL(8) for (std::size_t i = 0; i < Height; ++i) {
          sums[v][i] = hn::MulAdd(hn::LoadU(Tag(), panel + i * lanes), factor, sums[v][i]);
        }
      }
    }
  }

  HWY_INLINE void add(const double* saved, std::size_t stride) {
    HWY_UNROLL(8) for (std::size_t v = 0; v < Vectors; ++v) {
      HWY_UNROLL(8) for (std::size_t i = 0; i < Height; ++i) {
        sums[v][i] = hn::Add(hn::LoadU(Tag(), saved + v * stride + i * lanes), sums[v][i]);
      }
    }
  }

  HWY_INLINE void store(double* target, std::size_t stride) const {
    HWY_UNROLL(8) for (std::size_t v = 0; v < Vectors; ++v) {
      HWY_UNROLL(8)
      for (std::size_t i = 0; i < Height; ++i) hn::StoreU(sums[v][i], Tag(), target + v * stride + i * lanes);
    }
  }
};

template <std::size_t Vectors>
void multiply_tiles(const double* panel, const double* x, std::size_t run, double* results) {
  constexpr std::size_t registers_for_sums = lanes == 4 ? 12 : 24;
  constexpr std::size_t height =
      std::min({std::bit_floor(registers_for_sums / Vectors), panel_rows / lanes, std::size_t{8}});
  constexpr std::size_t rows = height * lanes;
  for (std::size_t row = 0; row < panel_rows; row += rows) {
    // Pairwise summation as a binary counter: pending[level] holds 2^level finished runs.
    alignas(64) std::array<std::array<double, Vectors * rows>, std::bit_width(partial_sums) - 1> pending;
    for (std::size_t part = 0; part < partial_sums; ++part) {
      Tile<height, Vectors> tile;
      tile.accumulate(panel + part * run * panel_rows + row, x + part * run * Vectors, run);
      const auto carries = static_cast<std::size_t>(std::countr_one(part));
      for (std::size_t level = 0; level < carries; ++level) tile.add(pending[level].data(), rows);
      if (carries < pending.size()) {
        tile.store(pending[carries].data(), rows);
      } else {
        tile.store(results + row, panel_rows);
      }
    }
  }
}

void multiply(std::span<const double> panel, std::span<const double> x, std::span<double> results) {
  static constexpr std::array<decltype(&multiply_tiles<1>), tile_vectors> by_vectors{
      multiply_tiles<1>, multiply_tiles<2>, multiply_tiles<3>,
      multiply_tiles<4>, multiply_tiles<5>, multiply_tiles<6>};
  by_vectors[results.size() / panel_rows - 1](panel.data(), x.data(),
                                              panel.size() / panel_rows / partial_sums, results.data());
}

#else

void multiply(std::span<const double> panel, std::span<const double> x, std::span<double> results) {
  multiply_panel_generic(panel, x, results);
}

#endif

/// The generic loop itself, which the compiler vectorises for this target.
void descend(DoubleDouble order, std::span<const DoubleDouble> two_over_x, std::span<DoubleDouble> ratios,
             std::span<double> row) {
  descend_row_generic<double>(order, two_over_x, ratios, row);
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace besselcert::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace besselcert::detail {

HWY_EXPORT(multiply);
HWY_EXPORT(descend);
HWY_EXPORT(target_name);

void multiply_panel(std::span<const double> panel, std::span<const double> x, std::span<double> results) {
  HWY_DYNAMIC_DISPATCH(multiply)(panel, x, results);
}

void descend_row(DoubleDouble order, std::span<const DoubleDouble> two_over_x, std::span<DoubleDouble> ratios,
                 std::span<double> row) {
  HWY_DYNAMIC_DISPATCH(descend)(order, two_over_x, ratios, row);
}

}  // namespace besselcert::detail

std::string_view besselcert::vector_target() {
  using namespace detail;
  return HWY_DYNAMIC_DISPATCH(target_name)();
}
#endif
