#include "jobs/cluster.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/version.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <stdexcept>
#include <string_view>

#ifdef BESSELCERT_HAVE_MPI
#include <mpi.h>
#endif

namespace besselcert::jobs::cluster {
namespace {

int process_count = 1;
int rank = 0;

constexpr const char* how_to_run_alone = "to run each process on its own, set BESSELCERT_ALONE=1";

/// What the launcher says. Starting MPI takes time and opens sockets, so a lone process does not.
bool launched_with_others() {
  const char* alone = std::getenv("BESSELCERT_ALONE");
  if (alone != nullptr && *alone != '\0' && std::string_view(alone) != "0") return false;
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(variable)) return std::strtol(value, nullptr, 10) > 1;
  }
  return false;
}

#ifdef BESSELCERT_HAVE_MPI

void join() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_size(MPI_COMM_WORLD, &process_count);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (process_count > 1) return;
  MPI_Finalize();
  throw std::invalid_argument(
      std::string("the environment says that this is one of several processes, but they cannot reach each "
                  "other; use the launcher that goes with this MPI, or ") +
      how_to_run_alone);
}

void leave() { MPI_Finalize(); }

std::string broadcast(std::string text, int from) {
  std::uint64_t length = text.size();
  MPI_Bcast(&length, 1, MPI_UINT64_T, from, MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), static_cast<int>(length), MPI_CHAR, from, MPI_COMM_WORLD);
  return text;
}

int least(int value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  return value;
}

void send_to_root(const std::string& text) {
  MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, 0, 0, MPI_COMM_WORLD);
}

std::string receive(int from) {
  MPI_Status status;
  MPI_Probe(from, 0, MPI_COMM_WORLD, &status);
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  std::string text(static_cast<std::size_t>(length), '\0');
  MPI_Recv(text.data(), length, MPI_CHAR, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return text;
}

#else

[[noreturn]] void no_mpi() {
  throw std::invalid_argument(
      std::string("this is one of several processes, but besselcert was built without MPI; ") +
      how_to_run_alone);
}

void join() { no_mpi(); }
void leave() {}
std::string broadcast(const std::string& /*text*/, int /*from*/) { no_mpi(); }
int least(int /*value*/) { no_mpi(); }
void send_to_root(const std::string& /*text*/) { no_mpi(); }
std::string receive(int /*from*/) { no_mpi(); }

#endif

}  // namespace

Membership::Membership() {
  if (launched_with_others()) join();
}

Membership::~Membership() {
  if (process_count > 1) leave();
}

std::string mpi_version() {
#ifdef BESSELCERT_HAVE_MPI
  return std::to_string(MPI_VERSION) + "." + std::to_string(MPI_SUBVERSION);
#else
  return "none";
#endif
}

std::size_t size() { return static_cast<std::size_t>(process_count); }

bool is_root() { return rank == 0; }

void together(const std::function<void()>& work) {
  if (process_count == 1) return work();
  constexpr char undecided = 'u';
  std::string error;
  try {
    work();
  } catch (const Undecided& caught) {
    error = undecided + std::string(caught.what());
  } catch (const std::exception& caught) {
    error = 'e' + std::string(caught.what());
  }
  const int first = least(error.empty() ? process_count : rank);
  if (first == process_count) return;
  error = broadcast(error, first);
  if (error.front() == undecided) throw Undecided(error.substr(1));
  throw std::invalid_argument(error.substr(1));
}

std::string from_root(const std::function<std::string()>& work) {
  std::string result;
  together([&] {
    if (is_root()) result = work();
  });
  return process_count == 1 ? result : broadcast(result, 0);
}

void require_same(const std::string& text, const std::string& what) {
  const std::string on_root = from_root([&] { return text; });
  together([&] {
    if (text == on_root) return;
    throw std::invalid_argument("processes 0 and " + std::to_string(rank) + " have different " + what +
                                ", so they cannot share one job; " + how_to_run_alone);
  });
}

void require_same_command(std::span<const std::string> words) {
  require_same(std::string(version()), "versions of besselcert");
  std::string command;
  bool is_ours = true;  // what follows -- belongs to the code under test
  for (std::size_t i = 0; i < words.size(); ++i) {
    is_ours = is_ours && words[i] != "--";
    if (is_ours && words[i] == "--threads") {
      ++i;
    } else if (!is_ours || !words[i].starts_with("--threads=")) {
      command += words[i] + '\0';
    }
  }
  require_same(command, "arguments");
}

std::vector<std::vector<std::size_t>> balance(std::span<const double> costs, std::size_t processes) {
  std::vector<std::size_t> tasks(costs.size());
  std::iota(tasks.begin(), tasks.end(), 0);
  std::ranges::stable_sort(tasks, std::greater<>(), [&](std::size_t task) { return costs[task]; });
  std::vector<std::vector<std::size_t>> shares(processes);
  std::vector<double> loads(processes);
  for (const std::size_t task : tasks) {
    const auto lightest = std::ranges::min_element(loads);
    *lightest += costs[task];
    shares[static_cast<std::size_t>(lightest - loads.begin())].push_back(task);
  }
  return shares;
}

std::vector<std::string> share_out(
    std::span<const double> costs,
    const std::function<std::vector<std::string>(std::span<const std::size_t>)>& work) {
  const std::vector<std::vector<std::size_t>> shares = balance(costs, size());
  std::vector<std::string> mine;
  together([&] { mine = work(shares[static_cast<std::size_t>(rank)]); });
  if (!is_root()) {
    for (const std::string& result : mine) send_to_root(result);
    return {};
  }
  std::vector<std::string> results(costs.size());
  for (std::size_t process = 0; process < shares.size(); ++process) {
    for (std::size_t k = 0; k < shares[process].size(); ++k) {
      results[shares[process][k]] = process == 0 ? std::move(mine[k]) : receive(static_cast<int>(process));
    }
  }
  return results;
}

}  // namespace besselcert::jobs::cluster
