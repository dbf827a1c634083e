"""The cells in plain rows of a worksheet's XML (ECMA-376, part 1, 18.3), all found at once.

Plain is as Excel, LibreOffice and the usual libraries write it: each row and cell begins with its reference, and
holds a value or a text, perhaps behind a formula. Anything else raises `NotPlain`, and is for an XML parser.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from analysis.decimals import ZERO
from analysis.spans import WIDEST, Spans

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
_ROW_DIGITS, _LONGEST_ATTRIBUTES, _MOST_FORMATS, _MOST_PLACES = 7, 64, 500, 4_000_000
_VALUE_BY_CODE = re.compile(rb"<v[^<&]*&#")
_ATTRIBUTE = re.compile(r'\s+([\w:]+)="([^"&]*)"')
_ATTRIBUTES = re.compile(rf'"(?:{_ATTRIBUTE.pattern})*\s*>\s*')


class NotPlain(ValueError):
    pass


@dataclass(frozen=True, eq=False)
class PlainRows:
    lines: np.ndarray
    columns: list[Spans]
    """The values as they stand in the XML, a byte for each character."""
    kinds: np.ndarray
    """For each column and row, which of the `formats` its value has; −1 where it has none."""
    formats: list[tuple[str, int]]
    """A type and a style."""
    beyond: np.ndarray
    """The rows with a value in some further column."""


def plain_rows(xml: bytes, width: int) -> PlainRows:
    _require(b"&" not in xml or not _VALUE_BY_CODE.search(xml))
    letters = np.frombuffer(xml + bytes(WIDEST), np.uint8)
    tags, kinds = _tags(letters)
    text, rows = xml.decode("latin-1"), np.flatnonzero(kinds == _ROW)
    _require(len(rows) * width <= _MOST_PLACES)
    numbers = _row_numbers(Spans(text, letters, tags[rows], tags[rows + 1]))

    # A value's closing tag is the second from its cell's, but for a formula or a wrapper between.
    closing = np.flatnonzero(kinds == _VALUE_END)
    cells = closing - 2
    for _ in range(2):
        cells -= kinds.take(cells) != _CELL
    counts = np.diff(np.searchsorted(cells, rows), append=len(cells))
    columns, digits_at = _columns(letters, tags.take(cells))
    attributes = Spans(text, letters, digits_at + numbers.lengths.repeat(counts), tags[1:].take(cells))
    formats, which = _formats(attributes)
    starts, ends = _value_starts(letters, tags.take(closing - 1)), tags.take(closing)
    _require((starts <= ends).all())

    row_of, beyond, filled = np.arange(len(rows)).repeat(counts), np.zeros(len(rows), bool), starts < ends
    beyond[row_of[filled & (columns >= width)]], which[~filled] = True, -1
    places = np.minimum(columns, width).astype(int) * len(rows) + row_of
    all_starts, all_ends = np.zeros((2, width + 1, len(rows)), int)
    all_kinds = np.full((width + 1, len(rows)), -1, np.int16)
    for table, values in ((all_starts, starts), (all_ends, ends), (all_kinds, which)):
        table.ravel()[places] = values
    return PlainRows(
        np.array(numbers.decimals(), int),
        [Spans(text, letters, all_starts[each], all_ends[each]) for each in range(width)],
        all_kinds[:width],
        formats,
        beyond,
    )


def _tags(letters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The place and the kind of each tag."""
    tags = np.flatnonzero(letters == ord("<"))
    kinds = _KINDS.take(letters[2:].take(tags).astype(np.uint16) << 8 | letters[1:].take(tags))
    _require(kinds[0] == _ROW and not (16 * kinds[:-1] + kinds[1:]).tobytes().translate(None, _PAIRS))
    empty = tags.take(np.flatnonzero((kinds[:-1] == _VALUE) & (kinds[1:] != _VALUE_END))) + len("<v")
    _require((letters[empty + (letters[empty] == ord(" "))] == ord("/")).all())
    return tags, kinds


def _value_starts(letters: np.ndarray, tags: np.ndarray) -> np.ndarray:
    starts = tags + len("<v>")
    spaced = np.flatnonzero(letters[len("<v") :].take(tags) != ord(">"))
    starts[spaced] += len(_KEEPS_SPACES)
    _require((letters[starts[spaced] - 1] == ord(">")).all())
    return starts


def _formats(attributes: Spans) -> tuple[list[tuple[str, int]], np.ndarray]:
    """The few different ones, and which of them each cell has. They are compared eight letters at a time."""
    lengths = attributes.lengths
    _require((longest := int(lengths.max(initial=0))) <= _LONGEST_ATTRIBUTES)
    words = [_words(attributes.letters[at:])[attributes.starts] for at in range(0, longest, 8)]
    formats, which, left = (
        list[tuple[str, int]](),
        np.zeros(len(lengths), np.int16),
        np.ones(len(lengths), bool),
    )
    while left.any():
        _require(len(formats) < _MOST_FORMATS)
        example = attributes[first := int(left.argmax())]
        formats.append(_type_and_style(example))
        same = lengths == len(example)
        for word, at in zip(words, range(0, len(example), 8), strict=False):
            same &= (word ^ word[first]) << np.uint64(8 * max(0, at + 8 - len(example))) == 0
        left &= ~same
        which += left
    return formats, which


def _require(plain: object) -> None:
    if not plain:
        raise NotPlain


def _words(letters: np.ndarray) -> np.ndarray:
    """At each place, the eight letters from there as one number."""
    return np.ndarray(len(letters) - 7, "<u8", letters, strides=(1,))


def _row_numbers(tags: Spans) -> Spans:
    _require((_words(tags.letters)[tags.starts] == int.from_bytes(_ROW_BEGINS, "little")).all())
    numbers = replace(tags, starts=tags.starts + len(_ROW_BEGINS))
    ends = numbers.starts + (numbers.rows(_ROW_DIGITS + 1) - np.uint8(ZERO) < 10).argmin(axis=1)
    _require(((ends > numbers.starts) & (tags.letters[ends] == ord('"'))).all())
    return replace(numbers, ends=ends)


def _columns(letters: np.ndarray, begins: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The column that each cell names, from 0 for A; and where the letters of that name end."""
    words, count = _words(letters)[begins], len(_CELL_BEGINS)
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
