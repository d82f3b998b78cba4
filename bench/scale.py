#!/usr/bin/env python3
"""Measure how the embedded index copes with size, with the worst queries and with overload.

    scale.py --binary target/release/vicus SMALL.csv LARGE.csv

grow.py writes such files. Queries are drawn from 300,000 rows spread through each.
"""

from __future__ import annotations

import argparse
import itertools
import random
import statistics
import tempfile
import time
from collections import Counter
from pathlib import Path

from corpus import Server, rows, target, to_place
from harness import Service, folder_mb, print_table, serving, timed
from load import MIXES, mix, run_wrk
from queries import World


def spread(path: Path) -> World:
    """Runs of neighbouring rows from all over the file."""
    with path.open("rb") as file:
        lines = sum(1 for _ in file)
    keep = itertools.cycle([True] * 4000 + [False] * 4000 * (lines // 300_000))
    return World([to_place(row) for row in itertools.compress(rows([path]), keep)])


def worst_texts(world: World) -> list[str]:
    rng = random.Random(1)
    counts = Counter(word for place in world.by_gid.values() for word in place.name.lower().split())
    common = [word for word, _ in counts.most_common(60)]
    letters = "abcdefghijklmnopqrstuvwxyz"
    texts = [*letters, *"129", *common[:10]]
    texts += [" ".join(rng.sample(common, length))[:140] for length in (2, 3, 5, 10, 40) for _ in range(6)]
    return texts + [
        "".join(rng.choices(letters + gap, k=140)) for gap in (" ", "   ", " ,123" * 4) for _ in range(4)
    ]


def slowest_ms(service: Service, texts: list[str]) -> tuple[float, str]:
    server = Server(service.port)

    def median_ms(path: str) -> float:
        times = []
        for _ in range(3):
            start = time.perf_counter()
            assert server.get(path)[0] == 200, path
            times.append(1000 * (time.perf_counter() - start))
        return statistics.median(times)

    paths = [target(route, text=text) for text in texts for route in ("search", "autocomplete")]
    return max((median_ms(path), path) for path in paths)


def measure(binary: Path, corpus: Path) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        run = timed(binary, "import", corpus, "--index", folder)
        figures: dict[str, object] = {"Import, s": run.seconds, "Import's peak memory, MB": run.peak_mb}
        figures["Disk, MB"] = folder_mb(Path(folder))
        world = spread(corpus)
        with serving(binary, "--index", folder) as service:
            figures["Start to first answer, ms"] = 1000 * service.start_seconds
            for route in MIXES:
                paths = mix(world, route)
                run_wrk(paths, service.port, 3)
                figures[f"{route.title()}, a second"] = run_wrk(paths, service.port, 10)["per_second"]
            texts = worst_texts(world)
            figures["Slowest query, ms"], figures["That query"] = slowest_ms(service, texts)
            heavy = [target("search", text=text) for text in texts]
            for flood in ("first", "second"):
                load = run_wrk(heavy, service.port, 5, connections=900)
                figures[f"Shed in the {flood} flood, %"] = 100 * load["failed"] / (5 * load["per_second"])
                figures[f"Memory after the {flood} flood, MB"] = service.memory_mb()
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", nargs="+", type=Path)
    parser.add_argument("--binary", type=Path, required=True)
    args = parser.parse_args()
    columns = [measure(args.binary, corpus) for corpus in args.corpus]
    print_table(
        ["", *(path.name for path in args.corpus)],
        ([row, *(of[row] for of in columns)] for row in columns[0]),
    )


if __name__ == "__main__":
    main()
