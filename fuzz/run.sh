#!/usr/bin/env bash
# Usage: fuzz/run.sh [--sanitize] TARGET [SECONDS]
# The targets are the files in fuzz/fuzz_targets. Needs a C++ compiler. MAX_LEN is the longest input, in bytes.
set -euo pipefail
cd "$(dirname "$0")/.."

# Coverage, for libFuzzer to steer by. The dictionary stands in for tracing comparisons, which is slow.
export RUSTFLAGS="-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
-Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table"
build=fuzz/target/plain
if [ "${1:-}" = --sanitize ]; then
  shift
  # RUSTC_BOOTSTRAP lets stable Rust link AddressSanitizer.
  export RUSTC_BOOTSTRAP=1 RUSTFLAGS="$RUSTFLAGS -Zsanitizer=address" CFLAGS=-fsanitize=address
  build=fuzz/target/sanitized
fi
target=${1:-}
seconds=${2:-600}
if [ ! -f "fuzz/fuzz_targets/$target.rs" ]; then
  echo "Name a target: $(basename -s .rs fuzz/fuzz_targets/*.rs | paste -s -d ' ' -)" >&2
  exit 2
fi

# Small seeds mutate best: each paragraph of the examples, the grammars and the corpus, or each contract's body.
corpus=fuzz/corpus/$target
mkdir -p "$corpus" fuzz/artifacts
sources() {
  find examples fuzz/grammars.txt server/crates/syntax/tests tree-sitter-rascal-light/test \
    \( -name '*.rsc' -o -name '*.txt' \) -exec cat {} +
}
if [ "$target" = contracts ]; then
  sources | sed -n 's/^@[a-z]*{\(.*\)}.*/\1/p' | awk -v to="$corpus/seed-" '{ print >(to NR); close(to NR) }'
else
  sources | awk -v RS= -v to="$corpus/seed-" '!/^[-=(]/ { print >(to NR); close(to NR) }'
fi

# With a target named, the flags do not reach build scripts.
host=$(rustc --print host-tuple)
cargo build --locked --release --manifest-path fuzz/Cargo.toml --target "$host" --target-dir "$build" \
  --bin "$target" --features "$target"
exec "$build/$host/release/$target" "$corpus" -max_total_time="$seconds" -max_len="${MAX_LEN:-256}" -timeout=10 \
  -entropic_scale_per_exec_time=1 -dict=fuzz/rascal.dict -artifact_prefix=fuzz/artifacts/
