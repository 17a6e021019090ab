#!/usr/bin/python3
"""Writes systems.tsv and datums.tsv beside this file, from PROJ's database. Needs Debian's python3-pyproj."""

from __future__ import annotations

import math
import re
import sqlite3
import sys
import warnings
from pathlib import Path

from pyproj import CRS, datadir
from pyproj.exceptions import ProjError
from pyproj.transformer import Transformer, TransformerGroup

DATABASE = sqlite3.connect(f"file:{datadir.get_data_dir()}/proj.db?mode=ro", uri=True)

# EPSG's codes of the methods that Projections.cs has, with the names of ProjectionMethod.
METHODS = {
    "9807": "TransverseMercator",
    "9808": "SouthOrientedMercator",
    "9801": "LambertConformal",
    "9802": "LambertConformal",
    "1051": "LambertConformal",
    "9822": "Albers",
    "9820": "LambertAzimuthal",
    "9809": "ObliqueStereographic",
    "9812": "HotineNaturalOrigin",
    "9815": "HotineCentre",
    "9819": "Krovak",
    "1041": "Krovak",
    "1042": "ModifiedKrovak",
    "1043": "ModifiedKrovak",
    "9806": "Cassini",
    "9818": "Polyconic",
    "9804": "Mercator",
    "9805": "Mercator",
    "1024": "WebMercator",
}

# EPSG's codes of the parameters, in the order of the columns.
PARAMETERS = {
    "longitude": ["8802", "8812", "8822", "8833"],
    "latitude": ["8801", "8811", "8821"],
    "scale": ["8805", "8815", "8819", "1038"],
    "false easting": ["8806", "8816", "8826"],
    "false northing": ["8807", "8817", "8827"],
    "first parallel": ["8823", "8818"],
    "second parallel": ["8824"],
    "azimuth": ["8813", "1036"],
    "grid angle": ["8814"],
}
HELMERT = ["x", "y", "z", "rx", "ry", "rz", "s"]


def number(value: float) -> str:
    return f"{value:.13g}"


def plain(name: str) -> str:
    """A datum's name as EpsgTables.cs looks it up."""
    return re.sub("[^a-z0-9]", "", name.removeprefix("D_").lower())


def datum_code(crs: CRS) -> str | None:
    base = crs.geodetic_crs.to_json_dict().get("id")
    query = "SELECT datum_code FROM geodetic_crs WHERE auth_name = ? AND code = ? AND datum_auth_name = 'EPSG'"
    row = base and DATABASE.execute(query, (base["authority"], base["code"])).fetchone()
    return str(row[0]) if row else None


def projection(crs: CRS) -> list[str]:
    operation = crs.coordinate_operation
    if operation.method_code not in METHODS:
        return []
    values = {}
    for each in operation.params:
        value = each.value * each.unit_conversion_factor
        values[each.code] = math.degrees(value) if each.unit_category == "angular" else value
    columns = [next((number(values[code]) for code in codes if code in values), "") for codes in PARAMETERS.values()]
    return [METHODS[operation.method_code], *columns]


def system(authority: str, code: str) -> str | None:
    crs = CRS.from_authority(authority, code)
    name = crs.name
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    datum = (crs.is_projected or crs.is_geographic) and datum_code(crs)
    if not datum:
        return None
    first, second = crs.axis_info[:2]
    north_first = first.direction == "north" and (second.direction != "north" or first.name == "Northing")
    unit = first.unit_conversion_factor if crs.is_projected else math.degrees(first.unit_conversion_factor)
    kind = "projected" if crs.is_projected else "geographic"
    columns = [code, name, kind, "ne" if north_first else "en", number(unit), datum]
    return "\t".join(columns + (projection(crs) if crs.is_projected else [])).rstrip("\t")


def helmert(pipeline: str) -> list[float] | None:
    """A pipeline as one position vector transformation, or None if it needs a grid or an epoch."""
    total = [0.0] * len(HELMERT)
    if re.search("grid|geogoffset|t_epoch|horner|affine|deformation|tinshift|proj=molodensky", pipeline):
        return None
    for step in pipeline.split("step"):
        given = dict(word.split("=") for word in step.split() if "=" in word)
        if given.get("proj") not in ("helmert", "molobadekas"):
            continue
        x, y, z, rx, ry, rz, s = (float(given.get(name, 0)) for name in HELMERT)
        if given.get("convention") == "coordinate_frame":
            rx, ry, rz = -rx, -ry, -rz

        # Molodensky-Badekas turns about a point. About the earth's centre, that is a further translation.
        px, py, pz = (float(given.get(name, 0)) for name in ("px", "py", "pz"))
        ax, ay, az = (math.radians(angle / 3600) for angle in (rx, ry, rz))
        x -= s * 1e-6 * px - az * py + ay * pz
        y -= az * px + s * 1e-6 * py - ax * pz
        z -= -ay * px + ax * py + s * 1e-6 * pz
        sign = -1 if "inv" in step.split() else 1
        total = [before + sign * value for before, value in zip(total, (x, y, z, rx, ry, rz, s))]
    return total


def ways_to_wgs84(crs: CRS) -> list[Transformer]:
    try:
        return TransformerGroup(crs, "EPSG:4326").transformers
    except ProjError as error:
        print(f"{crs.name} gets no shift: {error}", file=sys.stderr)
        return []


def datum(code: str) -> str:
    query = "SELECT code FROM geodetic_crs WHERE auth_name = 'EPSG' AND datum_code = ? AND type LIKE 'geographic%'"
    crs = CRS.from_epsg(DATABASE.execute(query + " ORDER BY type, deprecated, code", (code,)).fetchone()[0])
    names = DATABASE.execute(
        "SELECT name FROM geodetic_datum WHERE auth_name = 'EPSG' AND code = ?1 UNION "
        "SELECT alt_name FROM alias_name WHERE table_name = 'geodetic_datum' AND auth_name = 'EPSG' AND code = ?1",
        (code,),
    )

    # "NAD83" is an alias of later datums too, but the name of only one.
    others = DATABASE.execute("SELECT name FROM geodetic_crs WHERE auth_name = 'EPSG' AND datum_code <> ?", (code,))
    known = {plain(name.removesuffix(" ensemble")) for (name,) in names} - {plain(name) for (name,) in others}
    aliases = sorted(known | {plain(crs.name)})
    shifts = []
    # PROJ too prefers a shift for the land, since the box round a sea takes in its coasts.
    ways = ways_to_wgs84(crs)
    on_land = [each for each in ways if each.accuracy >= 0 and "- offshore" not in each.area_of_use.name]
    for each in on_land or ways:
        values = helmert(each.definition)
        if values is not None and each.accuracy >= 0 and "allpark" not in each.description:
            shifts.append(" ".join(f"{value:.9g}" for value in (*each.area_of_use.bounds, each.accuracy, *values)))
    meridian = math.degrees(crs.prime_meridian.longitude * crs.prime_meridian.unit_conversion_factor)
    shape = [crs.ellipsoid.semi_major_metre, crs.ellipsoid.inverse_flattening, meridian]
    return "\t".join([code, crs.name, f"|{'|'.join(aliases)}|", *map(number, shape), *dict.fromkeys(shifts)])


def write(name: str, columns: str, rows: list[str]) -> None:
    versions = dict(DATABASE.execute("SELECT key, value FROM metadata"))
    source = f"the EPSG dataset {versions['EPSG.VERSION']}, owned by IOGP, as PROJ {versions['PROJ.VERSION']} has it"
    header = [f"# Made by generate.py from {source}.", f"# {columns}"]
    (Path(__file__).parent / name).write_text("\n".join(header + rows) + "\n", encoding="utf-8")


def main() -> None:
    warnings.simplefilter("ignore")

    # Esri's own codes lie above EPSG's, and files often give them as EPSG's.
    codes = DATABASE.execute(
        "SELECT auth_name, code FROM crs_view WHERE auth_name = 'EPSG' "
        "OR auth_name = 'ESRI' AND CAST(code AS INTEGER) BETWEEN 102000 AND 103999 ORDER BY CAST(code AS INTEGER)"
    ).fetchall()
    systems = [row for authority, code in codes if (row := system(authority, str(code)))]
    write(
        "systems.tsv",
        f"code, name, kind, axes, metres or degrees in a unit, datum, method, {', '.join(PARAMETERS)}",
        systems,
    )
    write(
        "datums.tsv",
        "code, name, aliases, semi-major axis, inverse flattening, prime meridian, then each shift to WGS 84: "
        "west south east north accuracy x y z rx ry rz scale",
        [datum(code) for code in sorted({row.split("\t")[5] for row in systems}, key=int)],
    )


if __name__ == "__main__":
    main()
