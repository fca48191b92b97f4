#include "jobs/values/point_source.hpp"

#include <besselcert/errors.hpp>
#include <besselcert/parallel.hpp>
#include <besselcert/verify/hard_points.hpp>

#include <array>
#include <cerrno>
#include <cstdint>
#include <system_error>

#include "io/tables/point_reader.hpp"
#include "io/text/formula_text.hpp"
#include "io/text/function_names.hpp"
#include "io/text/point_text.hpp"

namespace besselcert::jobs {
namespace {

using reference::Input;
using reference::Point;

/// The format whose edges hard points lie at: that of the values, unless the inputs are coarser.
verify::FloatType format_of_hard_points(const Request& request, io::InputMode mode) {
  const verify::FloatType inputs = mode.format.value_or(verify::FloatType::binary64);
  const verify::FloatType values =
      float_type(request, request.has("round") ? "round" : "type").value_or(inputs);
  return epsilon(inputs) > epsilon(values) && inputs != verify::FloatType::binary64 ? inputs : values;
}

/// By order, then x, then y or the imaginary part of x.
class GridPoints final : public PointSource {
 public:
  GridPoints(Function function, const Request& request, io::InputMode mode, Use use)
      : function_(io::with_numbers_as(mode, function)),
        orders_(request.grid("orders", mode).value()),
        x_(request.parse("x", [&](const std::string& text) { return outline(text, mode); }).value()),
        inner_(request.grid(takes_y(function) ? "y" : "x-imag", mode)) {
    if (request.has("y") && !takes_y(function)) {
      throw std::invalid_argument("only " + io::function_names(takes_y) + " takes a y");
    }
    if (!request.has("y")) io::require_y_is_optional(function);
    if (request.has("x-imag") && !takes_complex(function)) {
      throw std::invalid_argument(std::string(name(function)) + " needs a real x");
    }
    if (!orders_.is_real() || (inner_ && !(inner_->is_real() && x_.is_real()))) {
      throw std::invalid_argument(
          "only x may be complex, and only where its imaginary parts are not given apart");
    }
    if (static_cast<double>(orders_.size()) * static_cast<double>(x_.size()) *
            static_cast<double>(inner_count()) >
        1e12) {
      throw LimitExceeded("the grid is past the limit of 1e12 points");
    }
    const std::vector<std::size_t> xs = x_.landmarks();
    const std::size_t lowest_x =
        *std::ranges::min_element(xs, {}, [&](std::size_t i) { return x_.imag(i) ? 0 : x_[i].nearest(); });
    for (const std::size_t order : orders_.landmarks()) admit(point_at(order, lowest_x, 0), use);
    for (const std::size_t x : xs) admit(point_at(0, x, 0), use);
    if (is_hard_) choose_hard_points(request, mode);
    if (!inner_) return;
    for (const std::size_t inner : inner_->landmarks()) admit(point_at(0, 0, inner), use);
  }

  [[nodiscard]] std::size_t size() const override { return orders_.size() * x_.size() * inner_count(); }

  [[nodiscard]] Window window(std::size_t first, std::size_t count) override {
    const std::size_t per_order = x_.size() * inner_count();
    const std::size_t first_order = first / per_order;
    std::vector<std::shared_ptr<const io::Grid>> grids;
    if (is_hard_ && count > 0) grids = hard_grids(first_order, (first + count - 1) / per_order);
    return [this, first, first_order, grids](std::size_t offset) {
      const std::size_t pair = (first + offset) / inner_count();
      const std::size_t order = pair / x_.size();
      return point_on(is_hard_ ? *grids[order - first_order] : x_, order, pair % x_.size(),
                      (first + offset) % inner_count());
    };
  }

 private:
  /// The grid, with nothing but its ends in place of hard points: enough for its size and its domain.
  io::Grid outline(const std::string& text, io::InputMode mode) {
    return io::Grid(text, mode, [this](double low, double high, std::size_t count) {
      is_hard_ = true;
      std::vector<double> ends(count, high);
      ends.front() = low;
      return ends;
    });
  }

  void choose_hard_points(const Request& request, io::InputMode mode) {
    verify::HuntOptions hunt{.function = function_};
    hunt.check.yardstick.type = format_of_hard_points(request, mode);
    hard_grid_at_ = [hunt, mode, text = request.text("x").value_or("")](double order) {
      return std::make_shared<const io::Grid>(text, mode, [&](double low, double high, std::size_t count) {
        verify::HuntOptions in_range = hunt;
        in_range.x_low = low;
        in_range.x_high = high;
        return verify::detail::hard_points(in_range, order, count);
      });
    };
    // A range that is too short is refused now, before any output.
    request.about("x", [&] { return hard_grids(0, 0); });
  }

  std::vector<std::shared_ptr<const io::Grid>> hard_grids(std::size_t first_order, std::size_t last_order) {
    std::vector<std::shared_ptr<const io::Grid>> grids(last_order - first_order + 1);
    if (latest_.first == first_order) grids.front() = latest_.second;
    detail::parallel_for(grids.size(), [&](std::size_t i) {
      if (!grids[i]) grids[i] = hard_grid_at_(orders_[first_order + i].nearest());
    });
    latest_ = {last_order, grids.back()};
    return grids;
  }

  [[nodiscard]] std::size_t inner_count() const { return inner_ ? inner_->size() : 1; }

  [[nodiscard]] Point point_at(std::size_t order, std::size_t x, std::size_t inner) const {
    return point_on(x_, order, x, inner);
  }

  [[nodiscard]] Point point_on(const io::Grid& xs, std::size_t order, std::size_t x,
                               std::size_t inner) const {
    Point point{function_, orders_[order]};
    io::set_argument(point, xs[x], inner_ && !takes_y(function_) ? (*inner_)[inner] : xs.imag(x));
    if (inner_ && takes_y(function_)) point.y = (*inner_)[inner];
    return point;
  }

  Function function_;
  io::Grid orders_;
  bool is_hard_ = false;  ///< so that each order has its own x
  io::Grid x_;
  std::optional<io::Grid> inner_;
  std::function<std::shared_ptr<const io::Grid>(double order)> hard_grid_at_;
  std::pair<std::size_t, std::shared_ptr<const io::Grid>> latest_;  ///< which the next window may need too
};

/// The file is read once, into a temporary one: a table's head needs the count, and it may be a pipe.
class FilePoints final : public PointSource {
 public:
  FilePoints(io::InputFile file, const io::PointColumns& columns) : mode_(columns.inputs) {
    constexpr std::size_t batch = 4096;
    io::PointReader reader(std::move(file), columns);
    for (auto rows = reader.read(batch); !rows.empty(); rows = reader.read(batch)) {
      for (const verify::CheckRow& row : rows) {
        admit(row.point, Use::judged);
        store(row.point);
      }
    }
    io::finish_writing(spool_.get());
  }

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] std::uint64_t fingerprint() const override { return hash_; }

  [[nodiscard]] Window window(std::size_t first, std::size_t count) override {
    while (loaded_ < first) load();
    std::vector<Point> points;
    while (points.size() < count) points.push_back(load());
    return [points = std::move(points)](std::size_t offset) { return points[offset]; };
  }

 private:
  void store(const Point& point) {
    const auto text = [](const Input& input) {
      return input.is_double() ? fmt::format("{:a}", input.nearest()) : input.decimal_text();
    };
    const std::string line =
        fmt::format("{} {} {} {}{}\n", static_cast<int>(point.function), text(point.order), text(point.x),
                    text(point.y), point.x_imag ? " " + text(*point.x_imag) : "");
    std::fputs(line.c_str(), spool_.get());
    // The number of a formula holds for this process only.
    hash_ = hashed(std::string_view(line).substr(line.find(' ')), hashed(name(point.function), hash_));
    ++size_;
  }

  Point load() {
    std::array<char, 10240> line;  // room for four decimal inputs of the longest kind
    if (std::fgets(line.data(), line.size(), spool_.get()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot read a temporary file");
    }
    ++loaded_;
    const std::vector<std::string_view> fields = io::split(line.data(), ' ');
    const auto field = [&](std::size_t i) { return io::parse_argument(fields.at(i)).real.as_input(mode_); };
    constexpr std::size_t imag_field = 4;
    return {static_cast<Function>(std::stoi(std::string(fields[0]))), field(1), field(2), field(3),
            fields.size() > imag_field ? std::optional(field(imag_field)) : std::nullopt};
  }

  io::InputMode mode_;
  io::FileHandle spool_ = io::temporary_file();
  std::size_t size_ = 0;
  std::size_t loaded_ = 0;
  std::uint64_t hash_ = hashed("");
};

}  // namespace

void resolve_function(Request& request, const std::string& order_key) {
  const std::optional<io::NamedFunction> named = request.parse("function", io::named_function);
  if (!named) return;
  const std::string alias = request.text("function").value_or("");
  request.set("function", {std::string(name(named->function))}, alias);
  if (!named->order) return;
  const double order = *named->order;
  if (!request.has(order_key)) request.set(order_key, {fmt::format("{}", order)}, alias);
  if (request.list(order_key) != std::vector{order}) {
    if (!reference::detail::takes_order(named->function)) {
      throw std::invalid_argument(io::printable(alias) + " takes no order");
    }
    throw std::invalid_argument(
        fmt::format("{} is {} at order {} only", io::printable(alias), name(named->function), order));
  }
}

Options point_options() {
  return {{"--orders", "LIST", "Such as 0,16,64 or 0:64:8"},
          {"--x", "GRID", "A LIST, lin:A:B:COUNT, log:A:B:COUNT or hard:A:B:COUNT"},
          {"--x-imag", "GRID", "Imaginary parts, each with every x"},
          {"--y", "GRID", "For " + io::function_names(takes_y) + " (for IK, default x)"},
          {"--points", "FILE", "Instead, a table of function, order, x and y", Role::input_file}};
}

std::uint64_t hashed(std::string_view bytes, std::uint64_t hash) {
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

void PointSource::admit(const Point& point, Use use) {
  if (use == Use::tabulated) check_domain(point);
  summary_.complex = value_kind(point) == reference::ValueKind::complex || summary_.complex;
  summary_.longest_name = std::max(summary_.longest_name, name(point.function).size());
}

std::unique_ptr<PointSource> PointSource::open(const Request& request, io::InputMode mode, Use use) {
  const std::optional<Function> function = request.parse("function", io::parse_function);
  if (const std::optional<std::string> path = request.text("points")) {
    if (request.has("orders") || request.has("x") || request.has("x-imag") || request.has("y")) {
      throw std::invalid_argument("give either a file of points or orders and x, not both");
    }
    return std::make_unique<FilePoints>(request.open(*path),
                                        io::PointColumns{.function = function,
                                                         .order = input(request, "order", mode),
                                                         .inputs = mode,
                                                         .choices = column_choices(request),
                                                         .to_be_judged = use == Use::judged});
  }
  if (!function || !request.has("orders") || !request.has("x")) {
    throw std::invalid_argument("give a function with orders and x, or a file of points");
  }
  return std::make_unique<GridPoints>(*function, request, mode, use);
}

}  // namespace besselcert::jobs
