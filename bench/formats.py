#!/usr/bin/env python3
"""Measure the import of published formats, the cost of a small update, and batch beside HTTP search.

    bench/formats.py target/release/vicus corpus/*.csv.gz --published extracts/*.osm.pbf --large large.csv

The corpus is Pelias CSV. `grow.py` writes a large one. The HTTP rate needs `wrk`.
"""

from __future__ import annotations

import argparse
import csv
import itertools
import json
import tempfile
import urllib.parse
from pathlib import Path

from corpus import rows
from harness import print_table, serving, timed
from load import mix, run_wrk
from queries import World

CHANGED = 100
BATCH_ROWS = 100_000


def total(binary: Path, index: Path) -> int:
    return int(json.loads(timed(binary, "status", "--json", "--index", index).output)["total"])


def import_rate(binary: Path, path: Path) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        run = timed(binary, "import", path, "--index", folder)
        records, megabytes = total(binary, Path(folder)), path.stat().st_size / 1e6
    return [path.name, records, run.seconds, records / run.seconds, megabytes / run.seconds, run.peak_mb]


def update_cost(binary: Path, corpus: list[Path], folder: Path) -> list[object]:
    """Renames records from all through the first part of the corpus."""
    index, changes = folder / "large", folder / "changes.csv"
    full = timed(binary, "import", *corpus, "--index", index)
    before = total(binary, index)
    chosen = list(itertools.islice(rows(corpus), 0, CHANGED * 1000, 1000))
    with changes.open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, list({column: None for row in chosen for column in row}))
        table.writeheader()
        table.writerows(row | {"name": f"{row['name']} anew"} for row in chosen)
    update = timed(binary, "import", changes, "--index", index)
    if total(binary, index) != before:
        raise RuntimeError("the update added records instead of replacing them")
    return [before, full.seconds, len(chosen), update.seconds, f"{update.seconds / full.seconds:.2%}"]


def batch_rate(binary: Path, corpus: list[Path], folder: Path, seconds: int) -> list[object]:
    """The same texts as rows of a file and as requests."""
    index, table = folder / "corpus", folder / "queries.csv"
    timed(binary, "import", *corpus, "--index", index)
    asked = (urllib.parse.parse_qs(path.partition("?")[2]) for path in mix(World.read(corpus), "search"))
    texts = [parameters["text"][0] for parameters in asked if "text" in parameters]
    with table.open("w", encoding="utf-8", newline="") as file:
        repeated = itertools.islice(itertools.cycle(texts), BATCH_ROWS)
        csv.writer(file).writerows([("id", "address"), *enumerate(repeated)])
    batch = timed(binary, "batch", table, "--columns", "address", "--index", index)
    with serving(binary, "--index", index) as service:
        paths = [f"/v1/search?{urllib.parse.urlencode({'text': text})}" for text in texts]
        http = run_wrk(paths, service.port, seconds)
    return [BATCH_ROWS, BATCH_ROWS / batch.seconds, batch.peak_mb, float(http["per_second"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("binary", type=Path)
    parser.add_argument("corpus", nargs="+", type=Path)
    parser.add_argument("--published", nargs="+", type=Path, default=[], help="files such as OSM extracts")
    parser.add_argument("--large", type=Path, help="the CSV file to update (default: the corpus)")
    parser.add_argument("--seconds", type=int, default=10, help="of HTTP load")
    args = parser.parse_args()

    if args.published:
        header = ["File", "Records", "Seconds", "Records a second", "MB a second", "Peak MB"]
        print_table(header, [import_rate(args.binary, path) for path in args.published])
    with tempfile.TemporaryDirectory() as name:
        header = ["Records", "Full import, s", "Changed", "Update, s", "Share"]
        large = [args.large] if args.large else args.corpus
        print_table(header, [update_cost(args.binary, large, Path(name))])
        header = ["Batch rows", "Rows a second", "Peak MB", "HTTP searches a second"]
        print_table(header, [batch_rate(args.binary, args.corpus, Path(name), args.seconds)])


if __name__ == "__main__":
    main()
