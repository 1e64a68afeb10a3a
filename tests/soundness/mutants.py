#!/usr/bin/env python3
"""Shows that the soundness test can fail: each unsound change below must be caught.

The changes are made in a copy of the sources, all in one build, each behind a value of the variable MUTANT.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/mutants"
BATCH, MOST_PROGRAMS = 200, 4_000


class Mutant(NamedTuple):
    what: str
    file: str
    old: str
    # `ON` is true where this mutant is the chosen one.
    new: str


MUTANTS = [
    Mutant(
        "top-down does not enter what a case has built",
        "interpret/visit/top_down.rs",
        "entered.append(&mut matched);",
        "if ON { entered.push(outcome.kept); matched.truncate(1) } else { entered.append(&mut matched) }",
    ),
    Mutant(
        "every set of rules counts as one that cannot cycle",
        "domain/rewriting.rs",
        "rules.iter().all(shrinks)",
        "ON || rules.iter().all(shrinks)",
    ),
    Mutant(
        "keys with different names never coincide",
        "domain/narrow.rs",
        "!store.are_distinct(a.sym, b.sym) &&",
        "!ON && !store.are_distinct(a.sym, b.sym) &&",
    ),
    Mutant(
        "`fail` undoes assignments in both dialects",
        "interpret/patterns/cases.rs",
        "self.function.dialect == Dialect::Light",
        "ON || self.function.dialect == Dialect::Light",
    ),
    Mutant(
        "a loop over a collection runs only once",
        "interpret/paths.rs",
        "if !self.absorb(&mut invariant, &back) {",
        "if ON || !self.absorb(&mut invariant, &back) {",
    ),
    Mutant(
        "a match that fails has no effects",
        "interpret/patterns/partial_matches.rs",
        "if acting.is_empty() {",
        "if ON || acting.is_empty() {",
    ),
    Mutant(
        "the library's native functions throw nothing",
        "interpret/calls/natives/mod.rs",
        ".filter(|_| !is_safe)",
        ".filter(|_| !is_safe && !ON)",
    ),
    Mutant(
        "a contract that has failed stays a hypothesis",
        "verify/induction.rs",
        "if standing.len() < before {",
        "if !ON && standing.len() < before {",
    ),
    Mutant(
        "a loop keeps the relations of its first rounds",
        "domain/merge_relations.rs",
        "if is_renamed || (kept != invariant && *joins < JOINS) {",
        "if ON && !is_renamed { kept = invariant } else if is_renamed || (kept != invariant && *joins < JOINS) {",
    ),
    Mutant(
        "a list loses every occurrence of what is subtracted",
        "interpret/relations/composition.rs",
        "self.sorts(whole.shape) != Sorts::LIST",
        "ON || self.sorts(whole.shape) != Sorts::LIST",
    ),
    Mutant(
        "no case of a visit loses a subterm",
        "interpret/visit/rewrite.rs",
        "traversal.may_lose |= may_lose;",
        "traversal.may_lose |= may_lose && !ON;",
    ),
    Mutant(
        "no case of a visit brings a subterm in",
        "interpret/visit/rewrite.rs",
        "traversal.gains.append(&mut gains);",
        "if !ON { traversal.gains.append(&mut gains); }",
    ),
    Mutant(
        "an integer that is at least another is above it",
        "domain/ordering.rs",
        "if gap.within(&Ints::at_least(1)) {",
        "if gap.within(&Ints::at_least(1 - i64::from(ON))) {",
    ),
    Mutant(
        "lists that ascend still do when put together",
        "interpret/relations/ordering.rs",
        "if is_seamless { Stride::ZERO }",
        "if ON || is_seamless { Stride::ZERO }",
    ),
]


def build() -> Path:
    # A file that has since been moved would clash with its successor.
    for folder in ("server", "tests"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, capture_output=True, text=True, check=True)
    for name in filter(None, listed.stdout.split("\0")):
        (COPY / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / name, COPY / name)
    for number, mutant in enumerate(MUTANTS):
        file = COPY / "server/crates/analysis/src" / mutant.file
        text = file.read_text()
        if text.count(mutant.old) != 1:
            sys.exit(f"{mutant.file} no longer has `{mutant.old}` just once")
        switch = f'std::env::var_os("MUTANT").is_some_and(|chosen| chosen == "{number}")'
        file.write_text(text.replace(mutant.old, mutant.new.replace("ON", switch)))
    command = ["cargo", "build", "--profile", "quick", "--package", "rascal-light-soundness", "--target-dir", "target"]
    subprocess.run(command, cwd=COPY, check=True)
    return COPY / "target/quick/soundness"


def first_flaw(binary: Path, number: int) -> str | None:
    for start in range(0, MOST_PROGRAMS, BATCH):
        command = [str(binary), "run", "--from", str(start), "--count", str(BATCH)]
        env = {**os.environ, "MUTANT": str(number)}
        run = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
        if run.stdout.startswith("seed "):
            return ": ".join(run.stdout.split(": ")[:2])
    return None


def main() -> int:
    binary = build()
    survivors = 0
    for number, mutant in enumerate(MUTANTS):
        flaw = first_flaw(binary, number)
        survivors += flaw is None
        print(f"{mutant.what}: {f'caught by {flaw}' if flaw else 'NOT CAUGHT'}", flush=True)
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
