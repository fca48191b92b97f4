#include "io/subject/library.hpp"

#include <besselcert/detail/interruption.hpp>
#include <besselcert/errors.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <bit>
#include <chrono>
#include <cstring>
#include <system_error>
#include <utility>

#include "io/subject/child.hpp"
#include "io/subject/library_protocol.hpp"
#include "io/tables/formats/float_bytes.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using protocol::batch_calls;
using protocol::Reply;
using protocol::Shared;
using verify::FloatType;

constexpr bool big_endian = std::endian::native == std::endian::big;

Shared* map_shared(const Descriptor& memory) {
  void* const address =
      ftruncate(memory.get(), sizeof(Shared)) != 0
          ? MAP_FAILED
          : mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, memory.get(), 0);
  if (address == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "cannot share memory");
  return static_cast<Shared*>(address);
}

std::array<int, 2> open_sockets() {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  return ends;
}

/// The loader takes a bare name for one of the system's, but a user means the file that is there.
std::string path_for_loader(const Library& library) {
  std::error_code ignored;
  const bool is_here = library.file.find('/') == std::string::npos &&
                       std::filesystem::exists(library.directory / library.file, ignored);
  return is_here ? "./" + library.file : library.file;
}

}  // namespace

class LibraryFunction::Host {
  struct Unmap {
    void operator()(Shared* shared) const { munmap(shared, sizeof(Shared)); }
  };

 public:
  explicit Host(Library library, std::array<int, 2> sockets = open_sockets())
      : library_(std::move(library)), socket_(sockets[0], "a socket") {
    const Descriptor far_end(sockets[1], "a socket");
    const Descriptor memory(memfd_create("besselcert", MFD_CLOEXEC), "shared memory");
    const Descriptor no_input(open("/dev/null", O_RDONLY | O_CLOEXEC), "an empty input");
    shared_.reset(map_shared(memory));
    shared_->type = library_.type;
    shared_->signature = library_.signature;
    child_.emplace(
        Process{{library_.host, std::string(protocol::host_word), std::to_string(memory.get()),
                 std::to_string(far_end.get()), path_for_loader(library_), library_.symbol},
                library_.directory},
        Child::Descriptors{
            no_input.get(), output_.write_end(), output_.write_end(), {memory.get(), far_end.get()}});
    const Reply reply = await();
    shared_->refusal.back() = 0;
    if (reply == Reply::refused) throw std::invalid_argument(printable(shared_->refusal.data()));
    changed_on_loading_ = reply == Reply::modes_changed;
  }

  [[nodiscard]] const Library& library() const { return library_; }
  [[nodiscard]] bool changed_on_loading() const { return changed_on_loading_; }

  void set_order(std::size_t i, const BigFloat& order) {
    if (library_.signature == Signature::real_order) put(shared_->orders, i, order);
    if (library_.signature != Signature::whole_order) return;
    const auto whole = static_cast<int>(static_cast<double>(order));
    std::memcpy(&shared_->orders[i * slot_], &whole, sizeof whole);
  }
  void set_x(std::size_t i, const BigFloat& x) { put(shared_->x, i, x); }
  [[nodiscard]] BigFloat value(std::size_t i) const { return get(shared_->values, i); }

  void run(std::size_t count, std::size_t calls_per_look = 1) {
    shared_->count = count;
    shared_->calls_per_look = calls_per_look;
    shared_->current = 0;
    const char turn = 0;
    called_ = true;
    send(socket_.get(), &turn, 1, MSG_NOSIGNAL);  // if it has gone, await() says how
    if (await() != Reply::modes_changed) return;
    if (calls_per_look == 1) {
      fail("changed the rounding mode, or another floating-point mode, and left it so");
    }
    // A fresh process has the modes as they were, and finds the very call.
    Host again(library_);
    again.shared_->orders = shared_->orders;
    again.shared_->x = shared_->x;
    again.run(count);
    fail("or a call shortly before it changed the rounding mode, or another floating-point mode");
  }

  void run_floats(double order, std::span<const double> x, std::span<double> values) {
    constexpr std::size_t calls_per_look = 256;
    Shared& shared = *shared_;
    set_order(0, order);
    for (std::size_t i = 1; i < x.size() && library_.signature != Signature::x; ++i) {
      std::memcpy(&shared.orders[i * sizeof(float)], shared.orders.data(), sizeof(float));
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      const auto narrow = static_cast<float>(x[i]);
      std::memcpy(&shared.x[i * sizeof narrow], &narrow, sizeof narrow);
    }
    run(x.size(), calls_per_look);
    for (std::size_t i = 0; i < x.size(); ++i) {
      float narrow = 0;
      std::memcpy(&narrow, &shared.values[i * sizeof narrow], sizeof narrow);
      values[i] = narrow;
    }
  }

 private:
  void put(protocol::Column& column, std::size_t i, const BigFloat& x) const {
    std::ranges::copy(encode(x, big_endian, library_.type), &column[i * slot_]);
  }
  [[nodiscard]] BigFloat get(const protocol::Column& column, std::size_t i) const {
    return decode({&column[i * slot_], slot_}, big_endian, library_.type);
  }

  Reply await() {
    using Clock = std::chrono::steady_clock;
    constexpr int poll_milliseconds = 10;
    Clock::time_point since = Clock::now();
    for (std::size_t seen = 0;;) {
      std::array<pollfd, 2> waiting{{{socket_.get(), POLLIN, 0}, {output_.read_end(), POLLIN, 0}}};
      poll(waiting.data(), waiting.size(), poll_milliseconds);
      if (Reply reply{}; recv(socket_.get(), &reply, 1, MSG_DONTWAIT) == 1) return reply;
      detail::stop_if_asked();
      const std::optional<std::string> outcome = child_.value().outcome();
      output_.drain_keeping_end(printed_);
      if (outcome) fail(outcome->empty() ? "exited" : *outcome);
      if (const std::size_t current = shared_->current; std::exchange(seen, current) != current) {
        since = Clock::now();
      } else if (std::chrono::duration<double>(Clock::now() - since).count() > library_.timeout_seconds) {
        fail(fmt::format("timed out after {} s", library_.timeout_seconds));
      }
    }
  }

  [[nodiscard]] std::string current_call() const {
    const std::size_t i = std::min(shared_->current.load(), batch_calls - 1);
    std::string order;
    if (library_.signature == Signature::real_order) {
      order = round_trip_text(library_.type, get(shared_->orders, i)) + ", ";
    } else if (library_.signature == Signature::whole_order) {
      int whole = 0;
      std::memcpy(&whole, &shared_->orders[i * slot_], sizeof whole);
      order = std::to_string(whole) + ", ";
    }
    return fmt::format("{}({}{})", printable(library_.symbol), order,
                       round_trip_text(library_.type, get(shared_->x, i)));
  }

  [[noreturn]] void fail(std::string_view trouble) const {
    const std::string printed = printable(trimmed(printed_));
    throw Undecided(fmt::format("{} {}{}{}", called_ ? current_call() : "loading " + excerpt(library_.file),
                                trouble, printed.empty() ? "" : "; its output ends:\n", printed));
  }

  Library library_;
  std::size_t slot_ = protocol::slot_bytes(library_.type);
  Descriptor socket_;
  Pipe output_;
  std::unique_ptr<Shared, Unmap> shared_;
  std::optional<Child> child_;
  std::string printed_;
  bool called_ = false;
  bool changed_on_loading_ = false;
};

std::string_view name(Signature signature) {
  return signature == Signature::x ? "x" : signature == Signature::whole_order ? "n,x" : "nu,x";
}

std::string prototype(const Library& library) {
  // In the order of the enumerators.
  constexpr std::array<std::string_view, 6> c_names{"double", "float",       "_Float16",
                                                    "__bf16", "long double", "_Float128"};
  const std::string_view type = c_names.at(static_cast<std::size_t>(library.type));
  const std::string_view order = library.signature == Signature::whole_order ? "int" : type;
  return fmt::format("{} {}({}{})", type, printable(library.symbol),
                     library.signature == Signature::x ? "" : fmt::format("{}, ", order), type);
}

LibraryFunction::LibraryFunction(Library library) {
  if (!protocol::can_pass(library.type)) {
    throw std::invalid_argument(fmt::format("C functions on this machine have no {}", name(library.type)));
  }
  if (library.file.empty()) throw std::invalid_argument("the name of the library is empty");
  host_ = std::make_unique<Host>(std::move(library));
}

LibraryFunction::~LibraryFunction() = default;

bool LibraryFunction::changed_modes_on_loading() const { return host_->changed_on_loading(); }

std::vector<BigFloat> LibraryFunction::call(std::span<const reference::Point> points) {
  const WorkingPrecision precision(128);
  std::vector<BigFloat> values;
  values.reserve(points.size());
  while (values.size() < points.size()) {
    const std::size_t count = std::min(batch_calls, points.size() - values.size());
    for (std::size_t i = 0; i < count; ++i) {
      host_->set_order(i, points[values.size() + i].order.value());
      host_->set_x(i, points[values.size() + i].x.value());
    }
    host_->run(count);
    for (std::size_t i = 0; i < count; ++i) values.push_back(host_->value(i));
  }
  return values;
}

void LibraryFunction::call(double order, std::span<const double> x, std::span<double> values) {
  for (std::size_t first = 0; first < x.size(); first += batch_calls) {
    const std::size_t count = std::min(batch_calls, x.size() - first);
    if (host_->library().type == FloatType::binary32) {
      host_->run_floats(order, x.subspan(first, count), values.subspan(first, count));
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      host_->set_order(i, order);
      host_->set_x(i, x[first + i]);
    }
    host_->run(count);
    for (std::size_t i = 0; i < count; ++i) values[first + i] = static_cast<double>(host_->value(i));
  }
}

}  // namespace besselcert::io
