"""What the tables of a scenario share: their headings, and a position in every row."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from catalog.files import Table, read_tables
from catalog.files.formats import naming
from catalog.files.table import note_rows
from catalog.notation.coordinates import (
    MODERN_DATUM,
    parse_datum,
    parse_latitude,
    parse_longitude,
    to_modern,
)
from catalog.notation.width import narrow
from historiquake.language import InputError
from historiquake.language import gettext as _
from inversion.scenarios import cells
from inversion.tables import in_row
from inversion.tables import number as number

Value = TypeVar("Value")
Cells = dict[str, str]  # a row's texts by column; blank for a column that the table lacks

_HEADINGS = {
    "mesh_code": ("mesh", "メッシュコード", "メッシュ", "3次メッシュコード", "3次メッシュ"),
    "latitude": ("lat", "緯度", "北緯"),
    "longitude": ("lon", "lng", "経度", "東経"),
    "datum": ("測地系",),
    "caveat": ("注意書き",),
    "ground_period_s": (
        "ground_period",
        "period",
        "period_s",
        "tg",
        "tg_s",
        "卓越周期",
        "地盤周期",
    ),
    "intensity": ("震度", "計測震度"),
    "components": ("成分数",),
    "station": ("観測点", "file", "ファイル名"),
}
_LONGEST_CAVEAT = 500
_EXPONENT = re.compile(r"[0-9]\.([0-9]+)[eE]\+?([0-9]{1,2})")


@dataclass(frozen=True)
class Site(Generic[Value]):
    row: int
    code: str  # the mesh code's digits, or blank where the row gives a position only
    position: tuple[float, float] | None
    value: Value

    @property
    def centre(self) -> tuple[float, float]:
        """The position, or else the centre of the 1 km cell."""
        if self.position:
            return self.position
        if len(self.code) < 8:
            with in_row(self.row):
                raise InputError(_("Give a position or a 1 km cell here, not a 10 km square."))
        latitude, longitude = cells.centres(np.array(int(self.code[:8])))
        return float(latitude), float(longitude)


@dataclass(frozen=True)
class Sites(Generic[Value]):
    rows: list[Site[Value]]
    notes: list[str]
    caveat: str


def read_sites(
    content: bytes, filename: str, column: str, parse: Callable[[Cells], Value]
) -> Sites[Value]:
    """The rows that have something in `column`, each with what `parse` makes of it."""
    tables = read_tables(content, filename, lambda text: _key(text) in _COLUMNS)
    with naming(filename):
        table, names = _fitting(tables, column)
        sites, blanks, caveats = [], [], []
        for row in table.rows:
            texts = dict.fromkeys(_HEADINGS, "") | dict(zip(names, row.cells, strict=True))
            caveats.append(" ".join(texts["caveat"].split()))
            with in_row(row.number):
                # An unquoted decimal comma splits a number, and its tail lands here.
                if any(c.strip() for c, h in zip(row.cells, table.headings, strict=True) if not h):
                    raise InputError(_("There is a value in a column that has no heading."))
                if narrow(texts[column]):
                    sites.append(Site(row.number, *_whereabouts(texts), parse(texts)))
                else:
                    blanks.append(row.number)
        if not sites:
            raise InputError(_("The column “%(column)s” is empty.") % {"column": column})
    notes = [*table.notes, *note_rows(_("Rows without a value were skipped: %(rows)s."), blanks)]
    if unread := [text for text, name in zip(table.headings, names, strict=True) if not name]:
        notes.append(
            _("These columns were not read: %(headings)s.") % {"headings": ", ".join(unread)}
        )
    return Sites(sites, notes, " ".join(dict.fromkeys(filter(None, caveats)))[:_LONGEST_CAVEAT])


def _fitting(tables: list[Table], column: str) -> tuple[Table, list[str]]:
    """The one table that has the column and a position, with the name of each of its columns."""
    found = []
    for table in tables:
        names = [_COLUMNS.get(_key(heading), "") for heading in table.headings]
        if column in names and ("mesh_code" in names or {"latitude", "longitude"} <= set(names)):
            found.append((table, names))
    if len(found) != 1:
        raise InputError(
            _(
                "The file needs one table with a column “%(column)s”, and either “mesh_code” "
                "or “latitude” and “longitude”."
            )
            % {"column": column}
        )
    table, names = found[0]
    if twice := next((name for name in names if name and names.count(name) > 1), None):
        raise InputError(
            _("Two columns have the heading “%(heading)s”. Delete or rename one.")
            % {"heading": twice}
        )
    return table, names


def _whereabouts(texts: Cells) -> tuple[str, tuple[float, float] | None]:
    code, north, east = (_spelt_out(texts[name]) for name in ("mesh_code", "latitude", "longitude"))
    code, datum = code and cells.parse_code(code), texts["datum"].strip()
    if code and datum and parse_datum(datum) != MODERN_DATUM:
        raise InputError(_("Mesh codes on the Tokyo datum cannot be used. Give positions instead."))
    if code and not (north or east):
        return code, None
    if not (north and east):
        raise InputError(_("Give a mesh code, or both the latitude and the longitude."))
    position = to_modern(parse_latitude(north), parse_longitude(east), datum)
    if not cells.covers(*position):
        raise InputError(_("The position lies outside Japan's mesh."))
    if code and not str(cells.code_at(*position)).startswith(code[:8]):
        raise InputError(_("The position does not lie in the cell %(code)s.") % {"code": code})
    return code, position


def _spelt_out(text: str) -> str:
    """Simulations write 3.40712E+01. Excel's 5.13E+07 has lost digits, and must be refused."""
    plain = narrow(text)
    if match := _EXPONENT.fullmatch(plain):
        digits, power = match.groups()
        if len(digits) >= int(power):
            return f"{float(plain):.10g}"
    return plain


def _key(heading: str) -> str:
    plain = re.sub(r"[(\[](?:s|sec|秒|度|°|deg)[)\]]", "", narrow(heading).lower())
    return re.sub(r"[\W_]+", "", plain)


_COLUMNS = {_key(text): name for name, texts in _HEADINGS.items() for text in (name, *texts)}
