#!/usr/bin/env python3
"""Write importer/data/datums.txt, which tells a .prj file's datum by its name.

pip install pyproj
tools/datum_names.py > importer/data/datums.txt
"""

from __future__ import annotations

import re

from pyproj import CRS, database
from pyproj.enums import PJType

HEADER = """\
# Made by tools/datum_names.py from the EPSG Dataset and from Esri's names in PROJ (Apache 2.0).
# The code of a geographic system, then its names and its datum's, in lower case and without signs."""


def main() -> None:
    print(HEADER)
    known: set[str] = set()
    for code in sorted(map(int, database.get_codes("EPSG", PJType.GEOGRAPHIC_2D_CRS))):
        texts = [CRS.from_epsg(code).to_wkt(version) for version in ("WKT1_ESRI", "WKT1_GDAL", "WKT2_2019")]
        names = re.findall(r'\b(?:GEOGCS|GEOGCRS|DATUM|ENSEMBLE)\["(?:GCS_|D_)?([^"]+)"', "".join(texts))
        keys = dict.fromkeys(re.sub("[^a-z0-9]", "", name.lower()) for name in names)
        if new := [key for key in keys if key not in known]:
            print(code, *new)
        known.update(keys)


if __name__ == "__main__":
    main()
