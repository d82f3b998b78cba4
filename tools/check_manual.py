#!/usr/bin/env python3
"""Run the manual's `sh` blocks with a binary, and compare them with the `text` blocks that follow.

Each page starts in a new folder, with the sample imported and served. Commands that need a
toolchain, a container, a search node or a corpus are left to the other checks.
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)
NEEDS_MORE = re.compile(r"^(cargo test|docker|npm|bench/|tools/)", re.MULTILINE)
SERVE = re.compile(r"^vicus serve(.*)\n", re.MULTILINE)
#: The examples of tokens need a key.
SETTINGS = {"operations.md": '{"vicus": {"keys": ["a-key-for-the-shop"]}}'}


@contextmanager
def serving(binary: Path, folder: str, paths: list[str]) -> Iterator[str]:
    """Yields the server's `host:port`."""
    command = [str(binary), "serve", *paths, "--port", "0"]
    options = {"HOME": folder}
    with subprocess.Popen(
        command, cwd=folder, env=options, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as server:
        try:
            lines = []
            for line in server.stdout or []:
                if line.startswith("Listening on"):
                    yield line.split("//")[1].strip()
                    return
                lines.append(line)
            sys.exit(f"{' '.join(command)} failed:\n{''.join(lines)}")
        finally:
            server.terminate()


def problems(binary: Path, page: Path) -> Iterator[str]:
    blocks = [block for block in BLOCK.findall(page.read_text()) if not NEEDS_MORE.search(block[0])]
    if not blocks:
        return
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sample").symlink_to(ROOT / "sample")
        Path(folder, "pelias.json").write_text(SETTINGS.get(page.name, "{}"))
        environment = {"HOME": folder, "PATH": f"{binary.parent}:{os.environ['PATH']}"}
        with serving(binary, folder, ["sample"]) as address:
            for commands, expected in blocks:
                # The server is running, and the binary is installed.
                script = re.sub(r"^cargo install.*\n", "", SERVE.sub("", commands), flags=re.MULTILINE)
                script = re.sub(r"(localhost|127\.0\.0\.1):3100", address, script)
                script = f'curl() {{ command curl --silent --fail-with-body "$@"; }}\n{script}'
                run = subprocess.run(
                    ["bash", "-ec", script], cwd=folder, env=environment, text=True, capture_output=True
                )
                missing = [line for line in expected.splitlines() if line not in run.stdout]
                if (
                    run.returncode
                    or missing
                    or '"features":[]' in run.stdout
                    or "Nothing found" in run.stderr
                ):
                    yield f"{page.name}:\n{commands}printed:\n{run.stdout[-2000:]}{run.stderr[-2000:]}"
    print(f"{page.name}: ran {len(blocks)} blocks")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a build of vicus, under that name")
    binary = parser.parse_args().binary.resolve()
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    if found := [problem for page in pages for problem in problems(binary, page)]:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
