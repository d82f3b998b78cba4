#!/usr/bin/env python3
"""Write this folder's files with other people's libraries. The two places in them are made up.

pip install pyarrow pyogrio shapely pyproj xlwt
"""

from __future__ import annotations

import gzip
import json
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio.raw
import shapely
import xlwt
from pyproj import Transformer

HERE = Path(__file__).parent
NAMES, ADDRESSES = ["Café Lönn", "Puisto"], ["Tammitie 7", ""]
SHAPES = [
    shapely.Point(24.95, 60.17),
    shapely.box(24.9, 60.1, 25.0, 60.2).difference(shapely.box(24.91, 60.11, 24.92, 60.12)),
]


def with_gdal(path: Path, rows: slice, crs: str, encoding: str | None = None) -> None:
    convert = Transformer.from_crs(4326, crs, always_xy=True).transform
    shapes = [shapely.transform(shape, convert, interleaved=False).wkb for shape in SHAPES[rows]]
    cells = [np.array(column[rows], dtype=object) for column in (NAMES, ADDRESSES)]
    kind = "Unknown" if len(shapes) > 1 else SHAPES[rows][0].geom_type
    options = {"SPATIAL_INDEX": "NO"}
    pyogrio.raw.write(
        path,
        np.array(shapes, dtype=object),
        cells,
        ["nimi", "osoite"],
        crs=crs,
        geometry_type=kind,
        encoding=encoding,
        layer_options=options,
    )


def parquet(name: str, columns: dict[str, object], compression: str) -> None:
    geo = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB"}}}
    table = pa.table({**columns, "geometry": [shape.wkb for shape in SHAPES]})
    pq.write_table(
        table.replace_schema_metadata({"geo": json.dumps(geo)}),
        HERE / name,
        compression=compression,
        store_schema=True,
        row_group_size=1,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for ending in ("gpkg", "fgb"):
            with_gdal(folder / f"places.{ending}", slice(2), "EPSG:3067")
            packed = gzip.compress((folder / f"places.{ending}").read_bytes(), mtime=0)
            (HERE / f"places.{ending}.gz").write_bytes(packed)
        with_gdal(folder / "a.shp", slice(1), "EPSG:2393", "cp1252")
        with_gdal(folder / "b.shp", slice(1, 2), "EPSG:3067")
        with zipfile.ZipFile(HERE / "places.shp.zip", "w") as archive:
            for part in sorted(folder.glob("[ab].*")):
                archive.write(part, part.name)

    parquet("places.parquet", {"nimi": NAMES, "osoite": ADDRESSES}, "zstd")
    names = pa.struct([("primary", pa.string()), ("common", pa.map_(pa.string(), pa.string()))])
    overture = {
        "id": ["a", "b"],
        "names": pa.array(
            [{"primary": NAMES[0], "common": [("sv", "Kafé Lönn")]}, {"primary": NAMES[1]}], names
        ),
        "categories": [{"primary": "cafe", "alternate": ["bakery", "bar"]}, None],
        "addresses": [[{"freeform": ADDRESSES[0], "locality": "Helsinki"}, {"freeform": "Muu 1"}], []],
    }
    parquet("overture.parquet", overture, "snappy")

    book = xlwt.Workbook()
    sheet = book.add_sheet("Paikat")
    rows: list[list[object]] = [["Nimi", "Osoite", "Lat", "Lon"], [NAMES[0], ADDRESSES[0], 60.17, 24.95]]
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(str(HERE / "places.xls"))


if __name__ == "__main__":
    main()
