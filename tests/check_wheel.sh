#!/usr/bin/env bash
# Installs a wheel, and then the checkout's git URL, each in a new environment away from the checkout.
set -euo pipefail
wheel=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
source "$checkout/tests/expect.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# try ENVIRONMENT PIP-ARGUMENT...
try() {
  local install=("$1/bin/pip" install -q --disable-pip-version-check) said
  python3 -m venv "$1"
  "${install[@]}" "${@:2}"
  expect "$1, alone" "['b']" "$("$1/bin/python" -c 'import dofsp
print(dofsp.solve(dofsp.Catalog.of(["a", "b", "c"]), [{"b", "c"}, ["c", "b"]]).items)')"
  expect "$1, its command" 'Town Library' "$("$1/bin/dofsp" solve --minimize price \
    --catalog "$checkout"/examples/venues/{venues.csv,alice.txt,bob.txt,carol.csv})"
  "${install[@]}" -c "$checkout/python/requirements.txt" pandas
  said=$("$1/bin/python" "$checkout/examples/python/private_run.py" 19960)
  expect "$1, the leader" "alice finds: ['Delta'] at 110" "$said"
  expect "$1, the server" "bob hears: ['Delta']" "$said"
}

try wheel "$wheel"
# Only what every manylinux system has may come from outside the wheel.
loaded=$(ldd wheel/lib/*/site-packages/dofsp/{_native*.so,bin/dofsp})
expect 'its own libraries' dofsp.libs/libgrpc "$loaded"
if grep '=>' <<<"$loaded" | grep -Ev 'dofsp\.libs/|lib(c|m|z|expat|gcc_s|stdc\+\+|atomic)\.so'; then
  echo 'the wheel needs those libraries' >&2 && exit 1
fi

# These let ccache, if there is one, know the clone for the checkout.
mkdir tmp
export TMPDIR=$scratch/tmp CCACHE_BASEDIR=$scratch/tmp CMAKE_BUILD_PARALLEL_LEVEL=$(nproc)
try git "git+file://$checkout" --no-cache-dir --config-settings build-dir=build-wheel
