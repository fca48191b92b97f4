// besselcert-host: the process in which the command holds a library under test.
#include <cstdio>

#include "io/subject/library_host.hpp"

int main(int argc, char** argv) {
  besselcert::io::host_library_if_asked(argc, argv);
  std::fputs("besselcert starts this program itself, to hold a library under test\n", stderr);
  return 2;
}
