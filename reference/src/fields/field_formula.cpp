#include <besselcert/detail/default_modes.hpp>
#include <besselcert/detail/interruption.hpp>
#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/reference/field_formula.hpp>

#include <algorithm>
#include <cmath>

#include "expressions/evaluator.hpp"
#include "formula/field_parser.hpp"

namespace besselcert::reference::detail {
namespace {

TermId field_quantity(ProgramBuilder& terms, TermId u, FieldQuantity quantity) {
  const auto [r, theta, z] = field_variables;
  const auto twice = [&](Variable v) { return terms.differentiate(terms.differentiate(u, v), v); };
  const auto over_r = [&](TermId id, Variable v) { return terms.make(Op::divide, id, terms.variable(v)); };
  if (quantity == FieldQuantity::value) return u;
  if (quantity == FieldQuantity::radial_slope) return terms.differentiate(u, r);
  if (quantity == FieldQuantity::axial_slope) return terms.differentiate(u, z);
  // u_rr + u_zz + (u_r + u_θθ/r)/r
  const TermId bent = terms.make(Op::add, terms.differentiate(u, r), over_r(twice(theta), r));
  return terms.make(Op::add, terms.make(Op::add, twice(r), twice(z)), over_r(bent, r));
}

/// The nearest double, or 0 if the ball holds it, and how far the true value may be from that.
struct RoundedBall {
  double value = std::nan("");
  double bound = infinity;
  double radius = infinity;  ///< of the ball itself

  RoundedBall() = default;
  explicit RoundedBall(const Ball& ball) {
    if (!ball.is_finite()) return;
    value = arb_contains_zero(ball.get()) != 0 ? 0 : ball.approximately();
    if (!std::isfinite(value)) return;
    const Ball rest = Ball(0).widened(ball - value);
    bound = mag_get_d(arb_radref(rest.get()));
    radius = mag_get_d(arb_radref(ball.get()));
  }
};

std::string point_text(const FieldPoint& point) {
  return "r = " + Input(point[0]).to_string() + ", theta = " + Input(point[1]).to_string() +
         ", z = " + Input(point[2]).to_string();
}

/// Keeps the terms that do not change from one point to the next.
class FieldWalk {
 public:
  explicit FieldWalk(const Program& program) : program_(program), evaluator_(program, scope_) {}

  [[nodiscard]] RoundedBall at(const FieldPoint& point, const std::array<Ball, 3>* offsets = nullptr) {
    VariableSet changed = 0;
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      if (point[axis] == last_[axis]) continue;
      const Ball exact = point[axis];
      scope_.variables[field_variables[axis]] = offsets != nullptr ? exact + (*offsets)[axis] : exact;
      changed |= only(field_variables[axis]);
    }
    last_ = point;
    evaluator_.forget(changed);
    try {
      return RoundedBall(evaluator_.value(program_.whole()).real());
    } catch (const NoValue& error) {
      throw std::invalid_argument("at " + point_text(point) + ", the formula has no value: " + error.what());
    }
  }

 private:
  const Program& program_;
  Scope scope_;
  Evaluator evaluator_;
  FieldPoint last_{std::nan(""), std::nan(""), std::nan("")};
};

/// For 0/0, and for a `where` whose two sides are equal: the value just beside the point, if it has settled.
RoundedBall limit_at(const Program& program, const FieldPoint& point) {
  const WorkingPrecision precision(2048);
  const auto beside = [&](long twos) {
    const auto offset = [&](double x, double weight) {
      return ldexp(Ball(x > 0 ? -weight * x : weight), twos);
    };
    const std::array offsets{offset(point[0], 1), offset(point[1], 0.7), offset(point[2], 0.3)};
    return FieldWalk(program).at(point, &offsets);
  };
  const RoundedBall far = beside(-100);
  const RoundedBall near = beside(-200);
  RoundedBall nearest = beside(-400);
  const double change = std::abs(near.value - nearest.value);
  if (!(change <= 0x1p-20 * std::abs(far.value - near.value)) || !std::isfinite(nearest.bound)) return {};
  nearest.bound += change;
  return nearest;
}

}  // namespace

struct FieldFormula::Parsed {
  std::string text;
  double radius;
  double length;
  Program value{};

  [[nodiscard]] Program program_for(FieldQuantity quantity) const {
    ProgramBuilder terms(false);
    const TermId r = terms.variable(field_variables[0]);
    const TermId theta = terms.variable(field_variables[1]);
    const TermId u = parse_field(text, terms,
                                 {{"x", terms.make(Op::multiply, r, terms.apply(Analytic::cos, theta))},
                                  {"y", terms.make(Op::multiply, r, terms.apply(Analytic::sin, theta))},
                                  {"R", terms.number(radius)},
                                  {"L", terms.number(length)}});
    if (terms[u].is_complex(0)) throw FormulaError(1, "a field must be real; take its re or im");
    return {terms.finish(field_quantity(terms, u, quantity))};
  }
};

FieldFormula::FieldFormula(const std::string& text, double radius, double length) {
  const besselcert::detail::DefaultModes default_modes;
  Parsed parsed{text, radius, length};
  parsed.value = parsed.program_for(FieldQuantity::value);
  parsed_ = std::make_shared<const Parsed>(std::move(parsed));
}

const std::string& FieldFormula::text() const { return parsed_->text; }

bool FieldFormula::has_angle() const { return parsed_->value.terms.back().depends_on(field_variables[1]); }

std::vector<double> FieldFormula::thresholds() const {
  const Program& program = parsed_->value;
  const WorkingPrecision precision(128);
  Scope scope;
  Evaluator evaluator(program, scope);
  std::vector<double> found;
  for (const Term& term : program.terms) {
    for (std::size_t side = 0; term.op == Op::where && side < 2; ++side) {
      const Term& compared = program[term.operands[side]];
      const TermId other = term.operands[1 - side];
      if (compared.op != Op::variable || compared.variable != field_variables[0] ||
          program[other].free != 0) {
        continue;
      }
      const double threshold = RoundedBall(evaluator.value(other).real()).value;
      if (std::isfinite(threshold)) found.push_back(threshold);
    }
  }
  return found;
}

FieldValues FieldFormula::evaluate(const FieldPoints& points, FieldQuantity quantity) const {
  const besselcert::detail::DefaultModes default_modes;
  const Program program = quantity == FieldQuantity::value ? parsed_->value : parsed_->program_for(quantity);
  constexpr std::size_t batch = 2048;
  const std::size_t batches = (points.size() + batch - 1) / batch;
  FieldValues result{std::vector<double>(points.size())};
  std::vector<FieldValues> parts(batches, {.proven = true});
  besselcert::detail::parallel_for(batches, [&](std::size_t part) {
    const std::size_t first = part * batch;
    std::vector<RoundedBall> balls(std::min(batch, points.size() - first));
    double peak = 0;
    for (const int bits : {120, 400, 1600}) {
      const WorkingPrecision precision(bits);
      FieldWalk walk(program);
      for (std::size_t i = 0; i < balls.size(); ++i) {
        // A value that is exactly 0 never gains a relative accuracy.
        if (balls[i].radius <= std::max(0x1p-64 * peak, 0x1p-350)) continue;
        besselcert::detail::stop_if_asked();
        balls[i] = walk.at(points[first + i]);
        if (balls[i].radius < 0x1p-10 * std::abs(balls[i].value)) {
          peak = std::max(peak, std::abs(balls[i].value));
        }
      }
    }
    for (std::size_t i = 0; i < balls.size(); ++i) {
      if (!std::isfinite(balls[i].bound)) {
        balls[i] = limit_at(program, points[first + i]);
        parts[part].proven = false;
      }
      if (!std::isfinite(balls[i].bound)) {
        throw std::invalid_argument(std::string(quantity == FieldQuantity::value ? "" : "a derivative of ") +
                                    "the formula is not finite at " + point_text(points[first + i]));
      }
      result.values[first + i] = balls[i].value;
      parts[part].uncertainty = std::max(parts[part].uncertainty, balls[i].bound);
    }
  });
  result.proven = std::ranges::all_of(parts, &FieldValues::proven);
  for (const FieldValues& part : parts) result.uncertainty = std::max(result.uncertainty, part.uncertainty);
  return result;
}

}  // namespace besselcert::reference::detail
