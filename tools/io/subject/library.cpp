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
#include <limits>
#include <system_error>
#include <utility>
#include <vector>

#include "io/subject/child.hpp"
#include "io/subject/library_protocol.hpp"
#include "io/tables/formats/float_bytes.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using protocol::batch_calls;
using protocol::RealType;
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

/// A command that was copied away from besselcert-host holds libraries itself.
std::string host_program(const Library& library) {
  std::error_code ignored;
  const std::filesystem::path host =
      std::filesystem::canonical(library.command, ignored).replace_filename("besselcert-host");
  return host.is_absolute() && std::filesystem::exists(host, ignored) ? host.string() : library.command;
}

RealType passed_as(FloatType type) {
  if (type == FloatType::binary64) return RealType::c_double;
  if (type == FloatType::binary32) return RealType::c_float;
  if (layout_of(type).precision == std::numeric_limits<long double>::digits) return RealType::c_long_double;
#if defined(__x86_64__)
  if (type == FloatType::binary128) return RealType::c_float128;
#endif
#if defined(__x86_64__) || defined(__AARCH64EL__)
  // Both ABIs pass _Float16 and __bf16 in the low bits of a float's register, so our compiler needs neither.
  if (fits_in_double(type)) return RealType::c_float;
#endif
  throw std::invalid_argument(fmt::format("C functions on this machine have no {}", name(type)));
}

/// Cuts the calls into batches that the shared memory holds.
std::optional<Death> in_batches(std::size_t count, const Calls& calls) {
  for (std::size_t first = 0; first < count; first += batch_calls) {
    if (std::optional<Death> death = calls(first, std::min(batch_calls, count - first))) {
      death->answered += first;
      return death;
    }
  }
  return std::nullopt;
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
    shared_->type = passed_as(library_.type);
    shared_->signature = library_.signature;
    child_.emplace(
        Process{{host_program(library_), protocol::host_word, std::to_string(memory.get()),
                 std::to_string(far_end.get()), path_for_loader(library_), library_.symbol, library_.init},
                library_.directory},
        Child::Descriptors{
            no_input.get(), output_.write_end(), output_.write_end(), {memory.get(), far_end.get()}});
    const std::optional<Reply> reply = await();
    if (!reply) throw Undecided(report());
    shared_->refusal.back() = 0;
    if (reply == Reply::refused) throw std::invalid_argument(printable(shared_->refusal.data()));
    changed_on_loading_ = reply == Reply::modes_changed;
  }

  [[nodiscard]] const Library& library() const { return library_; }
  [[nodiscard]] bool changed_on_loading() const { return changed_on_loading_; }

  /// Each does nothing if the signature has no such argument.
  void set_order(std::size_t i, const BigFloat& order) {
    if (has(Parameter::nu)) put(shared_->orders, i, order);
    if (has(Parameter::n)) put_bytes(shared_->orders, i, static_cast<int>(static_cast<double>(order)));
  }
  void set_x(std::size_t i, const BigFloat& x) {
    if (has(Parameter::x)) put(shared_->x, i, x);
    if (has(Parameter::index)) put_bytes(shared_->x, i, static_cast<unsigned>(static_cast<double>(x)));
  }
  void set_y(std::size_t i, const BigFloat& y) {
    if (has(Parameter::y)) put(shared_->y, i, y);
  }
  [[nodiscard]] BigFloat value(std::size_t i) const { return get(shared_->values, i); }

  [[nodiscard]] std::optional<Death> run(std::size_t count, std::size_t calls_per_look = 1) {
    shared_->count = count;
    shared_->calls_per_look = calls_per_look;
    shared_->current = 0;
    const char turn = 0;
    called_ = true;
    send(socket_.get(), &turn, 1, MSG_NOSIGNAL);  // if it has gone, await() says how
    const std::optional<Reply> reply = await();
    if (!reply) return Death{std::min(shared_->current.load(), count - 1), report(), hung_};
    if (reply != Reply::modes_changed) return std::nullopt;
    trouble_ = "changed the rounding mode, or another floating-point mode, and left it so";
    if (calls_per_look == 1) throw Undecided(report());
    // A fresh process has the modes as they were, and finds the very call.
    Host again(library_);
    again.shared_->orders = shared_->orders;
    again.shared_->x = shared_->x;
    static_cast<void>(again.run(count));
    trouble_ = "or a call shortly before it changed the rounding mode, or another floating-point mode";
    throw Undecided(report());
  }

  [[nodiscard]] std::optional<Death> run_floats(double order, std::span<const double> x,
                                                std::span<double> values) {
    constexpr std::size_t calls_per_look = 256;
    Shared& shared = *shared_;
    set_order(0, order);
    for (std::size_t i = 1, count = library_.signature.has_order() ? x.size() : 0; i < count; ++i) {
      std::memcpy(&shared.orders[i * sizeof(float)], shared.orders.data(), sizeof(float));
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      const auto narrow = static_cast<float>(x[i]);
      std::memcpy(&shared.x[i * sizeof narrow], &narrow, sizeof narrow);
    }
    std::optional<Death> death = run(x.size(), calls_per_look);
    for (std::size_t i = 0, count = death ? death->answered : x.size(); i < count; ++i) {
      float narrow = 0;
      std::memcpy(&narrow, &shared.values[i * sizeof narrow], sizeof narrow);
      values[i] = narrow;
    }
    return death;
  }

 private:
  [[nodiscard]] bool has(Parameter parameter) const { return library_.signature.has(parameter); }

  void put(protocol::Column& column, std::size_t i, const BigFloat& x) const {
    std::ranges::copy(encode(x, big_endian, library_.type), &column[i * slot_]);
  }
  [[nodiscard]] BigFloat get(const protocol::Column& column, std::size_t i) const {
    return decode({&column[i * slot_], slot_}, big_endian, library_.type);
  }
  void put_bytes(protocol::Column& column, std::size_t i, std::integral auto whole) const {
    std::memcpy(&column[i * slot_], &whole, sizeof whole);
  }

  /// Nothing if the process has died or hangs, and `trouble_` then says how.
  std::optional<Reply> await() {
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
      if (outcome) {
        trouble_ = outcome->empty() ? "exited" : *outcome;
        return std::nullopt;
      }
      if (const std::size_t current = shared_->current; std::exchange(seen, current) != current) {
        since = Clock::now();
      } else if (std::chrono::duration<double>(Clock::now() - since).count() > library_.timeout_seconds) {
        trouble_ = fmt::format("timed out after {} s", library_.timeout_seconds);
        hung_ = true;
        return std::nullopt;
      }
    }
  }

  [[nodiscard]] std::string current_call() const {
    const std::size_t i = std::min(shared_->current.load(), batch_calls - 1);
    std::vector<std::string> inputs;
    for (const Signature::Argument& argument : library_.signature.arguments()) {
      const protocol::Column& column = shared_->column(argument.parameter);
      if (argument.parameter == Parameter::n || argument.parameter == Parameter::index) {
        int whole = 0;
        std::memcpy(&whole, &column[i * slot_], sizeof whole);
        inputs.push_back(argument.parameter == Parameter::n ? std::to_string(whole)
                                                            : std::to_string(static_cast<unsigned>(whole)));
      } else if (argument.parameter != Parameter::out) {
        inputs.push_back(round_trip_text(library_.type, get(column, i)));
      }
    }
    return fmt::format("{}({})", printable(library_.symbol), fmt::join(inputs, ", "));
  }

  [[nodiscard]] std::string report() const {
    const std::string printed = printable(trimmed(printed_));
    const std::string loading = "loading " + excerpt(library_.file) +
                                (library_.init.empty() ? "" : " or calling " + printable(library_.init));
    return fmt::format("{} {}{}{}", called_ ? current_call() : loading, trouble_,
                       printed.empty() ? "" : "; its output ends:\n", printed);
  }

  Library library_;
  std::size_t slot_ = protocol::slot_bytes(passed_as(library_.type));
  Descriptor socket_;
  Pipe output_;
  std::unique_ptr<Shared, Unmap> shared_;
  std::optional<Child> child_;
  std::string printed_;
  std::string trouble_;
  bool hung_ = false;
  bool called_ = false;
  bool changed_on_loading_ = false;
};

std::string prototype(const Library& library) {
  // In the order of the enumerators.
  constexpr std::array<std::string_view, 6> c_names{"double", "float",       "_Float16",
                                                    "__bf16", "long double", "_Float128"};
  return prototype(library.signature, library.symbol, c_names.at(static_cast<std::size_t>(library.type)));
}

LibraryFunction::LibraryFunction(Library library) {
  if (library.file.empty()) throw std::invalid_argument("the name of the library is empty");
  host_ = std::make_unique<Host>(std::move(library));
}

LibraryFunction::~LibraryFunction() = default;

bool LibraryFunction::changed_modes_on_loading() const { return host_->changed_on_loading(); }

std::optional<Death> LibraryFunction::call(std::span<verify::CheckRow> rows) {
  const WorkingPrecision precision(128);
  return in_batches(rows.size(), [&](std::size_t first, std::size_t count) {
    const std::span<verify::CheckRow> batch = rows.subspan(first, count);
    for (std::size_t i = 0; i < count; ++i) {
      host_->set_order(i, batch[i].point.order.value());
      host_->set_x(i, batch[i].point.x.value());
      host_->set_y(i, batch[i].point.y.value());
    }
    std::optional<Death> death = host_->run(count);
    for (std::size_t i = 0; i < (death ? death->answered : count); ++i) {
      const BigFloat value = host_->value(i);
      batch[i].value = static_cast<double>(value);
      if (!fits_in_double(host_->library().type)) batch[i].wide_value = value;
    }
    return death;
  });
}

std::optional<Death> LibraryFunction::call(double order, std::span<const double> x,
                                           std::span<double> values) {
  const Library& library = host_->library();
  return in_batches(x.size(), [&](std::size_t first, std::size_t count) {
    if (library.type == FloatType::binary32 && library.signature.has(Parameter::x)) {
      return host_->run_floats(order, x.subspan(first, count), values.subspan(first, count));
    }
    for (std::size_t i = 0; i < count; ++i) {
      host_->set_order(i, order);
      host_->set_x(i, x[first + i]);
    }
    std::optional<Death> death = host_->run(count);
    for (std::size_t i = 0; i < (death ? death->answered : count); ++i) {
      values[first + i] = static_cast<double>(host_->value(i));
    }
    return death;
  });
}

}  // namespace besselcert::io
