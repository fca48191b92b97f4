#include "io/tables/formats/npy.hpp"

#include <besselcert/limits.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <optional>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::string_view magic = "\x93NUMPY";

/// What follows `key` and its colon in the header, which is a Python dict.
std::string_view after_key(std::string_view header, std::string_view key) {
  const std::size_t at =
      std::min(header.rfind(fmt::format("'{}':", key)), header.rfind(fmt::format("\"{}\":", key)));
  return at == std::string_view::npos ? std::string_view() : trimmed(header.substr(at + key.size() + 3));
}

/// The strings between quotes.
std::vector<std::string_view> quoted_parts(std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t open = text.find_first_of("'\""); open != std::string_view::npos;
       open = text.find_first_of("'\"")) {
    const std::size_t close = text.find(text[open], open + 1);
    if (close == std::string_view::npos) break;
    parts.push_back(text.substr(open + 1, close - open - 1));
    text.remove_prefix(close + 1);
  }
  return parts;
}

std::optional<std::size_t> count_from(std::string_view text) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  return error == std::errc() && end == text.end() ? std::optional(count) : std::nullopt;
}

}  // namespace

bool NpyReader::recognises(InputFile& file) { return file.peek(magic.size()).starts_with(magic); }

void NpyReader::fail(std::string_view cause) const { throw InputError(name(), 0, cause); }

NpyReader::NpyReader(InputFile file) : file_(std::move(file)) {
  if (!recognises(file_)) fail("this is not a .npy file; write one with numpy.save");
  const std::size_t file_bytes = file_.make_seekable();
  constexpr std::size_t longest_prefix = 12;
  const std::string_view prefix = file_.peek(longest_prefix);
  if (prefix.size() < longest_prefix) fail("the file is cut off in its header");
  if (prefix[6] < 1 || prefix[6] > 3) fail("this version of the .npy format is unknown");
  const std::size_t length_bytes = prefix[6] == 1 ? 2 : 4;
  data_offset_ = 8 + length_bytes + unsigned_from(prefix.substr(8, length_bytes), false);
  if (data_offset_ > file_bytes) fail("the file is cut off in its header");
  if (data_offset_ > 1U << 20U) fail("the header is past the limit of 1 MiB");
  parse_header(file_.peek(data_offset_).substr(0, data_offset_).substr(8 + length_bytes));

  auto promised = static_cast<double>(element_bytes_);
  for (const std::size_t extent : shape_) promised *= static_cast<double>(extent);
  const auto held = static_cast<double>(file_bytes - data_offset_);
  if (!(promised <= held)) {
    fail(fmt::format("the file is cut off: its shape needs {:.0f} bytes of data, but it has {:.0f}", promised,
                     held));
  }
  if (promised < held) fail("there is more after the array; save one array to a file");
  if (std::ranges::any_of(fields_, &NpyField::has_ambiguous_format)) {
    detect_long_double((file_bytes - data_offset_) / element_bytes_);
  }
}

void NpyReader::detect_long_double(std::size_t count) {
  constexpr std::size_t block = 1U << 12U;
  // One machine wrote every field, so a column of zeros takes its format from the others.
  LongDoubleEvidence evidence;
  for (std::size_t first = 0; first < count && !evidence.is_complete(); first += block) {
    for (std::string_view bytes = elements(first, std::min(block, count - first)); !bytes.empty();
         bytes.remove_prefix(element_bytes_)) {
      for (const NpyField& field : fields_) {
        if (field.has_ambiguous_format()) evidence.add(field, bytes);
      }
    }
  }
  for (NpyField& field : fields_) {
    if (field.has_ambiguous_format()) field.format = evidence.format();
  }
  if (evidence.is_conclusive()) return;
  file_.origin().remark(
      fmt::format("its long doubles could be x87's or binary128, and are read as {}",
                  evidence.format() == verify::FloatType::binary128 ? "binary128" : "x87's"));
}

void NpyReader::add_field(std::string_view field_name, std::string_view type) {
  NpyField field = at_line(name(), 0, [&] { return NpyField(field_name, type, element_bytes_); });
  element_bytes_ += field.bytes;
  if (element_bytes_ > 1U << 14U) fail("an element is past the limit of 16 KiB");
  if (field.kind != NpyField::Kind::padding) fields_.push_back(std::move(field));
}

void NpyReader::parse_header(std::string_view header) {
  const std::string_view type = after_key(header, "descr");
  const std::string_view order = after_key(header, "fortran_order");
  const std::string_view shape = after_key(header, "shape");
  fortran_order_ = order.starts_with("True");
  if (!(fortran_order_ || order.starts_with("False")) || !shape.starts_with('(')) {
    fail("the header is damaged");
  }

  const bool structured = type.starts_with('[');
  const std::vector<std::string_view> parts =
      quoted_parts(structured ? type.substr(0, type.find(")]")) : type);
  if (parts.empty() || (structured && parts.size() % 2 != 0)) fail("the header is damaged");
  if (!structured) add_field("", parts.front());
  for (std::size_t i = 0; structured && i < parts.size(); i += 2) add_field(parts[i], parts[i + 1]);
  if (fields_.empty()) fail("the array holds raw bytes, not numbers");

  for (const std::string_view extent : split(shape.substr(1, shape.find(')') - 1), ',')) {
    if (extent.empty()) continue;
    const std::optional<std::size_t> count = count_from(extent);
    if (!count) fail("the header is damaged");
    shape_.push_back(*count);
  }
}

std::vector<std::string> NpyReader::field_names() const {
  std::vector<std::string> names;
  for (const NpyField& field : fields_) {
    if (fields_.size() > 1 || !field.name.empty()) names.push_back(field.name);
  }
  return names;
}

double NpyReader::epsilon() const {
  double coarsest = std::numeric_limits<double>::epsilon();
  for (const NpyField& field : fields_) coarsest = std::max(coarsest, verify::epsilon(field.format));
  return coarsest;
}

std::string_view NpyReader::elements(std::size_t first, std::size_t count) {
  file_.seek(data_offset_ + first * element_bytes_);
  const std::string_view bytes = file_.peek(count * element_bytes_);
  if (bytes.size() < count * element_bytes_) fail("the file is cut off");
  return bytes.substr(0, count * element_bytes_);
}

std::vector<double> NpyReader::read_cube() {
  if (shape_.size() < 2 || shape_.size() > 3 || !field_names().empty()) {
    fail(fmt::format("expected a plain array of 2 or 3 dimensions, but the shape is ({})",
                     fmt::join(shape_, ", ")));
  }
  const NpyField& field = fields_.front();
  using enum NpyField::Kind;
  if (field.kind != real && field.kind != whole && field.kind != natural) {
    fail("expected an array of real numbers");
  }
  if (!fits_in_double(field.format)) file_.origin().remark("its long doubles are rounded to doubles");
  const std::size_t middle = shape_.size() == 3 ? shape_[1] : 1;
  const std::size_t size = shape_[0] * middle * shape_.back();
  detail::require_memory(static_cast<double>(size) * sizeof(double), "the array");
  std::vector<double> cube(size);
  constexpr std::size_t block = 1U << 18U;
  for (std::size_t at = 0; at < size;) {
    for (std::string_view bytes = elements(at, std::min(block, size - at)); !bytes.empty();
         bytes.remove_prefix(element_bytes_)) {
      const std::size_t rest = at / shape_[0];
      cube[fortran_order_ ? (at % shape_[0] * middle + rest % middle) * shape_.back() + rest / middle : at] =
          field.nearest_double(bytes);
      ++at;
    }
  }
  return cube;
}

std::string npy_header(std::span<const std::size_t> shape) {
  constexpr std::size_t alignment = 64;
  constexpr std::size_t prefix_bytes = 10;
  std::string dict = fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({},), }}",
                                 std::endian::native == std::endian::big ? '>' : '<', fmt::join(shape, ", "));
  dict.append(alignment - 1 - (prefix_bytes + dict.size()) % alignment, ' ').push_back('\n');
  return std::string(magic) +
         std::string{1, 0, static_cast<char>(dict.size() % 256), static_cast<char>(dict.size() / 256)} + dict;
}

}  // namespace besselcert::io
