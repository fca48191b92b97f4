#include <fmt/format.h>

#include <cmath>
#include <mutex>
#include <utility>

#include "io/subject/subject.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using reference::Input;
using reference::Point;

/// Each thread that calls the library at one time has a process of its own.
class LibrarySubject final : public Subject {
 public:
  LibrarySubject(Library library, Audience audience)
      : library_(std::move(library)), audience_(std::move(audience)) {}

  void require_order_to_suit(const Input& order) {
    const auto use = [&](std::string_view signature) {
      return spelled(audience_.spelling, "signature", signature);
    };
    if (!first_order_) first_order_ = order;
    if (library_.signature == Signature::x && order != first_order_) {
      throw std::invalid_argument(fmt::format(
          "a function of x alone has one order; for several, use {} or {}", use("n,x"), use("nu,x")));
    }
    if (library_.signature == Signature::whole_order &&
        (!order.is_double() || order.nearest() != std::floor(order.nearest()))) {
      throw std::invalid_argument(fmt::format("the order {} is not a whole number; for a real one, use {}",
                                              order.to_string(), use("nu,x")));
    }
  }

  void evaluate(std::span<verify::CheckRow> rows) override {
    std::vector<Point> points;
    for (const std::scoped_lock lock(mutex_); const verify::CheckRow& row : rows) {
      require_passable(points.emplace_back(row.point));
    }
    std::vector<BigFloat> values;
    with_process([&](LibraryFunction& function) { values = function.call(points); });
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].value = static_cast<double>(values[i]);
      if (!fits_in_double(library_.type)) rows[i].wide_value = values[i];
    }
  }

  [[nodiscard]] verify::BlockCandidate in_blocks() override {
    return [this](double order, std::span<const double> x, std::span<double> values) {
      with_process([&](LibraryFunction& function) { function.call(order, x, values); });
    };
  }

  [[nodiscard]] std::string prototype() const override { return io::prototype(library_); }

 private:
  void require_passable(const Point& point) {
    if (takes_y(point.function) || value_kind(point) == reference::ValueKind::complex) {
      throw std::invalid_argument(
          "a library can give only real functions of an order and a real x, and not " + to_string(point));
    }
    require_order_to_suit(point.order);
    for (const Input* input :
         {&point.x, library_.signature == Signature::real_order ? &point.order : &point.x}) {
      if (!input->is_binary() || nearest_in(library_.type, input->value()) != input->value()) {
        throw std::invalid_argument(
            fmt::format("{} cannot be passed as a {}", input->to_string(), name(library_.type)));
      }
    }
  }

  void with_process(const std::function<void(LibraryFunction&)>& call) {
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
    call(*function);
    lock.lock();
    idle_.push_back(std::move(function));
  }

  Library library_;
  Audience audience_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<LibraryFunction>> idle_;
  std::optional<Input> first_order_;
  bool warned_ = false;
};

}  // namespace

std::shared_ptr<Subject> library_subject(Library library, std::span<const double> orders,
                                         const Audience& audience) {
  const auto subject = std::make_shared<LibrarySubject>(std::move(library), audience);
  for (const double order : orders) subject->require_order_to_suit(order);
  return subject;
}

}  // namespace besselcert::io
