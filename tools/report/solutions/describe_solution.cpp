// How a radial problem was stated and solved.
#include "report/solutions/describe_solution.hpp"

#include <fmt/format.h>

namespace besselcert::report {
namespace {

constexpr double noticeable_roundings = 256;

using reference::Input;

std::string condition(const Wall<Input>& wall, const std::optional<Wall<Input>>& imaginary, bool with_value) {
  const Wall<Input> imag = imaginary.value_or(Wall<Input>{0, 0, 0});
  const bool is_plain = wall.alpha.nearest() * wall.beta.nearest() == 0 &&
                        wall.alpha.nearest() + wall.beta.nearest() == 1 && imag.alpha.sign() == 0 &&
                        imag.beta.sign() == 0;
  const auto factor = [](const Input& x, const Input& y) {
    return y.sign() == 0 ? x.to_string() : "(" + complex_text(x, y) + ")";
  };
  const std::string left =
      !is_plain ? fmt::format("{}*u + {}*u'", factor(wall.alpha, imag.alpha), factor(wall.beta, imag.beta))
      : wall.beta.nearest() == 0 ? "u"
                                 : "u'";
  return left + (with_value ? " = " + complex_text(wall.value, imag.value) : " given");
}

std::string_view place_of(reference::Geometry geometry) {
  return geometry == reference::Geometry::spherical ? " in a sphere" : "";
}

}  // namespace

std::string complex_text(const Input& real, const Input& imag) {
  if (imag.sign() == 0) return real.to_string();
  if (real.sign() == 0) return imag.to_string() + "j";
  const std::string second = imag.to_string();
  return real.to_string() + (second.starts_with('-') ? "" : "+") + second + "j";
}

std::string near_resonance(double magnification) {
  return fmt::format(
      "kappa is near a resonance: the problem magnifies a relative error in kappa, such as a scheme's error "
      "in "
      "the wavelength, about {:.2g} times",
      magnification);
}

std::string scale_text(const verify::SolutionCheck& check) {
  const bool is_relative = check.notes.up_to_constant;
  if (check.norm == verify::Norm::l2) return is_relative ? "the L2 norm of u - u(R)" : "the L2 norm of u";
  return is_relative ? "max|u - u(R)|" : "max|u|";
}

std::string roughness(double r) {
  return fmt::format(
      "f has a jump, a kink or a thin feature near r = {:.4g}; at a jump or a kink, give that r in two rows, "
      "one "
      "for each side",
      r);
}

std::string summary(const reference::FormulaProblem& problem) {
  const bool is_source = problem.given == reference::Given::source;
  const auto& [outer, inner] = problem.walls;
  return fmt::format("{} = {} on [{}, {}]{}, with {}{} at R", is_source ? "f" : "u",
                     one_line(problem.formula.text()), problem.inner_radius.to_string(),
                     problem.radius.to_string(), place_of(problem.geometry),
                     inner ? condition(*inner, problem.walls_imag.inner, is_source) + " at A and " : "",
                     outer ? condition(*outer, problem.walls_imag.outer, is_source) : "no wall");
}

std::string summary(const verify::SolveNotes& notes) {
  const std::string solver = fmt::format("the {} solver{}", name(notes.method),
                                         notes.modes > 0 ? fmt::format(" with {} modes", notes.modes) : "");
  std::string grid = notes.grid == verify::GridKind::chebyshev ? "Chebyshev blocks"
                     : notes.grid == verify::GridKind::dht     ? "DHT nodes"
                                                               : "a general grid";
  if (notes.grid != verify::GridKind::chebyshev && notes.degree > 0) {
    grid += fmt::format(" (local interpolation of degree {})", notes.degree);
  }
  const double inner = notes.extent.inner_radius;
  return fmt::format("{} on {}{}, {}R = {}", solver, grid, place_of(notes.geometry),
                     inner > 0 ? fmt::format("from r = {} to ", inner) : "", notes.radius);
}

std::vector<std::string> assumptions(const verify::SolveNotes& notes, double precision) {
  std::vector<std::string> found;
  if (notes.extent.inner == verify::InnerEnd::first_sample) {
    found.push_back(fmt::format(
        "the grid starts off the axis, so f is taken as 0 inside r = {}; --inner-radius says where it starts",
        notes.extent.inner_radius));
  }
  if (notes.extent.inner == verify::InnerEnd::extrapolated) {
    found.emplace_back(
        "f is extrapolated from the first r to the axis; if it is 0 there instead, pass --inner-radius");
  }
  if (notes.edge <= noticeable_roundings * precision && !notes.walled) return found;
  if (notes.extent.outer == verify::OuterEnd::cell_face) {
    found.push_back(
        fmt::format("the grid looks cell-centred, so R is taken as its outer face, {}; --radius sets another",
                    notes.radius));
  }
  if (notes.extent.outer == verify::OuterEnd::last_sample) {
    found.emplace_back(
        "R is taken as the last r; if the grid is cell-centred, pass its outer face as --radius");
  }
  return found;
}

std::vector<std::string> warnings(const verify::SolveNotes& notes, double precision) {
  const double noticeable = noticeable_roundings * precision;
  std::vector<std::string> found;
  if (notes.edge > noticeable && (!notes.walled || notes.method == verify::Method::hankel)) {
    found.push_back(fmt::format("f does not vanish at R (it is {:.1e} of its peak there){}{}", notes.edge,
                                notes.walled ? "" : ", and is taken as 0 beyond",
                                notes.method == verify::Method::hankel
                                    ? "; the hankel solver then converges slowly, so try --method panel"
                                    : ""));
  }
  if (notes.uncertainty > noticeable) {
    found.push_back(fmt::format(
        "f is unresolved: u may be off by {} its peak; sample f more finely, or with more digits{}",
        notes.uncertainty < 1 ? fmt::format("{:.1e} of", notes.uncertainty) : "more than",
        notes.modes > 0 && notes.grid != verify::GridKind::dht ? ", or raise --modes" : ""));
    if (notes.rough_at) found.push_back(roughness(*notes.rough_at));
  }
  return found;
}

}  // namespace besselcert::report
