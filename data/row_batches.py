"""A long table's rows, some thousands at a time, turned into columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

from analysis.spans import Spans
from data.spreadsheet import Numbered, TextRows
from data.workbook import Sheet

_ROWS_AT_ONCE = 5000
_LONGEST_PLAIN_CELL, _MOST_PLAIN_CELLS, _PLAIN_SEPARATORS = 10_000, 2000, ",;\t|"


@dataclass(frozen=True)
class Batch:
    lines: Sequence[int]
    columns: Sequence[Sequence[str]]

    def texts(self, index: int) -> Sequence[str]:
        return self.columns[index] if index < len(self.columns) else [""] * len(self.lines)

    def is_blank(self, row: int) -> bool:
        return not any(column[row].strip() for column in self.columns)


def batches(rows: Iterator[Numbered], width: int) -> Iterator[Batch]:
    """Of the rows not yet taken. Cells beyond `width` are only told from blank, in one more column."""
    if isinstance(rows, TextRows):
        yield from _of_text(rows, width)
        return
    if isinstance(rows, Sheet):
        for run in rows.rest(width):
            yield from [Batch(*run)] if isinstance(run, tuple) else batches(run, width)
        return
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        lines, cells = zip(*batch, strict=True)
        beyond = ["".join(each[width:]) for each in cells]
        yield Batch(lines, [*islice(zip_longest(*cells, fillvalue=""), width), *filter(any, [beyond])])


def _of_text(rows: TextRows, width: int) -> Iterator[Batch]:
    """Lines with no quotes or padding, and as many cells each, are cut all at once."""
    (first, blocks), separator = rows.rest(), rows.separator
    for text in blocks:
        if '"' in text or separator not in _PLAIN_SEPARATORS:  # A quoted cell may run on into the next block.
            yield from batches(rows.split(chain([text], blocks), first), width)
            return
        cells = Spans.split(text.removesuffix("\n"), separator, "\n")
        last_of_line = cells.letters[cells.ends] != ord(separator)
        lines, count = range(first, first + int(last_of_line.sum())), int(last_of_line.argmax()) + 1
        even = len(cells) == count * len(lines) and last_of_line[count - 1 :: count].all()
        padded = (cells.letters[cells.starts] == ord(" ")).any()
        if even and not padded and count <= _MOST_PLAIN_CELLS and cells.lengths.max() <= _LONGEST_PLAIN_CELL:
            yield Batch(lines, [cells[index::count] for index in range(count)])
        else:
            yield from batches(rows.split([text], first), width)
        first = lines.stop
