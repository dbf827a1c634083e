"""Tables as people save them (CSV, xlsx or pasted text), as rows of text cells.

Title rows are kept, since only the caller knows its header. Blank rows are dropped.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from analysis.failures import unreadable, within
from analysis.notation import parse_number
from analysis.spans import with_line_feeds
from analysis.text import InputError, Text
from data.files import read_bytes, read_text
from data.workbook import MAX_COLUMNS, Numbered, sheets

MAX_BYTES = 50_000_000
MAX_ROWS = 1_000_000
MAX_UNPACKED_BYTES = 200_000_000

_SPACES = " "
_SAMPLE_LINES = 200
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[+-]?\d+(,\d+)?")
_CUT_AT_DECIMALS = re.compile(r"\d[;\t|]|^\d+ +[+-]?\d+\s*$")
_WORD_AND_UNIT = re.compile(r"\S+(?: +[(\[][^)\]]{0,30}[)\]])?")
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Row:
    """Trimmed cells, without the empty ones at the end. `line` counts from 1, as an editor does."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def read_rows(path: Path, *, max_bytes: int = MAX_BYTES, max_rows: int = MAX_ROWS) -> list[Row]:
    """The rows of a text table, or of a workbook's first sheet that has any."""
    return next(iter(read_sheets(path, max_bytes=max_bytes, max_rows=max_rows).values()), [])


def read_sheets(path: Path, *, max_bytes: int = MAX_BYTES, max_rows: int = MAX_ROWS) -> dict[str, list[Row]]:
    """The sheets that have rows, by name. A text file is one sheet with no name."""
    try:
        with path.open("rb") as file:
            head = file.read(4)
    except OSError as error:
        raise unreadable(str(path), error) from None
    content = read_bytes(path, max_bytes) if head in (_ZIP, _OLD_EXCEL) else read_text(path, max_bytes)
    try:
        found = (
            _workbook(content, max_rows)
            if isinstance(content, bytes)
            else {"": split_rows(content, max_rows=max_rows)}
        )
    except InputError as error:
        raise within(str(path), error) from None
    return {name: rows for name, rows in found.items() if rows}


def split_rows(text: str, *, max_rows: int = MAX_ROWS) -> list[Row]:
    """The rows of text separated by tabs, semicolons, bars, commas or spaces."""
    if len(text) > MAX_BYTES:
        raise _too_many(MAX_BYTES, Text("characters", "caracteres"))
    return tidy_rows(stream_rows([text]), max_rows)


class TextRows(Iterator[Numbered]):
    def __init__(self, blocks: Iterator[str], separator: str) -> None:
        self.separator, self._blocks, self._lines, self._taken = separator, blocks, io.StringIO(), 0
        self._rows = _split(self._counted(), separator)

    def __next__(self) -> Numbered:
        return next(self._rows)

    def _counted(self) -> Iterator[str]:
        for block in self._blocks:
            self._lines = io.StringIO(block)
            for line in self._lines:
                self._taken += 1
                yield line

    def rest(self) -> tuple[int, Iterator[str]]:
        """The number of the first line not yet split, and the blocks of lines from there on."""
        return self._taken + 1, filter(None, chain([self._lines.read()], self._blocks))

    def split(self, blocks: Iterable[str], first: int) -> Iterator[Numbered]:
        return _split(chain.from_iterable(map(io.StringIO, blocks)), self.separator, first)


def stream_rows(blocks: Iterable[str]) -> TextRows:
    """The rows of blocks of whole lines, for a table too long to hold as text."""
    plain = (
        with_line_feeds(text.lstrip("\ufeff").replace("\u00a0", " ")).replace("\r", "\n") for text in blocks
    )
    lines = io.StringIO(next(plain, "")).readlines()
    if lines and (declared := _DECLARED.fullmatch(lines[0])):
        separator, lines[0] = declared[1], "\n"
    else:
        separator = _separator(list(islice(filter(str.strip, lines), _SAMPLE_LINES)))
    return TextRows(chain(["".join(lines)], plain), separator)


def _separator(sample: Sequence[str]) -> str:
    """The separator that sets numbers apart in the most lines. The comma may be a decimal mark instead."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = [cells for _, cells in _split(sample, separator) if len(cells) > 1]
        except InputError:
            return 0, 0
        if separator == ",":
            rows = [cells for cells in rows if not any(map(_CUT_AT_DECIMALS.search, cells))]
        return sum(any(parse_number(cell) is not None for cell in row) for row in rows), len(rows)

    for separator in "\t;|":
        if 2 * merit(separator)[1] > len(sample):
            return separator
    figures = [line.strip() for line in sample if re.match(r'\s*"?[+-]?\d', line)]
    titles = [line for line in sample if line.strip() not in figures]
    if titles and "," not in titles[-1] and figures and all(map(_DECIMAL_COMMA.fullmatch, figures)):
        return "\t"  # One column with decimal commas, under a heading of one cell.
    best = max("\t;|,", key=merit)
    spaced = sum(
        all(parse_number(word) is not None for word in line.split()) for line in figures if " " in line
    )
    commas_between = any(", " in line or " ," in line for line in figures)
    return _SPACES if spaced > merit(best)[0] and not commas_between else best


def _split(lines: Iterable[str], separator: str, first: int = 1) -> Iterator[Numbered]:
    if separator == _SPACES:
        yield from enumerate(map(_words, lines), first)
        return
    reader, start = csv.reader(lines, delimiter=separator, skipinitialspace=True), first
    try:
        for cells in reader:
            following = first + reader.line_num
            if following - start > 21:
                raise csv.Error
            yield start, cells
            start = following
    except csv.Error:
        raise InputError(
            Text(
                "Line {line} has a quotation mark that is never closed, or an endless cell.",
                "La línea {line} tiene comillas sin cerrar, o una celda interminable.",
            ).format(line=start)
        ) from None


def _words(line: str) -> list[str]:
    """A unit in brackets stays with the heading before it, and a comment's mark is no cell."""
    if line.lstrip()[:1] in "([" or not any(sign in line for sign in "([#%"):
        return line.split()
    return _WORD_AND_UNIT.findall(line.lstrip("#% "))


def tidy_rows(numbered: Iterable[Numbered], max_rows: int = MAX_ROWS) -> list[Row]:
    rows = []
    for line, raw in numbered:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise _too_many(MAX_COLUMNS, Text("columns", "columnas"))
        if cells:
            rows.append(Row(line, tuple(cells)))
        if len(rows) > max_rows:
            raise _too_many(max_rows, Text("rows", "filas"))
    return rows


def _workbook(content: bytes, max_rows: int) -> dict[str, list[Row]]:
    return {each.title: tidy_rows(each, max_rows) for each in sheets(io.BytesIO(content), MAX_UNPACKED_BYTES)}


def _too_many(limit: int, things: Text) -> InputError:
    return InputError(
        Text("The table has more than {limit} {things}.", "La tabla tiene más de {limit} {things}.").format(
            limit=limit, things=things
        )
    )
