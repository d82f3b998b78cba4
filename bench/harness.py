"""Start, time and weigh processes on this machine, and print the figures. Linux only."""

from __future__ import annotations

import os
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from corpus import Server

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mb: float
    output: str


@dataclass(frozen=True)
class Service:
    port: int
    #: The leader of the service's process group.
    pid: int
    start_seconds: float

    def memory_mb(self) -> float:
        """The resident memory of all its processes, mapped files included."""
        pages = 0
        for folder in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if os.getpgid(int(folder.name)) == self.pid:
                    pages += int((folder / "statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def timed(*command: object) -> Run:
    """Runs a command to its end, which must be a success."""
    with (
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as log,
        tempfile.NamedTemporaryFile() as peak,
    ):
        # A child's peak starts at its parent's, so a small parent must stand between.
        words = ["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)]
        start = time.perf_counter()
        status = subprocess.call(words, stdout=out, stderr=log)
        seconds = time.perf_counter() - start
        out.seek(0)
        log.seek(0)
        if status:
            raise RuntimeError(f"{command[0]} exited with {status}: {log.read().decode()[-2000:]}")
        return Run(seconds, int(peak.read()) * 1024 / 1e6, out.read().decode())


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def answers(port: int, path: str) -> bool:
    try:
        return Server(port).get(path)[0] == 200
    except OSError:
        return False


@contextmanager
def running(command: Sequence[object], port: int, ready: str) -> Iterator[Service]:
    """A server, from its first answer to the path `ready` until the block ends."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        words = [str(word) for word in command]
        process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=log, start_new_session=True)
        try:
            while not answers(port, ready):
                if process.poll() is not None:
                    log.seek(0)
                    raise RuntimeError(f"{words[0]} exited: {log.read().decode()[-2000:]}")
                time.sleep(max(0.001, (time.perf_counter() - start) / 50))
            yield Service(port, process.pid, time.perf_counter() - start)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
            process.wait()


@contextmanager
def serving(binary: Path, *arguments: object) -> Iterator[Service]:
    """`vicus serve ARGUMENTS`, once it has answered a search."""
    port = free_port()
    with running([binary, "serve", *arguments, "--port", port], port, "/v1/search?text=main") as service:
        yield service


def folder_mb(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.iterdir()) / 1e6


def figure(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown."""
    for row in [header, ["---"] * len(header), *rows]:
        print(f"| {' | '.join(map(figure, row))} |")
    print(flush=True)
