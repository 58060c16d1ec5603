# shellcheck shell=bash
# expect NAME WANTED GOT
expect() {
  [[ $3 == *"$2"* ]] || { echo "$1: expected '$2', got '$3'" >&2 && exit 1; }
  echo "ok: $1"
}
