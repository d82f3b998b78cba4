#!/usr/bin/env python3
"""Time DBSCAN, HDBSCAN and LDA beside scikit-learn on a city, and on ten copies of it.

The algorithm's time is scikit-learn's `fit`, and the step that vicus reports on standard error.
The process's time also covers start-up, reading the file and, for vicus, shapes and GeoJSON.
"""

from __future__ import annotations

import json
import re

from harness import ROOT, print_table
from pois import Timing, arguments, median_run, python_with, read_loci, write_copies

EPS_M, MIN_POINTS, TOPICS = 100, 10, 5
#: Each algorithm's arguments, and how many times to run scikit-learn's.
CASES: dict[str, tuple[list[object], int]] = {
    "DBSCAN": (["clusters", "--eps", EPS_M], 3),
    "HDBSCAN": (["clusters", "--algorithm", "hdbscan"], 1),
    "LDA": (["topics", "--eps", EPS_M, "--topics", TOPICS], 3),
}


def algorithm_seconds(timing: Timing) -> float:
    return float(re.findall(r"took ([\d.]+) s", timing.log)[-1])


def main() -> None:
    args = arguments(__doc__)
    python = python_with(args.work / "sklearn-venv", "scikit-learn==1.9.1")
    places = read_loci(args.berlin)
    files = [write_copies(places, copies, args.work / f"berlin-{copies}.csv") for copies in (1, 10)]

    versus, growth = [], []
    for name, (flags, times) in CASES.items():
        script = ROOT / "bench/peers/scikit_learn.py"
        peer = median_run(times, python, script, name.lower(), files[0], EPS_M, MIN_POINTS, TOPICS)
        command = [args.binary, "analyze", *flags, "--min-points", MIN_POINTS, "--json"]
        once, tenfold = (median_run(5, *command, file) for file in files)
        theirs, ours = json.loads(peer.output), algorithm_seconds(once)
        clusters = f"{theirs['clusters']} / {json.loads(once.output)['clusters']}"
        algorithm = [theirs["seconds"], ours, theirs["seconds"] / ours]
        versus.append([name, clusters, *algorithm, peer.seconds, once.seconds, peer.seconds / once.seconds])
        longer = algorithm_seconds(tenfold)
        growth.append([name, longer, longer / ours, tenfold.seconds, tenfold.seconds / once.seconds])

    algorithm_columns = ["scikit-learn's fit, s", "vicus's step, s", "Times as fast"]
    process_columns = ["Python's process, s", "vicus's process, s", "Times as fast"]
    print_table(["Berlin", "Clusters", *algorithm_columns, *process_columns], versus)
    print_table(
        ["Berlin × 10", "vicus's step, s", "Times as long", "vicus's process, s", "Times as long"], growth
    )


if __name__ == "__main__":
    main()
