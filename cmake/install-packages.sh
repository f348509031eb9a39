#!/usr/bin/env bash
# Installs those of the project's Debian and Ubuntu packages that are missing. On other systems it
# lists them, and leaves it to CMake to say which it cannot find.
#
#   install-packages.sh [build] [test] [ci]     default: build
set -euo pipefail

wanted=()
for group in "${@:-build}"; do
  case $group in
    build) wanted+=(cmake g++ make libboost-dev libfmt-dev libyaml-cpp-dev nlohmann-json3-dev
      libjpeg-dev libpng-dev libcli11-dev) ;;
    test) wanted+=(catch2 parallel python3 python3-yaml python3-scipy python3-shapely) ;;
    ci) wanted+=(chromium chromium-driver python3-selenium clang clang-format clang-tidy
      libclang-rt-dev ninja-build git pkg-config dpkg-dev file shellcheck python3-pyflakes
      python3-pycodestyle python3-mypy clang-19 libc++-19-dev libc++abi-19-dev) ;;
    *)
      echo "usage: $0 [build] [test] [ci]" >&2
      exit 2
      ;;
  esac
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian or Ubuntu. Install your system's equivalents of: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  status=$(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null || true)
  [[ " $status" == *" installed "* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo)
fi

echo "Installing ${missing[*]}"
# One unreachable source need not matter; the install fails if it does.
"${as_root[@]}" apt-get update -qq || true
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -qq --yes --no-install-recommends "${missing[@]}"
