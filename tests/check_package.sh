#!/usr/bin/env bash
# Unpacks a .deb away from the checkout and uses it, then builds the same consumers by FetchContent.
set -euo pipefail
package=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
source "$checkout/tests/expect.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
dpkg-deb --extract "$package" root
examples=$scratch/root/usr/share/doc/dofsp/examples

# consume EXAMPLE FOLDER CMAKE-ARGUMENT...
consume() {
  cmake -S "$examples/$1" -B "$2" -G Ninja "${@:3}" >&2
  cmake --build "$2" -j "$(nproc)" >&2
}

expect_private_run() {
  local said line
  said=$("$examples/private-run/run" "$1" 19900)
  for line in 'alice finds' 'bob hears' 'carol hears'; do expect "$1" "$line: Town Library" "$said"; done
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
DOFSP_MANUAL=$scratch/root/usr/share/doc/dofsp DOFSP_BIN=$scratch/root/usr/bin \
  "$PYTEST" -q "$checkout/tests/manual"
expect 'man page' '.SS serve' "$(zcat root/usr/share/man/man1/dofsp.1.gz)"
expect completion 'shares sieve' "$(complete_word solve --scheme s)"
PATH=$scratch/root/usr/bin:$PATH "$examples/poll/run" 19950 >poll.log 2>&1 &
poll=$!
until grep -qs 'once all three' poll.log || ! kill -0 $poll; do sleep 0.1; done
page=$(curl -fsS --noproxy '*' http://127.0.0.1:19950/app.js) || true
kill $poll && wait $poll || true
expect poll 'http://127.0.0.1:19950/#erin/' "$(cat poll.log)"
expect page 'Your answer is in' "$page"
expect soname 'libdofsp.so.0.4]' "$(readelf -d "$(find root -name libdofsp.so)")"

# The library leaves its host's signals, limits, allocator and logging alone.
imports=$(nm -DC --undefined-only "$(find root -name libdofsp_net.so)")
expect imports grpc_init "$imports"
if grep -Ew 'mallopt|setenv|putenv|signal|sigaction|pthread_sigmask|setrlimit|umask|gpr_set_log_\w+|SetMutexDeadlockDetectionMode' <<<"$imports"; then
  echo 'libdofsp_net changes its process' >&2 && exit 1
fi

installed=-DCMAKE_PREFIX_PATH=$scratch/root/usr
consume library installed "$installed"
expect find_package 'Tue 9' "$(installed/meeting)"
consume private-run installed-net "$installed"
expect_private_run installed-net
# A project that wants only dofsp::dofsp still builds with the packages that 0.1 needed.
mkdir old-packages
for name in libhwy libhwy-contrib libutf8proc tomlplusplus muparser; do
  cp "$(pkg-config --path $name)" old-packages
done
PKG_CONFIG_LIBDIR=$PWD/old-packages consume library fetched "-DDOFSP_GIT=file://$checkout"
expect FetchContent 'Tue 9' "$(fetched/meeting)"
consume private-run fetched-net "-DDOFSP_GIT=file://$checkout"
expect_private_run fetched-net
