#!/usr/bin/env python3
"""Run a Pelias project's commands on the Dockerfile's files, user and variables, in a scratch root.

    tools/search-node/with opensearch tools/check_image.py target/debug/vicus

It needs no Docker, but it must run as root, to change the root and the user.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

REPOSITORY = Path(__file__).resolve().parents[1]
#: Pelias runs its containers as whoever runs `pelias`.
PROJECT_USER = 1234
#: What the scripts use of the base image.
BASE_PROGRAMS = ["/bin/sh", "/usr/bin/dirname"]
PLACES = "id,name,lat,lon\n1,Pier Deli,37.8,-122.4\n"


class Image:
    """The last stage of the Dockerfile, laid out under `root`."""

    def __init__(self, root: Path, binary: Path) -> None:
        self.root, self.user, self.folder = root, 0, "/"
        self.variables = {"PATH": "/usr/local/bin:/usr/bin:/bin", "HOME": "/"}
        self.commands: dict[str, list[str]] = {"ENTRYPOINT": [], "CMD": []}
        root.chmod(0o755)
        for folder in ("tmp", "dev", "code"):
            self.path(folder).mkdir()
        self.path("tmp").chmod(0o1777)
        self.path("dev/null").touch()
        self.path("dev/null").chmod(0o666)
        listed = subprocess.check_output(["ldd", binary, *BASE_PROGRAMS], text=True)
        for file in {*BASE_PROGRAMS, *re.findall(r"\s(/\S+) \(", listed)}:
            self.copy(Path(file), file)
        stage = (REPOSITORY / "Dockerfile").read_text().rsplit("\nFROM ", 1)[1].replace("\\\n", "")
        for line in stage.splitlines()[1:]:
            instruction, _, rest = line.partition(" ")
            self.obey(instruction, rest, binary)

    def path(self, name: str) -> Path:
        return self.root / name.lstrip("/")

    def copy(self, source: Path, name: str) -> None:
        self.path(name).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if source.is_dir() else shutil.copy)(source, self.path(name))

    def obey(self, instruction: str, rest: str, binary: Path) -> None:
        if instruction == "COPY":
            source, name = rest.split()[-2:]
            self.copy(binary if rest.startswith("--from") else REPOSITORY / source, name)
        elif instruction == "RUN":
            user, home = re.findall(r"useradd --uid (\d+) .* install -d .* (\S+)$", rest)[0]
            self.path(home).mkdir()
            os.chown(self.path(home), int(user), int(user))
        elif instruction == "ENV":
            for name, value in (pair.split("=") for pair in rest.split()):
                self.variables[name] = value.replace("$PATH", self.variables["PATH"])
        elif instruction == "USER":
            self.user = int(rest.split(":")[0])
        elif instruction == "WORKDIR":
            self.folder = rest
        elif instruction in self.commands:
            self.commands[instruction] = json.loads(rest)
        else:
            assert instruction in ("#", "EXPOSE", "HEALTHCHECK"), f"{instruction} is not laid out"

    def start(self, words: str, user: int | None = None, entry: bool = True) -> subprocess.Popen[str]:
        def enter() -> None:
            os.chroot(self.root)
            os.chdir(self.folder)
            os.setgroups([])
            os.setgid(user or self.user)
            os.setuid(user or self.user)

        command = (self.commands["ENTRYPOINT"] if entry else []) + (words.split() or self.commands["CMD"])
        variables = self.variables | {"HOST": "127.0.0.1", "PORT": "0"}
        return subprocess.Popen(command, env=variables, preexec_fn=enter, stdout=subprocess.PIPE, text=True)

    def run(self, words: str, user: int | None = None, entry: bool = True) -> str:
        process = self.start(words, user, entry)
        output = process.communicate()[0]
        assert process.returncode == 0, f"`{words}` exited with {process.returncode}"
        return output

    def search(self, text: str, user: int | None = None) -> Any:
        """The first name that the image's own command serves."""
        with self.start("", user) as server:
            assert server.stdout
            try:
                url = f"{server.stdout.readline().split()[-1]}/v1/search?text={text}"
                return json.load(build_opener(ProxyHandler({})).open(url))["features"][0]["properties"][
                    "name"
                ]
            finally:
                server.terminate()


def alone(image: Image) -> None:
    image.path("data/places.csv").write_text(PLACES)
    image.run("import places.csv")
    assert image.path("data/vicus-index/manifest.json").exists()
    assert "total" in image.run("vicus status", entry=False)
    assert image.search("deli") == "Pier Deli"


def in_a_pelias_project(image: Image) -> None:
    image.path("tmp/shops.csv").write_text(PLACES.replace("Pier", "Quay"))
    files = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=str(image.path("tmp")))
    )
    threading.Thread(target=files.serve_forever, daemon=True).start()
    name = {"indexName": f"image-{os.getpid()}"}
    csv = {
        "datapath": "/data/csv",
        "files": [],
        "download": [f"http://127.0.0.1:{files.server_port}/shops.csv"],
    }
    settings = {"esclient": {"hosts": [os.environ["VICUS_TEST_NODE"]]}, "api": name, "schema": name}
    image.path("code/pelias.json").write_text(json.dumps(settings | {"imports": {"csv": csv}}))
    image.path("data/csv").mkdir()
    for folder in ("data", "data/csv"):
        os.chown(image.path(folder), PROJECT_USER, PROJECT_USER)

    assert image.run("./bin/parallel 1", PROJECT_USER) == "", "there is no file yet"
    image.run("./bin/download", PROJECT_USER)
    assert "1 added" in image.run("./bin/parallel 1", PROJECT_USER)
    assert "1 replaced" in image.run("./bin/parallel 2", PROJECT_USER, entry=False)
    assert image.search("deli", PROJECT_USER) == "Quay Deli"
    image.run("schema drop --yes", PROJECT_USER)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for use in (alone, in_a_pelias_project):
        with tempfile.TemporaryDirectory() as root:
            use(Image(Path(root), Path(sys.argv[1]).resolve()))
    print("The image works alone and in a Pelias project")


if __name__ == "__main__":
    main()
