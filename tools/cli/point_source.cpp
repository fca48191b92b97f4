#include "cli/point_source.hpp"

#include <besselcert/errors.hpp>

#include <array>
#include <cerrno>
#include <system_error>

#include "cli/settings.hpp"
#include "io/function_names.hpp"

namespace besselcert::cli {
namespace {

using reference::Input;
using reference::Point;

/// By order, then x, then y.
class GridPoints final : public PointSource {
 public:
  GridPoints(Function function, io::Grid orders, io::Grid x, std::optional<io::Grid> y)
      : function_(function), orders_(std::move(orders)), x_(std::move(x)), y_(std::move(y)) {
    if (y_ && !takes_y(function))
      throw std::invalid_argument("only " + io::function_names(takes_y) + " takes a y");
    if (static_cast<double>(orders_.size()) * static_cast<double>(x_.size()) *
            static_cast<double>(y_count()) >
        1e12) {
      throw LimitExceeded("the grid is past the limit of 1e12 points");
    }
    const std::vector<Input> xs = x_.landmarks();
    const Input& lowest_x = *std::ranges::min_element(xs);
    for (const Input& order : orders_.landmarks()) check_domain(Point{function, order, lowest_x});
    for (const Input& value : xs) check_domain(Point{function, orders_[0], value});
    for (const Input& value : y_ ? y_->landmarks() : xs) {
      check_domain(Point{function, orders_[0], xs.front(), value});
    }
  }

  [[nodiscard]] std::size_t size() const override { return orders_.size() * x_.size() * y_count(); }

  [[nodiscard]] Window window(std::size_t first, std::size_t /*count*/) override {
    return [this, first](std::size_t offset) {
      const std::size_t pair = (first + offset) / y_count();
      Point point{function_, orders_[pair / x_.size()], x_[pair % x_.size()]};
      if (y_) point.y = (*y_)[(first + offset) % y_count()];
      return point;
    };
  }

 private:
  [[nodiscard]] std::size_t y_count() const { return y_ ? y_->size() : 1; }

  Function function_;
  io::Grid orders_;
  io::Grid x_;
  std::optional<io::Grid> y_;
};

/// The file is read once, into a temporary one: a table's head needs the count, and it may be a pipe.
class FilePoints final : public PointSource {
 public:
  FilePoints(const std::string& path, const io::PointColumns& columns) : mode_(columns.inputs) {
    constexpr std::size_t batch = 4096;
    io::PointReader reader(path, columns);
    for (auto rows = reader.read(batch); !rows.empty(); rows = reader.read(batch)) {
      for (const verify::CheckRow& row : rows) store(row.point);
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
        fmt::format("{} {} {} {}\n", name(point.function), text(point.order), text(point.x), text(point.y));
    std::fputs(line.c_str(), spool_.get());
    hash_ = hashed(line, hash_);
    ++size_;
  }

  Point load() {
    std::array<char, 8192> line;  // room for three decimal inputs of the longest kind
    if (std::fgets(line.data(), line.size(), spool_.get()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot read a temporary file");
    }
    ++loaded_;
    const std::vector<std::string_view> fields = io::split(line.data(), ' ');
    const auto field = [&](std::size_t i) { return io::finite_number(fields.at(i)).as_input(mode_); };
    return {io::parse_function(fields[0]), field(1), field(2), field(3)};
  }

  io::InputMode mode_;
  io::FileHandle spool_ = io::temporary_file();
  std::size_t size_ = 0;
  std::size_t loaded_ = 0;
  std::uint64_t hash_ = hashed("");
};

}  // namespace

std::uint64_t hashed(std::string_view bytes, std::uint64_t hash) {
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

std::unique_ptr<PointSource> PointSource::open(const Arguments& arguments, io::InputMode mode) {
  const std::optional<Function> function = arguments.parse("function", io::parse_function);
  if (const std::optional<std::string> path = arguments.text("points")) {
    if (arguments.has("orders") || arguments.has("x") || arguments.has("y")) {
      throw std::invalid_argument("give either a file of points or orders and x, not both");
    }
    return std::make_unique<FilePoints>(*path, io::PointColumns{.function = function,
                                                                .order = input(arguments, "order", mode),
                                                                .inputs = mode,
                                                                .choices = column_choices(arguments)});
  }
  if (!function || !arguments.has("orders") || !arguments.has("x")) {
    throw std::invalid_argument("give a function with orders and x, or a file of points");
  }
  return std::make_unique<GridPoints>(*function, arguments.grid("orders", mode).value(),
                                      arguments.grid("x", mode).value(), arguments.grid("y", mode));
}

}  // namespace besselcert::cli
