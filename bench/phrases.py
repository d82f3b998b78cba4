#!/usr/bin/env python3
"""Ask the sample for kinds of place in everyday words, and count the answers among the three nearest.

    bench/phrases.py target/release/vicus

The phrases in phrases.csv are model-written. Each has the categories that would do, and the id of any
place that it names. Each is asked from several focus points.
"""

from __future__ import annotations

import argparse
import json
import tempfile
from pathlib import Path

from corpus import Server, metres, rows, target, to_place
from harness import ROOT, print_table, serving, timed

FOCI = [(60.1699, 24.9384), (60.1662, 24.9510), (60.1760, 24.9470)]


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("binary", type=Path)
    parser.add_argument("--phrases", type=Path, default=ROOT / "bench/phrases.csv")
    args = parser.parse_args()

    places = [
        (to_place(row), {name.split(":")[-1] for name in json.loads(row["category_json"] or "[]")})
        for row in rows([ROOT / "sample/helsinki.csv"])
    ]
    points = {place.gid.split(":")[-1]: (place.lat, place.lon) for place, _ in places}
    results: dict[str, list[bool]] = {"With a focus": [], "With a named place": []}
    with tempfile.TemporaryDirectory() as folder:
        timed(args.binary, "import", ROOT / "sample", "--index", folder)
        with serving(args.binary, "--index", folder) as service:
            server = Server(service.port)
            for phrase, (lat, lon) in ((phrase, focus) for phrase in rows([args.phrases]) for focus in FOCI):
                centre = points.get(phrase["near"], (lat, lon))
                of_kind = [place for place, kinds in places if kinds & set(phrase["categories"].split())]
                nearest = sorted(of_kind, key=lambda place: metres(place.lat, place.lon, *centre))[:3]
                path = target("search", text=phrase["text"], focus__point__lat=lat, focus__point__lon=lon)
                first = [feature["properties"] for feature in server.get(path)[1]["features"]][:1]
                is_right = any(it["gid"] == place.gid for it in first for place in nearest)
                results["With a named place" if phrase["near"] else "With a focus"].append(is_right)
                if not is_right:
                    print(f"{phrase['text']} from {lat},{lon}: {[it['label'] for it in first]}")
    figures = [[name, len(flags), 100 * sum(flags) / len(flags)] for name, flags in results.items()]
    print_table(["Phrases", "Asked", "Among the three nearest, %"], figures)


if __name__ == "__main__":
    main()
