#!/usr/bin/env python3
"""Records what a release stores and answers, for the tests in cli/tests/e2e/releases.

    ICU=no-icu tools/search-node/with opensearch tools/record_release.py BINARY FOLDER

FOLDER holds the tables to import and calls.txt, the requests and commands to record.
"""

import csv
import http.client
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

KEY = "key-of-the-release-tests"
STORING = [
    "import areas.csv places.csv --rebuild",
    "colocate --theta 0.5 --alpha 0.5 --min-places 3",
    "analyze clusters --eps 60 --min-points 3 --store district",
    "delete guide:venue:gone",
]


def run(binary: Path, work: Path, words: str) -> str:
    command = [str(binary), *words.split(), "--config", "pelias.json"]
    return subprocess.run(command, cwd=work, check=True, stdout=subprocess.PIPE, text=True).stdout


def store(binary: Path, work: Path, settings: dict[str, Any]) -> None:
    (work / "pelias.json").write_text(json.dumps(settings))
    for words in STORING:
        run(binary, work, words)


def node_writes(binary: Path, work: Path) -> list[dict[str, str]]:
    """The requests that changed the node. A dump would lack the fields that are kept out of `_source`."""
    node, writes = os.environ["VICUS_TEST_NODE"].removeprefix("http://"), []

    class Proxy(BaseHTTPRequestHandler):
        def relay(self) -> None:
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            connection = http.client.HTTPConnection(node)
            connection.request(self.command, self.path, body, {"Content-Type": "application/json"})
            reply = connection.getresponse()
            content = reply.read()
            is_write = self.command == "PUT" or any(s in self.path for s in ("_bulk", "_aliases", "_refresh"))
            if is_write and reply.status == 200:
                writes.append({"method": self.command, "path": self.path, "body": body.decode()})
            self.send_response(reply.status)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_PUT = do_POST = do_DELETE = relay

        def log_message(self, *_: Any) -> None:
            pass

    proxy = ThreadingHTTPServer(("127.0.0.1", 0), Proxy)
    threading.Thread(target=proxy.serve_forever, daemon=True).start()
    name = {"indexName": "released-index"}
    hosts = [f"http://127.0.0.1:{proxy.server_port}"]
    store(binary, work, {"esclient": {"hosts": hosts}, "schema": name, "api": name})
    run(binary, work, "status")
    recorded = list(writes)
    run(binary, work, "schema drop --yes")
    return recorded


def key_paths(value: Any, path: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for key, member in value.items():
            yield from key_paths(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")
    elif value is not None:
        kind = "text" if isinstance(value, str) else "flag" if isinstance(value, bool) else "number"
        yield f"{path}:{kind}"


def keys_of(text: str) -> list[str]:
    """The keys of JSON with their types, the names of metrics, or a table's headers."""
    if text.startswith("{"):
        return sorted(set(key_paths(json.loads(text))))
    if text.startswith("#"):
        return [line.split()[2] for line in text.splitlines() if line.startswith("# TYPE")]
    return [] if text.startswith("<") else next(csv.reader(text.splitlines()))


def answers(binary: Path, work: Path, calls: list[str]) -> Iterator[tuple[str, Any]]:
    command = [str(binary), "serve", "--port", "0", "--config", "pelias.json"]
    with subprocess.Popen(command, cwd=work, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        connection = http.client.HTTPConnection(server.stdout.readline().strip().split("//")[1])

        def ask(method: str, path: str, body: str = "") -> tuple[http.client.HTTPResponse, str]:
            content = (work / body[1:]).read_bytes() if body.startswith("<") else body.encode()
            connection.request(method, path, content, {"Authorization": f"Bearer {KEY}"})
            reply = connection.getresponse()
            return reply, reply.read().decode()

        try:
            for call in calls:
                if call.startswith("vicus "):
                    yield call, {"keys": keys_of(run(binary, work, call.removeprefix("vicus ")))}
                    continue
                reply, text = ask(*call.split(" ", 2))
                headers = [name.lower() for name, _ in reply.getheaders() if name.lower().startswith("x-")]
                yield call, {"status": reply.status, "keys": sorted(headers) + keys_of(text)}
            for path, methods in json.loads(ask("GET", "/openapi.json")[1])["paths"].items():
                for method, route in methods.items():
                    yield (
                        f"openapi {method} {path}",
                        {"keys": [p["name"] for p in route.get("parameters", [])]},
                    )
        finally:
            server.terminate()


def write_lines(path: Path, values: list[Any]) -> None:
    path.write_text("".join(json.dumps(value, ensure_ascii=False) + "\n" for value in values))


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    binary, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        for table in folder.glob("*.csv"):
            shutil.copy(table, work)
        write_lines(folder / "node-writes.jsonl", node_writes(binary, work))
        store(binary, work, {"api": {"accessLog": ""}, "vicus": {"keys": [{"key": KEY, "dailyLimit": 999}]}})
        shutil.copytree(work / "vicus-index", folder / "vicus-index", ignore=shutil.ignore_patterns("*.lock"))
        (folder / "records.geojson").write_text(run(binary, work, "export --format geojson"))
        calls = (folder / "calls.txt").read_text().splitlines()
        recorded = [{"call": call, **answer} for call, answer in answers(binary, work, calls)]
        write_lines(folder / "answers.jsonl", recorded)


if __name__ == "__main__":
    main()
