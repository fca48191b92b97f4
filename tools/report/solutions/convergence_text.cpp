#include "report/solutions/convergence_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "report/render/plot.hpp"

namespace besselcert::report {

std::string_view why_undecided(verify::detail::OrderObstacle obstacle) {
  using enum verify::detail::OrderObstacle;
  switch (obstacle) {
    case rounding:
      return "The errors are too near rounding to show an order. Use coarser grids, or set a limit on the "
             "error instead.";
    case uncertainty:
      return "The errors are too uncertain to show an order: a grid does not resolve f, or the errors are "
             "near the "
             "last printed digit of u or the reference's own uncertainty.";
    case coarse:
      return "The grids are too coarse to show an order: the errors are large, u changes too much in one "
             "step, or "
             "part of the domain has no points. Refine them.";
    case unsteady:
      return "The order changes too much from one pair of grids to the next to be trusted. Add a finer grid.";
    case unconfirmed:
      return "The error falls far faster than this order implies, as it does when the coarser grid misses a "
             "feature. "
             "Add a finer grid to confirm the order.";
    case near_limit:
      return "The order is below the limit, but near enough that finer grids may reach it. Add a finer grid.";
    case missing:
      return "Only some of the files have du_dr, so its order cannot be judged. Give it in all of them, or "
             "in none.";
    case none:
      break;
  }
  return {};
}

void add_convergence(Document& document, std::span<const verify::detail::GridError> grids,
                     std::span<const GridName> names, std::optional<double> min_order,
                     const std::string& spacing_label, const std::string& scale) {
  std::vector<std::size_t> coarsest_first(grids.size());
  std::iota(coarsest_first.begin(), coarsest_first.end(), 0);
  std::ranges::stable_sort(coarsest_first, std::greater<>(), [&](std::size_t i) { return grids[i].spacing; });
  Table table{"Convergence", {"file", "points", "spacing", "error", "order"}, 1};
  Series errors{"observed", 0, Mark::line};
  for (const std::size_t i : coarsest_first) {
    const double spacing = grids[i].spacing;
    const double error = grids[i].error;
    const double order = errors.points.empty() ? std::nan("")
                                               : std::log(errors.points.back().second / error) /
                                                     std::log(errors.points.back().first / spacing);
    table.rows.push_back(
        {{names[i].file, std::to_string(names[i].points), fmt::format("{:.4g}", spacing),
          fmt::format("{:.3e}", error), std::isfinite(order) ? fmt::format("{:.2f}", order) : "-"}});
    if (spacing > 0) errors.points.emplace_back(spacing, error);
  }
  document.tables.push_back(std::move(table));
  if (errors.points.size() < 2) return;
  const double slope = min_order.value_or(2);
  const auto [coarsest, its_error] = errors.points.front();
  const double finest = errors.points.back().first;
  const Series guide{fmt::format("order {:g}", slope),
                     2,
                     Mark::dashed_line,
                     {{coarsest, its_error}, {finest, its_error * std::pow(finest / coarsest, slope)}}};
  const Plot plot{.x_label = spacing_label,
                  .y_label = "error, relative to " + scale,
                  .series = {errors, {"", 0, Mark::dots, errors.points}, guide},
                  .x_scale = Scale::logarithmic,
                  .floor = std::numeric_limits<double>::epsilon() / 100};
  document.figures.push_back({"Convergence", to_svg(plot), "The dashed line starts from the coarsest grid."});
}

}  // namespace besselcert::report
