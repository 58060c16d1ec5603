#!/usr/bin/env bash
# Unpacks a .deb away from the checkout and uses it, then builds the same consumer by FetchContent.
set -euo pipefail
package=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
dpkg-deb --extract "$package" root
examples=$scratch/root/usr/share/doc/dofsp/examples

expect() {
  [[ $3 == *"$2"* ]] || { echo "$1: expected '$2', got '$3'" >&2 && exit 1; }
  echo "ok: $1"
}

consume() {
  cmake -S "$examples/library" -B "$1" -G Ninja "$2" >&2
  cmake --build "$1" -j "$(nproc)" >&2
  "$1/meeting"
}

complete_word() {
  # shellcheck source=/dev/null
  source root/usr/share/bash-completion/completions/dofsp
  COMP_WORDS=(dofsp "$@") COMP_CWORD=$#
  _dofsp
  echo "${COMPREPLY[*]}"
}

expect program 'Town Library' "$(root/usr/bin/dofsp solve --catalog "$examples/venues/venues.csv" \
  --minimize price "$examples"/venues/{alice.txt,bob.txt,carol.csv})"
expect 'man page' '.SS serve' "$(zcat root/usr/share/man/man1/dofsp.1.gz)"
expect completion 'sieve shares' "$(complete_word solve --scheme s)"
expect soname 'libdofsp.so.0.2]' "$(readelf -d "$(find root -name libdofsp.so.0)")"
expect find_package 'Tue 9' "$(consume installed "-DCMAKE_PREFIX_PATH=$scratch/root/usr")"
expect FetchContent 'Tue 9' "$(consume fetched "-DDOFSP_GIT=file://$checkout")"
