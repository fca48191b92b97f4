#include "io/files/output_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <system_error>

#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

constexpr std::size_t withheld_bytes = 4;

/// Writing through a symbolic link replaces the file it points to, not the link.
std::filesystem::path resolved(const std::string& path) {
  std::error_code error;
  const std::filesystem::path real = std::filesystem::canonical(path, error);
  return error ? std::filesystem::path(path) : real;
}

/// The descriptor that a path such as /dev/stdout names. Opening the path anew would lose its position, and
/// renaming onto it would replace the file that the shell appends to.
std::optional<int> descriptor_named(std::string_view path) {
  if (path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    int number = 0;
    if (path.starts_with(folder) && path.size() > folder.size() &&
        std::from_chars(path.begin() + folder.size(), path.end(), number).ptr == path.end()) {
      return number;
    }
  }
  return std::nullopt;
}

bool is_taken(const std::filesystem::path& path) {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0;
}

/// Whether another run is writing this partial file.
bool is_being_written(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
  if (descriptor < 0) return false;
  const bool locked = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close(descriptor);
  return locked;
}

}  // namespace

WorkFiles WorkFiles::of(const std::string& path, int number) {
  const std::string infix = number == 1 ? "" : "." + std::to_string(number);
  return {resolved(path) += infix + ".partial", path + infix + ".checkpoint"};
}

void OutputFile::create_partial(const std::string& path) {
  for (int number = 1; number <= WorkFiles::most; ++number) {
    work_ = WorkFiles::of(path, number);
    if (is_being_written(work_.partial)) {
      errno = EBUSY;
      fail();
    }
    if (is_taken(work_.partial) || is_taken(work_.checkpoint)) continue;
    removal_.emplace(work_.partial.string());
    descriptor_ = open(work_.partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return;
  }
  errno = EEXIST;
  fail();
}

OutputFile::OutputFile(const std::optional<std::string>& path, const std::optional<WorkFiles>& earlier,
                       std::size_t kept_bytes)
    : size_(kept_bytes) {
  if (!path || *path == "-") return;
  name_ = printable(*path);
  struct stat existing {};
  const bool exists = stat(path->c_str(), &existing) == 0;
  const std::optional<int> inherited = descriptor_named(*path);
  if (inherited || path->empty() || (exists && !S_ISREG(existing.st_mode))) {
    descriptor_ =
        inherited ? fcntl(*inherited, F_DUPFD_CLOEXEC, 0) : open(path->c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  target_ = resolved(*path);
  if (earlier) {
    work_ = *earlier;
    descriptor_ = open(work_.partial.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  } else {
    create_partial(*path);
  }
  if (descriptor_ < 0) fail();
  const bool in_use = flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (in_use || ftruncate(descriptor_, static_cast<off_t>(kept_bytes)) != 0 ||
      lseek(descriptor_, 0, SEEK_END) < 0) {
    const int error = in_use ? EBUSY : errno;
    close(descriptor_);
    errno = error;
    fail();
  }
  if (earlier && kept_bytes == 0) removal_.emplace(work_.partial.string());
  if (exists) fchmod(descriptor_, existing.st_mode & 0777U);
}

OutputFile::~OutputFile() {
  if (removal_) unlink(work_.partial.c_str());
  if (descriptor_ != STDOUT_FILENO) close(descriptor_);
}

void OutputFile::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
}

void OutputFile::put(std::string_view bytes) {
  size_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::write(std::string_view bytes) {
  if (is_file() && withheld_.empty()) {
    withheld_ = bytes.substr(0, withheld_bytes);
    if (size_ > 0) return;
    put(std::string(withheld_.size(), '\0'));
    bytes.remove_prefix(withheld_.size());
  }
  put(bytes);
}

void OutputFile::flush() {
  if (fsync(descriptor_) != 0) fail();
}

void OutputFile::commit() {
  if (!is_file()) return;
  if (pwrite(descriptor_, withheld_.data(), withheld_.size(), 0) != std::ssize(withheld_) ||
      fsync(descriptor_) != 0 || rename(work_.partial.c_str(), target_.c_str()) != 0) {
    fail();
  }
  removal_.reset();
  work_.partial.clear();
}

void write_file(const std::optional<std::string>& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace besselcert::io
