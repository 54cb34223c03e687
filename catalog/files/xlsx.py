"""A survey of an XLSX workbook: a ZIP archive of XML parts (ECMA-376)."""

import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from catalog.files import limits
from catalog.files.cells import ErrorCell, column_number
from catalog.files.display import BUILT_IN, DisplayFormat, parse_format
from catalog.files.survey import SheetSurvey, check_totals, damaged_workbook, protected_workbook
from historiquake.language import InputError
from historiquake.language import gettext as _

Attributes = dict[str, str]
_DAMAGE = (
    BadZipFile, zlib.error, EOFError, NotImplementedError, OSError,
    expat.ExpatError, LookupError, ValueError,
)  # fmt: skip
_PLAIN_ROWS = re.compile(
    rb"""(?:
      <row\ r="(?P<row>\d+)"[^<>]*(?<!/)>
      (?:
        <c\ r="[A-Z]+\d+" (?:\ s="\d+")? (?:\ t="(?:s|n|b|inlineStr)")?
        (?: \ ?/> | ><v>[-+.\dEe]+</v></c> | ><is><t[^<>]*>[^<]*</t></is></c> )
      )*
      </row>
    )+""",
    re.VERBOSE,
)
_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]+)[^/>]*>')
_FILLED_ROW = re.compile(rb'<c r="[A-Z]+(\d+)[^/>]*>')
_STYLE = re.compile(rb' s="(\d+)"')
_FILLED_STYLE = re.compile(rb'<c r="([A-Z]+)(\d+)"(?: s="(\d+)")?[^/>]*>')
_STRING_INDEX = re.compile(rb't="s"><v>([^<]+)')


def survey_xlsx(content: bytes) -> list[SheetSurvey]:
    """One survey for each sheet, in the workbook's order."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            return _survey(_Package(archive))
    except InputError:
        raise
    except _DAMAGE:
        raise damaged_workbook() from None


class _Package:
    def __init__(self, archive: ZipFile) -> None:
        members = archive.infolist()
        limits.check_expanded_size(sum(member.file_size for member in members))
        if any(member.flag_bits & 1 for member in members):
            raise protected_workbook()
        self.archive = archive
        self.parts = {member.filename.replace("\\", "/").lower(): member for member in members}
        if "xl/workbook.xml" not in self.parts:
            raise InputError(
                _(
                    "This is a ZIP archive, or a document such as ODS, XLSB, Numbers or Word, "
                    "which cannot be read. Unpack it, or save the table as XLSX or CSV."
                )
            )
        if archive.testzip():  # also catches a part that is larger than it claims
            raise damaged_workbook()

    def read(self, part: str) -> Iterator[bytes]:
        with self.archive.open(self.parts[part.lower()]) as stream:
            while chunk := stream.read(limits.MEGABYTE):
                yield chunk

    def find(self, part: str, tag: str) -> list[Attributes]:
        found = []

        def on_element(name: str, attributes: Attributes) -> None:
            if _local(name) == tag:
                found.append({_local(key): value for key, value in attributes.items()})

        _parse(self.read(part), on_element)
        return found


def _parse(
    chunks: Iterable[bytes],
    on_element: Callable[[str, Attributes], None],
    on_text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = on_element
    parser.CharacterDataHandler = on_text
    for chunk in chunks:
        parser.Parse(chunk)
    parser.Parse(b"", True)


def _survey(package: _Package) -> list[SheetSurvey]:
    targets = {
        link["Id"]: "xl/" + link["Target"].lstrip("/").removeprefix("xl/")
        for link in package.find("xl/_rels/workbook.xml.rels", "Relationship")
    }
    string_sizes = _shared_string_sizes(package)
    styles = _Styles(package)
    uncalculated = any(
        settings.get("fullCalcOnLoad") in ("1", "true")
        for settings in package.find("xl/workbook.xml", "calcPr")
    )
    surveys = []
    for sheet in package.find("xl/workbook.xml", "sheet"):
        scanner = _SheetScanner(string_sizes, styles, uncalculated)
        if sheet["id"]:  # a macro module has no part
            scanner.scan(package.read(targets[sheet["id"]]))
        surveys.append(scanner.survey)
        check_totals(surveys)
    return surveys


def _shared_string_sizes(package: _Package) -> list[int]:
    sizes: list[int] = []

    def on_element(name: str, attributes: Attributes) -> None:
        if _local(name) == "si":
            sizes.append(0)
            limits.check_cell_count(len(sizes))
        elif int(attributes.get("uniqueCount", 0)) > limits.MAX_CELLS:
            raise damaged_workbook()  # calamine would set memory aside for so many

    def on_text(text: str) -> None:
        if sizes:
            sizes[-1] += len(text.encode())

    if "xl/sharedstrings.xml" in package.parts:
        _parse(package.read("xl/sharedStrings.xml"), on_element, on_text)
    return sizes


class _Styles:
    """The display formats that are not plain, by the number of the style that has them."""

    def __init__(self, package: _Package) -> None:
        self.of_cells: dict[int, DisplayFormat] = {}
        self.conditional: set[int] = set()
        self._codes = dict(BUILT_IN)
        self._list, self._index = "", -1
        if "xl/styles.xml" in package.parts:
            _parse(package.read("xl/styles.xml"), self._on_element)

    def _on_element(self, name: str, attributes: Attributes) -> None:
        tag = _local(name)
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
            self._list, self._index = tag, -1
        elif tag in ("xf", "dxf"):
            self._index += 1
        code = attributes.get("formatCode", "")
        match self._list, tag:
            case "numFmts", "numFmt":
                self._codes[int(attributes["numFmtId"])] = code
            case "cellXfs", "xf":
                if display := parse_format(self._codes.get(int(attributes.get("numFmtId", 0)), "")):
                    self.of_cells[self._index] = display
            case "dxfs", "numFmt" if parse_format(code):
                self.conditional.add(self._index)


class _SheetScanner:
    """Follows `<row><c r="B2" t="type"><f>formula</f><v>value</v></c></row>`."""

    def __init__(self, string_sizes: list[int], styles: _Styles, uncalculated: bool) -> None:
        self.survey = SheetSurvey()
        # Programs that leave the calculating to Excel save 0 as each formula's result.
        self.placeholder = "0" if uncalculated else None
        self.string_sizes = string_sizes
        self.styles = styles
        self.row = self.column = 0
        self.tag = self.type = self.range = ""
        self.display: DisplayFormat | None = None

    def scan(self, chunks: Iterable[bytes]) -> None:
        _parse(self._without_plain_rows(chunks), self._on_element, self._on_text)

    def _without_plain_rows(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Rows of plain values are measured in bulk, much faster than tag by tag."""
        for chunk in chunks:
            plain = _PLAIN_ROWS.search(chunk)
            if not plain:
                yield chunk
                continue
            yield chunk[: plain.start()]
            if columns := set(_FILLED_COLUMN.findall(plain[0])):
                last = max(columns, key=lambda letters: (len(letters), letters))
                rows = re.findall(rb'<c r="%s(\d+)[^/>]*>' % last, plain[0])
                self.survey.include(int(rows[0]), column_number(last.decode()))
                self.survey.include(max(map(int, set(_FILLED_ROW.findall(plain[0])))), 1)
            indexes = map(int, _STRING_INDEX.findall(plain[0]))
            self.survey.text_bytes += sum(map(self.string_sizes.__getitem__, indexes))
            self._find_formats(plain[0])
            yield b'<row r="%s"/>' % plain["row"] + chunk[plain.end() :]

    def _find_formats(self, rows: bytes) -> None:
        formats = self.styles.of_cells
        if formats and (0 in formats or formats.keys() & map(int, set(_STYLE.findall(rows)))):
            for letters, row, style in _FILLED_STYLE.findall(rows):
                if display := formats.get(int(style or 0)):
                    self.survey.set_format(int(row), column_number(letters.decode()), display)

    def _on_element(self, name: str, attributes: Attributes) -> None:
        self.tag = tag = _local(name)
        if tag == "c":
            self.type = attributes.get("t", "n")
            if formats := self.styles.of_cells:
                self.display = formats.get(int(attributes.get("s") or 0))
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self.row = int(reference[len(letters) :])
                self.column = column_number(letters)
            else:
                self.column += 1
        elif tag in ("v", "is"):
            if self.column > self.survey.columns or self.row > self.survey.rows:
                self.survey.include(self.row, self.column)
            if self.display:
                self.survey.set_format(self.row, self.column, self.display)
            if self.type == "str":  # a formula's text, which may rightly be empty
                self.survey.errors.pop((self.row, self.column), None)
        elif tag == "f" and self.type:
            self.survey.include(self.row, self.column)
            self.survey.errors[self.row, self.column] = ErrorCell("=")
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "conditionalFormatting":
            self.range = attributes.get("sqref", "")
        elif tag == "cfRule" and int(attributes.get("dxfId", -1)) in self.styles.conditional:
            self.survey.conditional_ranges.append(self.range)
        elif tag == "extLst":  # has formulas of its own, which belong to no cell
            self.type = ""

    def _on_text(self, text: str) -> None:
        if not self.type or text.isspace():
            return
        errors, cell = self.survey.errors, (self.row, self.column)
        if self.tag == "f":
            errors[cell] = ErrorCell("=" + text)
        elif self.tag == "v" and self.type == "e":
            errors[cell] = ErrorCell(text)
        elif self.tag in ("v", "t"):
            if text != self.placeholder:
                errors.pop(cell, None)
            if self.type == "s":
                self.survey.text_bytes += self.string_sizes[int(text)]


@lru_cache(maxsize=256)
def _local(name: str) -> str:
    return name.rpartition(":")[2]
