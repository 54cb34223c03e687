"""Plain columns: an optional time, then one to three accelerations, with or without headings."""

import re
from pathlib import PurePosixPath

import numpy as np

from historiquake.language import InputError
from historiquake.language import gettext as _
from intensity.waveforms.formats.numbers import NUMBER, cut_line_warnings, read_rows
from intensity.waveforms.motion import Floats, Origin
from intensity.waveforms.traces import (
    UNITS,
    Hints,
    Trace,
    component_in,
    folded,
    split_name,
    unit_warnings,
    units_in,
    unknown_unit,
)

SIGNATURE = rf'^(?:[ \t"]*{NUMBER}(?:[ \t,;|"]+{NUMBER})*[ \t,;|"]*\n+){{3}}'  # lines of numbers
_STARTS_WITH_NUMBER = re.compile(rf'[\s"]*{NUMBER}(?:[\s,;|"]+[-+.0-9]|[\s,;|"]*$)')
_TIME = re.compile(r"(?:t|time|secs?|seconds?|s)(?![a-z])|.*(?:時間|時刻|秒)")
_NOT_ACCELERATION = re.compile(r"veloc|displ|(?<!加)速度|変位|kine|m/s(?:ec)?(?![\w/^*]| ?[2/^])")
_OTHER_UNIT = re.compile(r"(?<![a-z])(?:mg|mgal|μg|%g|(?:mm|in|ft|nm|μm)/s|counts?)(?![a-z])")
_UNEVEN = 0.3  # of a step: times may be rounded, but no sample may be missing


def read(file: str, text: str, hints: Hints) -> list[Trace]:
    lines = text.split("\n")
    start = _first_row(lines)
    preamble = [line for line in lines[:start] if line.strip(' \t,;|"')]
    body = ["" if line.startswith("# ") else line for line in lines[start:]]
    columns, numbers = read_rows(body, start + 1)
    headings = _headings(preamble, len(columns))
    first_time, rate = 0.0, hints.rate
    if (at := _time_column(headings, columns)) is not None:
        times = columns[at] / (1000 if re.search(r"\bms(?:ec)?\b|_ms", headings.pop(at)) else 1)
        first_time, rate = times[0], _rate(times, numbers, hints)
        columns = np.delete(columns, at, axis=0)
    if rate is None:
        raise InputError(_("The file has no column of times. Give the sampling rate (--rate)."))
    stem, named = split_name(file)
    if len(columns) > 1:
        stem, named = PurePosixPath(file).stem, None
    record, origin = (
        f"{PurePosixPath(file).parent}/{stem}",
        Origin(stem or PurePosixPath(file).stem),
    )
    traces, cut = [], cut_line_warnings(file, body)
    for heading, column in zip(headings, columns, strict=True):
        unit = _unit(heading, preamble, hints)
        component = component_in(heading) or named
        gal, warnings = UNITS[unit] * column, unit_warnings(unit, hints) + cut
        traces.append(
            Trace(
                file,
                record,
                origin,
                component,
                rate,
                gal,
                first_time,
                plain=True,
                warnings=warnings,
            )
        )
    return traces


def _first_row(lines: list[str]) -> int:
    """A first row whose first value is damaged is still a row, and no heading."""
    start = next(index for index, line in enumerate(lines) if _STARTS_WITH_NUMBER.match(line))
    if not start or re.search("^# |[=:]", lines[start - 1]):
        return start
    separator = "[,;|\t]" if re.search("[,;|\t]", lines[start]) else " +"
    before, row = (re.split(separator, line.strip(" ")) for line in lines[start - 1 : start + 1])
    is_row = 1 < len(before) == len(row) and all(map(_STARTS_WITH_NUMBER.match, before[1:]))
    return start - is_row


def _headings(preamble: list[str], count: int) -> list[str]:
    """One for each column, or blanks. A row of units may stand under a row of names."""
    rows = []
    for line in preamble[-2:]:
        line = folded(line).strip(" \t,;|#%").replace('"', "")
        separator = r"[,;|\t]" if re.search(r"[,;|\t]", line) else r"\s+(?![\s(\[])"
        if len(cells := re.split(separator, line)) == count:
            rows.append([cell.strip() for cell in cells])
    return [" ".join(cells) for cells in zip(*rows, strict=True)] or [""] * count


def _time_column(headings: list[str], columns: Floats) -> int | None:
    """Times rise, even with a few of them damaged, as steadily as no acceleration does."""
    rising = [np.sum(np.diff(column) > 0) > 0.8 * len(column) for column in columns]
    headed = [bool(_TIME.match(heading)) for heading in headings]
    return next((marks.index(True) for marks in (rising, headed) if any(marks) and marks[1:]), None)


def _rate(times: Floats, line_numbers: list[int], hints: Hints) -> float:
    steps = np.diff(times)
    if not len(steps):
        raise InputError(_("The file holds no values."))
    usual = np.median(steps)
    if (uneven := (np.abs(steps - usual) > _UNEVEN * usual) | (steps <= 0)).any():
        at = int(uneven.argmax())
        raise InputError(
            _("The time steps are uneven: line %(line)d goes from %(before)g to %(after)g.")
            % {"before": times[at], "after": times[at + 1], "line": line_numbers[at + 1]}
        )
    if usual == 1:  # these number the samples
        if hints.rate is None:
            raise InputError(_("The file has no column of times. Give the sampling rate (--rate)."))
        return hints.rate
    rate = float(f"{len(steps) / (times[-1] - times[0]):.6g}")
    if hints.rate and abs(hints.rate / rate - 1) > 0.001:
        raise InputError(
            _("The file's times give %(rate)g Hz, not the %(given)g Hz that you gave.")
            % {"rate": rate, "given": hints.rate}
        )
    return rate


def _unit(heading: str, preamble: list[str], hints: Hints) -> str:
    """From the column's heading, else from a line that speaks of units, else from the user."""
    declared = " ".join(line for line in map(folded, preamble) if re.search("unit|単位", line))
    for words in (heading, declared):
        if _NOT_ACCELERATION.search(words):
            raise InputError(_("The file holds velocity or displacement, not acceleration."))
        if other := _OTHER_UNIT.search(words):
            raise unknown_unit(other[0])
        if len(units := units_in(words)) == 1:
            return units.pop()
    if hints.unit is None:
        raise InputError(_("The file does not state its unit. Give it (--unit): g, gal or m/s2."))
    return hints.unit
