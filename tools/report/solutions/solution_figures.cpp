#include "report/solutions/solution_figures.hpp"

#include <besselcert/verify/explanation.hpp>

#include <algorithm>
#include <complex>

#include "report/render/plot.hpp"

namespace besselcert::report {
namespace {

using verify::detail::ProfilePoint;
using ProfileColumn = std::complex<double> ProfilePoint::*;

Series profile_series(Series series, const verify::SolutionCheck& check, ProfileColumn column,
                      bool imaginary) {
  for (const ProfilePoint& point : check.explanation->profile) {
    series.points.emplace_back(point.r, imaginary ? (point.*column).imag() : (point.*column).real());
  }
  // A curve through one point would not show.
  if (series.points.size() == 1) series.mark = Mark::dots;
  return series;
}

Plot linear_plot(std::string y_label) {
  return {.x_label = "r", .y_label = std::move(y_label), .x_scale = Scale::linear, .y_scale = Scale::linear};
}

Figure u_over_reference(const SolutionsReport& all) {
  const verify::SolutionCheck& check = all.finest().check;
  constexpr std::size_t grey = 5;
  constexpr std::size_t green = 2;
  Plot plot = linear_plot("u");
  const std::string part = check.is_complex ? ", real part" : "";
  plot.series.push_back(profile_series({"your u" + part}, check, &ProfilePoint::u, false));
  plot.series.push_back(profile_series({"reference" + part, alarm_colour, Mark::curve}, check,
                                       &ProfilePoint::reference, false));
  if (check.is_complex) {
    plot.series.push_back(profile_series({"your u, imaginary part", green}, check, &ProfilePoint::u, true));
    plot.series.push_back(profile_series({"reference, imaginary part", grey, Mark::curve}, check,
                                         &ProfilePoint::reference, true));
  }
  return {"Your u and the reference", to_svg(plot),
          all.files.size() > 1 ? "Both are drawn at the radii of the finest grid."
                               : "Both are drawn at your radii."};
}

Figure signed_error(const SolutionsReport& all) {
  Plot plot = linear_plot("u - reference");
  const verify::SolutionCheck& finest = all.finest().check;
  if (finest.is_complex) {
    plot.series = {profile_series({"real part", 0, Mark::curve}, finest, &ProfilePoint::error, false),
                   profile_series({"imaginary part", 2, Mark::curve}, finest, &ProfilePoint::error, true)};
    return {"Signed error", to_svg(plot),
            all.files.size() > 1 ? "This is the error on the finest grid." : ""};
  }
  for (const SolutionReport& file : all.files) {
    const Series style{counted(file.lines.size(), "point"), plot.series.size(), Mark::curve};
    plot.series.push_back(profile_series(style, file.check, &ProfilePoint::error, false));
  }
  return {
      "Signed error", to_svg(plot),
      all.files.size() > 1 ? "Curves that coincide mean that the solver converges to another function." : ""};
}

}  // namespace

void add_solution_figures(const SolutionsReport& all, Document& document) {
  const auto has_profile = [](const SolutionReport& file) { return file.check.explanation != nullptr; };
  if (!std::ranges::all_of(all.files, has_profile)) return;
  document.figures.insert(document.figures.begin(), {u_over_reference(all), signed_error(all)});
}

}  // namespace besselcert::report
