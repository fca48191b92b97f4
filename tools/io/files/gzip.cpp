#include "io/files/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include "io/text/input_error.hpp"

namespace besselcert::io {
namespace {

constexpr std::size_t compressed_block = 1U << 16U;
constexpr std::size_t most_inflated = 1U << 24U;

class Inflater {
 public:
  explicit Inflater(InputFile file) : file_(std::move(file)) {
    constexpr int with_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(&stream_); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  /// A block is inflated whole before any of it is read, so one past the limit costs no further work.
  bool append_block(std::string& bytes) {
    const std::string_view block = file_.peek(compressed_block).substr(0, compressed_block);
    if (block.empty() && !member_ended_) fail("the compressed file is cut off");
    if (block.empty()) return false;
    stream_.next_in = reinterpret_cast<const Bytef*>(block.data());
    stream_.avail_in = static_cast<uInt>(block.size());
    const std::size_t start = bytes.size();
    do {
      inflate_some(bytes);
      if (bytes.size() - start > most_inflated) {
        fail("it inflates past the limit of 16 MiB for each 64 KiB; if it is a table, unpack it first");
      }
    } while (stream_.avail_in > 0 || (stream_.avail_out == 0 && !member_ended_));
    file_.consume(block.size());
    return true;
  }

 private:
  void inflate_some(std::string& bytes) {
    if (member_ended_) {
      // gzip files may be joined end to end, and padded with zeros to a whole block.
      for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in) ++stream_.next_in;
      if (stream_.avail_in == 0) return;
      inflateReset(&stream_);
    }
    const std::size_t held = bytes.size();
    bytes.resize(held + compressed_block);
    stream_.next_out = reinterpret_cast<Bytef*>(&bytes[held]);
    stream_.avail_out = compressed_block;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    bytes.resize(bytes.size() - stream_.avail_out);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
      fail("the compressed file is damaged");
    }
    member_ended_ = status == Z_STREAM_END;
  }

  [[noreturn]] void fail(std::string_view cause) const { throw InputError(file_.name(), 0, cause); }

  InputFile file_;
  z_stream stream_{};
  bool member_ended_ = false;
};

}  // namespace

InputFile inflated(InputFile compressed) {
  Origin origin = compressed.origin();
  const auto inflater = std::make_shared<Inflater>(std::move(compressed));
  return {std::move(origin), [inflater](std::string& bytes) { return inflater->append_block(bytes); }};
}

}  // namespace besselcert::io
