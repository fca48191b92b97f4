#include <besselcert/detail/added_functions.hpp>
#include <besselcert/limits.hpp>

#include <mutex>
#include <shared_mutex>
#include <vector>

namespace besselcert::detail {
namespace {

constexpr std::size_t first_added = static_cast<std::size_t>(Function::h2_scaled) + 1;

struct AddedFunctions {
  std::shared_mutex mutex;
  std::vector<std::unique_ptr<AddedFunction>> entries;
};

AddedFunctions& added_functions() {
  static AddedFunctions all;
  return all;
}

}  // namespace

Function add_function(std::unique_ptr<AddedFunction> added) {
  constexpr std::size_t max_formulas = 100'000;
  AddedFunctions& all = added_functions();
  const std::unique_lock lock(all.mutex);
  require_at_most(all.entries.size() + 1, max_formulas, "the number of different formulas");
  added->info = {static_cast<Function>(first_added + all.entries.size()),
                 added->name,
                 BesselKind::k,
                 FunctionInfo::Form::logarithm,
                 FunctionInfo::Orders::any,
                 added->takes_index ? FunctionInfo::Arguments::index : FunctionInfo::Arguments::any};
  return all.entries.emplace_back(std::move(added))->info.function;
}

const AddedFunction& added_function(Function function) {
  AddedFunctions& all = added_functions();
  const std::shared_lock lock(all.mutex);
  return *all.entries.at(static_cast<std::size_t>(function) - first_added);
}

}  // namespace besselcert::detail
