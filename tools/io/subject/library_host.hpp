#pragma once

namespace besselcert::io {

/// For the start of main(). If this process was started to hold a library, it does that and never returns.
void host_library_if_asked(int argc, char** argv);

}  // namespace besselcert::io
