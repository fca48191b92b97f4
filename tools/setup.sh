# Sourced by the scripts beside it: installs missing Debian packages and builds. It prints to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build libboost-dev libmpfr-dev libhwy-dev libtbb-dev libeigen3-dev libflint-arb-dev libcli11-dev
                libfmt-dev nlohmann-json3-dev libtomlplusplus-dev zlib1g-dev)
python_packages=(python3-dev pybind11-dev python3-numpy python3-pip python3-setuptools python3-venv python3-wheel)
test_packages=("${python_packages[@]}" python3-pytest libboost-test-dev python3-scipy python3-pandas
               libgtest-dev catch2 gfortran chromium libgsl-dev libopenmpi-dev openmpi-bin)
bench_packages=(libbenchmark-dev libgsl-dev libopenblas-dev pkgconf python3-scipy python3-mpmath)

install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    needed_elsewhere="$*"  # there is no telling what is missing until CMake looks
    return
  fi
  local missing=() package as_root=()
  for package in "$@"; do
    # FLINT 3 has absorbed Arb.
    if [[ $package == libflint-arb-dev && -e /usr/include/flint/arb.h ]]; then continue; fi
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-true}" >/dev/null || [[ ${as_root[*]} && ${without_sudo:-} ]]; then
    echo "besselcert: please install these packages: ${missing[*]}" >&2
    exit 2
  fi
  echo "besselcert: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
  if [[ $(LC_ALL=C apt-cache policy libflint-dev 2>/dev/null) =~ Candidate:\ ([0-9]+:)?([0-9]+) ]] &&
     ((BASH_REMATCH[2] >= 3)); then
    missing=("${missing[@]/libflint-arb-dev/libflint-dev}")
  fi
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2 </dev/null || {
    echo "besselcert: could not install these packages: ${missing[*]}" >&2
    exit 2
  }
}

# build TARGET [OPTION...]: builds in build/, with each CMake option switched on. It is silent if there is nothing to do.
build() (
  local target=$1 option configure=false
  shift
  mkdir -p "$root/build"
  cd "$root"
  exec </dev/null >&2 9>build/.lock
  if command -v flock >/dev/null; then flock 9; fi
  [[ -e build/build.ninja || -e build/Makefile ]] || configure=true
  for option in "$@"; do grep -qs "^$option:BOOL=ON" build/CMakeCache.txt || configure=true; done
  if $configure; then
    local flags=()
    [[ -e build/CMakeCache.txt ]] || flags=(--preset default)
    for option in "$@"; do flags+=("-D$option=ON"); done
    cmake -S . -B build --log-level=WARNING "${flags[@]}" || {
      echo "besselcert: could not configure.${needed_elsewhere:+ It needs what Debian calls: $needed_elsewhere}"
      exit 2
    }
  fi
  cmake --build build --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$target" | sed -u '/^ninja: no work to do/d'
  ((PIPESTATUS[0] == 0)) || exit 2
)
