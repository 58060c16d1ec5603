#!/usr/bin/env bash
# Takes out each check that stands between a cheat and a result, one at a time, and shows which test
# then fails. `./dev mutants` gives it a copy of the sources, which it changes.
set -euo pipefail
cd "$1"
files=(src/protocol/trio/{replicated,proofs,verified}.cc src/protocol/ending/search.cc
  src/protocol/equals/follow.cc)

# One build serves all: a check is skipped when a variable named after its line is set.
checks=()
for file in "${files[@]}"; do
  for line in $(grep -nE '\b(catch_unless|expect)\(|proofs_\.settle\(\);' "$file" | cut -d: -f1); do
    checks+=("$(basename "$file" .cc)_$line")
    out="std::getenv(\"WITHOUT_${checks[-1]}\") != nullptr"
    sed -i -E -e "${line}s/\b(catch_unless|expect)\(/&$out ? true : /" \
      -e "${line}s/proofs_\.settle\(\);/if (!($out)) &/" "$file"
  done
done
./dev test -R '^(Tampering\.|Equals\.AHolder|Statements\.)' >&2

# failure CHECK TESTS: prints what the first test to fail has to say.
failure() {
  local said
  if said=$(env "WITHOUT_$1=1" build/tests/dofsp_tests --gtest_filter="$2" --gtest_fail_fast 2>&1); then
    return 1
  fi
  echo "$(sed -n '/^\[  FAILED/q; s/^\[ RUN *\] //p' <<<"$said" | tail -1)" \
    "$(grep -m1 -oE '^(a wrong answer|a leak|an opening before the proof|a check that never fired)' <<<"$said")"
}

status=0
for check in "${checks[@]}"; do
  # No message of a trio's run reaches the checks on pair's counts, or on what a submitter reads.
  cause=$(failure "$check" 'Tampering.*' || failure "$check" 'Equals.AHolder*:Statements.*') ||
    { cause='NO TEST FAILS' && status=1; }
  printf '%-16s%s\n' "$check" "$cause"
done
exit $status
