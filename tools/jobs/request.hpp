// What a job is asked to do, whichever door the request came through. A bad setting throws an error that
// names it.
#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "io/files/input_file.hpp"
#include "io/subject/subject.hpp"
#include "io/text/audience.hpp"
#include "io/text/grid.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::verify {
struct GateRecord;
}

namespace besselcert::jobs {

/// All that a job knows of the command line, a gate file or Python. A job prints nothing itself.
struct Door : io::Audience {
  /// Takes output that is too long to hold, piece by piece.
  std::function<void(std::string_view)> stream{};
  /// If set, it shows how much is done. An empty text ends that.
  std::function<void(std::string_view)> show_progress{};
  /// Whether the door hands on the report as a page, and an array as it is, so that neither needs a file.
  bool keeps_results = false;
  /// The besselcert command, which holds a library under test in a process of its own.
  std::string program = "/proc/self/exe";
};

using RowJudge = std::function<void(std::span<const verify::CheckRow>)>;
/// Shows the judge all its rows, a batch at a time.
using RowFeed = std::function<void(const RowJudge&)>;

class Request {
 public:
  /// `key` is the option's name in lower case, without leading dashes. `label` says in a message where the
  /// value came from.
  void set(const std::string& key, std::vector<std::string> words, std::string label) {
    settings_[key] = {std::move(words), std::move(label)};
  }
  void erase(const std::string& key) { settings_.erase(key); }
  /// From now on, this name opens these bytes in place of a file.
  void hold(const std::string& name, std::string bytes);

  [[nodiscard]] bool has(const std::string& key) const { return settings_.contains(key); }
  [[nodiscard]] bool holds(const std::string& name) const { return held_.contains(name); }
  [[nodiscard]] io::InputFile open(const std::string& name) const;

  /// Runs `work`, and turns a complaint into one about this setting, which must be present.
  template <std::invocable Work>
  auto about(const std::string& key, Work work) const {
    return io::at_line(settings_.at(key).label, 0, work);
  }

  /// convert(text), or nothing if the setting is absent. Several words make one text, with commas.
  template <std::invocable<std::string> Convert>
  [[nodiscard]] auto parse(const std::string& key, Convert convert) const
      -> std::optional<decltype(convert(key))> {
    if (!has(key)) return std::nullopt;
    return about(key, [&] { return convert(fmt::format("{}", fmt::join(settings_.at(key).words, ","))); });
  }

  [[nodiscard]] bool flag(const std::string& key) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  [[nodiscard]] std::optional<std::size_t> count(const std::string& key) const;
  [[nodiscard]] std::optional<io::Grid> grid(const std::string& key, io::InputMode mode) const;
  /// Both are empty if the setting is absent.
  [[nodiscard]] std::vector<double> list(const std::string& key) const;
  [[nodiscard]] std::vector<std::string> words(const std::string& key) const;

  /// The one of `choices` whose name() was given.
  template <typename Enum>
  [[nodiscard]] std::optional<Enum> choice(const std::string& key, const std::vector<Enum>& choices) const {
    return parse(key, [&](const std::string& given) {
      std::vector<std::string_view> names;
      for (const Enum candidate : choices) {
        if (name(candidate) == given) return candidate;
        names.push_back(name(candidate));
      }
      throw std::invalid_argument(
          fmt::format("{} is not one of {}", io::excerpt(given), fmt::join(names, ", ")));
    });
  }

  /// Throws std::invalid_argument if both are given.
  void exclude(const std::string& key, const std::string& other) const;

  [[nodiscard]] std::string spelled(std::string_view setting, std::string_view value = {}) const {
    return io::spelled(door.spelling, setting, value);
  }
  void note(std::string_view text) const { door.tell(io::Severity::note, text); }
  void warn(std::string_view text) const { door.tell(io::Severity::warning, text); }

  Door door;
  /// Where the code under test runs, if not here.
  std::filesystem::path directory;
  /// The equivalent command, without the options that cannot change the result.
  std::string command_line;
  /// Code under test and values to judge that live in this process, so that no setting can name them.
  std::shared_ptr<io::Subject> subject;
  RowFeed values;
  /// From a gate's baseline: the inputs that were once the worst, to be tried again.
  const verify::GateRecord* record = nullptr;

 private:
  struct Setting {
    std::vector<std::string> words;
    std::string label;
  };
  std::map<std::string, Setting> settings_;
  std::map<std::string, std::shared_ptr<const std::string>> held_;
};

/// The value, or a complaint that `what` is required.
template <typename Value>
[[nodiscard]] Value required(std::optional<Value> value, std::string_view what) {
  if (!value) throw std::invalid_argument(std::string(what) + " is required");
  return std::move(*value);
}

/// Counts the work done, for a door that shows it.
class Progress {
 public:
  Progress(const Door& door, std::string unit, std::optional<std::size_t> total = {});
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void advance(std::size_t count = 1);

 private:
  const Door& door_;
  std::string unit_;
  std::size_t done_ = 0;
};

}  // namespace besselcert::jobs
