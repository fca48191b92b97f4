// The solvers, observed while they solve so that each stage's output can be seen.
#pragma once

#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/detail/observer.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/verify/certificate.hpp>

#include <memory>
#include <mutex>

#include "certificate/stated_cases.hpp"

namespace besselcert::verify::detail {

using besselcert::detail::Step;

/// A ratio that a solve used, in its guard type and times x.
struct UsedRatio {
  Function function;
  BigFloat x;
  BigFloat times_x;
};

/// A stage that the run does not use is empty.
struct Trace {
  std::array<Values, all_stages.size()> stages{};
  std::vector<UsedRatio> ratios{};
  Values u{};
  Values derivative{};

  [[nodiscard]] Values& stage(Stage which) { return stages.at(static_cast<std::size_t>(which)); }
  [[nodiscard]] const Values& stage(Stage which) const { return stages.at(static_cast<std::size_t>(which)); }
};

/// One plan of one method in one type, behind an interface in BigFloat.
class TracedSolver {
 public:
  TracedSolver(Run run, Probe probe) : run_(run), probe_(std::move(probe)) {}
  virtual ~TracedSolver() = default;

  /// Where f is given, and where u is returned.
  [[nodiscard]] virtual Values nodes() const = 0;
  [[nodiscard]] virtual Values radii() const = 0;
  /// A trace for each source, first rounded to the solver's type. An empty one is the `mode` problem's.
  [[nodiscard]] virtual std::vector<Trace> run(double kappa, const Walls<BigFloat>& walls,
                                               std::span<const Values> sources) const = 0;

 protected:
  /// Lets the probe change the values.
  template <typename Value>
  void expose(Stage stage, std::span<Value> values) const {
    if (!probe_) return;
    Values visible = widened(values);
    probe_(stage, run_, visible);
    std::ranges::move(narrowed<Value>(visible), values.begin());
  }

  /// The ratios of the reference are not recorded: they are measured against values of their own.
  template <typename G>
  [[nodiscard]] besselcert::detail::RatioTap<G> record_ratios(Trace& trace) const {
    if (run_ == Run::reference) return {};
    return [this, &trace, mutex = std::make_shared<std::mutex>()](Function function, const G& x, G& times_x) {
      expose(Stage::ratios, std::span(&times_x, 1));
      const std::scoped_lock lock(*mutex);
      trace.ratios.push_back({function, static_cast<BigFloat>(x), static_cast<BigFloat>(times_x)});
    };
  }

 private:
  Run run_;
  Probe probe_;
};

template <Scalar T>
class TracedHankel final : public TracedSolver {
 public:
  TracedHankel(const Case& c, const RadialGrid<T>* grid, const OutputOptions<T>& output, Run run, Probe probe)
      : TracedSolver(run, std::move(probe)),
        interpolates_(grid != nullptr),
        solver_(basis(c), grid, output) {}

  [[nodiscard]] const HankelSolver<T>& solver() const { return solver_; }
  [[nodiscard]] Values nodes() const override { return widened(solver_.nodes()); }
  [[nodiscard]] Values radii() const override { return widened(solver_.radii()); }

  /// The sources go as one batch, and so share their boundary factors.
  [[nodiscard]] std::vector<Trace> run(double kappa, const Walls<BigFloat>& walls,
                                       std::span<const Values> sources) const override {
    std::vector<Trace> traces(sources.size());
    const auto share_of = [&](std::span<const T> batch, std::size_t v) {
      return widened(batch.subspan(v * batch.size() / traces.size(), batch.size() / traces.size()));
    };
    const bool is_mode = sources.front().empty();
    const auto see = [&](Step step, std::span<T> values) {
      if (step == Step::boundary_factors) {
        expose(Stage::products, values);
        for (Trace& trace : traces) trace.stage(Stage::products) = widened(values);
      } else if (is_mode) {
        if (step == Step::coefficients) set_single_mode(values);
      } else if (step == Step::coefficients || interpolates_) {
        const Stage stage = step == Step::samples ? Stage::interpolation : Stage::transform;
        expose(stage, values);
        for (std::size_t v = 0; v < traces.size(); ++v) traces[v].stage(stage) = share_of(values, v);
      }
    };
    std::vector<T> f(is_mode ? sources.size() * solver_.nodes().size() : 0);
    for (const Values& source : sources) std::ranges::move(narrowed<T>(source), std::back_inserter(f));
    const RadialSolution<T> solution = solver_.solve_observed(
        static_cast<T>(kappa), f, {record_ratios<G>(traces.front()), see}, narrowed<T>(walls));
    for (std::size_t v = 0; v < traces.size(); ++v) {
      traces[v].stage(Stage::zeros) = widened(solver_.transform().zeros());
      traces[v].u = share_of(solution.u, v);
      traces[v].derivative = share_of(solution.derivative, v);
    }
    return traces;
  }

 private:
  using G = besselcert::detail::Guard<T>;

  [[nodiscard]] besselcert::detail::HankelBasis<T> basis(const Case& c) const {
    besselcert::detail::HankelBasis<T> made({static_cast<T>(c.order), static_cast<T>(c.radius), c.modes},
                                            c.modes);
    const besselcert::detail::GuardScope<BigFloat> guard;
    expose<G>(Stage::zeros, made.zeros);
    return made;
  }

  void set_single_mode(std::span<T> coefficients) const {
    for (std::size_t i = reference::mode_index - 1; i < coefficients.size();
         i += solver_.transform().modes()) {
      coefficients[i] = 1;
    }
  }

  bool interpolates_;
  HankelSolver<T> solver_;
};

template <Scalar T>
class TracedPanel final : public TracedSolver {
 public:
  TracedPanel(const Case& c, const std::vector<RadialGrid<T>>& pieces, const OutputOptions<T>& output,
              Run run, Probe probe)
      : TracedSolver(run, std::move(probe)), solver_(static_cast<T>(c.order), pieces, output) {}

  [[nodiscard]] Values nodes() const override { return widened(solver_.nodes()); }
  [[nodiscard]] Values radii() const override { return widened(solver_.radii()); }

  [[nodiscard]] std::vector<Trace> run(double kappa, const Walls<BigFloat>& walls,
                                       std::span<const Values> sources) const override {
    std::vector<Trace> traces;
    for (Values source : sources) {
      // The values on the nodes are the panel solver's interpolant.
      expose<BigFloat>(Stage::interpolation, source);
      Trace& trace = traces.emplace_back();
      const RadialSolution<T> solution = solver_.solve_observed(
          static_cast<T>(kappa), narrowed<T>(source),
          {.ratio = record_ratios<besselcert::detail::Guard<T>>(trace)}, narrowed<T>(walls));
      trace.u = widened(solution.u);
      trace.derivative = widened(solution.derivative);
    }
    return traces;
  }

 private:
  PanelSolver<T> solver_;
};

/// The edges of the case's blocks, if some are graded. `equal` are the nodes of its equal blocks.
[[nodiscard]] Values graded_edges(const Case& c, const Values& equal);

/// u is measured at every node, or on the very fine grids of wide types, at one in so many.
[[nodiscard]] std::size_t measuring_stride(const Case& c);

/// `mesh` replaces the case's own blocks, unless it is empty.
template <Scalar T>
[[nodiscard]] std::unique_ptr<TracedSolver> make_solver_under_test(const Case& c, const Mesh& mesh,
                                                                   const Probe& probe) {
  OutputOptions<T> output{.derivative = c.derivative};
  if (c.nodes == Nodes::dht) {
    return std::make_unique<TracedHankel<T>>(c, nullptr, output, Run::under_test, probe);
  }
  std::vector<RadialGrid<T>> pieces;
  for (const Values& edges : mesh) pieces.push_back(RadialGrid<T>::chebyshev(narrowed<T>(edges)));
  if (mesh.empty()) pieces.push_back(RadialGrid<T>::chebyshev(static_cast<T>(c.radius), c.blocks));
  RadialGrid<T>& grid = pieces.front();
  if (c.graded_blocks > 0) {
    grid = RadialGrid<T>::chebyshev(narrowed<T>(graded_edges(c, widened(grid.nodes()))));
  }
  if (const std::size_t stride = measuring_stride(c); stride > 1) {
    for (std::size_t i = 0; i + 1 < grid.nodes().size(); i += stride) output.radii.push_back(grid.nodes()[i]);
    output.radii.push_back(grid.radius());
  }
  if (c.method == Method::panel) {
    return std::make_unique<TracedPanel<T>>(c, pieces, output, Run::under_test, probe);
  }
  return std::make_unique<TracedHankel<T>>(c, &grid, output, Run::under_test, probe);
}

/// The same for the types that the library does not hold precompiled.
[[nodiscard]] std::unique_ptr<TracedSolver> make_wide_solver(SolverType type, const Case& c, const Mesh& mesh,
                                                             const Probe& probe);

}  // namespace besselcert::verify::detail
