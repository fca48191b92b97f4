#include <besselcert/catalogue.hpp>

#include <algorithm>
#include <cctype>

namespace besselcert {
namespace {

using enum BesselKind;
using enum FunctionInfo::Form;
using Orders = FunctionInfo::Orders;
using X = FunctionInfo::Arguments;

constexpr auto entries = std::to_array<FunctionInfo>({
    {Function::j, "J", j, plain, Orders::nonnegative_or_whole, X::real},
    {Function::j_zero, "J_zero", j, zero, Orders::nonnegative, X::index},
    {Function::i, "I", i, plain, Orders::nonnegative_or_whole, X::real},
    {Function::k, "K", k, plain, Orders::nonnegative_or_whole, X::nonnegative},
    {Function::i_scaled, "I_scaled", i, scaled, Orders::nonnegative_or_whole, X::nonnegative},
    {Function::k_scaled, "K_scaled", k, scaled, Orders::nonnegative_or_whole, X::nonnegative},
    {Function::log_i, "log_I", i, logarithm, Orders::nonnegative_or_whole, X::nonnegative},
    {Function::log_k, "log_K", k, logarithm, Orders::nonnegative_or_whole, X::nonnegative},
    {Function::i_ratio, "I_ratio", i, ratio, Orders::nonnegative, X::nonnegative},
    {Function::k_ratio, "K_ratio", k, ratio, Orders::nonnegative, X::nonnegative},
    {Function::ik, "IK", i, product, Orders::nonnegative, X::nonnegative},
});
static_assert(std::ranges::equal(entries, all_functions, {}, &FunctionInfo::function));

bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](unsigned char p, unsigned char q) { return std::tolower(p) == std::tolower(q); });
}

}  // namespace

std::span<const FunctionInfo> catalogue() { return entries; }

const FunctionInfo& function_info(Function function) {
  return entries.at(static_cast<std::size_t>(function));
}

bool takes_y(Function function) { return function_info(function).form == product; }

bool takes_index(Function function) { return function_info(function).arguments == X::index; }

std::string_view name(Function function) { return function_info(function).name; }

std::optional<Function> function_named(std::string_view text) {
  for (const FunctionInfo& entry : entries) {
    if (same_but_for_case(entry.name, text)) return entry.function;
  }
  return std::nullopt;
}

}  // namespace besselcert
