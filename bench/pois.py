"""What the benchmarks of analyses share: files of points of interest, peers' environments, timing."""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str]


@dataclass(frozen=True)
class Timing:
    seconds: float
    output: str
    log: str


def arguments(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("berlin", type=Path, help="LOCI's osmpois-berlin.csv")
    parser.add_argument("--binary", type=Path, required=True, help="a release build of vicus")
    parser.add_argument(
        "--work", type=Path, required=True, help="a folder for data and peers, kept between runs"
    )
    args = parser.parse_args()
    args.binary = args.binary.resolve()
    args.work.mkdir(parents=True, exist_ok=True)
    return args


def read_table(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_loci(path: Path) -> list[Row]:
    """LOCI's `id;name;lon;lat;kwds`, in which a name may hold a bare semicolon."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file, delimiter=";"))[1:]
    return [
        {"id": id_, "name": ";".join(name), "lon": lon, "lat": lat, "keywords": keywords}
        for id_, *name, lon, lat, keywords in rows
    ]


def write_copies(rows: Sequence[Row], copies: int, path: Path) -> Path:
    """Writes the places side by side from west to east, too far apart to touch."""
    lons = [float(row["lon"]) for row in rows]
    step = round(max(lons) - min(lons) + 0.1, 2)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        for copy in range(copies):
            for row, lon in zip(rows, lons, strict=True):
                writer.writerow({**row, "id": f"{row['id']}-{copy}", "lon": f"{lon + copy * step:.7f}"})
    return path


def python_with(folder: Path, *packages: str) -> Path:
    """The Python of a virtual environment that has these packages, installed on first use."""
    python = folder / "bin" / "python"
    if not python.exists():
        subprocess.check_call([sys.executable, "-m", "venv", folder])
    subprocess.check_call(
        [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *packages]
    )
    return python


def run(*command: object) -> Timing:
    """Times a whole process with nothing in between, since some take only milliseconds."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        status = subprocess.call([str(word) for word in command], stdout=out, stderr=log)
        seconds = time.perf_counter() - start
        out.seek(0)
        log.seek(0)
        timing = Timing(seconds, out.read().decode(), log.read().decode())
    if status:
        raise RuntimeError(f"{command[0]} exited with {status}: {timing.log[-2000:]}")
    return timing


def median_run(times: int, *command: object) -> Timing:
    return sorted((run(*command) for _ in range(times)), key=lambda timing: timing.seconds)[times // 2]
