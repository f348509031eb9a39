#!/usr/bin/env bash
# Installs missing packages, builds the tests and runs them. Arguments go to ctest, as in
# `tests/run.sh -R solvers`. The build is in MAMP_BUILD_DIR, by default build-tests/ in the checkout.
# The tests in package/ and benchmarks/ have much to compile, and run only if an argument names
# them, as in `tests/run.sh -L 'package|benchmarks'`.
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "$(realpath -- "${BASH_SOURCE[0]}")")/.." && pwd)
build=${MAMP_BUILD_DIR:-$root/build-tests}
# shellcheck source=cmake/build.sh
source "$root/cmake/build.sh"

if [[ -n ${MAMP_SHARED_DIR:-} ]]; then
  if [[ ! -d $MAMP_SHARED_DIR ]]; then
    echo "MAMP_SHARED_DIR is no folder: $MAMP_SHARED_DIR" >&2
    exit 2
  fi
  MAMP_SHARED_DIR=$(realpath -- "$MAMP_SHARED_DIR")
fi

benchmarks=OFF
if [[ $* == *benchmarks* ]]; then benchmarks=ON; fi

bash "$root/cmake/install-packages.sh" build test
# A unity build reads the library's headers once for each program instead of once for each file.
configure "$root" "$build" -DCMAKE_BUILD_TYPE=Release -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DMAMP_BUILD_TESTS=ON -DMAMP_QUICK_EXAMPLES=ON \
  -DMAMP_BUILD_BENCHMARKS=$benchmarks -DCMAKE_REQUIRE_FIND_PACKAGE_Catch2=ON
compile "$build"
[[ $* == *package* ]] || set -- --label-exclude package "$@"
ctest --test-dir "$build" --parallel "$jobs" --output-on-failure --no-tests=error "$@"

if [[ -z ${MAMP_SHARED_DIR:-} ]]; then
  echo "MAMP_SHARED_DIR is not set, so the tests on outside maps and primitives were skipped."
fi
