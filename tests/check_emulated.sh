#!/usr/bin/env bash
# Runs the program on the processor that many virtual machines get by default: SSE2 and no AES.
set -euo pipefail
program=$(realpath "$1")
cd "$(dirname "$0")/../examples"

expect() {
  local answer
  answer=$(qemu-x86_64 -cpu qemu64 "$program" "${@:2}" --quiet)
  [[ $answer == "$1" ]] || { echo "${*:2}: expected '$1', got '$answer'" >&2 && exit 1; }
  echo "ok: ${*:2:3}"
}

venues=(--catalog venues/venues.csv --minimize price venues/{alice.txt,bob.txt,carol.csv})
for scheme in sieve shares pair trio paper naive; do
  expect 'Town Library' solve --scheme $scheme "${venues[@]}"
  expect 3 count --scheme $scheme "${venues[@]}"
done
expect 'x=5.2 y=5.4' solve --model plane/model.toml plane/?.constraints
