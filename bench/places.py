#!/usr/bin/env python3
"""Requests a second of Places search, scores and heat maps, beside reverse on the same server. Needs `wrk`.

    places.py target/release/vicus POINTS_OF_INTEREST...

Each request is made near a random place of the data, so dense districts are asked about most.
"""

from __future__ import annotations

import argparse
import json
import random
import tempfile
import urllib.parse
from collections.abc import Callable
from pathlib import Path

from corpus import rows
from harness import print_table, serving, timed
from load import run_wrk

REQUESTS = 8000
#: Degrees by which a request's point strays from its place, about 100 m.
JITTER = 0.001


def search(lat: float, lon: float, **fields: object) -> str:
    return "/v1/places/search " + json.dumps({"location": {"lat": lat, "lon": lon}, "radius": 1000, **fields})


def heat_map(lat: float, lon: float) -> str:
    edges = {"min_lat": lat - 0.05, "max_lat": lat + 0.05, "min_lon": lon - 0.1, "max_lon": lon + 0.1}
    rect = {f"boundary.rect.{edge}": degrees for edge, degrees in edges.items()}
    return "/v1/heatmap?" + urllib.parse.urlencode({"category": "eating", **rect})


#: Each takes a point, and a word of some other place's name. The first is the one to compare with.
ROUTES: dict[str, Callable[[float, float, str], str]] = {
    "Reverse": lambda lat, lon, _: f"/v1/reverse?point.lat={lat}&point.lon={lon}",
    "Places, 1 km": lambda lat, lon, _: search(lat, lon),
    "Places, 1 km, a category": lambda lat, lon, _: search(lat, lon, categories=["cafe"]),
    "Places, 1 km, a word": lambda lat, lon, word: search(lat, lon, query=word),
    "Places, 1 km, near a category": lambda lat, lon, _: search(
        lat, lon, categories=["cafe"], near={"categories": ["book", "books"], "distance": 100}
    ),
    "Places, 100 km": lambda lat, lon, _: search(lat, lon, radius=100_000),
    "Scores": lambda lat, lon, _: f"/v1/scores?point.lat={lat}&point.lon={lon}",
    "Heat map, 0.2° by 0.1°": lambda lat, lon, _: heat_map(lat, lon),
}


def draw(export: Path) -> list[tuple[float, float, str]]:
    chance = random.Random(1)
    places = [row for row in rows([export]) if row["layer"] == "venue"]
    words = [word for place in places for word in place["name"].split()]

    def near(degrees: str) -> float:
        return round(float(degrees) + chance.uniform(-JITTER, JITTER), 6)

    chosen = chance.choices(places, k=REQUESTS)
    return [(near(place["lat"]), near(place["lon"]), chance.choice(words)) for place in chosen]


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("binary", type=Path)
    parser.add_argument("data", nargs="+", type=Path)
    parser.add_argument("--seconds", type=int, default=5, help="for each route, after as long a warm-up")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        index, export = Path(folder, "index"), Path(folder, "export.csv")
        timed(args.binary, "import", *args.data, "--index", index)
        export.write_text(timed(args.binary, "export", "--index", index).output, encoding="utf-8")
        drawn = draw(export)
        results = {}
        with serving(args.binary, "--index", index) as service:
            for name, route in ROUTES.items():
                paths = [route(*arguments) for arguments in drawn]
                run_wrk(paths, service.port, args.seconds)
                results[name] = run_wrk(paths, service.port, args.seconds)
            memory_mb = service.memory_mb()

    reverse = results["Reverse"]["per_second"]
    print_table(
        ["Request", "A second", "Share of reverse", "Median ms", "99th ms", "Failed"],
        (
            [
                name,
                run["per_second"],
                run["per_second"] / reverse,
                run["p50_ms"],
                run["p99_ms"],
                run["failed"],
            ]
            for name, run in results.items()
        ),
    )
    print(f"The server's memory afterwards: {memory_mb:.0f} MB")


if __name__ == "__main__":
    main()
