// The cases that a certificate covers.
#pragma once

#include <besselcert/reference/formula_problem.hpp>
#include <besselcert/reference/problems.hpp>
#include <besselcert/verify/solver_type.hpp>

#include <optional>
#include <string_view>
#include <vector>

namespace besselcert::verify {

enum class Method { hankel, panel };
enum class Nodes { dht, chebyshev };

[[nodiscard]] std::string_view name(Method method);
[[nodiscard]] std::string_view name(Nodes nodes);

struct Case {
  reference::Problem problem = reference::Problem::paper;
  Method method = Method::hankel;
  Nodes nodes = Nodes::chebyshev;
  double order = 0;  ///< for the cylinder, the highest
  double kappa = 0;
  double beta = 0;
  double radius = 1;
  std::size_t modes = 0;   ///< 0 where the method has none
  std::size_t blocks = 0;  ///< 0 on DHT nodes
  /// Blocks that shrink toward the axis in place of the first three, for the r^ν of a fractional order.
  std::size_t graded_blocks = 0;
  bool derivative = false;                    ///< whether du/dr is certified too
  AxialBoundary z = AxialBoundary::periodic;  ///< for the cylinder
  /// How many times finer the blocks are than double would need. Graded blocks shrink that much more slowly.
  double refinement = 1;
  double inner_radius = 0;
  Walls<double> walls{};
  bool adaptive = false;  ///< whether the blocks are fitted to a formula, and `blocks` only counts them
};

/// An empty list stands for the standard suite's. Other things left out are chosen to resolve the problem.
struct CaseRequest {
  std::optional<reference::Problem> problem{};
  std::optional<Method> method{};
  std::optional<Nodes> nodes{};
  std::vector<double> orders{};
  std::vector<double> kappas{};
  std::vector<double> betas{};
  std::optional<double> radius{};
  std::optional<std::size_t> modes{};
  std::optional<std::size_t> blocks{};
  bool derivative = false;
  SolverType type = SolverType::binary64;  ///< to whose last bit the problem is resolved
  /// Someone's own problem, with its walls. The lists and the radius above replace its order, kappa and
  /// radius. CertifyOptions needs it too.
  std::optional<reference::FormulaProblem> formula{};
};

[[nodiscard]] std::vector<Case> standard_suite(SolverType type = SolverType::binary64);

/// The product of the request's lists. A request for no more than a method or a kind of nodes selects
/// from the standard suite. Throws std::invalid_argument if the request makes no sense.
[[nodiscard]] std::vector<Case> make_cases(const CaseRequest& request);

}  // namespace besselcert::verify
