"""Timing the language server. Each measurement gives the times in milliseconds, for each binary."""

import re
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import workloads
from client import Client
from measure import milliseconds

# The line that each save changes. Its warning quotes the number, which shows that the analysis is through.
EDITED = "int edited(map[int, int] m) = m[{}];"
PASS = re.compile(r"(Exp|Prog|Def) \w+\([^=]*\) \{$")

Times = list[list[float]]


def in_turn(clients: Sequence[Client], rounds: int, measure: Callable[[Client, int], float]) -> Times:
    times: Times = [[] for _ in clients]
    for number in range(1, rounds + 1):
        for client, own in zip(clients, times, strict=True):
            own.append(measure(client, number))
    return times


def opened(binary: Path, scratch: Path, files: dict[str, str]) -> Client:
    """With all the files open. The first is the one to edit."""
    folder = workloads.written(files, Path(tempfile.mkdtemp(dir=scratch)))
    return Client(binary, [folder / name for name in files])


def generated_module(lines: int, constructors: int) -> str:
    return f"{workloads.module_of_lines(lines, constructors)}{EDITED.format(0)}\n"


def save(client: Client, wait: Callable[[], None]) -> float:
    # The answer shows that the edits have been taken in.
    client.request("textDocument/foldingRange", {"textDocument": client.document})
    return milliseconds(client.save) + milliseconds(wait)


def start(binaries: Sequence[Path], scratch: Path) -> Times:
    folder = workloads.written({"Main.rsc": generated_module(1_000, 150)}, Path(tempfile.mkdtemp(dir=scratch)))
    times: Times = [[] for _ in binaries]
    for _ in range(21):
        for binary, own in zip(binaries, times, strict=True):
            client = Client(binary, [folder / "Main.rsc"])
            client.await_message("NoSuchKey(0)")
            own.append(client.age())
            client.close()
    return times


def saves_of_a_pass(binaries: Sequence[Path], scratch: Path, compiler: Path) -> tuple[Times, Times]:
    """The times to the verdicts of the pass, and to those of the whole file.

    Each pass with a block for its body gets a new statement, once, and a false contract as a marker.
    """
    text = compiler.read_text()
    passes = [(number, line) for number, line in enumerate(text.splitlines()) if PASS.match(line)]
    clients = [opened(binary, scratch, {compiler.name: text}) for binary in binaries]
    for client in clients:
        client.await_verdicts()

    whole: dict[Client, list[float]] = {client: [] for client in clients}

    def edit(client: Client, number: int) -> float:
        line, header = passes[number % len(passes)]
        client.replace_line(line, f"@ensures{{false}} {header} int edit = {number};")
        own = save(client, partial(client.await_refutation, line))
        whole[client].append(own + milliseconds(client.await_verdicts))
        return own

    times = in_turn(clients, len(passes), edit)
    for client in clients:
        client.close()
    return times, list(whole.values())


def saves_of_a_base(binaries: Sequence[Path], scratch: Path) -> Times:
    """The 50 modules that import it are open, and call the function that changes."""
    base = generated_module(200, 30)
    importers = {name: f"{text}int use() = edited(());\n" for name, text in workloads.importers("Main", 50).items()}
    clients = [opened(binary, scratch, {"Main.rsc": base, **importers}) for binary in binaries]
    for client in clients:
        client.await_message("NoSuchKey(0)")
        client.await_rest()

    def edit(client: Client, number: int) -> float:
        client.replace_line(base.count("\n") - 1, EDITED.format(number))
        time_taken = save(client, partial(client.await_message, f"NoSuchKey({number})"))
        client.await_rest()
        return time_taken

    times = in_turn(clients, 21, edit)
    for client in clients:
        client.close()
    return times


def saves(binaries: Sequence[Path], scratch: Path, count: int) -> tuple[Times, list[float]]:
    """Also the megabytes that each server holds at the end."""
    text = generated_module(2_000, 150)
    lines = text.splitlines()
    rules = [number for number, line in enumerate(lines) if "=> lit(n +" in line]
    clients = [opened(binary, scratch, {"Main.rsc": text}) for binary in binaries]
    for client in clients:
        client.await_message("NoSuchKey(0)")

    def edit(client: Client, number: int) -> float:
        # A rewriting changes too, so that each save analyses a traversal and makes new shapes.
        rule = rules[number % len(rules)]
        client.replace_line(rule, f"{lines[rule].split('=>')[0]}=> lit({number})")
        client.replace_line(len(lines) - 1, EDITED.format(number))
        return save(client, partial(client.await_message, f"NoSuchKey({number})"))

    times, memory = in_turn(clients, count, edit), [client.resident_megabytes() for client in clients]
    for client in clients:
        client.close()
    return times, memory


def requests(binary: Path, scratch: Path) -> dict[str, list[float]]:
    """By method, while the module and 50 that import it are checked."""
    text = generated_module(2_000, 150)
    lines = text.splitlines()
    rules = [number for number, line in enumerate(lines) if "=> lit(n +" in line]
    data = next(number for number, line in enumerate(lines) if line.startswith("data Stmt"))
    client = opened(binary, scratch, {"Main.rsc": text, **workloads.importers("Main", 50)})
    client.await_message("NoSuchKey(0)")
    times: dict[str, list[float]] = {"hover": [], "completion": [], "inlayHint": []}
    for method, own in times.items():
        for number in range(20):
            # A new constructor has every function analysed again.
            client.replace_line(data, f"{lines[data]} | {method}{number}()")
            save(client, lambda: None)
            for line in rules[:10]:
                screen = {"start": {"line": line, "character": 0}, "end": {"line": line + 60, "character": 0}}
                on_variable = {"line": line, "character": lines[line].index("n +")}
                place = {"range": screen} if method == "inlayHint" else {"position": on_variable}
                params = {"textDocument": client.document, **place}
                own.append(milliseconds(partial(client.request, f"textDocument/{method}", params)))
    client.close()
    return times
