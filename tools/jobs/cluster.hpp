// Sharing work among the processes that mpirun or srun started. Alone, or without MPI, it is all done here.
// Every process must make the same calls in the same order.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace besselcert::jobs::cluster {

/// Joins the other processes, if this is one of several, until the end of the scope.
class Membership {
 public:
  Membership();
  ~Membership();
  Membership(const Membership&) = delete;
  Membership& operator=(const Membership&) = delete;
};

/// The MPI standard's version, or "none".
[[nodiscard]] std::string mpi_version();

[[nodiscard]] std::size_t size();
/// The one process that prints and writes.
[[nodiscard]] bool is_root();

/// Runs `work` on every process. If it throws on any, it throws on all, so that none is left waiting.
void together(const std::function<void()>& work);

/// Runs `work` on the root, and returns its result everywhere.
std::string from_root(const std::function<std::string()>& work);

/// Throws on every process unless all give the same text. `what` names it, in the plural.
void require_same(const std::string& text, const std::string& what);

/// The same for the version and the command line, in which only --threads may differ.
void require_same_command(std::span<const std::string> words);

/// Deals out tasks by their costs. `work` gets this process's tasks and returns a result for each.
/// On the root this returns all the results in order; elsewhere, nothing.
[[nodiscard]] std::vector<std::string> share_out(
    std::span<const double> costs,
    const std::function<std::vector<std::string>(std::span<const std::size_t>)>& work);

/// For each process, its tasks: the costliest first, each to whichever has the least so far.
[[nodiscard]] std::vector<std::vector<std::size_t>> balance(std::span<const double> costs,
                                                            std::size_t processes);

}  // namespace besselcert::jobs::cluster
