#!/usr/bin/env python3
"""Measures rascal-light on generated workloads, on examples/, and on any files or folders given."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import workloads
from client import Client

ROOT = Path(__file__).resolve().parent.parent
# The line that each save changes. Its warning quotes the number, which shows that the analysis is through.
EDITED = "int edited(map[int, int] m) = m[{}];"


def release_build() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--package", "rascal-light", "--target-dir", "target"]
    subprocess.run(command, cwd=ROOT, check=True)
    return ROOT / "target/release/rascal-light"


def report(what: str, figure: str) -> None:
    print(f"{what:<72} {figure}", flush=True)


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def percentiles(times: list[float]) -> str:
    return f"median {statistics.median(times):.1f} ms, 95th percentile {statistics.quantiles(times, n=20)[-1]:.1f} ms"


def check(binary: Path, paths: list[Path], runs: int) -> tuple[float, float]:
    """The median time of the whole process in milliseconds, and its peak memory in megabytes."""
    times, peak = [], 0.0
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen([binary, "check", "--format", "json", *paths], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        times.append((time.perf_counter() - start) * 1000)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            sys.exit(f"`check` of {paths[0]} ended with status {process.returncode}")
        peak = max(peak, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
    return statistics.median(times), peak


def measure_files(binary: Path, paths: list[Path]) -> None:
    files = [file for path in paths for file in ([path] if path.is_file() else path.rglob("*.rsc"))]
    lines = sum(file.read_bytes().count(b"\n") for file in files)
    elapsed, peak = check(binary, paths, 3 if lines > 20_000 else 21)
    report(f"check of {', '.join(path.name for path in paths)} ({lines:,} lines)", f"{elapsed:,.0f} ms, {peak:.0f} MB")


def measure_growth(binary: Path, scratch: Path) -> None:
    for name, workload in workloads.GROWING.items():
        figures = []
        for count in (100, 1_000):
            folder = scratch / f"{name}{count}"
            folder.mkdir()
            for file, text in workload(count).items():
                (folder / file).write_text(text)
            figures.append(check(binary, [folder], 7))
        (small, small_peak), (large, large_peak) = figures
        times = f"{small:.0f} to {large:.0f} ms ({large / small:.1f} times)"
        report(f"100 to 1,000 {name}", f"{times}, {large_peak / small_peak:.1f} times the memory")


def write_module(scratch: Path, lines: int, constructors: int) -> tuple[Path, int]:
    """The file, and the number of its edited line."""
    text = workloads.module_of_lines(lines, constructors)
    file = Path(tempfile.mkdtemp(dir=scratch)) / "Main.rsc"
    file.write_text(f"{text}{EDITED.format(0)}\n")
    return file, text.count("\n")


def measure_start(binary: Path, scratch: Path, constructors: int) -> None:
    file, _ = write_module(scratch, 1_000, constructors)
    times = []
    for _ in range(21):
        start = time.perf_counter()
        client = Client(binary, file)
        client.await_message("NoSuchKey(0)")
        times.append((time.perf_counter() - start) * 1000)
        client.close()
    what = f"start to first diagnostics, 1,000 lines, {constructors} constructors"
    report(what, f"median {statistics.median(times):.0f} ms")


def measure_editing(binary: Path, scratch: Path, saves: int) -> None:
    file, line = write_module(scratch, 2_000, 150)
    lines = file.read_text().splitlines()
    rules = [number for number, text in enumerate(lines) if "=> lit(n +" in text]
    client = Client(binary, file)
    client.await_message("NoSuchKey(0)")
    times, memory = [], []
    for number in range(1, saves + 1):
        # A rewriting changes too, so that each save analyses a traversal and makes new shapes.
        rule = rules[number % len(rules)]
        client.replace_line(rule, f"{lines[rule].split('=>')[0]}=> lit({number})")
        client.replace_line(line, EDITED.format(number))
        client.request("textDocument/foldingRange", {"textDocument": client.document})
        start = time.perf_counter()
        client.save()
        client.await_message(f"NoSuchKey({number})")
        times.append((time.perf_counter() - start) * 1000)
        if number % max(saves // 5, 1) == 0:
            memory.append(f"{client.resident_megabytes():.0f}")
    report("save to diagnostics, 2,000 lines, 150 constructors", percentiles(times))
    report(f"memory after each fifth of {saves:,} edits and saves", f"{', '.join(memory)} MB")
    measure_requests(client, lines, rules)
    client.close()


def measure_requests(client: Client, lines: list[str], rules: list[int]) -> None:
    at = {"textDocument": client.document, "position": {"line": rules[1], "character": 8}}
    screen = {"start": {"line": rules[1], "character": 0}, "end": {"line": rules[1] + 60, "character": 0}}
    requests = {"hover": at, "completion": at, "inlayHint": {"textDocument": client.document, "range": screen}}
    data = next(number for number, text in enumerate(lines) if text.startswith("data Stmt"))
    for method, params in requests.items():
        times = []
        for round_number in range(20):
            # A new constructor has every function analysed again, while the requests are answered.
            client.replace_line(data, f"{lines[data]} | {method}{round_number}()")
            client.request("textDocument/foldingRange", {"textDocument": client.document})
            client.save()
            times += [milliseconds(lambda: client.request(f"textDocument/{method}", params)) for _ in range(10)]
        report(f"{method}, while an analysis runs", percentiles(times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="checked together, in place of the other measurements")
    parser.add_argument("--bin", type=Path, help="a binary to measure; by default, a release build is made")
    parser.add_argument("--saves", type=int, default=10_000)
    options = parser.parse_args()
    if missing := [str(path) for path in options.paths if not path.exists()]:
        parser.error(f"there is no {', '.join(missing)}")
    binary = options.bin or release_build()
    if options.paths:
        measure_files(binary, options.paths)
        return
    with tempfile.TemporaryDirectory() as scratch:
        measure_files(binary, [ROOT / "examples"])
        measure_growth(binary, Path(scratch))
        for constructors in (30, 150):
            measure_start(binary, Path(scratch), constructors)
        measure_editing(binary, Path(scratch), options.saves)


if __name__ == "__main__":
    main()
