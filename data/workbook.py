"""An xlsx workbook's sheets, as rows of text cells or, where its XML is plain, as columns.

openpyxl reads the workbook's parts, its styles and any single cell. It would take a minute over a day's log, so
the long parts are read in pieces, and it is given only those that are not plain.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Any
from xml.etree.ElementTree import ParseError
from zipfile import ZipFile

from analysis.spans import Spans
from analysis.text import InputError, Text
from data.cell_texts import CellTexts, as_text
from data.sheet_cells import plain_rows
from data.xml_pieces import XmlPieces

MAX_COLUMNS = 500
MAX_PARSED_BYTES = 200_000_000
_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PARSED_AT_ONCE, _PLAIN_AT_ONCE = 1 << 15, 1 << 21
_BETWEEN_STRINGS = "\x01"
"""No XML can hold it."""
_DAMAGED = Text(
    "The workbook is damaged, locked or of another format; save it as xlsx or CSV.",
    "El libro está dañado, protegido o en otro formato; guárdelo como xlsx o CSV.",
)
_TOO_LARGE = Text(
    "The workbook is over the limit of {mb:g} MB once unpacked; save it as CSV.",
    "El libro supera el límite de {mb:g} MB al descomprimirlo; guárdelo como CSV.",
)

Numbered = tuple[int, Sequence[str]]
"""A row's line, and its cells as they stand."""
LinesAndColumns = tuple[Sequence[int], Sequence[Sequence[str]]]


@dataclass(frozen=True, eq=False)
class _Book:
    archive: ZipFile
    texts: CellTexts
    progress: Callable[[int], object]


class Sheet(Iterator[Numbered]):
    def __init__(self, title: str, book: _Book, path: str) -> None:
        from openpyxl.worksheet._reader import WorkSheetParser

        self.title, self._book, member, texts = title, book, book.archive.getinfo(path), book.texts
        self._packed = member.compress_size / max(1, member.file_size)
        self._pieces = XmlPieces(book.archive.open(member), _NAMESPACE, "row")
        self._parser = WorkSheetParser(None, texts.strings, True, texts.epoch, texts.dates, texts.durations)
        self._rows: Iterator[Numbered] = iter(())
        self._parsed_bytes = 0

    def __next__(self) -> Numbered:
        while (row := next(self._rows, None)) is None:
            if not (length := self._take(_PARSED_AT_ONCE)):
                raise StopIteration
            self._rows = self._parsed(length)
        return row

    def rest(self, width: int) -> Iterator[LinesAndColumns | Iterator[Numbered]]:
        """The rows not yet taken, a piece at a time. Cells beyond `width` are only told from blank, in one more column."""
        yield self._rows
        while length := self._take(_PLAIN_AT_ONCE):
            yield self._columns(width) or self._parsed(length)

    def _take(self, size: int) -> int:
        with _errors():
            length = self._pieces.take(size)
        self._book.progress(int(length * self._packed))
        return length

    def _parsed(self, length: int) -> Iterator[Numbered]:
        self._parsed_bytes += length
        _limit(self._parsed_bytes, MAX_PARSED_BYTES)
        with _errors():
            rows = [self._parser.parse_row(each) for each in self._pieces.parsed()]
        self._parser.row_dimensions.clear()
        return ((line, _texts(cells)) for line, cells in rows)

    def _columns(self, width: int) -> LinesAndColumns | None:
        """None for a piece that is not plain, or not sound: the parser will tell which."""
        if xml := self._pieces.plain():
            with suppress(ValueError, IndexError, OverflowError, ParseError):
                rows = plain_rows(xml, width)
                columns = [*self._book.texts.columns(rows), Spans.of(["", "…"])[rows.beyond.astype(int)]]
                self._parser.row_counter = int(rows.lines[-1])
                return rows.lines.tolist(), columns
        return None


def _texts(cells: Sequence[dict[str, Any]]) -> list[str]:
    """All cells past the limit share one place, which is enough to refuse them."""
    filled = [cell for cell in cells if cell["value"] is not None]
    texts = {min(cell["column"] - 1, MAX_COLUMNS): as_text(cell["value"]) for cell in filled}
    return [texts.get(column, "") for column in range(max(texts, default=-1) + 1)]


def sheets(
    file: IO[bytes], max_unpacked_bytes: int, progress: Callable[[int], object] = lambda _: None
) -> Iterator[Sheet]:
    """`progress` is told of each further count of the file's bytes, and may raise to give up."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet

    with _errors():
        reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
        members = reader.archive.infolist()
        _limit(sum(each.file_size for each in members), max_unpacked_bytes)
        _limit(
            sum(each.file_size for each in members if "worksheets/" not in each.filename), MAX_PARSED_BYTES
        )
        reader.read_manifest()
        reader.read_workbook()
        apply_stylesheet(reader.archive, reader.wb)
        found = [
            (sheet.name, link.target)
            for sheet, link in reader.parser.find_sheets()
            if link.target in reader.valid_files and "chartsheet" not in link.Type
        ]
    strings = _shared_strings(reader, progress)
    texts = CellTexts(strings, reader.wb.epoch, reader.wb._date_formats, reader.wb._timedelta_formats)
    for title, path in found:
        with _errors():
            sheet = Sheet(title, _Book(reader.archive, texts, progress), path)
        yield sheet


def _shared_strings(reader: Any, progress: Callable[[int], object]) -> Spans:
    from openpyxl.cell.text import Text as RichText
    from openpyxl.xml.constants import SHARED_STRINGS

    if (part := reader.package.find(SHARED_STRINGS)) is None:
        return Spans.of([])
    with _errors():
        pieces, texts = XmlPieces(reader.archive.open(part.PartName[1:]), _NAMESPACE, "si"), list[str]()
    while True:
        with _errors():
            if not pieces.take(_PLAIN_AT_ONCE // 16 if texts else _PARSED_AT_ONCE):
                break
            plain = _plain_strings(pieces.plain() or b"")
            texts += (
                [RichText.from_tree(each).content for each in pieces.parsed()] if plain is None else [plain]
            )
        progress(0)
    text = as_text(_BETWEEN_STRINGS.join(texts).replace("x005F_", ""))
    return Spans.split(text, _BETWEEN_STRINGS)


def _plain_strings(xml: bytes) -> str | None:
    opening, closing, between = b"<si><t>", b"</t></si>", _BETWEEN_STRINGS.encode()
    if not xml or any(sign in xml for sign in (b"&", b"\r", between)):
        return None
    xml = xml.replace(b'<t xml:space="preserve">', b"<t>")
    texts = xml.removeprefix(opening).removesuffix(closing).replace(closing + opening, between)
    return None if b"<" in texts else texts.decode()


def _limit(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(_TOO_LARGE.format(mb=limit / 1e6))


@contextmanager
def _errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:  # A damaged workbook raises whatever its zip or XML parser does.
        raise InputError(_DAMAGED) from None
