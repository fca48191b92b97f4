#include <besselcert/detail/default_modes.hpp>
#include <besselcert/limits.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/verify/certificate.hpp>

#include <atomic>
#include <map>
#include <mutex>

#include "certificate/case_runners.hpp"

namespace besselcert::verify {
namespace detail {
namespace {

using besselcert::detail::parallel_for;
using reference::Problem;

/// The digits that hold so many bits beyond the type's, or beyond double's if those are more.
int digits_beyond(SolverType type, int bits) {
  const int all_bits = std::max(significand_bits(type), std::numeric_limits<double>::digits) + bits;
  return static_cast<int>(std::ceil((all_bits - 1) * std::numbers::ln2 / std::numbers::ln10));
}

double node_count(const Case& c) {
  return static_cast<double>(c.nodes == Nodes::dht ? c.modes
                                                   : (c.blocks + c.graded_blocks) * block_degree + 1);
}

/// The rows of the modes at the radii: those at which u is measured and some mode matters.
double live_radii(const Case& c) {
  if (c.nodes == Nodes::dht || c.method == Method::panel) return node_count(c);
  const double hollow = besselcert::detail::hollow_fraction(c.order, c.modes, WorkingPrecision::bits());
  return node_count(c) * (1 - hollow) / static_cast<double>(measuring_stride(c));
}

double matrix_entries(const Case& c) {
  const auto modes = static_cast<double>(c.modes);
  return modes * (live_radii(c) + (c.nodes == Nodes::dht ? 2 : 1) * modes);
}

/// At the working precision.
double bytes_needed(const Case& c, SolverType type) {
  constexpr double vectors_held = 24;
  const auto value_bytes = static_cast<double>(BigFloat::bytes());
  if (c.problem == Problem::cylinder) {
    return vectors_held * static_cast<double>(cylinder_points(c)) * value_bytes;
  }
  const double tested_bytes = type == SolverType::mpfr50                                     ? value_bytes
                              : significand_bits(type) > std::numeric_limits<double>::digits ? 16
                                                                                             : 8;
  return matrix_entries(c) * (value_bytes + 2 * tested_bytes) +
         vectors_held * node_count(c) * value_bytes * thread_count();
}

double solve_cost(const Case& c) {
  constexpr double products_per_node = 1000;  // the exact solution, and the boundary factor
  constexpr double products_per_panel_node = 10000;
  if (c.problem == Problem::cylinder) {
    const double products_per_point = has_caps(c.z) ? 20000 : c.z == AxialBoundary::periodic ? 500 : 5000;
    return static_cast<double>(cylinder_points(c)) * products_per_point;
  }
  // Arb recurs through every order: for J and I in the mode problem, and for I alone in the power problem.
  const double products_per_order = c.problem == Problem::mode ? 30 : c.problem == Problem::power ? 10 : 0;
  const double exact_cost = products_per_order * c.order;
  return 2 * matrix_entries(c) +
         node_count(c) *
             (exact_cost + (c.method == Method::panel ? products_per_panel_node : products_per_node));
}

int working_bits(std::span<const Case> cases, const CertifyOptions& options) {
  const SolverType type = type_under_test(options);
  const int digits = options.digits.value_or(default_digits(cases, type));
  reference::detail::check_digits(digits);
  // Below this, MPFR's own rounding would show in the figures.
  if (const int fewest = digits_beyond(type, 14); digits < fewest) {
    throw std::invalid_argument("a certificate in " + std::string(name(type)) + " needs at least " +
                                std::to_string(fewest) + " digits");
  }
  return digits_to_bits(digits);
}

/// The case that the type under test can be given.
Case rounded_to(SolverType type, Case c) {
  for (double* parameter : {&c.order, &c.kappa, &c.beta, &c.radius, &c.inner_radius}) {
    *parameter = static_cast<double>(nearest_in(type, *parameter));
  }
  c.walls = c.walls.transformed([type](double x) { return static_cast<double>(nearest_in(type, x)); });
  return c;
}

void check_type(SolverType type, std::span<const Case> cases) {
  if (!is_available(type)) {
    throw std::invalid_argument("this host has no " + std::string(name(type)) + " to run the solvers in");
  }
  const bool any_cylinder = std::ranges::count(cases, Problem::cylinder, &Case::problem) > 0;
  if (any_cylinder && significand_bits(type) > std::numeric_limits<double>::digits) {
    throw std::invalid_argument(
        "the cylinder's mesh resolves its source to double only, so it cannot certify " +
        std::string(name(type)));
  }
}

std::optional<Stage> first_faulty_stage(const CaseResult& result) {
  constexpr double sound_eps = 16;
  for (const Stage stage : all_stages) {
    if (result.stage(stage).value_or(0) > (measured_in_ulps(stage) ? 1 : sound_eps)) return stage;
  }
  return std::nullopt;
}

}  // namespace

std::vector<CaseGroup> group_cases(std::span<const Case> cases, const CertifyOptions& options) {
  if (options.max_eps) check_limit(*options.max_eps, "the limit in eps");
  check_type(type_under_test(options), cases);
  const WorkingPrecision precision(working_bits(cases, options));
  const auto key = [](const Case& c) {
    return std::tuple(c.problem == reference::Problem::cylinder, c.z, c.method, c.nodes, c.order, c.radius,
                      c.modes, c.blocks, c.graded_blocks, c.refinement, c.derivative, c.inner_radius,
                      // A formula's mesh may depend on kappa.
                      c.problem == Problem::formula ? c.kappa : -1.0, is_stated(c));
  };
  std::map<decltype(key(Case{})), std::size_t> places;
  std::vector<CaseGroup> groups;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Case& c = cases[i];
    besselcert::detail::require_at_most(c.modes, max_modes, "the number of modes");
    besselcert::detail::require_at_most(c.blocks, max_blocks, "the number of blocks");
    besselcert::detail::require_memory(
        bytes_needed(c, type_under_test(options)),
        "a case of " + std::to_string(c.modes) + " modes and " + std::to_string(c.blocks) + " blocks");
    const auto [place, is_new] = places.try_emplace(key(c), groups.size());
    constexpr double products_per_entry = 8;
    if (is_new) groups.push_back({.members = {}, .cost = products_per_entry * matrix_entries(c)});
    groups[place->second].members.push_back(i);
    groups[place->second].cost += solve_cost(c);
  }
  std::ranges::stable_sort(groups, std::greater<>(), &CaseGroup::cost);
  return groups;
}

bool holds_to_last_bit(SolverType type, const BigFloat& size) {
  // Only in the normal range does a step of two epsilons reach another finite number.
  const BigFloat next = nearest_in(type, size + size * 2 * epsilon(type));
  return size == 0 || (next != nearest_in(type, size) && abs(next - size) <= size * 4 * epsilon(type));
}

void judge(SolverType type, const Solutions& u, const Limit& limit, CaseResult& result) {
  const BigFloat scale = peak(u.exact);
  result.error_eps = eps_error(type, u.under_test, u.exact, scale);
  result.discretisation_eps = eps_error(type, u.on_exact_inputs, u.exact, scale);
  result.input_eps = eps_error(type, u.on_rounded_inputs, u.on_exact_inputs, scale);
  result.rounding_eps = eps_error(type, u.under_test, u.on_rounded_inputs, scale);
  Values for_rounded_inputs = u.exact;
  for (std::size_t i = 0; i < u.exact.size(); ++i) {
    for_rounded_inputs[i] += u.on_rounded_inputs[i] - u.on_exact_inputs[i];
  }
  result.solver_eps = eps_error(type, u.under_test, for_rounded_inputs, scale);

  // Where f does not cancel in u, rounding it costs well under a quarter of the default limits.
  const bool ill_conditioned =
      limit.on_solver_alone && result.input_eps > limit.eps / 4 && std::isfinite(result.input_eps);
  result.conditioning_eps = ill_conditioned ? result.input_eps : 0;
  result.limit_eps = limit.eps + result.conditioning_eps;
  const std::optional<Stage> faulty = first_faulty_stage(result);
  const bool broken_stage = faulty && measured_in_ulps(*faulty);
  result.verdict = worse(within(ill_conditioned ? result.solver_eps : result.error_eps, limit.eps),
                         within(result.derivative_eps.value_or(0), derivative_allowance * result.limit_eps));
  if (broken_stage) result.verdict = Verdict::fail;
  // A limit of the user's is on the whole error, whatever its cause, so a failure against it stands.
  const bool failure_stands = broken_stage || (result.verdict == Verdict::fail && !limit.on_solver_alone);
  const bool out_of_range = u.source_underflows || !holds_to_last_bit(type, scale);
  const bool zeros_pass = scale == 0 || result.limit_eps * epsilon(type) >= 1;
  if ((out_of_range && !failure_stands) || (zeros_pass && result.verdict == Verdict::pass)) {
    result.verdict = Verdict::undecided;
    result.diagnosis.cause = out_of_range ? Cause::range : Cause::empty;
    return;
  }
  if (result.verdict == Verdict::pass) return;
  const double charged_input = ill_conditioned ? 0 : result.input_eps;
  if (broken_stage || result.rounding_eps >= std::max(result.discretisation_eps, charged_input)) {
    result.diagnosis = {.cause = Cause::rounding, .stage = faulty};
  } else {
    result.diagnosis.cause =
        result.discretisation_eps >= charged_input ? Cause::discretisation : Cause::input;
  }
}

std::vector<CaseResult> certify(std::span<const Case> cases, const CertifyOptions& options,
                                const Probe& probe) {
  const besselcert::detail::DefaultModes default_modes;
  const std::vector<CaseGroup> groups = group_cases(cases, options);
  const WorkingPrecision precision(working_bits(cases, options));
  std::vector<CaseResult> results(cases.size());
  const SolverType type = type_under_test(options);
  std::mutex progress;
  const auto run_group = [&](const CaseGroup& group) {
    std::optional<RadialRunner> runner;
    const Case& first = cases[group.members.front()];
    if (first.problem != Problem::cylinder) {
      runner.emplace(rounded_to(type, first), type, options.formula, probe);
    }
    parallel_for(group.members.size(), [&](std::size_t member) {
      const std::size_t i = group.members[member];
      const Case c = rounded_to(type, cases[i]);
      const Limit limit{options.max_eps.value_or(default_limit_eps(c)), !options.max_eps};
      results[i] = runner ? runner->run(c, limit) : run_cylinder(c, type, limit, probe);
      const std::scoped_lock lock(progress);
      if (options.on_case_done) options.on_case_done();
    });
  };

  // Large plans get every thread to themselves, one after another. The small ones then run side by side.
  const double shared_bytes = std::min(0x1p29, besselcert::detail::memory_limit() / 2) / thread_count();
  std::vector<const CaseGroup*> small;
  for (const CaseGroup& group : groups) {
    if (bytes_needed(cases[group.members.front()], type) > shared_bytes) {
      run_group(group);
    } else {
      small.push_back(&group);
    }
  }
  std::atomic<std::size_t> next = 0;
  parallel_for(small.size(), [&](std::size_t /*index*/) { run_group(*small[next++]); });
  return results;
}

}  // namespace detail

std::string_view name(Stage stage) {
  switch (stage) {
    case Stage::zeros:
      return "zeros";
    case Stage::ratios:
      return "ratios";
    case Stage::products:
      return "products";
    case Stage::interpolation:
      return "interpolation";
    case Stage::transform:
      return "transform";
  }
  return {};
}

std::string_view name(Cause cause) {
  switch (cause) {
    case Cause::none:
      return "none";
    case Cause::discretisation:
      return "discretisation";
    case Cause::input:
      return "input";
    case Cause::rounding:
      return "rounding";
    case Cause::range:
      return "range";
    case Cause::empty:
      return "empty";
  }
  return {};
}

double default_limit_eps(const Case& c) {
  const besselcert::detail::DefaultModes default_modes;
  if (c.problem != reference::Problem::cylinder) return c.method == Method::hankel ? 4 : 8;
  return c.z == AxialBoundary::free_space ? 450 : 45;
}

int default_digits(std::span<const Case> cases, SolverType type) {
  const besselcert::detail::DefaultModes default_modes;
  const bool any_cylinder = std::ranges::count(cases, reference::Problem::cylinder, &Case::problem) > 0;
  return std::max(any_cylinder ? 22 : 40, detail::digits_beyond(type, 20));
}

SolverType type_under_test(const CertifyOptions& options) {
  if (options.solver_type) return *options.solver_type;
  for (const SolverType type : all_solver_types) {
    if (detail::format_of(type) == options.type) return type;
  }
  throw std::invalid_argument("the solvers do not run in " + std::string(name(options.type)));
}

std::vector<CaseResult> certify(std::span<const Case> cases, const CertifyOptions& options) {
  const besselcert::detail::DefaultModes default_modes;
  return detail::certify(cases, options, {});
}

Verdict overall(std::span<const CaseResult> results) {
  Verdict verdict = results.empty() ? Verdict::undecided : Verdict::pass;
  for (const CaseResult& result : results) verdict = worse(verdict, result.verdict);
  return verdict;
}

}  // namespace besselcert::verify
