// Putting bytes through the readers, for their tests and for the fuzzer.
#pragma once

#include <fmt/format.h>

#include <stdexcept>

#include "io/files/gate_files.hpp"
#include "io/tables/formats/npy.hpp"
#include "io/tables/point_reader.hpp"
#include "io/tables/radial_reader.hpp"

namespace besselcert::test {

/// A file with these bytes, for as long as the object lives.
class Scratch {
 public:
  explicit Scratch(std::string_view bytes) {
    if (!bytes.empty()) std::fwrite(bytes.data(), 1, bytes.size(), file_.get());
    std::fflush(file_.get());
  }
  [[nodiscard]] std::string path() const { return fmt::format("/dev/fd/{}", fileno(file_.get())); }

 private:
  io::FileHandle file_ = io::temporary_file();
};

/// The rows as "J(0, 1.5)=2;…", or the error without the file's name.
inline std::string read_values(std::string_view bytes, std::optional<Function> function = Function::j) {
  const Scratch file(bytes);

  try {
    io::PointReader reader(io::InputFile(file.path()),
                           {.function = function, .values = verify::FloatType::binary64});
    std::string text;
    for (const verify::CheckRow& row : reader.read(1U << 20U)) {
      text += fmt::format("{}={};", to_string(row.point), row.value);
    }
    return text;
  } catch (const std::invalid_argument& error) {
    return std::string(error.what()).substr(file.path().size());
  }
}

/// Every reader must either finish or complain about its input. Returns how many finished.
inline int read_every_way(std::string_view bytes) {
  const Scratch file(bytes);

  const std::string path = file.path();
  const auto finishes = [](auto read) {
    try {
      read();
      return 1;
    } catch (const std::invalid_argument&) {
      return 0;
    } catch (const std::length_error&) {
      return 0;
    }
  };
  const auto whole_table = [&] {
    io::TableReader table{io::InputFile(path)};
    while (const std::optional<io::Row> row = table.next()) {
      for (std::size_t c = 0; c < table.width(); ++c) {
        static_cast<void>(table.try_complex(*row, c).value_or(io::ComplexNumber{{"0"}}).real.as_written());
      }
    }
  };
  return finishes(whole_table) + finishes([&] {
           return io::PointReader(io::InputFile(path), {.values = verify::FloatType::binary64}).read(1000);
         }) +
         finishes([&] {
           return io::PointReader(io::InputFile(path),
                                  {.function = Function::ik, .inputs = io::InputMode::decimal})
               .read(1000);
         }) +
         finishes([&] {
           return io::PointReader(io::InputFile(path), {.function = Function::i,
                                                        .values = verify::FloatType::binary128,
                                                        .as_printed = true,
                                                        .skip_unsupported = true})
               .read(1000);
         }) +
         finishes([&] { return io::read_radial_table(io::InputFile(path), io::RadialColumns::source); }) +
         finishes([&] { return io::NpyReader(io::InputFile(path)).read_cube(); }) +
         finishes([&] { return io::read_gate_file(path); }) +
         finishes([&] { return io::read_baseline(path); });
}

}  // namespace besselcert::test
