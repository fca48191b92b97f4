#include "expressions/origin_series.hpp"

#include <algorithm>

#include "formula/series.hpp"

namespace besselcert::reference::detail {
namespace {

bool are_same_power(const Ball& a, const Ball& b) { return arb_eq(a.get(), b.get()) != 0; }
Ball lower_power(const Ball& a, const Ball& b) { return lower_end(Ball::from(arb_min, a.get(), b.get())); }

void require_series(bool condition) {
  if (!condition) throw NoOriginSeries{};
}

}  // namespace

OriginSeries::OriginSeries(const ComplexBall& constant) : OriginSeries({{0, 0, constant}}, no_remainder) {}

OriginSeries::OriginSeries(std::vector<Monomial> terms, const Ball& remainder)
    : remainder_(lower_end(remainder)) {
  constexpr std::size_t most_terms = 40;
  require_series(remainder_.is_finite());
  for (const Monomial& term : terms) require_series(term.power.is_finite() && is_finite(term.coefficient));
  std::stable_sort(terms.begin(), terms.end(), [](const Monomial& a, const Monomial& b) {
    const int side = arf_cmp(arb_midref(a.power.get()), arb_midref(b.power.get()));
    return side != 0 ? side < 0 : a.logs > b.logs;
  });
  for (Monomial& term : terms) {
    if (!terms_.empty() && terms_.back().logs == term.logs &&
        are_same_power(terms_.back().power, term.power)) {
      terms_.back().coefficient = terms_.back().coefficient + term.coefficient;
    } else {
      terms_.push_back(std::move(term));
    }
  }
  std::erase_if(terms_, [](const Monomial& term) { return detail::is_zero(term.coefficient); });
  while (!terms_.empty() &&
         (terms_.size() > most_terms || !certainly_less(terms_.back().power, remainder_))) {
    remainder_ = lower_power(remainder_, terms_.back().power);
    terms_.pop_back();
  }
}

Ball OriginSeries::least_power() const {
  Ball least = remainder_;
  for (const Monomial& term : terms_) least = lower_power(least, term.power);
  return least;
}

bool OriginSeries::is_zero() const { return terms_.empty() && certainly_less(no_remainder / 2, remainder_); }

const OriginSeries::Monomial& OriginSeries::leading() const {
  require_series(!terms_.empty() && acb_contains_zero(terms_.front().coefficient.get()) == 0);
  const Monomial& first = terms_.front();
  require_series(certainly_less(first.power, remainder_));
  for (const Monomial& term : std::span(terms_).subspan(1)) {
    require_series(certainly_less(first.power, term.power) ||
                   (are_same_power(first.power, term.power) && term.logs < first.logs));
  }
  return first;
}

int OriginSeries::sign() const {
  if (is_zero()) return 0;
  const Monomial& first = leading();
  require_series(first.coefficient.is_real());
  return sign_of(first.coefficient.real()) * (first.logs % 2 == 0 ? 1 : -1);
}

ComplexBall OriginSeries::limit(bool is_real) const {
  const auto of_real = [](const OriginSeries& f) -> Ball {
    Ball sum;
    bool is_bounded = certainly_less(0, f.remainder_);
    for (const Monomial& term : f.terms_) {
      const bool is_constant = term.power.is_zero() && term.logs == 0;
      if (is_constant) sum += term.coefficient.real();
      is_bounded = is_bounded && (is_constant || certainly_less(0, term.power));
    }
    if (is_bounded) return sum;
    const Monomial& first = f.leading();
    require_series(certainly_less(first.power, 0) || (first.power.is_zero() && first.logs > 0));
    return f.sign() * infinity;
  };
  for (const Monomial& term : terms_) require_series(!is_real || term.coefficient.is_real());
  return {of_real(with_each([](const ComplexBall& c) { return ComplexBall(c.real()); })),
          is_real ? Ball(0) : of_real(with_each([](const ComplexBall& c) { return ComplexBall(c.imag()); }))};
}

OriginSeries OriginSeries::with_each(ComplexBall (*change)(const ComplexBall&)) const {
  std::vector<Monomial> terms = terms_;
  for (Monomial& term : terms) term.coefficient = change(term.coefficient);
  return {std::move(terms), remainder_};
}

OriginSeries OriginSeries::derivative() const {
  std::vector<Monomial> terms;
  for (const auto& [power, logs, coefficient] : terms_) {
    terms.push_back({power - 1, logs, coefficient * power});
    if (logs > 0) terms.push_back({power - 1, logs - 1, coefficient * logs});
  }
  return {std::move(terms), remainder_ - 1};
}

OriginSeries OriginSeries::normalised(bool minds_cut) const {
  const Monomial& first = leading();
  require_series(first.logs == 0);
  if (minds_cut && !certainly_less(0, first.coefficient.real()) &&
      arb_contains_zero(first.coefficient.imag().get()) != 0) {
    require_series(
        std::ranges::all_of(terms_, [](const Monomial& term) { return term.coefficient.is_real(); }));
  }
  std::vector<Monomial> terms{{0, 0, 1}};
  for (const Monomial& term : std::span(terms_).subspan(1)) {
    terms.push_back({term.power - first.power, term.logs, term.coefficient / first.coefficient});
  }
  return {std::move(terms), remainder_ - first.power};
}

OriginSeries OriginSeries::composed(const std::vector<ComplexBall>& coefficients) const {
  std::vector<Monomial> terms = terms_;
  std::erase_if(terms, [](const Monomial& term) { return term.power.is_zero() && term.logs == 0; });
  const OriginSeries change(std::move(terms), remainder_);
  if (change.is_zero()) return coefficients.front();
  require_series(certainly_less(0, change.least_power()));
  OriginSeries sum = remainder(0);
  for (std::size_t k = coefficients.size(); k-- > 0;) sum = sum * change + coefficients[k];
  return sum;
}

OriginSeries OriginSeries::power(const Ball& exponent) const {
  if (is_whole(exponent) && sign_of(exponent) >= 0 && certainly_at_most(exponent, depth)) {
    OriginSeries product(1);
    for (long k = std::lround(exponent.approximately()); k > 0; --k) product = product * *this;
    return product;
  }
  if (is_zero() && certainly_less(0, exponent)) return {};
  const OriginSeries rest = normalised(!is_whole(exponent)).composed(power_taylor(1, exponent, depth));
  const Monomial& first = leading();
  return rest *
         OriginSeries({{first.power * exponent, 0, power_value(first.coefficient, exponent)}}, no_remainder);
}

OriginSeries OriginSeries::log() const {
  const OriginSeries rest = normalised(true).composed(analytic_taylor(Analytic::log, 0, 1, depth));
  const Monomial& first = leading();
  return rest +
         OriginSeries({{0, 1, first.power}, {0, 0, analytic_value(Analytic::log, 0, first.coefficient)}},
                      no_remainder);
}

OriginSeries operator+(const OriginSeries& a, const OriginSeries& b) {
  std::vector<OriginSeries::Monomial> terms = a.terms_;
  terms.insert(terms.end(), b.terms_.begin(), b.terms_.end());
  return {std::move(terms), lower_power(a.remainder_, b.remainder_)};
}

OriginSeries operator*(const OriginSeries& a, const OriginSeries& b) {
  const Ball remainder = lower_power(a.remainder_ + b.least_power(), b.remainder_ + a.least_power());
  std::vector<OriginSeries::Monomial> terms;
  for (const OriginSeries::Monomial& p : a.terms_) {
    for (const OriginSeries::Monomial& q : b.terms_) {
      Ball power = p.power + q.power;
      if (certainly_at_most(remainder, power)) continue;
      terms.push_back({std::move(power), p.logs + q.logs, p.coefficient * q.coefficient});
    }
  }
  return {std::move(terms), remainder};
}

}  // namespace besselcert::reference::detail
