#include "io/text/function_names.hpp"

#include <besselcert/reference/expressions.hpp>
#include <besselcert/reference/formula.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <stdexcept>
#include <vector>

#include "io/text/formula_text.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

struct Names {
  std::map<std::string, NamedFunction, std::less<>> by_key;
  std::vector<std::string> spellings;  ///< our own first
};

constexpr std::string_view gsl_prefix = "gsl_sf_bessel_";

/// Further spellings, each with a name from the catalogue that means the same.
constexpr std::string_view synonyms =
    // Stan
    "bessel_first_kind=J bessel_second_kind=Y modified_bessel_first_kind=I modified_bessel_second_kind=K "
    "log_modified_bessel_first_kind=log_I "
    // PyTorch
    "modified_bessel_i0=i0 modified_bessel_i1=i1 modified_bessel_k0=k0 modified_bessel_k1=k1 "
    "scaled_modified_bessel_k0=k0e scaled_modified_bessel_k1=k1e spherical_bessel_j0=gsl_sf_bessel_j0 "
    // C++17
    "sph_besself=sph_j sph_bessell=sph_j sph_neumannf=sph_y sph_neumannl=sph_y";

std::string key_of(std::string_view name) {
  return name.starts_with("gsl_") ? std::string(name) : lowercase(name);
}

/// The catalogue, and the names that a formula or Arb defines.
const std::vector<FunctionInfo>& named_entries() {
  static const std::vector<FunctionInfo> entries = [] {
    std::vector<FunctionInfo> all(catalogue().begin(), catalogue().end());
    for (const reference::detail::NamedFormula& entry : reference::detail::named_formulas()) {
      all.push_back(function_info(reference::detail::function_from(entry.name)));
      all.back().aliases = entry.aliases;
    }
    return all;
  }();
  return entries;
}

NamedFunction meaning_of(Function function) {
  return {function, reference::detail::takes_order(function) ? std::nullopt : std::optional(0.0)};
}

/// Anything but a word, which may have qualifiers, or a number.
bool may_be_formula(std::string_view text) {
  return trimmed(text) == "x" || text.find_first_of("()+-*/^") != std::string_view::npos;
}

Names collect_names() {
  Names names;
  const auto add = [&](std::string_view spelling, NamedFunction meaning) {
    names.by_key.emplace(key_of(spelling), meaning);
    names.spellings.emplace_back(spelling);
  };
  for (const FunctionInfo& entry : named_entries()) add(entry.name, meaning_of(entry.function));
  for (const FunctionInfo& entry : named_entries()) {
    if (entry.aliases.empty()) continue;
    for (const std::string_view alias : split(entry.aliases, ' ')) {
      const std::size_t equals = alias.find('=');
      NamedFunction meaning = meaning_of(entry.function);
      if (equals != std::string_view::npos) meaning.order = std::stod(std::string(alias.substr(equals + 1)));
      add(alias.substr(0, equals), meaning);
    }
  }
  const auto add_synonym = [&](std::string_view spelling, std::string_view known) {
    add(spelling, names.by_key.at(key_of(known)));
  };
  for (const std::string_view pair : split(synonyms, ' ')) {
    add_synonym(pair.substr(0, pair.find('=')), pair.substr(pair.find('=') + 1));
  }
  // C's functions in the types of ISO/IEC TS 18661-3 and of libquadmath.
  for (const std::string stem : {"j0", "j1", "jn", "y0", "y1", "yn"}) {
    for (const char* type : {"f16", "f32", "f32x", "f64", "f64x", "f128", "q"}) {
      add_synonym(stem + type, stem);
    }
  }
  // GNU Fortran, SLATEC and gnuplot.
  for (const std::string stem : {"j0", "j1", "jn", "y0", "y1", "yn", "i0", "i1", "k0", "k1"}) {
    for (const char* prefix : {"bes", "dbes"}) add_synonym(prefix + stem, stem);
  }
  return names;
}

const Names& names() {
  static const Names all = collect_names();
  return all;
}

/// A binding of GSL keeps the meaning of its names, so GSL::Sf::bessel_j0 becomes gsl_sf_bessel_j0.
std::string unqualified(std::string_view text) {
  const std::size_t mark = text.find_last_of(".:`");
  if (mark == std::string_view::npos) return std::string(text);
  const std::string qualifier = lowercase(text.substr(0, mark));
  if (qualifier.find_first_not_of("abcdefghijklmnopqrstuvwxyz_.:") != std::string::npos) {
    return std::string(text);
  }
  const std::string name(text.substr(mark + 1));
  return qualifier.find("gsl") != std::string::npos && name.starts_with("bessel_") ? "gsl_sf_" + name : name;
}

bool is_gsl_name_in_other_case(std::string_view name) {
  return !name.starts_with(gsl_prefix) && lowercase(name.substr(0, gsl_prefix.size())) == gsl_prefix;
}

/// Whether GSL has both a cylindrical and a spherical function of this name, but for its case.
bool needs_its_case(std::string_view gsl_name) {
  const std::vector<std::string_view> twins =
      split("j0 j1 y0 y1 i0_scaled i1_scaled k0_scaled k1_scaled", ' ');
  return std::ranges::count(twins, lowercase(gsl_name.substr(gsl_prefix.size()))) > 0;
}

/// Whether `text` is `key` but for underscores, or for a slip in one long word. Single letters and digits
/// choose the function, so a name that differs in one of those is never taken for a misspelling.
bool is_misspelling(std::string text, std::string key) {
  std::erase(text, '_');
  std::erase(key, '_');
  const auto differs_only_in = [&](std::string_view word) {
    const std::size_t start = key.find(word);
    if (start == std::string::npos) return false;
    const std::string after = key.substr(start + word.size());
    if (text.size() <= start + after.size() || !text.starts_with(key.substr(0, start + 1)) ||
        !text.ends_with(after)) {
      return false;
    }
    const std::string written = text.substr(start, text.size() - start - after.size());
    // A letter added to "bessel" or "neumann" would choose a function too.
    const bool adds_letter = (word == "bessel" || word == "neumann") && written.size() > word.size() &&
                             written.back() != word.back();
    return !adds_letter && std::ranges::none_of(written, is_digit) &&
           !closest(written, {std::string(word)}).empty();
  };
  return text == key || std::ranges::any_of(split("bessel complement cross hankel kind modified neumann "
                                                  "prime ratio scaled spherical zeros zero",
                                                  ' '),
                                            differs_only_in);
}

}  // namespace

std::optional<NamedFunction> find_function(std::string_view text) {
  const std::string name = unqualified(text);
  const auto& by_key = names().by_key;
  auto found = by_key.end();
  if (!is_gsl_name_in_other_case(name)) {
    found = by_key.find(key_of(name));
  } else if (!needs_its_case(name)) {
    found =
        std::ranges::find(by_key, lowercase(name), [](const auto& entry) { return lowercase(entry.first); });
  }
  return found == by_key.end() ? std::nullopt : std::optional(found->second);
}

NamedFunction named_function(std::string_view text) {
  if (const std::optional<NamedFunction> found = find_function(text)) return *found;
  if (may_be_formula(text) && !parse_complex(text)) {
    try {
      return meaning_of(reference::detail::function_from(text));
    } catch (const reference::FormulaError& error) {
      throw std::invalid_argument(located(error, text));
    }
  }
  const std::string name = unqualified(text);
  if (is_gsl_name_in_other_case(name) && needs_its_case(name)) {
    throw std::invalid_argument(excerpt(text) +
                                " could be either of two functions; write it in GSL's own case, where "
                                "gsl_sf_bessel_J0 is cylindrical and gsl_sf_bessel_j0 is spherical");
  }
  const std::vector<std::string>& spellings = names().spellings;
  const auto guess = std::ranges::find_if(spellings, [&](const std::string& spelling) {
    // Only a name in GSL's own case can tell GSL's functions apart.
    return spelling.starts_with("gsl_") == name.starts_with("gsl_") &&
           is_misspelling(key_of(name), key_of(spelling));
  });
  throw std::invalid_argument(excerpt(text) + " is not a function; " +
                              (guess == spellings.end()
                                   ? "it may be " + function_names() + ", or a formula in n, x and y"
                                   : "did you mean " + excerpt(*guess) + "?"));
}

void require_y_is_optional(Function function) {
  if (!takes_y(function) || !takes_index(function)) return;
  throw std::invalid_argument(std::string(name(function)) + " needs a y: the ratio of the radii");
}

std::string function_names(bool (*qualify)(Function)) {
  std::string text;
  for (const FunctionInfo& entry : named_entries()) {
    if (qualify != nullptr && !qualify(entry.function)) continue;
    if (!text.empty()) text += ", ";
    text += entry.name;
  }
  const std::size_t last = text.rfind(',');
  return last == std::string::npos ? text : text.replace(last, 1, " or");
}

}  // namespace besselcert::io
