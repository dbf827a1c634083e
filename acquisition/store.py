"""One source's sentences as codes: each stands for a row of values.

Sentences that begin alike are decoded together. Of the others, a line that repeats is decoded once.
"""

import re
from array import array
from collections.abc import Sequence
from itertools import repeat

import numpy as np

from acquisition.decoder import Decoder, Feed
from acquisition.framing import HEAD, sound_by_head, unchecked_by_head
from analysis.spans import Spans

ROW_BITS = 32
"""A code is a table's number, and in these last bits a row of it; or one of those below."""
NO_VALUES, NO_SENTENCE, _NEW = -1, -2, -3
_MAX_REMEMBERED = 30_000
_WORTH_SORTING = 30
_BEGINS = re.compile(HEAD).match
_OTHER_SEPARATOR = re.compile(r"[$!][A-Z0-9-]{4,10}([;\t])")


class Store:
    def __init__(self, name: str, tables: list[tuple["Store", Feed, array]]) -> None:
        """Each feed's values are added to `tables`, which all the sources of a log share."""
        self.name, self.decoder = name, Decoder()
        self._tables = tables
        self._own: dict[Feed, tuple[int, array]] = {}
        self._remembered: dict[str, int] = {}

    def codes(self, lines: Sequence[str]) -> np.ndarray:
        codes, spans = np.full(len(lines), _NEW, np.int64), Spans.of(lines)
        if len(lines) >= _WORTH_SORTING:
            other = next(filter(None, map(_OTHER_SEPARATOR.match, spans[:5])), None)
            sent = spans.replacing((",", "."), (other[1], ",")) if other else spans
            groups = [(members, True) for members in sound_by_head(sent)]
            if not other and len(lines) - sum(len(members) for members, _ in groups) >= _WORTH_SORTING:
                groups += [(members, False) for members in unchecked_by_head(spans)]
            for members, checked in groups:
                # The first makes its feed known.
                codes[members[0]] = self._one(spans[members[0]])
                if len(members) > 1:
                    codes[members[1:]] = self._many(sent[members[1:]], checked)
        rest = codes == _NEW
        codes[rest] = self._each(list(spans[rest]))
        return codes

    def _many(self, alike: Spans, checked: bool) -> np.ndarray | int:
        if checked and alike[0][3:7] == "VDO," and alike[0][1] != "P" and _BEGINS(alike[0]):
            codes, reports = np.full(len(alike), NO_VALUES, np.int64), self.decoder.decode_own_ship(alike)
            for feed in dict.fromkeys(each[0] for each in reports if each):
                own = {index: each[1] for index, each in enumerate(reports) if each and each[0] is feed}
                codes[list(own)] = self._keep(feed, np.array([*own.values()], float))
            return codes
        if (decoded := self.decoder.decode_alike(alike, checked)) is None:
            return _NEW
        return self._keep(decoded[0], decoded[1]) if decoded[0] else NO_VALUES

    def _keep(self, feed: Feed, values: np.ndarray) -> np.ndarray:
        first, rows = self._next_row(feed)
        rows.frombytes(values.tobytes())
        return first + np.arange(len(values))

    def _each(self, lines: list[str]) -> np.ndarray:
        if len(self._remembered) > _MAX_REMEMBERED:
            self._remembered.clear()
        codes = np.fromiter(map(self._remembered.get, lines, repeat(_NEW)), np.int64, len(lines))
        new = np.flatnonzero(codes == _NEW)
        codes[new] = [self._one(lines[index]) for index in new.tolist()]
        return codes

    def _one(self, line: str) -> int:
        if (code := self._remembered.get(line)) is not None:
            return code
        sentence = line if line[-3:-2] == "*" and line[6:7] == "," else as_sent(line)
        if not _BEGINS(sentence):
            return NO_SENTENCE
        if (decoded := self.decoder.decode(sentence)) is None:
            return NO_VALUES
        code, rows = self._next_row(decoded[0])
        rows.fromlist([*decoded[1]])
        if _repeats(decoded[0]):
            self._remembered[line] = code
        return code

    def _next_row(self, feed: Feed) -> tuple[int, array]:
        if feed not in self._own:
            self._own[feed] = len(self._tables) << ROW_BITS, array("d")
            self._tables.append((self, feed, self._own[feed][1]))
        first, rows = self._own[feed]
        return first + len(rows) // len(feed.columns), rows


def _repeats(feed: Feed) -> bool:
    """Heading, rate and rudder lines repeat a great deal; those that tell the time never do."""
    return feed.columns[0] not in ("time_of_day_s", "second")


def as_sent(line: str) -> str:
    """Undo a spreadsheet's separators and decimal commas."""
    line = line.rstrip("; \t")
    other = _OTHER_SEPARATOR.match(line)
    return line.replace(",", ".").replace(other[1], ",") if other else line
