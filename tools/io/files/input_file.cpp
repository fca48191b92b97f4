#include "io/files/input_file.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "io/files/gzip.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::size_t block = 1U << 16U;

}  // namespace

void FileCloser::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

FileHandle temporary_file() {
  FileHandle file(std::tmpfile());
  if (!file) throw std::system_error(errno, std::generic_category(), "cannot make a temporary file");
  return file;
}

void finish_writing(std::FILE* file) {
  if (std::fflush(file) != 0 || std::ferror(file) != 0 || std::fseek(file, 0, SEEK_SET) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write a temporary file");
  }
}

InputFile::InputFile(const std::string& path, Audience audience)
    : origin_{path == "-" ? "standard input" : printable(path), std::move(audience)} {
  file_.reset(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"));
  if (!file_) throw InputError(name(), 0, std::strerror(errno));
  if (is_gzip(peek(2))) *this = inflated(std::move(*this));
}

bool InputFile::read_block() {
  const std::size_t held = buffer_.size();
  buffer_.resize(held + block);
  buffer_.resize(held + std::fread(&buffer_[held], 1, block, file_.get()));
  if (std::ferror(file_.get()) != 0) throw InputError(name(), 0, std::strerror(errno));
  return buffer_.size() > held;
}

std::string_view InputFile::peek(std::size_t count) {
  if (buffer_.size() - position_ < count && !is_in_memory()) {
    buffer_.erase(0, position_);
    position_ = 0;
    for (bool more = true; more && buffer_.size() < count;) more = file_ ? read_block() : source_(buffer_);
  }
  return std::string_view(buffer_).substr(position_);
}

std::size_t InputFile::make_seekable() {
  if (is_in_memory()) return buffer_.size();
  struct stat status {};
  if (file_ && fstat(fileno(file_.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    return static_cast<std::size_t>(status.st_size);
  }
  FileHandle copy = temporary_file();
  std::size_t size = 0;
  for (std::string_view bytes = peek(block); !bytes.empty(); bytes = peek(block)) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) != bytes.size()) break;
    size += bytes.size();
    consume(bytes.size());
  }
  finish_writing(copy.get());
  file_ = std::move(copy);
  seek(0);
  return size;
}

void InputFile::seek(std::size_t offset) {
  position_ = is_in_memory() ? std::min(offset, buffer_.size()) : 0;
  if (is_in_memory()) return;
  buffer_.clear();
  if (fseeko(file_.get(), static_cast<off_t>(offset), SEEK_SET) != 0) {
    throw InputError(name(), 0, std::strerror(errno));
  }
}

}  // namespace besselcert::io
