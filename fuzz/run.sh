#!/bin/sh
# Usage: fuzz/run.sh grammar|contracts|lowering|format [SECONDS]
# Needs a C++ compiler. cargo-fuzz is installed into .tools/ once.
set -eu
cd "$(dirname "$0")/.."

target=${1:?name a target: grammar, contracts, lowering or format}
seconds=${2:-600}
if [ ! -x .tools/bin/cargo-fuzz ]; then
  CARGO_PROFILE_DEV_DEBUG=0 cargo install cargo-fuzz --locked --version 0.13.2 --debug --root .tools
fi

# Small seeds mutate best: each paragraph of the examples and the corpus, or each contract's body.
corpus=fuzz/corpus/$target
mkdir -p "$corpus"
sources=$(find examples server/crates/syntax/tests tree-sitter-rascal-light/test -name '*.rsc' -o -name '*.txt' | sort)
if [ "$target" = contracts ]; then
  sed -n 's/^@[a-z]*{\(.*\)}.*/\1/p' $sources | awk -v to="$corpus/seed-" '{ print >(to NR); close(to NR) }'
else
  awk -v RS= -v to="$corpus/seed-" '!/^[-=(]/ { print >(to NR); close(to NR) }' $sources
fi

# RUSTC_BOOTSTRAP lets stable Rust take cargo-fuzz's flags. CFLAGS has the scanner's memory accesses checked too.
RUSTC_BOOTSTRAP=1 CFLAGS="${CFLAGS:--fsanitize=address}" .tools/bin/cargo-fuzz run "$target" \
  --features "$target" --codegen-units 16 -- -max_total_time="$seconds" -max_len=2048 -timeout=10 -dict=fuzz/rascal.dict
