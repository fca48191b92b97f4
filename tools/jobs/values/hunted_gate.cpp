#include "jobs/values/hunted_gate.hpp"

#include "io/files/gate_files.hpp"
#include "report/values/describe_regions.hpp"

namespace besselcert::jobs {
namespace {

/// A word that names a file here is changed to name it from `folder`, where the gate will run.
std::string word_from(const std::filesystem::path& folder, const std::string& word) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (folder.empty() || fs::path(word).is_absolute() || !fs::is_regular_file(word, error)) return word;
  const fs::path here = fs::relative(".", folder, error);
  return error || here == "." ? word : (here / word).string();
}

/// The keys of a gate that name the same code.
std::string code_keys(const Request& request, const std::filesystem::path& folder) {
  const auto toml = [](const std::string& text) { return io::toml_string(io::as_utf8(text)); };
  std::string keys;
  if (const auto library = request.text("library")) {
    keys += fmt::format("library = {}\n", toml(word_from(folder, *library)));
  }
  for (const char* key : {"symbol", "signature", "init"}) {
    if (const auto value = request.text(key)) keys += fmt::format("{} = {}\n", key, toml(*value));
  }
  std::vector<std::string> words;
  for (const std::string& word : request.words("command")) {
    const bool is_on_path = words.empty() && word.find('/') == std::string::npos;
    words.push_back(toml(is_on_path ? word : word_from(folder, word)));
  }
  if (!words.empty()) keys += fmt::format("command = [{}]\n", fmt::join(words, ", "));
  if (const auto timeout = request.number("timeout")) keys += fmt::format("timeout = {}\n", *timeout);
  return request.flag("keep-going") ? keys + "keep_going = true\n" : keys;
}

std::string limit_keys(const verify::CheckOptions& options) {
  std::string ulp = fmt::format("max_ulp = {}\n", options.max_ulp);
  if (!options.tolerance) return ulp;
  return fmt::format("{}max_rel = {}\nmax_abs = {}\n", options.max_ulp > 0 ? ulp : "",
                     options.tolerance->relative, options.tolerance->absolute);
}

}  // namespace

std::string hunted_gate(const Request& request, const verify::CheckResult& result,
                        const std::filesystem::path& folder) {
  std::string cases;
  for (const verify::Region& region : result.regions) {
    if (region.known) continue;
    cases += fmt::format("  # {}\n  \"{}\",\n", report::one_line(report::region_text(region, result)),
                         to_string(region.worst.row.point));
  }
  if (cases.empty()) {
    for (const verify::Finding& finding : result.worst) {
      cases += fmt::format("  \"{}\",\n", to_string(finding.row.point));
    }
  }
  const verify::Yardstick& yardstick = result.options.yardstick;
  const std::string function = request.text("function").value_or("");
  return fmt::format(
      "[[gate]]\nname = {}\nfunction = {}\n{}type = \"{}\"\nmeasure = \"{}\"\n{}cases = [\n{}]",
      io::toml_string("worst inputs of " + function), io::toml_string(function), code_keys(request, folder),
      name(yardstick.type), name(yardstick.measure), limit_keys(result.options), cases);
}

}  // namespace besselcert::jobs
