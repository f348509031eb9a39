#!/usr/bin/env bash
# Installs missing packages, builds the tool, plans for a mixed fleet and writes a page that plays
# the plan. All output goes to MAMP_BUILD_DIR, by default build/ in the checkout.
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "$(realpath -- "${BASH_SOURCE[0]}")")/.." && pwd)
build=${MAMP_BUILD_DIR:-$root/build}
# shellcheck source=cmake/build.sh
source "$root/cmake/build.sh"

bash "$root/cmake/install-packages.sh" build
echo "Building $build/bin/mamp; the first time takes a minute or two"
configure "$root" "$build" -DCMAKE_BUILD_TYPE=Release
compile "$build" --target mamp-cli

show() {
  echo "\$ mamp ${*:2}"
  "$@"
}

build=$(realpath -- "$build")
problem=$root/examples/warehouse/fleet.yaml
show "$build/bin/mamp" solve "$problem" -w 1.2 -o "$build/fleet.json"
show "$build/bin/mamp" check "$problem" "$build/fleet.json"
show "$build/bin/mamp" view "$problem" "$build/fleet.json" -o "$build/fleet.html"

echo
echo "Open this page in a browser:"
echo "$build/fleet.html"
