// The solvers, run step by step so that each stage's output can be seen.
#pragma once

#include <besselcert/detail/hankel_basis.hpp>
#include <besselcert/hankel_solver.hpp>
#include <besselcert/panel_solver.hpp>
#include <besselcert/verify/certificate.hpp>

#include <memory>

#include "conversions.hpp"

namespace besselcert::verify::detail {

/// A stage that the run does not use is empty.
struct Trace {
  std::array<Values, all_stages.size()> stages{};
  Values u{};
  Values derivative{};

  [[nodiscard]] Values& stage(Stage which) { return stages.at(static_cast<std::size_t>(which)); }
  [[nodiscard]] const Values& stage(Stage which) const { return stages.at(static_cast<std::size_t>(which)); }
};

/// One plan of one method in one type, behind an interface in BigFloat.
class TracedSolver {
 public:
  virtual ~TracedSolver() = default;

  /// Where f is given.
  [[nodiscard]] virtual Values nodes() const = 0;
  /// A trace for each source, first rounded to the solver's type. An empty one is the `mode` problem's.
  [[nodiscard]] virtual std::vector<Trace> run(double kappa, std::span<const Values> sources) const = 0;
};

template <Scalar T>
class TracedHankel final : public TracedSolver {
 public:
  TracedHankel(const Case& c, const RadialGrid<T>* grid, const OutputOptions<T>& output, Run run, Probe probe)
      : interpolates_(grid != nullptr),
        run_(run),
        probe_(std::move(probe)),
        solver_(basis(c), grid, output) {}

  [[nodiscard]] const HankelSolver<T>& solver() const { return solver_; }
  [[nodiscard]] Values nodes() const override { return widened(solver_.nodes()); }

  [[nodiscard]] std::vector<Trace> run(double kappa, std::span<const Values> sources) const override {
    typename HankelSolver<T>::Wavenumber wavenumber = solver_.prepare(static_cast<T>(kappa));
    expose(Stage::products, wavenumber.boundary);
    std::vector<Trace> traces;
    for (const Values& source : sources) {
      Trace& trace = traces.emplace_back();
      trace.stage(Stage::zeros) = widened(solver_.transform().zeros());
      trace.stage(Stage::products) = widened(wavenumber.boundary);
      const RadialSolution<T> solution = solver_.solve_modes(wavenumber, coefficients(source, trace));
      trace.u = widened(solution.u);
      trace.derivative = widened(solution.derivative);
    }
    return traces;
  }

 private:
  template <typename Value>
  void expose(Stage stage, std::vector<Value>& values) const {
    if (!probe_) return;
    Values visible = widened(values);
    probe_(stage, run_, visible);
    values = narrowed<Value>(visible);
  }

  [[nodiscard]] besselcert::detail::HankelBasis<T> basis(const Case& c) const {
    besselcert::detail::HankelBasis<T> made({static_cast<T>(c.order), static_cast<T>(c.radius), c.modes},
                                            c.modes);
    const besselcert::detail::GuardScope<BigFloat> guard;
    expose(Stage::zeros, made.zeros);
    return made;
  }

  [[nodiscard]] std::vector<T> coefficients(const Values& source, Trace& trace) const {
    std::vector<T> result(solver_.transform().modes());
    if (source.empty()) {
      result[reference::mode_index - 1] = 1;
      return result;
    }
    std::vector<T> samples = solver_.resample(narrowed<T>(source));
    if (interpolates_) {
      expose(Stage::interpolation, samples);
      trace.stage(Stage::interpolation) = widened(samples);
    }
    solver_.transform().forward(samples, result);
    expose(Stage::transform, result);
    trace.stage(Stage::transform) = widened(result);
    return result;
  }

  bool interpolates_;
  Run run_;
  Probe probe_;
  HankelSolver<T> solver_;
};

template <Scalar T>
class TracedPanel final : public TracedSolver {
 public:
  TracedPanel(const Case& c, const RadialGrid<T>& grid, Run run, Probe probe)
      : run_(run), probe_(std::move(probe)), solver_(static_cast<T>(c.order), grid) {}

  [[nodiscard]] Values nodes() const override { return widened(solver_.nodes()); }

  [[nodiscard]] std::vector<Trace> run(double kappa, std::span<const Values> sources) const override {
    std::vector<Trace> traces;
    for (Values source : sources) {
      // The values on the nodes are the panel solver's interpolant.
      if (probe_) probe_(Stage::interpolation, run_, source);
      const std::vector<T> f = narrowed<T>(source);
      const RadialSolution<T> solution = solver_.solve_with_derivative(static_cast<T>(kappa), f);
      traces.push_back({.u = widened(solution.u), .derivative = widened(solution.derivative)});
    }
    return traces;
  }

 private:
  Run run_;
  Probe probe_;
  PanelSolver<T> solver_;
};

}  // namespace besselcert::verify::detail
