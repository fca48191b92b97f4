#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <mutex>
#include <utility>

#include "io/subject/subject.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using reference::Input;
using reference::Point;

/// A new process takes a millisecond or two, so these take a few seconds.
constexpr std::size_t library_deaths_before_strides = 2000;

/// Each thread that calls the library at one time has a process of its own.
class LibrarySubject final : public Subject {
 public:
  LibrarySubject(Library library, bool keep_going, Audience audience)
      : library_(std::move(library)),
        audience_(std::move(audience)),
        deaths_({keep_going, library_.timeout_seconds, library_deaths_before_strides, audience_}) {}

  void require_order_to_suit(const Input& order) {
    const auto use = [&](std::string_view signature) {
      return spelled(audience_.spelling, "signature", signature);
    };
    if (!first_order_) first_order_ = order;
    if (!library_.signature.has_order() && order != first_order_) {
      throw std::invalid_argument(fmt::format(
          "a function of x alone has one order; for several, use {} or {}", use("n,x"), use("nu,x")));
    }
    if (library_.signature.has(Parameter::n) &&
        (!order.is_double() || order.nearest() != std::floor(order.nearest()))) {
      throw std::invalid_argument(fmt::format("the order {} is not a whole number; for a real one, use {}",
                                              order.to_string(), use("nu,x")));
    }
  }

  void evaluate(std::span<verify::CheckRow> rows) override {
    for (const std::scoped_lock lock(mutex_); const verify::CheckRow& row : rows) require_passable(row.point);
    deaths_.run(rows, [&](std::span<verify::CheckRow> some) {
      return with_process([&](LibraryFunction& function) { return function.call(some); });
    });
  }

  [[nodiscard]] verify::BlockCandidate in_blocks() override {
    return [this](double order, std::span<const double> x, std::span<double> values) {
      if (library_.signature.has(Parameter::index) && !x.empty()) require_index_to_fit(x.back());
      const auto calls = [&](std::size_t first, std::size_t count) {
        return with_process([&](LibraryFunction& function) {
          return function.call(order, x.subspan(first, count), values.subspan(first, count));
        });
      };
      deaths_.run({.size = x.size(),
                   .calls = calls,
                   .mark_dead = [&](std::size_t i) { values[i] = verify::detail::crash_mark(); },
                   .same_order = [](std::size_t, std::size_t) { return true; }});
    };
  }

  [[nodiscard]] std::string prototype() const override { return io::prototype(library_); }

 private:
  static void require_index_to_fit(double index) {
    if (index > std::numeric_limits<unsigned>::max()) {
      throw std::invalid_argument(fmt::format("the index {} cannot be passed as an unsigned", index));
    }
  }

  void require_passable(const Point& point) {
    if (value_kind(point) == reference::ValueKind::complex) {
      throw std::invalid_argument(
          "a library can give only real functions of an order and a real x, and not " + to_string(point));
    }
    const Signature& signature = library_.signature;
    require_signature_to_suit(signature, point.function);
    require_order_to_suit(point.order);
    if (signature.has(Parameter::index)) require_index_to_fit(point.x.nearest());
    for (const auto& [parameter, input] :
         {std::pair(Parameter::x, &point.x), std::pair(Parameter::y, &point.y),
          std::pair(Parameter::nu, &point.order)}) {
      if (!signature.has(parameter)) continue;
      if (!input->is_binary() || nearest_in(library_.type, input->value()) != input->value()) {
        throw std::invalid_argument(
            fmt::format("{} cannot be passed as a {}", input->to_string(), name(library_.type)));
      }
    }
  }

  /// A process that dies is dropped, and the next call starts another.
  std::optional<Death> with_process(const std::function<std::optional<Death>(LibraryFunction&)>& call) {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) idle_.push_back(std::make_unique<LibraryFunction>(library_));
    std::unique_ptr<LibraryFunction> function = std::move(idle_.back());
    idle_.pop_back();
    if (function->changed_modes_on_loading() && !std::exchange(warned_, true)) {
      audience_.tell(
          Severity::warning,
          fmt::format(
              "loading {} changed the floating-point modes, as -ffast-math does; it is called in those",
              excerpt(library_.file)));
    }
    lock.unlock();
    std::optional<Death> death = call(*function);
    lock.lock();
    if (!death) idle_.push_back(std::move(function));
    return death;
  }

  Library library_;
  Audience audience_;
  DeathPolicy deaths_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<LibraryFunction>> idle_;
  std::optional<Input> first_order_;
  bool warned_ = false;
};

}  // namespace

void require_signature_to_suit(const Signature& signature, Function function) {
  const auto refusal = [&](std::string_view fault) {
    return std::invalid_argument(fmt::format("the signature '{}' does not suit {}, which {}",
                                             to_string(signature), name(function), fault));
  };
  if (signature.has(Parameter::y) != takes_y(function)) {
    throw refusal(takes_y(function) ? "takes a y" : "takes no y");
  }
  if (signature.has(Parameter::index) && !takes_index(function)) throw refusal("takes x and no index");
}

std::shared_ptr<Subject> library_subject(Library library, std::span<const double> orders, bool keep_going,
                                         const Audience& audience) {
  const auto subject = std::make_shared<LibrarySubject>(std::move(library), keep_going, audience);
  for (const double order : orders) subject->require_order_to_suit(order);
  return subject;
}

}  // namespace besselcert::io
