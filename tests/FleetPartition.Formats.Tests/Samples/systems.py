#!/usr/bin/python3
"""Prints what PROJ makes of a place in each coordinate system. Needs Debian's python3-pyproj.

  systems.py > systems.tsv    the systems below, as CoordinateSystemTests reads them
  systems.py all              every projected system of the EPSG
"""

from __future__ import annotations

import math
import sys

from pyproj import CRS, Transformer
from pyproj.database import get_codes
from pyproj.exceptions import ProjError

# A place is in the middle of the system's area of use unless it is given.
SYSTEMS: dict[int, tuple[float, float] | None] = {
    **dict.fromkeys([28992, 27700, 2154, 27572, 2056, 21781, 31287, 31256, 31370, 3812, 31467, 3035, 29903, 2100]),
    **dict.fromkeys([2227, 2263, 3417, 2236, 6455, 2222, 6539, 26931, 5070, 2053, 3068, 3844, 23700, 4094, 3395]),
    5880: (-47.9, -15.8),
    5514: (14.4, 50.1),
    8353: (19.1, 48.7),
    3857: (5.62, 52.49),
    4277: (-1.3, 51.6),
    4807: (2.9, 47.1),
    4230: (-3.7, 40.4),
    5340: (-60.5, -33.9),
}
ALSO_IN_WKT2 = (2056, 2263, 27572)


def row(code: int, place: tuple[float, float] | None) -> str:
    crs = CRS.from_epsg(code)
    west, south, east, north = crs.area_of_use.bounds
    lon, lat = place or (round(math.remainder(west + (east - west) % 360 / 2, 360), 3), round((south + north) / 2, 3))
    x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat, errcheck=True)
    forms = [crs.to_wkt("WKT1_ESRI") or ""]
    if code in ALSO_IN_WKT2 or sys.argv[1:]:
        forms.append(crs.to_wkt("WKT2_2019").replace(f',ID["EPSG",{code}]', ""))
    return "\t".join(map(str, [code, lon, lat, round(x, 9), round(y, 9), *forms]))


def main() -> None:
    chosen = dict.fromkeys(map(int, get_codes("EPSG", "PROJECTED_CRS"))) if sys.argv[1:] == ["all"] else SYSTEMS
    for code, place in chosen.items():
        try:
            print(row(code, place).replace("\n", " "))
        except (ProjError, RuntimeError) as error:
            print(f"{code}: {error}", file=sys.stderr)


if __name__ == "__main__":
    main()
