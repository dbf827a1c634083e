"""The lines of a log, each cut into what stands before, its tag blocks, its sentence, and the rest."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from acquisition.framing import HEX_VALUE
from analysis.spans import Spans, letters_in

Pieces = tuple[Sequence[str], ...]
_LINE = re.compile(
    r"^(?![#{])([^$!\\\n]*+)(?=[$!\\])((?:\\[a-zA-Z]:[^\\\n]*+\\)*+)([$!][^$!\\*\n]*+(?:\*[0-9A-Fa-f]{0,2})?|)(.*)\n?",
    re.MULTILINE,
)
"""Comments, gpsd's JSON and lines with no start mark are passed over."""
_ONE_MARK = bytes.maketrans(b"!", b"$")
_NO_SIGNS = bytes(set(range(256)) - set(b"$!\\*#{\n"))
_REGULAR = re.compile(rb"(?:\\\*\\)*\$\*?")
"""The signs of a line that is one sentence, behind any tag blocks."""
_OTHER_SHIP = "!AIVDM,"
_BARE = re.compile(r"[$!][^*]*(?:\*..)?")
_MOST_IRREGULAR = 0.2


def pieces_of(text: str) -> Pieces:
    """Nearly every line has the same signs as the next, and those are cut with no search."""
    text = text.strip("\n") + "\n"
    letters = letters_in(text)
    signs = letters.tobytes().translate(_ONE_MARK, _NO_SIGNS)
    usual = Counter(signs[:500].split(b"\n")).most_common(1)[0][0]
    if not _REGULAR.fullmatch(usual) or usual + b"\n" not in signs:
        return _searched(text)
    edges, regular = _cut(letters, tagged=b"\\" in usual, checked=usual.endswith(b"*"))
    if signs != (usual + b"\n") * len(regular):
        regular &= [own == usual for own in signs.split(b"\n")[:-1]]
    if (~regular).mean() > _MOST_IRREGULAR:
        return _searched(text)
    for index in np.flatnonzero(~regular).tolist():
        if line := _LINE.match(text, edges[0, index]):
            edges[1:4, index], regular[index] = [line.start(group) for group in (2, 3, 4)], True
    return tuple(Spans(text, letters, *pair) for pair in pairwise(edges[:, regular]))


def without_other_ships(text: str) -> str:
    """A pilot plug's log is mostly AIVDM. The first is left, to show that they came; and all, if the lines of own
    ship may depend on them: for a stamp, or by sharing a line."""
    if text.count(_OTHER_SHIP, 0, 5000) < 10:
        return text
    lines = text.split("\n")
    own = [line for line in lines if _OTHER_SHIP not in line]
    first = next(line for line in lines if _OTHER_SHIP in line)
    kept = "\n".join(own)
    marks = sum(text.count(mark) - kept.count(mark) for mark in "$!")
    only_theirs_stamped = not _BARE.fullmatch(first) and any(map(_BARE.fullmatch, own[:20]))
    if marks != len(lines) - len(own) or only_theirs_stamped:
        return text
    own.insert(lines.index(first), first)
    return "\n".join(own)


def _searched(text: str) -> Pieces:
    pieces = _LINE.split(text)
    return pieces[1::5], pieces[2::5], pieces[3::5], pieces[4::5]


def _cut(letters: np.ndarray, tagged: bool, checked: bool) -> tuple[np.ndarray, np.ndarray]:
    """The five edges of each line's pieces, were its signs the usual ones; and whether it then ends as it should."""
    ends = np.flatnonzero(letters == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    marks = _first_of((letters == ord("$")) | (letters == ord("!")), starts)
    tags = _first_of(letters == ord("\\"), starts) if tagged else marks
    rests, whole = ends, np.ones(len(ends), bool)
    if checked:
        stars = _first_of(letters == ord("*"), marks)
        rests, whole = stars + 3, HEX_VALUE[letters[stars + 1]] + HEX_VALUE[letters[stars + 2]] >= 0
    if tagged:
        whole &= letters[marks - 1] == ord("\\")
    return np.array([starts, tags, marks, rests, ends]), whole


def _first_of(found: np.ndarray, from_places: np.ndarray) -> np.ndarray:
    """The first place found from each of those on. Mostly every line has as many, and no search is needed."""
    places = np.append(-1, np.flatnonzero(found))
    each, first = max(1, (len(places) - 1) // len(from_places)), int(places.searchsorted(from_places[0]))
    guess, before = places[first::each], places[first - 1 : -1 : each]
    if len(guess) == len(from_places) and ((before < from_places) & (guess >= from_places)).all():
        return guess
    return places.take(places.searchsorted(from_places), mode="clip")
