#!/usr/bin/env python3
"""Time `vicus colocate` beside general-colocation and a plain Python miner, and weigh it on a city.

Every time is of a whole process that reads the file and prints the result. vicus's is the median
of several runs, in turns with the peer's. The answers must agree, or the run fails.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

from harness import ROOT, print_table, timed
from pois import Timing, arguments, median_run, python_with, read_loci, read_table, run, write_copies

HELSINKI = ROOT / "analysis/tests/data/helsinki-pois.csv"
PEERS = ROOT / "bench/peers/colocation"
PACKAGES = (
    "general-colocation==1.0.5",
    "pandas==1.5.3",
    "numpy==1.26.4",
    "geopandas==0.14.4",
    "shapely==2.2.0",
)
#: Distance, k, theta and alpha.
USUAL = (100, 3, 0.6, 0.5)
CITY = (100, 4, 0.3, 0.5)


def colocate(binary: Path, file: Path, settings: tuple[int, int, float, float]) -> list[object]:
    distance, k, theta, alpha = settings
    flags = ["--distance", distance, "--k", k, "--theta", theta, "--alpha", alpha, "--json"]
    return [binary, "colocate", file, *flags]


def in_turns(peer: list[object], own: list[object]) -> tuple[Timing, Timing]:
    """Of five turns each, the one with the median ratio, since a machine's speed drifts."""
    turns = [(run(*peer), median_run(21, *own)) for _ in range(5)]
    return sorted(turns, key=lambda turn: turn[0].seconds / turn[1].seconds)[2]


def beside_peers(binary: Path, work: Path) -> None:
    python = python_with(work / "colocation-venv", *PACKAGES)
    package, once = in_turns(
        [python, PEERS / "package.py", HELSINKI, *USUAL], colocate(binary, HELSINKI, USUAL)
    )
    if len(json.loads(once.output)["rules"]) != json.loads(package.output)["rules"]:
        sys.exit("vicus and general-colocation find different numbers of rules")

    copies = write_copies(read_table(HELSINKI), 10, work / "helsinki-10.csv")
    plain, tenfold = in_turns(
        [sys.executable, PEERS / "plain_miner.py", copies, *USUAL], colocate(binary, copies, USUAL)
    )
    ours, theirs = json.loads(tenfold.output), json.loads(plain.output)
    if any(ours[key] != theirs[key] for key in ("patterns", "rules")):
        sys.exit("vicus and the plain miner disagree")

    cases = [
        ("Helsinki", "general-colocation", package, once),
        ("Helsinki × 10", "plain miner", plain, tenfold),
    ]
    print_table(
        ["Data", "Peer", "Peer, s", "vicus, ms", "Times as fast"],
        [
            [data, name, peer.seconds, own.seconds * 1e3, peer.seconds / own.seconds]
            for data, name, peer, own in cases
        ],
    )


def on_a_city(binary: Path, berlin: Path, work: Path) -> None:
    places, rows, first = read_loci(berlin), [], 0.0
    for copies in (1, 10):
        command = colocate(binary, write_copies(places, copies, work / f"berlin-{copies}.csv"), CITY)
        timing = median_run(7, *command)
        first = first or timing.seconds
        found = json.loads(timing.output)
        figures = [timing.seconds, timing.seconds / first, timed(*command).peak_mb]
        rows.append([f"Berlin × {copies}", found["instances"], len(found["rules"]), *figures])
    print_table(["Data", "Places", "Rules", "Seconds", "Times as long", "Peak MB"], rows)


def main() -> None:
    args = arguments(__doc__)
    beside_peers(args.binary, args.work)
    on_a_city(args.binary, args.berlin, args.work)


if __name__ == "__main__":
    main()
