"""A long table's rows, some thousands at a time, turned into columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat, zip_longest

from analysis.spans import Spans
from data.spreadsheet import Numbered, TextRows

_ROWS_AT_ONCE = 5000
_LONGEST_PLAIN_LINE, _PLAIN_SEPARATORS = 10_000, ",;\t|"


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
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        lines, cells = zip(*batch, strict=True)
        beyond = ["".join(each[width:]) for each in cells]
        yield Batch(lines, [*islice(zip_longest(*cells, fillvalue=""), width), *filter(any, [beyond])])


def _of_text(rows: TextRows, width: int) -> Iterator[Batch]:
    """Lines with no quotes or padding, and as many cells each, are cut all at once."""
    (first, rest), separator = rows.rest(), rows.separator
    while lines := list(islice(rest, _ROWS_AT_ONCE)):
        text = separator.join(map(str.rstrip, lines, repeat("\n")))
        if '"' in text or separator not in _PLAIN_SEPARATORS:  # A quoted cell may run on into the next batch.
            yield from batches(rows.split(chain(lines, rest), first), width)
            return
        counts = set(map(str.count, lines, repeat(separator)))
        padded = text.startswith(" ") or separator + " " in text
        if len(counts) > 1 or padded or max(map(len, lines)) > _LONGEST_PLAIN_LINE:
            yield from batches(rows.split(lines, first), width)
        else:
            cells, count = Spans.split(text, separator), counts.pop() + 1
            yield Batch(range(first, first + len(lines)), [cells[index::count] for index in range(count)])
        first += len(lines)
