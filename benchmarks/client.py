"""Just enough of an editor to time the language server."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Message = dict[str, Any]

CAPABILITIES = {"experimental": {"rascalLight": {"status": True}}}


class Client:
    def __init__(self, binary: Path, files: Sequence[Path]) -> None:
        """Opens the files. All edits and waits are about the first."""
        file = files[0]
        self.started = time.perf_counter()
        self.process = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": file.as_uri()}
        self.version = 1
        self.last_id = 0
        self.published: list[Message] = []
        self.request("initialize", {"rootUri": file.parent.as_uri(), "capabilities": CAPABILITIES})
        self.notify("initialized", {})
        for each in reversed(files):
            opened = {"uri": each.as_uri(), "languageId": "rascalmpl", "version": 1, "text": each.read_text()}
            self.notify("textDocument/didOpen", {"textDocument": opened})

    def age(self) -> float:
        """In milliseconds."""
        return (time.perf_counter() - self.started) * 1000

    def send(self, message: Message) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Message:
        assert self.process.stdout
        length = 0
        while line := self.process.stdout.readline().strip():
            if line.lower().startswith(b"content-length:"):
                length = int(line.split(b":")[1])
        if length == 0:
            raise EOFError("the server has closed its output")
        message: Message = json.loads(self.process.stdout.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            if message["params"]["uri"] == self.document["uri"]:
                self.published.append(message["params"])
        elif "method" in message and "id" in message:
            self.send({"id": message["id"], "result": None})
        return message

    def notify(self, method: str, params: Message) -> None:
        self.send({"method": method, "params": params})

    def request(self, method: str, params: Message | None) -> Any:
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        while True:
            message = self.receive()
            if message.get("id") == self.last_id and "method" not in message:
                return message["result"]

    def replace_line(self, line: int, text: str) -> None:
        self.version += 1
        whole_line = {"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}}
        changes = [{"range": whole_line, "text": text + "\n"}]
        document = {**self.document, "version": self.version}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def save(self) -> None:
        self.published.clear()
        self.notify("textDocument/didSave", {"textDocument": self.document})

    def await_diagnostic(self, is_wanted: Callable[[Message], bool]) -> None:
        """Waits for one that only the analysis of the current text can give."""
        while not any(is_wanted(found) for batch in self.published for found in batch["diagnostics"]):
            self.published.clear()
            self.receive()

    def await_message(self, text: str) -> None:
        self.await_diagnostic(lambda found: text in found["message"])

    def await_refutation(self, line: int) -> None:
        self.await_diagnostic(lambda it: it["code"] == "refuted-property" and it["range"]["start"]["line"] == line)

    def await_verdicts(self) -> None:
        while True:
            message = self.receive()
            if message.get("method") == "rascalLight/status" and message["params"]["state"] == "checked":
                return

    def await_rest(self) -> None:
        """Waits until the server is idle, so that it does not slow the next measurement."""
        command = ["ps", "-L" if sys.platform == "linux" else "-M", "-o", "state=", "-p", str(self.process.pid)]
        idle = 0
        while idle < 3:
            self.request("textDocument/foldingRange", {"textDocument": self.document})
            idle = 0 if b"R" in subprocess.run(command, capture_output=True, check=True).stdout else idle + 1

    def resident_megabytes(self) -> float:
        listing = subprocess.run(["ps", "-o", "rss=", "-p", str(self.process.pid)], capture_output=True, check=True)
        return int(listing.stdout) / 1024

    def close(self) -> None:
        self.request("shutdown", None)
        self.send({"method": "exit"})
        self.process.wait()
