#include "formula/names.hpp"

#include <algorithm>
#include <cctype>

namespace besselcert::reference::detail {
namespace {

/// Those that are one term each, apart from the functions of lib/.
std::vector<Callable> primitive_callables() {
  using enum Analytic;
  std::vector<Callable> all;
  for (const auto& [name, function] :
       std::initializer_list<std::pair<std::string_view, Analytic>>{{"exp", exp},
                                                                    {"log", log},
                                                                    {"sqrt", sqrt},
                                                                    {"sin", sin},
                                                                    {"cos", cos},
                                                                    {"tan", tan},
                                                                    {"sinh", sinh},
                                                                    {"cosh", cosh},
                                                                    {"tanh", tanh},
                                                                    {"erf", erf},
                                                                    {"atan", atan},
                                                                    {"log1p", log1p},
                                                                    {"expm1", expm1},
                                                                    {"gamma", gamma},
                                                                    {"lgamma", lgamma},
                                                                    {"Ai", ai},
                                                                    {"Ai_prime", ai_prime},
                                                                    {"Bi", bi},
                                                                    {"Bi_prime", bi_prime}}) {
    all.push_back({name, {.op = Op::analytic, .analytic = function}});
  }
  all.insert(all.end(), {{"abs", {.op = Op::abs}},
                         {"re", {.op = Op::re}},
                         {"im", {.op = Op::im}},
                         {"conj", {.op = Op::conj}},
                         {"Ai_zero", {.op = Op::airy_zero, .analytic = ai}},
                         {"Bi_zero", {.op = Op::airy_zero, .analytic = bi}},
                         {"struve_H", {.op = Op::struve, .kind = BesselKind::j}},
                         {"struve_L", {.op = Op::struve, .kind = BesselKind::i}},
                         {"sph_h1", {.op = Op::spherical, .kind = BesselKind::h1}},
                         {"sph_h2", {.op = Op::spherical, .kind = BesselKind::h2}}});
  return all;
}

std::vector<Callable> collect_callables() {
  std::vector<Callable> all = primitive_callables();
  for (const FunctionInfo& f : catalogue()) {
    const Op op = takes_index(f.function) ? Op::zero : f.spherical ? Op::spherical : Op::cylinder;
    all.push_back({.name = f.name,
                   .term = {.op = op, .kind = f.kind, .function = op == Op::zero ? f.function : Function::j},
                   .formula = formula_for(f.function),
                   .takes_order = true,
                   .takes_y = takes_y(f.function),
                   .aliases = f.aliases});
  }
  for (const NamedFormula& entry : named_formulas()) {
    const auto known = std::ranges::find(all, entry.name, &Callable::name);
    Callable& callable = known != all.end() ? *known : all.emplace_back(Callable{entry.name});
    callable.formula = entry.formula;
    callable.takes_order = entry.takes_order;
    callable.entry = &entry;
    callable.aliases = entry.aliases;
  }
  return all;
}

const std::vector<Callable>& callables() {
  static const std::vector<Callable> all = collect_callables();
  return all;
}

/// Levenshtein's distance, doubled, with a change of case at half the cost of any other.
std::size_t spelling_distance(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(b.size() + 1);
  for (std::size_t j = 0; j < row.size(); ++j) row[j] = 2 * j;
  for (const char c : a) {
    std::size_t diagonal = row[0];
    row[0] += 2;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t change = c == b[j - 1] ? 0 : lower(c) == lower(b[j - 1]) ? 1 : 2;
      const std::size_t best = std::min({diagonal + change, row[j] + 2, row[j - 1] + 2});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

}  // namespace

const Callable* find_callable(std::string_view name) {
  const auto found = std::ranges::find(callables(), name, &Callable::name);
  return found == callables().end() ? nullptr : &*found;
}

std::string_view nearest_name(std::string_view given, std::vector<std::string_view> others) {
  if (given == "ln") return "log";
  for (const Callable& callable : callables()) {
    const std::string aliases = ' ' + std::string(callable.aliases) + ' ';
    for (const char end : {' ', '='}) {
      if (aliases.find(' ' + std::string(given) + end) != std::string::npos) return callable.name;
    }
    others.push_back(callable.name);
  }
  return std::ranges::min(others, {}, [&](std::string_view name) { return spelling_distance(given, name); });
}

}  // namespace besselcert::reference::detail
