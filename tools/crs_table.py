#!/usr/bin/env python3
"""Write importer/data/crs.txt, the reference systems that `--crs` knows, from PROJ's copy of EPSG.

    pip install pyproj numpy
    tools/crs_table.py > importer/data/crs.txt

It takes a few minutes, and wants no grid files installed. Then build, and run `check_crs.py --write`.
"""

from __future__ import annotations

import math
import re
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyproj
from pyproj import CRS, Transformer
from pyproj.transformer import TransformerGroup

#: West, south, east and north. West is the greater across the antimeridian.
Bounds = tuple[float, float, float, float]

WORLD = (-180.0, -90.0, 180.0, 90.0)
WGS84 = pyproj.Geod(ellps="WGS84")
#: Those of EPSG's projections that the proj4rs crate has.
PROJECTIONS = "aea aeqd cass cea eqc eqearth krovak laea lcc longlat merc omerc poly somerc stere"
PROJECTIONS += " sterea tmerc utm"
#: Variants that it reads as the plain projection. `check_crs.py` measures how far off that is.
VARIANTS = {"guam", "hyperbolic"}
#: Said in other ways, or not needed.
DROPPED = "a b rf f R ellps datum towgs84 nadgrids pm units to_meter vunits no_defs type wktext".split()
DEFAULTS = {"lat_0=0", "lon_0=0", "x_0=0", "y_0=0", "k=1", "k_0=1", "pm=0", "to_meter=1"}

HEADER = """\
# Made by tools/crs_table.py from the EPSG Geodetic Parameter Dataset {epsg}, © IOGP, under its terms of use
# (https://epsg.org/terms-of-use.html), through PROJ {proj} and pyproj (both MIT). The values are rounded and
# rearranged, and chains of shifts are merged, so this is not the EPSG Dataset itself. It has no warranty.
#
# Bounds are west, south, east and north. An empty accuracy is unknown.
# S<n>|bounds|accuracy in metres|offshore?|Helmert parameters to WGS 84     A shift
# D<n>|semi-axes|shifts, in PROJ's order                                    A datum, as some systems see it
# P|PROJ string|degrees in a unit|bounds| code:datum...                     Systems of one projection and area
# X|why| code:...                                                           Systems that are refused"""


def codes() -> list[int]:
    return sorted(map(int, pyproj.database.get_codes("EPSG", "CRS", allow_deprecated=True)))


def number(value: float, decimals: int = 9) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")


def numbers(values: Any, decimals: int) -> str:
    return ",".join(number(value, decimals) for value in values)


def spread(bounds: Bounds, across: Any, up: Any) -> tuple[Any, Any]:
    """The longitudes and latitudes at these shares of the width and the height."""
    west, south, east, north = bounds
    width = east - west if east >= west else east - west + 360
    return (west + width * across + 180) % 360 - 180, south + (north - south) * up


def lattice(bounds: Bounds) -> tuple[Any, Any]:
    across, up = np.meshgrid(*[np.linspace(0.01, 0.99, 5)] * 2)
    return spread(bounds, across.ravel(), up.ravel())


def horizontal(crs: CRS) -> CRS:
    return crs.sub_crs_list[0] if crs.is_compound else crs


def unit_degrees(crs: CRS) -> float:
    return math.degrees(crs.axis_info[0].unit_conversion_factor)


def meridian_degrees(crs: CRS) -> float:
    meridian: Any = crs.prime_meridian
    return math.degrees(meridian.longitude * meridian.unit_conversion_factor)


def coordinates(crs: CRS, lon: Any, lat: Any) -> tuple[Any, Any]:
    """The system's x and y for degrees from Greenwich on its own datum."""
    base: Any = crs.geodetic_crs
    lon = (lon - meridian_degrees(base) + 180) % 360 - 180
    x, y = lon / unit_degrees(base), lat / unit_degrees(base)
    return Transformer.from_crs(base, crs, always_xy=True).transform(x, y) if crs.is_projected else (x, y)


def semi_axes(crs: CRS) -> tuple[float, float]:
    ellipsoid: Any = crs.ellipsoid
    return ellipsoid.semi_major_metre, ellipsoid.semi_minor_metre


def geocentric(lon: Any, lat: Any, a: float, b: float) -> Any:
    lon, lat = np.radians(lon), np.radians(lat)
    radius = a * a / np.hypot(a * np.cos(lat), b * np.sin(lat))
    ring = radius * np.cos(lat)
    return np.array([ring * np.cos(lon), ring * np.sin(lon), radius * (b / a) ** 2 * np.sin(lat)])


def merged_helmert(operation: Transformer) -> tuple[Any, Any]:
    """The translation and the matrix of all an operation's geocentric steps together."""
    steps = [
        step for step in operation.definition.split(" step ") if re.search("proj=(helmert|molobad)", step)
    ]
    reach = 1e6
    probes = np.hstack([np.zeros((3, 1)), reach * np.eye(3)])
    if steps:
        pipeline = Transformer.from_pipeline(" step ".join(["proj=pipeline", *steps]))
        probes = np.array(pipeline.transform(probes[0], probes[1], probes[2]))
    return probes[:, :1], (probes[:, 1:] - probes[:, :1]) / reach


def shift(crs: CRS, bounds: Bounds, operation: Transformer) -> str:
    """The operation as one Helmert shift. What that cannot express is added to its accuracy."""
    lon, lat = lattice(bounds)
    wanted = np.array(operation.transform(*coordinates(crs, lon, lat)))
    valid = np.isfinite(wanted).all(axis=0)
    if not valid.any():
        return ""
    start = geocentric(lon[valid], lat[valid], *semi_axes(crs))
    end, up = (geocentric(wanted[0, valid], wanted[1, valid], *axes) for axes in [(WGS84.a, WGS84.b), (1, 1)])
    move, matrix = merged_helmert(operation)

    def level(gap: Any) -> Any:
        return gap - up * (gap * up).sum(axis=0)

    def miss() -> float:
        return float(np.linalg.norm(level(end - move - matrix @ start), axis=0).max())

    if not np.isfinite(matrix).all():
        # A step that changes with time cannot be probed.
        move, matrix = np.zeros((3, 1)), np.eye(3)
    if miss() > 0.5:
        # Some steps are offsets in degrees. The translation and rotation that come closest stand in.
        turns = [np.cross(np.eye(3), axis) / WGS84.a for axis in np.eye(3)]
        effects = [axis[:, None] for axis in np.eye(3)] + [turn @ start for turn in turns]
        terms = np.array([level(effect).ravel() for effect in effects]).T
        fit = np.linalg.lstsq(terms, level(end - move - matrix @ start).ravel(), rcond=1e-3)[0]
        move, matrix = move + fit[:3, None], matrix + np.tensordot(fit[3:], turns, 1)
    accuracy = operation.accuracy + math.floor(miss() * 2) / 2
    scale, turn = np.trace(matrix) / 3, (matrix - matrix.T) / 2
    seconds = np.degrees([turn[2, 1], turn[0, 2], turn[1, 0]]) * 3600 / scale
    parameters = numbers([*move.ravel(), *seconds, (scale - 1) * 1e6], 4).removesuffix(",0,0,0,0")
    area = operation.area_of_use
    fields = [
        numbers(area.bounds if area else WORLD, 2),
        number(accuracy, 2) if operation.accuracy >= 0 else "",
        "offshore" if area and "- offshore" in area.name else "",
        "" if np.abs(end - start).max() < 0.001 else parameters,
    ]
    return "|".join(fields)


def is_ballpark(operation: Transformer) -> bool:
    """Whether it only pretends that two datums are the same."""
    return "ballpark geo" in operation.description.lower()


def operations(crs: CRS, bounds: Bounds) -> list[Transformer]:
    """The ways to WGS 84 that need no grid file."""
    group = TransformerGroup(crs, 4326, always_xy=True)
    found = [operation for operation in group.transformers if not is_ballpark(operation)]
    if group.unavailable_operations and not found:
        # PROJ then looks for a way through a third datum, which shows only in use.
        transformer = Transformer.from_crs(crs, 4326, always_xy=True)
        used = {
            last.description: last
            for _, _, last in conversions(transformer, *coordinates(crs, *lattice(bounds)))
        }
        found = [operation for operation in used.values() if not is_ballpark(operation)]
    return found


def conversions(transformer: Transformer, xs: Any, ys: Any) -> Iterator[tuple[Any, Any, Transformer]]:
    """Each position that converts, its longitude and latitude, and the operation that PROJ chose for it."""
    for position in zip(xs.tolist(), ys.tolist(), strict=True):
        degrees = transformer.transform(*position)
        if all(map(math.isfinite, position + degrees)):
            is_choice = transformer.description.startswith("unavailable")
            yield position, degrees, transformer.get_last_used_operation() if is_choice else transformer


def projection(crs: CRS) -> str | None:
    """The PROJ string without the datum, then the angular unit. None if vicus lacks it."""
    try:
        words = [word.removeprefix("+") for word in crs.to_proj4().split()]
    except pyproj.exceptions.CRSError:
        return None
    if words[0].removeprefix("proj=") not in PROJECTIONS.split():
        return None
    # Web Mercator and its like draw on a sphere, whatever their datum.
    is_own_sphere = "nadgrids=@null" in words or any(word.startswith("R=") for word in words)
    sphere = [word for word in words if is_own_sphere and word.startswith(("R=", "a="))]
    words = [word for word in words if word.split("=")[0] not in DROPPED] + [f"R{it[1:]}" for it in sphere]
    words.append(f"pm={meridian_degrees(crs)}")
    if crs.is_projected:
        directions = "".join(axis.direction[0] for axis in crs.axis_info[:2])
        if directions in ("sw", "ws") and f"axis={directions}u" not in words:
            words.append(f"axis={directions}u")
        words.append(f"to_meter={crs.axis_info[0].unit_conversion_factor}")
    text = " ".join(word for word in map(shortened, words) if word not in DEFAULTS | VARIANTS)
    unit = number(unit_degrees(crs), 12) if crs.is_geographic else ""
    return f"{text}|{unit}"


def shortened(word: str) -> str:
    key, _, value = word.partition("=")
    try:
        return f"{key}={number(float(value), 12 if key == 'to_meter' else 9)}"
    except ValueError:
        return word


def refusal(crs: CRS) -> str:
    if crs.is_geocentric:
        return "it is geocentric, with three coordinates"
    if crs.is_projected and crs.coordinate_operation:
        return f"its projection is {crs.coordinate_operation.method_name}"
    return "it gives no position on the Earth's surface"


def main() -> None:
    shifts: dict[str, int] = {}
    datums: dict[str, int] = {}
    seen: dict[tuple[str, Bounds], int] = {}
    lines: dict[str, list[str]] = defaultdict(list)
    for code in codes():
        whole = CRS.from_epsg(code)
        crs, bounds = horizontal(whole), whole.area_of_use.bounds if whole.area_of_use else WORLD
        drawn = projection(crs) if crs.is_projected or crs.is_geographic else None
        if drawn is None:
            lines[f"X|{refusal(crs)}"].append(f"{code}:")
            continue
        base: Any = crs.geodetic_crs
        if (base.name, bounds) not in seen:
            found = operations(crs, bounds)
            made = [text for operation in found if (text := shift(crs, bounds, operation))]
            made = [f"{numbers(WORLD, 2)}|0||"] if base.name == "WGS 84" else made
            listed = " ".join(str(shifts.setdefault(text, len(shifts))) for text in dict.fromkeys(made))
            datum = f"{numbers(semi_axes(crs), 4)}|{listed}"
            seen[base.name, bounds] = datums.setdefault(datum, len(datums))
        lines[f"P|{drawn}|{numbers(bounds, 2)}"].append(f"{code}:{seen[base.name, bounds]}")

    epsg = pyproj.database.get_database_metadata("EPSG.VERSION")
    print(HEADER.format(epsg=epsg, proj=pyproj.proj_version_str))
    sys.stdout.writelines(f"S{at}|{text}\n" for text, at in shifts.items())
    sys.stdout.writelines(f"D{at}|{text}\n" for text, at in datums.items())
    sys.stdout.writelines(f"{text}| {' '.join(systems)}\n" for text, systems in lines.items())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main()
