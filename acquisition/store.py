"""One source's sentences as codes: each stands for a row of values, which is decoded once however often it comes."""

import re
from array import array
from collections.abc import Sequence
from itertools import repeat

import numpy as np

from acquisition.decoder import Decoder, Feed
from acquisition.framing import HEAD, sound_by_head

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
        if len(self._remembered) > _MAX_REMEMBERED:
            self._remembered.clear()
        codes = np.fromiter(map(self._remembered.get, lines, repeat(_NEW)), np.int64, len(lines))
        new = np.flatnonzero(codes == _NEW)
        if len(new) >= _WORTH_SORTING:
            texts = [lines[index] for index in new.tolist()]
            sent = list(map(as_sent, texts)) if any(map(_OTHER_SEPARATOR.match, texts[:5])) else texts
            for members, commas in sound_by_head(sent):
                # The first makes its feed known.
                codes[new[members[0]]] = self._one(texts[members[0]])
                if not len(members := members[1:]):
                    continue
                self._many(
                    codes, new[members], [sent[index] for index in members.tolist()], lines, int(commas.min())
                )
            new = new[codes[new] == _NEW]
        codes[new] = [self._one(lines[index]) for index in new.tolist()]
        return codes

    def _many(
        self, codes: np.ndarray, places: np.ndarray, alike: list[str], lines: Sequence[str], commas: int
    ) -> None:
        if alike[0][3:7] == "VDO," and alike[0][1] != "P" and _BEGINS(alike[0]):
            reports = self.decoder.decode_own_ship(alike)
            codes[places] = NO_VALUES
            for feed in dict.fromkeys(each[0] for each in reports if each):
                own = {index: each[1] for index, each in enumerate(reports) if each and each[0] is feed}
                self._keep(codes, places[list(own)], feed, np.array([*own.values()]), lines)
        elif decoded := self.decoder.decode_alike(alike, commas):
            codes[places] = NO_VALUES
            if decoded[0]:
                self._keep(codes, places, decoded[0], decoded[1], lines)

    def _keep(
        self,
        codes: np.ndarray,
        places: np.ndarray,
        feed: Feed,
        values: np.ndarray,
        lines: Sequence[str],
    ) -> None:
        first, rows = self._next_row(feed)
        rows.frombytes(values.tobytes())
        codes[places] = first + np.arange(len(places))
        if _repeats(feed):
            spellings = [lines[index] for index in places.tolist()]
            self._remembered.update(zip(spellings, range(first, first + len(places)), strict=True))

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
