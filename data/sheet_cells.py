"""The cells in plain rows of a worksheet's XML (ECMA-376, part 1, 18.3), all found at once.

Plain is as Excel, LibreOffice and the usual libraries write it: each row and cell begins with its reference, and
holds a value or a text, perhaps behind a formula. Anything else raises `NotPlain`, and is for an XML parser.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from analysis.spans import WIDEST, ZERO, Labels, Spans

_OTHER, _ROW, _ROW_END, _CELL, _CELL_END, _FORMULA, _FORMULA_END, _INLINE, _INLINE_END, _VALUE, _VALUE_END = (
    range(11)
)
_TAGS = {
    _ROW: (["ro"], [_CELL, _ROW, _ROW_END]),
    _ROW_END: (["/r"], [_ROW]),
    _CELL: (["c "], [_FORMULA, _INLINE, _VALUE, _CELL, _CELL_END, _ROW_END]),
    _CELL_END: (["/c"], [_CELL, _ROW_END]),
    _FORMULA: (["f>", "f ", "f/"], [_FORMULA_END, _VALUE, _CELL_END]),
    _FORMULA_END: (["/f"], [_VALUE, _CELL_END]),
    _INLINE: (["is"], [_VALUE, _CELL_END]),
    _INLINE_END: (["/i"], [_CELL_END]),
    _VALUE: (["v>", "v ", "v/", "t>", "t ", "t/"], [_VALUE_END, _INLINE_END, _CELL_END]),
    _VALUE_END: (["/v", "/t"], [_INLINE_END, _CELL_END]),
}
"""The first two letters of each kind of tag, and the kinds that may come next."""
_KINDS = np.zeros(1 << 16, np.uint8)
for _kind, (_spellings, _) in _TAGS.items():
    _KINDS[np.frombuffer("".join(_spellings).encode(), "<u2")] = _kind
_PAIRS = bytes(16 * kind + following for kind, (_, followers) in _TAGS.items() for following in followers)
_ROW_BEGINS, _CELL_BEGINS, _KEEPS_SPACES = b'<row r="', b'<c r="', b' xml:space="preserve"'
_ROW_DIGITS, _LONGEST_ATTRIBUTES = 7, 64
_ATTRIBUTE = re.compile(r'\s+([\w:]+)="([^"&]*)"')
_ATTRIBUTES = re.compile(rf'"(?:{_ATTRIBUTE.pattern})*\s*>\s*')


class NotPlain(ValueError):
    pass


@dataclass(frozen=True, eq=False)
class Cells:
    """Those of one column that have one type and style."""

    type: str
    style: int
    rows: np.ndarray
    values: Spans
    """As they stand in the XML, a byte for each character."""


@dataclass(frozen=True, eq=False)
class PlainRows:
    """The number of each row; and of each cell with a value, its row's index and its column's."""

    lines: np.ndarray
    rows: np.ndarray
    columns: np.ndarray
    attributes: Spans
    values: Spans

    def column(self, index: int) -> Iterator[Cells]:
        if not len(own := np.flatnonzero(self.columns == index)):
            return
        kinds = Labels.of_rows(self.attributes[own].rows(_LONGEST_ATTRIBUTES))
        for attributes, places in kinds.places():
            yield Cells(*_type_and_style(attributes), self.rows[own[places]], self.values[own[places]])


def plain_rows(xml: bytes) -> PlainRows:
    letters = np.frombuffer(xml + bytes(WIDEST), np.uint8)
    tags = np.flatnonzero(letters == ord("<"))
    kinds = _KINDS.take(
        np.stack([letters[1:].take(tags), letters[2:].take(tags)], axis=1).view("<u2").ravel()
    )
    _require(kinds[0] == _ROW and not (16 * kinds[:-1] + kinds[1:]).tobytes().translate(None, _PAIRS))
    text, rows = xml.decode("latin-1"), np.flatnonzero(kinds == _ROW)
    numbers = _row_numbers(Spans(text, letters, tags[rows], tags[rows + 1]))

    # A value's closing tag is the second from its cell's, but for a formula or a wrapper between.
    closing = np.flatnonzero(kinds == _VALUE_END)
    empty = tags.take(np.flatnonzero((kinds[:-1] == _VALUE) & (kinds[1:] != _VALUE_END))) + len("<v")
    _require((letters[empty + (letters[empty] == ord(" "))] == ord("/")).all())
    cells = closing - 2
    for _ in range(2):
        cells -= kinds.take(cells) != _CELL
    row_of = np.repeat(np.arange(len(rows)), np.diff(np.searchsorted(cells, rows), append=len(cells)))
    begins = tags.take(cells)
    columns, digits_at = _columns(letters, begins)
    attributes = Spans(text, letters, digits_at + numbers.lengths.take(row_of), tags[1:].take(cells))
    _require((attributes.lengths <= _LONGEST_ATTRIBUTES).all())

    starts, ends = tags.take(closing - 1) + len("<v>"), tags.take(closing)
    if len(spaced := np.flatnonzero(letters.take(starts - 1) != ord(">"))):
        starts[spaced] += len(_KEEPS_SPACES)
        _require(((letters[starts[spaced] - 1] == ord(">")) & (starts[spaced] <= ends[spaced])).all())
    lines = numbers.decimals()
    assert lines is not None
    return PlainRows(lines.astype(int), row_of, columns, attributes, Spans(text, letters, starts, ends))


def _require(plain: object) -> None:
    if not plain:
        raise NotPlain


def _words(letters: np.ndarray, size: int) -> np.ndarray:
    """At each place, the `size` letters from there as one number."""
    return np.ndarray(len(letters) - size + 1, f"<u{size}", letters, strides=(1,))


def _row_numbers(tags: Spans) -> Spans:
    _require((_words(tags.letters, 8)[tags.starts] == int.from_bytes(_ROW_BEGINS, "little")).all())
    numbers = replace(tags, starts=tags.starts + len(_ROW_BEGINS))
    ends = numbers.starts + (numbers.rows(_ROW_DIGITS + 1) - np.uint8(ZERO) < 10).argmin(axis=1)
    _require(((ends > numbers.starts) & (tags.letters[ends] == ord('"'))).all())
    return replace(numbers, ends=ends)


def _columns(letters: np.ndarray, begins: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The column that each cell names, from 0 for A; and where the letters of that name end."""
    words, count = _words(letters, 8)[begins], len(_CELL_BEGINS)
    _require((words & np.uint64(256**count - 1) == int.from_bytes(_CELL_BEGINS, "little")).all())
    first, second = (words.view(np.uint8)[at::8] - np.uint8(ord("A")) for at in (count, count + 1))
    _require((first < 26).all())
    columns, ends, longer = first.astype(np.int16), begins + (count + 1), np.flatnonzero(second < 26)
    letter = second[longer]
    for _ in range(2):
        columns[longer] = 26 * (columns[longer] + 1) + letter
        ends[longer] += 1
        letter = letters[ends[longer]] - np.uint8(ord("A"))
        longer, letter = longer[letter < 26], letter[letter < 26]
    return columns, ends


@lru_cache(maxsize=1024)
def _type_and_style(attributes: str) -> tuple[str, int]:
    """From the quotation mark that ends a cell's reference to the end of its tag."""
    _require(_ATTRIBUTES.fullmatch(attributes))
    named = dict(_ATTRIBUTE.findall(attributes))
    return named.get("t", "n"), int(named.get("s") or 0)
