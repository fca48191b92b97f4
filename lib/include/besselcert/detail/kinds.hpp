// Questions about a kind of function. Each is a switch without a default, as is every choice between kinds or
// forms, so that the compiler names each place that a new one needs.
#pragma once

#include <besselcert/catalogue.hpp>

#include <stdexcept>

namespace besselcert::detail {

/// Ends a switch, for the cases that it lists as having no method there.
[[noreturn]] inline void no_method() {
  throw std::logic_error("a function reached a method that was not made for it; please report this");
}

enum class KindPair { j_and_y, i_and_k, hankel };

constexpr KindPair pair_of(BesselKind kind) {
  switch (kind) {
    case BesselKind::j:
    case BesselKind::y:
      return KindPair::j_and_y;
    case BesselKind::i:
    case BesselKind::k:
      return KindPair::i_and_k;
    case BesselKind::h1:
    case BesselKind::h2:
      return KindPair::hankel;
  }
  no_method();
}

/// Whether it is finite at x = 0 for every order from 0: J and I.
constexpr bool is_regular(BesselKind kind) {
  switch (kind) {
    case BesselKind::j:
    case BesselKind::i:
      return true;
    case BesselKind::y:
    case BesselKind::k:
    case BesselKind::h1:
    case BesselKind::h2:
      return false;
  }
  no_method();
}

/// Chooses within a method that serves J and Y alone. Any other kind is an error.
constexpr bool is_j_not_y(BesselKind kind) {
  if (pair_of(kind) != KindPair::j_and_y) no_method();
  return kind == BesselKind::j;
}

/// The same for I and K.
constexpr bool is_i_not_k(BesselKind kind) {
  if (pair_of(kind) != KindPair::i_and_k) no_method();
  return kind == BesselKind::i;
}

}  // namespace besselcert::detail
