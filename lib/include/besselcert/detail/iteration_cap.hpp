// A bound on a loop that ends by a test on floating-point numbers, which a NaN or an underflow could defeat.
#pragma once

#include <besselcert/errors.hpp>

#include <string>

namespace besselcert::detail {

class IterationCap {
 public:
  /// `what` is the subject of the message, such as "Temme's series".
  IterationCap(const char* what, long most) : what_(what), most_(most) {}

  /// Throws Undecided once the steps add up to more than the cap.
  void count(long steps = 1) {
    taken_ += steps;
    if (taken_ > most_) give_up(what_, most_);
  }

 private:
  [[noreturn, gnu::cold, gnu::noinline]] static void give_up(const char* what, long most) {
    throw Undecided(std::string(what) + " did not end within " + std::to_string(most) + " steps");
  }

  const char* what_;
  long most_;
  long taken_ = 0;
};

/// Far more terms than any series or recurrence needs at the highest precision.
inline constexpr long max_series_terms = 10'000'000;

}  // namespace besselcert::detail
