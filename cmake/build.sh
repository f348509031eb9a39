# shellcheck shell=bash
# Sourced by the scripts that build the project.

# All cores, but at most 8: a compiler may need 2 GB.
jobs=$(getconf _NPROCESSORS_ONLN)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$((jobs < 8 ? jobs : 8))}

# configure SOURCE BUILD [CMAKE-OPTION...]
configure() {
  cmake -S "$1" -B "$2" --log-level=WARNING "${@:3}" >/dev/null
}

# compile BUILD [CMAKE-OPTION...]
compile() {
  cmake --build "$1" --parallel "$jobs" "${@:2}"
}
