#!/usr/bin/env python3
"""Measure vicus beside stock Pelias and Addok in one run: import, size, speed, memory and accuracy.

    versus.py --binary target/release/vicus --work DIR --pelias-schema FILE CORPUS...

vicus runs twice: on its embedded index, and on the Elasticsearch node that Pelias uses. FILE is the
stock index's settings and mapping, which pelias/schema keeps as test/fixtures/expected.json. Needs
Java 17, Maven, Node, wrk, redis-server, GNU time, 9 GB of memory and about twenty minutes.
"""

from __future__ import annotations

import argparse
import json
import os
import shutil
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path

import accuracy
from corpus import Server
from harness import ROOT, Service, folder_mb, free_port, print_table, running, serving, timed
from load import MIXES, mix, run_wrk
from queries import KINDS, World

EMBEDDED, ON_NODE, PELIAS, ADDOK = ("vicus", "vicus on the node", "Pelias", "Addok")
PEERS = ROOT / "bench/peers"
Figures = dict[str, dict[str, object]]


def node_mb(node: Service, index: str) -> float:
    """The index's size once the merges that follow an import are over."""
    sizes = [0.0]
    while len(sizes) < 3 or sizes[-1] != sizes[-2]:
        time.sleep(3)
        Server(node.port).get(f"/{index}/_flush")
        totals = Server(node.port).get(f"/{index}/_stats/store,merge")[1]["_all"]["primaries"]
        sizes.append(-len(sizes) if totals["merges"]["current"] else totals["store"]["size_in_bytes"] / 1e6)
    return sizes[-1]


def start_on_node(args: argparse.Namespace, stack: ExitStack, figures: Figures) -> dict[str, Service]:
    shutil.rmtree(args.work / "node", ignore_errors=True)
    os.environ["HEAP"], port = "2g", free_port()
    launcher = [ROOT / "tools/search-node/run", args.engine, args.work / "node", port]
    node = stack.enter_context(running(launcher, port, "/_cluster/health?wait_for_status=yellow"))

    pelias = [PEERS / "pelias/run", args.work / "pelias", port]
    timed(*pelias, "create", args.pelias_schema)
    figures["Import, s"][PELIAS] = timed(*pelias, "load", *args.corpus).seconds
    figures["Disk, MB"][PELIAS] = node_mb(node, "pelias")

    config = args.work / "node.json"
    index = {"settings": {"index": {"number_of_shards": 1, "number_of_replicas": 0}}}
    names = {"schema": {"indexName": "vicus"}, "api": {"indexName": "vicus"}}
    config.write_text(
        json.dumps({"esclient": {"hosts": [f"http://127.0.0.1:{port}"]}, "elasticsearch": index, **names})
    )
    run = timed(args.binary, "import", *args.corpus, "--config", config)
    figures["Import, s"][ON_NODE], figures["Import's peak memory, MB"][ON_NODE] = run.seconds, run.peak_mb
    figures["Disk, MB"][ON_NODE] = node_mb(node, "vicus")

    port = free_port()
    return {
        "node": node,
        ON_NODE: stack.enter_context(serving(args.binary, "--config", config)),
        PELIAS: stack.enter_context(running([*pelias, "serve", port], port, "/v1/search?text=main")),
    }


def start(args: argparse.Namespace, stack: ExitStack, figures: Figures) -> dict[str, Service]:
    index = args.work / "index"
    shutil.rmtree(index, ignore_errors=True)
    run = timed(args.binary, "import", *args.corpus, "--index", index)
    figures["Import, s"][EMBEDDED], figures["Import's peak memory, MB"][EMBEDDED] = run.seconds, run.peak_mb
    figures["Disk, MB"][EMBEDDED] = folder_mb(index)
    services = {EMBEDDED: stack.enter_context(serving(args.binary, "--index", index))}
    if args.pelias_schema:
        services |= start_on_node(args, stack, figures)
    if not args.no_addok:
        port = free_port()
        addok = [PEERS / "addok/run", args.work / "addok", port, *args.corpus]
        services[ADDOK] = stack.enter_context(running(addok, port, "/v1/search?text=main"))
        figures["Import, s"][ADDOK] = float((args.work / "addok/import-seconds").read_text())
    return services


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", nargs="+", type=Path)
    parser.add_argument("--binary", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="keeps the peers between runs")
    parser.add_argument("--pelias-schema", type=Path, help="without it, nothing runs on a node")
    parser.add_argument("--engine", choices=["elasticsearch", "opensearch"], default="elasticsearch")
    parser.add_argument("--no-addok", action="store_true")
    parser.add_argument("--seed", type=int, default=1, help="of the accuracy queries")
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)

    figures: Figures = defaultdict(dict)
    with ExitStack() as stack:
        services = start(args, stack, figures)
        node = services.pop("node", None)
        world = World.read(args.corpus)
        for route in MIXES:
            paths = mix(world, route)
            for name, service in services.items():
                run_wrk(paths, service.port, 30 if name in (ON_NODE, PELIAS) else 3)
                load = run_wrk(paths, service.port, 10)
                failed = f" ({load['failed']} failed)" if load["failed"] else ""
                figures[f"{route.title()}, a second"][name] = f"{load['per_second']:,.0f}{failed}"
                figures[f"{route.title()}, 99th percentile, ms"][name] = load["p99_ms"]
        for name, service in services.items():
            figures["Memory while serving, MB"][name] = service.memory_mb()
            if node and name in (ON_NODE, PELIAS):
                figures["The node's memory besides, MB"][name] = node.memory_mb()
        print_table(
            ["", *services], ([row, *(by.get(name, "") for name in services)] for row, by in figures.items())
        )

        scores = [
            accuracy.score(world, service.port, list(KINDS), 300, args.seed) for service in services.values()
        ]
        print_table(
            ["Right, %", *services], ([kind, *(f"{of[kind]:.1f}" for of in scores)] for kind in scores[0])
        )


if __name__ == "__main__":
    main()
