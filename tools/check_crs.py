#!/usr/bin/env python3
"""Compare every EPSG reference system with pyproj, over its whole area of use.

    pip install pyproj numpy
    tools/check_crs.py target/release/vicus

It fails if a point lands over 5 m from pyproj's and no warning gives an error that large. `--write` measures
on many more points, and adds such errors to importer/data/crs-errors.txt for the next build to warn of.
Empty that file after making the table anew.
"""

from __future__ import annotations

import argparse
import csv
import math
import re
import subprocess
import sys
import tempfile
import warnings
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from crs_table import WGS84, WORLD, codes, coordinates, horizontal, spread

ERRORS = Path(__file__).resolve().parents[1] / "importer/data/crs-errors.txt"
TOLERANCE_M = 5
#: Errors from here up are saved, since other points may be a little worse.
SAVED_FROM_M = 4
SAVED_MARGIN = 1.25


def reference(code: int, side: int, seed: int) -> Any:
    """Rows of x, y and pyproj's longitude and latitude, for a jittered lattice of points and the centre."""
    warnings.simplefilter("ignore")
    whole = CRS.from_epsg(code)
    crs, bounds = horizontal(whole), whole.area_of_use.bounds if whole.area_of_use else WORLD
    if not (crs.is_projected or crs.is_geographic):
        return np.empty((0, 4))
    jitter = np.random.default_rng([seed, code]).random((2, side, side))
    across, up = (np.append((np.indices((side, side)) + jitter)[axis] / side, 0.5) for axis in (0, 1))
    try:
        x, y = coordinates(crs, *spread(bounds, across, up))
        rows = np.array([x, y, *Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)]).T
    except ProjError:
        return np.empty((0, 4))
    return rows[np.isfinite(rows).all(axis=1)]


def converted(binary: Path, wanted: dict[int, Any]) -> tuple[dict[int, Any], dict[int, list[float]]]:
    """Each system's distances from pyproj in metres, and the error that each warned row is said to have."""
    distances = {code: np.full(len(rows), np.nan) for code, rows in wanted.items()}
    warned: dict[int, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        table, index = Path(folder, "points.csv"), ["--index", f"{folder}/index"]
        with table.open("w") as out:
            out.write("id,wkt\n")
            for code, rows in wanted.items():
                out.writelines(
                    f"{code}-{at},SRID={code};POINT({x} {y})\n" for at, (x, y, *_) in enumerate(rows)
                )
        run = partial(subprocess.run, check=True, capture_output=True, text=True)
        log = run([binary, "import", table, *index]).stderr
        for name, metres, count in re.findall(r"EPSG:(\d+) .* (\d+) m\b[^,]*, (?:in (\d+))?", log):
            warned[int(name)] += [float(metres)] * int(count or 1)
        for row in csv.DictReader(run([binary, "export", *index]).stdout.splitlines()):
            code, at = map(int, row["id"].split("-"))
            distances[code][at] = WGS84.inv(float(row["lon"]), float(row["lat"]), *wanted[code][at][2:])[2]
    return {code: metres for code, metres in distances.items() if not np.isnan(metres).all()}, warned


def unwarned(
    binary: Path, wanted: dict[int, Any], distances: dict[int, Any], least_m: float
) -> dict[int, float]:
    """The greatest error of each system that no warning covers. The far points are converted by themselves,
    so that a warning about another point cannot stand in."""
    far = {code: wanted[code][metres > least_m] for code, metres in distances.items()}
    distances, warned = converted(binary, {code: rows for code, rows in far.items() if len(rows)})
    found = {}
    for code, metres in sorted(distances.items()):
        pairs = zip_longest(sorted(metres, reverse=True), sorted(warned[code], reverse=True), fillvalue=0)
        found[code] = max((error for error, said in pairs if error > said), default=0)
    return {code: error for code, error in found.items() if error}


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("binary", type=Path)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    with ProcessPoolExecutor() as pool:
        measure = (
            partial(reference, side=24, seed=0) if args.write else partial(reference, side=3, seed=args.seed)
        )
        found = zip(codes(), pool.map(measure, codes(), chunksize=50), strict=True)
        wanted = {code: rows for code, rows in found if len(rows)}
    distances, warned = converted(args.binary, wanted)
    wrong = unwarned(args.binary, wanted, distances, SAVED_FROM_M if args.write else TOLERANCE_M)
    if args.write:
        with ERRORS.open("a") as out:
            out.writelines(f"{code} {math.ceil(metres * SAVED_MARGIN)}\n" for code, metres in wrong.items())
        return

    groups = defaultdict(list)
    for code, metres in distances.items():
        if np.nanmax(metres) <= TOLERANCE_M:
            name = "Within 5 m, and warn that the shift is rough" if warned[code] else "Within 5 m"
        else:
            name = "Over 5 m with no such warning" if code in wrong else "Over 5 m, and warn of at least that"
        groups[name].append(np.nanmax(metres))
    print("| Systems | Number | Median error, m | Greatest error, m |\n|---|---|---|---|")
    for name, errors in groups.items():
        print(f"| {name} | {len(errors):,} | {np.median(errors):.2f} | {max(errors):,.1f} |")
    print(f"| Refused | {len(wanted) - len(distances)} | | |")
    if wrong:
        sys.exit(", ".join(f"EPSG:{code} is {metres:.0f} m off" for code, metres in wrong.items()))


if __name__ == "__main__":
    main()
