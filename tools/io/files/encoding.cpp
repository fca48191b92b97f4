#include "io/files/encoding.hpp"

#include <array>
#include <optional>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using namespace std::string_view_literals;

void refuse_binary_formats(InputFile& file) {
  constexpr std::string_view zip = "PK\x03\x04";
  constexpr std::string_view unpack =
      "the file is compressed, and not by gzip; unpack it, or pipe it in as -";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> formats{{
      {zip, "this is a spreadsheet (.xlsx, .ods) or a zip archive; save the table as CSV, or unpack it"},
      {"\xd0\xcf\x11\xe0", "this is a spreadsheet (.xls); save the table as CSV"},
      {"\xfd\x37zXZ", unpack},
      {"\x28\xb5\x2f\xfd", unpack},
      {"BZh91AY", unpack},
      {"\x89HDF", "this is an HDF5 file; save the table as CSV or .npy"},
      {"PAR1\x15", "this is a Parquet file; save the table as CSV or .npy"},
      {"MATLAB 5.0 MAT", "this is a MAT-file; save the table with save -ascii -double"},
  }};
  constexpr std::size_t first_entry = 256;  // of an archive, with its name
  const std::string_view start = file.peek(first_entry).substr(0, first_entry);
  if (start.starts_with(zip) && start.find(".npy") != std::string_view::npos) {
    throw InputError(file.name(), 0, "this is an .npz archive; save the one array with numpy.save, as .npy");
  }
  for (const auto& [magic, complaint] : formats) {
    if (start.starts_with(magic)) throw InputError(file.name(), 0, complaint);
  }
}

class WideDecoder {
 public:
  WideDecoder(InputFile file, std::size_t unit_bytes, bool big_endian)
      : file_(std::move(file)), unit_bytes_(unit_bytes), big_endian_(big_endian) {}

  bool append_some(std::string& text) {
    constexpr char32_t replacement = 0xfffd;
    constexpr int characters = 4096;
    for (int i = 0; i < characters; ++i) {
      std::optional<char32_t> unit = next_unit();
      if (!unit) return i > 0;
      if (*unit >= 0xd800 && *unit < 0xdc00) {
        const char32_t low = next_unit().value_or(0);
        if (low < 0xdc00 || low >= 0xe000) fail("the text is not valid UTF-16");
        unit = 0x10000 + ((*unit - 0xd800) << 10U) + (low - 0xdc00);
      }
      if (*unit == '\n') ++line_;
      append_utf8(text, *unit > 0x10ffff ? replacement : *unit);
    }
    return true;
  }

 private:
  std::optional<char32_t> next_unit() {
    const std::string_view bytes = file_.peek(unit_bytes_);
    if (bytes.empty()) return std::nullopt;
    if (bytes.size() < unit_bytes_) fail("the file ends in the middle of a character");
    char32_t unit = 0;
    for (std::size_t i = 0; i < unit_bytes_; ++i) {
      unit = unit << 8U | static_cast<unsigned char>(bytes[big_endian_ ? i : unit_bytes_ - 1 - i]);
    }
    file_.consume(unit_bytes_);
    return unit;
  }

  [[noreturn]] void fail(std::string_view cause) const { throw InputError(file_.name(), line_, cause); }

  InputFile file_;
  std::size_t unit_bytes_;
  bool big_endian_;
  std::size_t line_ = 1;
};

}  // namespace

InputFile as_text(InputFile file) {
  refuse_binary_formats(file);
  const std::string_view start = file.peek(4);
  const auto zero_at = [&](std::size_t i) { return i < start.size() && start[i] == 0; };
  const bool utf32 = (zero_at(0) && zero_at(1) && !zero_at(3)) || (!zero_at(0) && zero_at(2) && zero_at(3));
  const bool big_endian = zero_at(0) || start.starts_with("\xfe\xff"sv);
  if (utf32 || start.starts_with("\xff\xfe"sv) || start.starts_with("\xfe\xff"sv) ||
      zero_at(0) != zero_at(1)) {
    Origin origin = file.origin();
    const auto decoder = std::make_shared<WideDecoder>(std::move(file), utf32 ? 4 : 2, big_endian);
    file = InputFile(std::move(origin), [decoder](std::string& text) { return decoder->append_some(text); });
  }
  if (file.peek(byte_order_mark.size()).starts_with(byte_order_mark)) file.consume(byte_order_mark.size());
  return file;
}

}  // namespace besselcert::io
