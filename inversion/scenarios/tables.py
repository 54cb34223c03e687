"""Read ground periods, simulated intensities, and the positions of simulated waveforms."""

from pathlib import PurePath

import numpy as np

from catalog.files.formats import naming
from historiquake.language import InputError
from historiquake.language import gettext as _
from inversion.scenarios import cells
from inversion.scenarios.recipe import Bedrock, Ground
from inversion.scenarios.rows import Cells, read_sites
from inversion.tables import in_row, number

_PERIODS_S = (0.001, 20)  # beyond these it is a code for "no data", or in another unit
_INTENSITIES = (-3, 8)


def read_ground(content: bytes, filename: str) -> Ground:
    """A place's period serves the 1 km cell that holds it, and no other."""
    table = read_sites(content, filename, "ground_period_s", _period)
    periods_of: dict[str, float] = {}
    with naming(filename):
        for site in table.rows:
            is_cell = site.code and not site.position
            if is_cell and periods_of.setdefault(site.code, site.value) != site.value:
                with in_row(site.row):
                    raise InputError(
                        _("An earlier row gives the cell %(code)s another period.")
                        % {"code": site.code}
                    )
    given = np.array(
        [cells.code_at(*s.position) if s.position else int(s.code[:8]) for s in table.rows]
    )
    # The formula takes a period's logarithm, so the mean is the geometric one.
    codes, logarithms = cells.mean_by_cell(given, np.log([site.value for site in table.rows]))
    notes = list(table.notes)
    if len(codes) < len(given):
        notes.append(_("Where several rows share a cell, it takes their geometric mean."))
    periods = np.exp(logarithms).round(6).tolist()
    return Ground(PurePath(filename).name, codes.tolist(), periods, notes, table.caveat)


def read_bedrock(content: bytes, filename: str) -> Bedrock:
    """Intensities are of one horizontal component, unless a column `components` says otherwise."""
    table = read_sites(content, filename, "intensity", _intensity)
    with naming(filename):
        latitudes, longitudes = map(list, zip(*(site.centre for site in table.rows), strict=True))
    intensities = [site.value[0] for site in table.rows]
    components = [site.value[1] for site in table.rows]
    name = PurePath(filename).name
    return Bedrock(name, latitudes, longitudes, intensities, components, table.notes, table.caveat)


def read_positions(content: bytes, filename: str) -> dict[str, tuple[float, float]]:
    """By station, or by the name of a waveform's file."""
    table = read_sites(content, filename, "station", lambda texts: texts["station"].strip())
    positions: dict[str, tuple[float, float]] = {}
    with naming(filename):
        for site in table.rows:
            if positions.setdefault(site.value, site.centre) != site.centre:
                with in_row(site.row):
                    raise InputError(
                        _("An earlier row gives “%(name)s” another position.")
                        % {"name": site.value}
                    )
    return positions


def _period(texts: Cells) -> float:
    return number(texts["ground_period_s"], _("Ground period (s)"), *_PERIODS_S)


def _intensity(texts: Cells) -> tuple[float, int]:
    count = number(texts["components"].strip() or "1", _("Number of components"), 1, 3)
    if not count.is_integer():
        raise InputError(_("The number of components must be 1, 2 or 3."))
    return number(texts["intensity"], _("Bedrock intensity"), *_INTENSITIES), int(count)
