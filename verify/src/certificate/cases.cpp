#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/phase.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/radial_grid.hpp>
#include <besselcert/verify/cases.hpp>

#include <algorithm>
#include <cmath>

#include "certificate/stated_cases.hpp"

namespace besselcert::verify {
namespace {

using besselcert::detail::require;
using reference::Problem;

constexpr std::size_t max_cases = 100'000;

std::size_t rounded_up(double count, std::size_t multiple) {
  constexpr double beyond_any_limit = 1e9;
  return static_cast<std::size_t>(
             std::ceil(std::min(count, beyond_any_limit) / static_cast<double>(multiple))) *
         multiple;
}

constexpr int double_bits = std::numeric_limits<double>::digits;

/// float is given the resolution of double.
int resolved_bits(SolverType type) { return std::max(significand_bits(type), double_bits); }

/// Blocks have a fixed degree, so each further bit costs the same factor: 109 in all for mpfr50.
double block_refinement(SolverType type) {
  return std::exp2((resolved_bits(type) - double_bits) / static_cast<double>(block_degree + 1));
}

/// Whether blocks would be so many that the transform's own nodes are the better choice.
bool prefers_dht(SolverType type) { return block_refinement(type) > 2; }

/// The bump g peaks at r₀ = √(n/2), and is below 1e-32 from 8.6 further out.
double resolving_radius(Problem problem, double order, int bits) {
  if (problem == Problem::mode || problem == Problem::annulus) return 2;
  if (problem == Problem::power) return 4;
  const double reach = std::max(8.6, std::sqrt((bits + 24) * std::numbers::ln2));
  return std::max(problem == Problem::paper ? 16.0 : 12.0, std::ceil(std::sqrt(order / 2) + reach));
}

/// The Hankel transform of g is the same bump at twice the scale, and cos βr shifts it by up to β.
std::size_t resolving_modes(const Case& c, int bits) {
  if (c.problem == Problem::mode) return 32;
  const double reach = 6.5 * std::sqrt((bits + 8.0) / (double_bits + 8));
  const double last_zero = (c.beta + 2 * (std::sqrt(c.order / 2) + reach)) * c.radius;
  const double modes =
      last_zero > c.order ? besselcert::detail::leading_phase(c.order, last_zero) / std::numbers::pi : 0;
  return rounded_up(std::max(modes, 256.0), 128);
}

/// A block of degree 16 holds about four radians of a wave, or a growth of e⁴, to the last bit of double.
/// Short waves get two, since at low orders they cancel in u and their interpolation error does not.
std::size_t resolving_blocks(const Case& c) {
  if (c.problem == Problem::power) return rounded_up(c.refinement * std::max(c.order / 3, 1.0), 8);
  if (c.problem != Problem::mode) {
    return rounded_up(c.refinement * c.radius * std::max(8.0, c.beta / 2), 1);
  }
  // The Hankel solver is given the mode as a coefficient, so there the nodes need only see its three waves.
  const double waves = std::pow(c.order, 2.0 / 3);  // in R, if all were as short as those
  return rounded_up(std::max(c.method == Method::hankel ? waves / 8 : 2 * waves, 1.0) * c.refinement, 8);
}

/// Its mesh follows from its formula.
Case resolved_formula(Case c, const CaseRequest& request) {
  constexpr std::size_t annulus_blocks = 4;
  constexpr std::size_t default_modes = 256;
  c.inner_radius = request.formula ? request.formula->inner_radius.nearest() : c.radius / 2;
  require(c.method == Method::panel || c.inner_radius == 0, "an inner radius needs the panel method");
  if (c.method == Method::hankel) c.modes = request.modes.value_or(default_modes);
  if (c.nodes == Nodes::dht) return c;
  c.blocks = request.blocks.value_or(annulus_blocks);
  besselcert::detail::require_at_most(c.blocks, max_blocks, "the number of blocks");
  c.adaptive = request.formula && !request.blocks;
  if (!c.adaptive) return c;
  const detail::Mesh mesh = detail::StatedCase(c, request.type, request.formula).mesh();
  c.blocks = 0;
  for (const detail::Values& edges : mesh) c.blocks += edges.size() - 1;
  return c;
}

/// The standard problems with walls take each kind in turn.
std::vector<Walls<double>> walls_of(Problem problem, const CaseRequest& request) {
  if (request.formula) {
    return {request.formula->walls.transformed([](const reference::Input& x) { return x.nearest(); })};
  }
  const Wall<double> fixed = Wall<double>::dirichlet();
  const Wall<double> free = Wall<double>::neumann();
  if (problem == Problem::wall) return {{fixed}, {free}, {Wall<double>{1, 2, -0.25}}};
  if (problem == Problem::annulus) return {{fixed, fixed}, {free, fixed}, {Wall<double>{1, 2, -0.25}, free}};
  return {{}};
}

Case resolved(Case c, const CaseRequest& request) {
  require(std::isfinite(c.order) && c.order >= 0, "every order must be a finite number of at least 0");
  require(std::isfinite(c.kappa) && c.kappa >= 0, "every kappa must be a finite number of at least 0");
  besselcert::detail::require_order_within_limit(c.order);
  const int bits = resolved_bits(request.type);
  c.radius = request.radius.value_or(resolving_radius(c.problem, c.order, bits));
  if (c.problem == Problem::annulus || c.problem == Problem::formula) return resolved_formula(c, request);
  const bool is_polynomial =
      c.problem == Problem::power && c.order == std::floor(c.order) && c.order <= block_degree;
  const bool is_coefficient = c.problem == Problem::mode && c.method == Method::hankel;
  if (c.nodes == Nodes::chebyshev && !is_polynomial && !is_coefficient) {
    c.refinement = block_refinement(request.type);
  }
  Case hardest = c;  // so that all betas share one plan
  hardest.beta = std::ranges::max(request.betas);
  if (c.method == Method::hankel) c.modes = request.modes.value_or(resolving_modes(hardest, bits));
  if (c.nodes == Nodes::chebyshev) c.blocks = request.blocks.value_or(resolving_blocks(hardest));
  const bool singular_on_axis = c.order != std::floor(c.order) && c.order < 16.0 * bits / double_bits;
  if (c.blocks > 0 && !request.blocks && singular_on_axis) {
    c.graded_blocks = rounded_up(80 * c.refinement * bits / double_bits, 1);
  }
  return c;
}

std::vector<Case> cylinder_cases(const CaseRequest& request) {
  require(request.orders.empty() && request.kappas.empty() && request.betas.empty() &&
              request.method != Method::panel && request.nodes != Nodes::dht && !request.derivative,
          "the cylinder takes only a radius, modes and blocks");
  Case c{.problem = Problem::cylinder,
         .order = 16,
         .radius = request.radius.value_or(7),
         .modes = request.modes.value_or(40),
         .blocks = request.blocks.value_or(9)};
  std::vector<Case> cases{c};
  c.z = AxialBoundary::free_space;
  cases.push_back(c);
  if (request.method == Method::hankel) return cases;
  // The source between caps touches the wall, so it needs the panels.
  for (const AxialBoundary caps : {AxialBoundary::dirichlet, AxialBoundary::neumann}) {
    cases.push_back({.problem = Problem::cylinder,
                     .method = Method::panel,
                     .order = 1,
                     .radius = c.radius,
                     .blocks = request.blocks.value_or(2),
                     .z = caps});
  }
  return cases;
}

void fill_standard_lists(Problem problem, CaseRequest& request) {
  const auto fill = [](std::vector<double>& list, std::initializer_list<double> standard) {
    if (list.empty()) list = standard;
  };
  if (problem != Problem::paper) {
    require(std::ranges::all_of(request.betas, [](double beta) { return beta == 0; }),
            "only the paper problem has a beta");
    request.betas = {0};
  }
  switch (problem) {
    case Problem::paper:
      fill(request.orders, {0, 16, 32, 64, 256, 1024, 4096});
      fill(request.betas, {0, 8, 16});
      return fill(request.kappas, {16, 1024});
    case Problem::gaussian:
      fill(request.orders, {0, 3, 16});
      return fill(request.kappas, {0, 0.01, 0.75});
    case Problem::mode:
      fill(request.orders, {0, 3, 64, 1024, 4096});
      return fill(request.kappas, {0, 0.75, 16, 1024});
    case Problem::power:
      fill(request.orders, {0, 3, 64, 1024});
      return fill(request.kappas, {0, 0.75, 16, 1024});
    case Problem::wall:
      fill(request.orders, {0, 16});
      return fill(request.kappas, {0.75});
    case Problem::annulus:
      fill(request.orders, {0, 4096});
      return fill(request.kappas, {0.75});
    case Problem::formula:
      fill(request.orders, {0});
      return fill(request.kappas, {1});
    case Problem::cylinder:
      return;  // it takes no lists
  }
}

std::vector<Case> product_of_lists(CaseRequest request) {
  const Problem problem = request.problem.value_or(request.formula ? Problem::formula : Problem::paper);
  require((problem == Problem::formula) == request.formula.has_value(), "give either a problem or a formula");
  require(!request.formula || request.radius, "a formula needs a radius");
  require(!request.radius || (std::isfinite(*request.radius) && *request.radius > 0),
          "the radius must be a finite, positive number");
  require(request.modes != 0U, "the number of modes must be at least 1");
  require(request.blocks != 0U, "the number of blocks must be at least 1");
  if (problem == Problem::cylinder) return cylinder_cases(request);
  const bool needs_panels = problem == Problem::power || problem == Problem::annulus ||
                            (problem == Problem::formula && !request.modes && request.nodes != Nodes::dht);
  const Method method = request.method.value_or(needs_panels ? Method::panel : Method::hankel);
  const bool interpolates =
      method == Method::panel || problem == Problem::mode || request.blocks || !prefers_dht(request.type);
  const Nodes nodes = request.nodes.value_or(interpolates ? Nodes::chebyshev : Nodes::dht);
  require(method == Method::hankel || nodes == Nodes::chebyshev,
          "the panel method works on Chebyshev nodes only");
  require(problem != Problem::mode || method == Method::panel ||
              request.modes.value_or(reference::mode_index) >= reference::mode_index,
          "the mode problem needs at least 3 modes");
  fill_standard_lists(problem, request);
  for (const double beta : request.betas) {
    require(std::isfinite(beta) && beta >= 0, "every beta must be a finite number of at least 0");
  }
  if (static_cast<double>(request.orders.size()) *
          static_cast<double>(request.kappas.size() * request.betas.size()) >
      max_cases) {
    throw LimitExceeded("the number of cases is past the limit of " + std::to_string(max_cases));
  }
  std::vector<Case> cases;
  for (const double order : request.orders) {
    for (const double kappa : request.kappas) {
      for (const double beta : request.betas) {
        for (const Walls<double>& walls : walls_of(problem, request)) {
          cases.push_back(resolved({.problem = problem,
                                    .method = method,
                                    .nodes = nodes,
                                    .order = order,
                                    .kappa = kappa,
                                    .beta = beta,
                                    .derivative = request.derivative,
                                    .walls = walls},
                                   request));
        }
      }
    }
  }
  return cases;
}

}  // namespace

std::string_view name(Method method) {
  switch (method) {
    case Method::hankel:
      return "hankel";
    case Method::panel:
      return "panel";
  }
  return {};
}

std::string_view name(Nodes nodes) {
  switch (nodes) {
    case Nodes::dht:
      return "dht";
    case Nodes::chebyshev:
      return "chebyshev";
  }
  return {};
}

std::vector<Case> standard_suite(SolverType type) {
  const besselcert::detail::DefaultModes default_modes;
  const auto low_orders = [](Nodes nodes) {
    return CaseRequest{.nodes = nodes, .orders = {0, 1, 2}, .kappas = {0, 0.01, 1}};
  };
  std::vector<CaseRequest> parts{
      {.problem = Problem::paper, .nodes = Nodes::dht},
      {.problem = Problem::gaussian, .nodes = Nodes::dht},
      {.problem = Problem::mode},
      low_orders(Nodes::dht),
      {.problem = Problem::wall, .nodes = Nodes::dht},
      {.problem = Problem::annulus},
  };
  const auto add = [&](std::initializer_list<CaseRequest> more) { parts.insert(parts.end(), more); };
  if (prefers_dht(type)) {
    add({{.nodes = Nodes::chebyshev, .orders = {0, 64}, .kappas = {16}, .betas = {8}},
         {.problem = Problem::power, .orders = {0, 3, 16}}});
  } else {
    add({{.problem = Problem::paper},
         {.problem = Problem::gaussian},
         low_orders(Nodes::chebyshev),
         {.method = Method::panel, .orders = {0, 64, 4096}, .kappas = {0, 1024}, .betas = {16}},
         {.problem = Problem::gaussian, .method = Method::panel, .orders = {0, 16}, .kappas = {0, 0.75}},
         {.problem = Problem::power, .orders = {0, 3, 256}}});
  }
  if (type == SolverType::binary64) {
    add({{.nodes = Nodes::dht, .orders = {1e6}, .betas = {8}}, {.orders = {1e6}, .betas = {8}}});
  }
  std::vector<Case> cases;
  for (CaseRequest part : parts) {
    part.derivative = true;
    part.type = type;
    for (const Case& c : product_of_lists(part)) cases.push_back(c);
  }
  return cases;
}

std::vector<Case> make_cases(const CaseRequest& request) {
  const besselcert::detail::DefaultModes default_modes;
  const bool specific = request.problem || request.formula || !request.orders.empty() ||
                        !request.kappas.empty() || !request.betas.empty() || request.radius ||
                        request.modes || request.blocks;
  if (specific) return product_of_lists(request);
  std::vector<Case> cases = standard_suite(request.type);
  std::erase_if(cases, [&](const Case& c) {
    return c.method != request.method.value_or(c.method) || c.nodes != request.nodes.value_or(c.nodes);
  });
  require(!cases.empty(), "the panel method works on Chebyshev nodes only");
  return cases;
}

}  // namespace besselcert::verify
