#!/usr/bin/env python3
"""Measure how much longer awkward inputs take when they are ten times as large.

    bench/growth.py target/release/vicus [--only WORD]

Times are the medians of turns that alternate between the two sizes. It fails if any grows more than 15 times.
"""

from __future__ import annotations

import argparse
import http.client
import json
import math
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import count, pairwise
from pathlib import Path

from harness import print_table, serving, timed

MOST_GROWTH = 15
CATEGORIES = [
    "amenity:cafe",
    "amenity:restaurant",
    "shop:clothes",
    "amenity:bar",
    "highway:bus_stop",
    "tourism:museum",
]

Ring = list[tuple[float, float]]
#: Polygons, each an outline and then its holes.
Shape = list[list[Ring]]
#: Takes the binary, a folder and a size, and gives what is timed. That gives seconds and megabytes.
Case = Callable[[Path, Path, int], Callable[[], tuple[float, float]]]


def command(*words: object) -> Callable[[], tuple[float, float]]:
    def run() -> tuple[float, float]:
        done = timed(*words)
        return done.seconds, done.peak_mb

    return run


def write(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def spots(number: int, seed: int) -> Iterator[tuple[float, float]]:
    """Latitudes and longitudes in a city some 30 km a side."""
    chance = random.Random(seed)
    return (
        (round(48.7 + chance.random() * 0.27, 6), round(2.1 + chance.random() * 0.4, 6))
        for _ in range(number)
    )


@cache
def city(binary: Path, folder: Path, places: int, towns: int) -> Path:
    side, table, index = math.isqrt(towns), folder / "city.csv", folder / f"city-{places}-{towns}"
    with table.open("w") as out:
        out.write("id,name,lat,lon,category,city\n")
        for at, (lat, lon) in enumerate(spots(places, 1)):
            town = f"Town {int((lat - 48.7) / 0.27 * side)} {int((lon - 2.1) / 0.4 * side)}"
            out.write(f"{at},Place {at},{lat},{lon},{CATEGORIES[at % len(CATEGORIES)]},{town}\n")
    timed(binary, "import", table, "--index", index)
    return index


def scores(binary: Path, folder: Path, places: int, towns: int = 1) -> Callable[[], tuple[float, float]]:
    points = write(
        folder / "points.csv", "lat,lon\n" + "".join(f"{lat},{lon}\n" for lat, lon in spots(2000, 2))
    )
    return command(binary, "batch", points, "--scores", "--index", city(binary, folder, places, towns))


def requests(
    request: Callable[[float, float], str], number: int, binary: Path, folder: Path, places: int
) -> Callable[[], tuple[float, float]]:
    """A fresh server's time for requests all over the city. A request is a path, and perhaps a body."""
    index = city(binary, folder, places, 1)

    def run() -> tuple[float, float]:
        with serving(binary, "--index", index) as service:
            connection, start = http.client.HTTPConnection("127.0.0.1", service.port), time.perf_counter()
            for spot in spots(number, 3):
                path, _, body = request(*spot).partition(" ")
                connection.request("POST" if body else "GET", path, body or None)
                reply = connection.getresponse()
                assert reply.read() and reply.status == 200, path
            return time.perf_counter() - start, service.memory_mb()

    return run


def places_search(radius: int, lat: float, lon: float) -> str:
    return "/v1/places/search " + json.dumps({"location": {"lat": lat, "lon": lon}, "radius": radius})


def heat_map(lat: float, lon: float) -> str:
    edges = {"min_lat": lat - 0.05, "max_lat": lat + 0.05, "min_lon": lon - 0.1, "max_lon": lon + 0.1}
    return "/v1/heatmap?category=eating" + "".join(
        f"&boundary.rect.{edge}={at}" for edge, at in edges.items()
    )


def circle(corners: int, x: float = 0.5, y: float = 0.5, radius: float = 0.5) -> Ring:
    angles = [2 * math.pi * (at % corners) / corners for at in range(corners + 1)]
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def small_rings(number: int, corners: int = 4) -> list[Ring]:
    """A grid of them, inside the usual circle."""
    side = math.ceil(math.sqrt(number))
    cells = (divmod(at, side) for at in range(number))
    return [circle(corners, 0.2 + 0.6 * x / side, 0.2 + 0.6 * y / side, 0.2 / side) for x, y in cells]


def geojson(shapes: list[Shape]) -> str:
    properties = {"name": "Lakeland", "layer": "region"}
    geometries = ({"type": "MultiPolygon", "coordinates": shape} for shape in shapes)
    return "\n".join(
        json.dumps({"id": at, "properties": properties, "geometry": it}) for at, it in enumerate(geometries)
    )


def osm(shapes: list[Shape]) -> str:
    """The first shape as one relation. Each side of an outline is a way of its own."""
    ids, nodes, ways, members = count(1), [], [], []
    for at, ring in (ring for polygon in shapes[0] for ring in enumerate(polygon)):
        refs = [next(ids) for _ in ring[1:]]
        nodes += [
            f'<node id="{n}" lon="{x:.7f}" lat="{y:.7f}"/>' for n, (x, y) in zip(refs, ring, strict=False)
        ]
        refs.append(refs[0])
        for way in [refs] if at else map(list, pairwise(refs)):
            number, listed = next(ids), "".join(f'<nd ref="{ref}"/>' for ref in way)
            ways.append(f'<way id="{number}">{listed}</way>')
            members.append(f'<member type="way" ref="{number}" role="{"inner" if at else "outer"}"/>')
    tags = {"type": "boundary", "boundary": "administrative", "admin_level": "4", "name": "Lakeland"}
    members += [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
    return "\n".join(["<osm>", *nodes, *ways, '<relation id="1">', *members, "</relation></osm>"])


def holes(
    form: Callable[[list[Shape]], str], binary: Path, folder: Path, number: int
) -> Callable[[], tuple[float, float]]:
    path = write(folder / f"holes-{number}", form([[[circle(4 * number), *small_rings(number)]]]))
    return command(binary, "import", path, "--strict", "--rebuild", "--index", folder / "holes")


def compare(binary: Path, folder: Path, number: int) -> Callable[[], tuple[float, float]]:
    one = write(folder / f"one-{number}", geojson([[[circle(number)]]]))
    many = write(folder / f"many-{number}", geojson([[[ring]] for ring in small_rings(number, 16)]))
    return command(binary, "analyze", "compare", one, many)


def cluster_names(binary: Path, folder: Path, number: int) -> Callable[[], tuple[float, float]]:
    rows = (
        f"Shop,Main Street,{at // 600 / 100 + at % 3 / 1e5},{at // 3 % 200 / 100}\n"
        for at in range(3 * number)
    )
    path = write(folder / f"street-{number}.csv", "name,street,lat,lon\n" + "".join(rows))
    return command(binary, "analyze", "clusters", path, "--eps", 50, "--min-points", 3)


def location_sets(binary: Path, folder: Path, corners: int) -> Callable[[], tuple[float, float]]:
    visits = write(folder / "visits.csv", "user,place\n" + "".join(f"1,{at}\n" for at in range(14)))
    shapes = write(folder / f"sets-{corners}", geojson([[[ring]] for ring in small_rings(14, corners)]))
    return command(binary, "analyze", "location-sets", visits, "--locations", shapes)


#: Each with its smaller size.
CASES: dict[str, tuple[int, Case]] = {
    "`batch --scores` of 2,000 points, by places": (100_000, scores),
    "The same among 100,000 places, by towns": (
        100,
        lambda binary, folder, towns: scores(binary, folder, 100_000, towns),
    ),
    "2,000 scores over HTTP, by places": (
        100_000,
        partial(requests, lambda lat, lon: f"/v1/scores?point.lat={lat}&point.lon={lon}", 2000),
    ),
    "50 heat maps, by places": (100_000, partial(requests, heat_map, 50)),
    "2,000 Places searches of 1 km, by places": (
        100_000,
        partial(requests, partial(places_search, 1000), 2000),
    ),
    "50 Places searches of 100 km, by places": (
        100_000,
        partial(requests, partial(places_search, 100_000), 50),
    ),
    "`analyze compare`, by shapes that one covers": (300, compare),
    "Naming clusters on one street, by clusters": (2000, cluster_names),
    "Importing a GeoJSON polygon, by holes": (500, partial(holes, geojson)),
    "Importing an OpenStreetMap polygon, by holes": (500, partial(holes, osm)),
    "`location-sets` of 14 polygons, by corners": (200, location_sets),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("binary", type=Path)
    parser.add_argument("--only", default="", help="run the cases with this in their name")
    parser.add_argument("--turns", type=int, default=3)
    args = parser.parse_args()

    rows, too_slow = [], []
    with tempfile.TemporaryDirectory() as folder:
        for name, (size, case) in CASES.items():
            if args.only in name:
                runs = [case(args.binary, Path(folder), size * times) for times in (1, 10)]
                turns = [[run() for run in runs] for _ in range(args.turns)]
                small, large = (statistics.median(turn[at][0] for turn in turns) for at in (0, 1))
                rows.append([name, f"{size:,}", small, large, large / small, turns[0][1][1]])
                too_slow += [name] if large > MOST_GROWTH * small else []
    print_table(["Work", "Size", "Seconds", "At ten times", "Times as long", "MB at ten times"], rows)
    if too_slow:
        sys.exit(f"more than {MOST_GROWTH} times as long: {'; '.join(too_slow)}")


if __name__ == "__main__":
    main()
