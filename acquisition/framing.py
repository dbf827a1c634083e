"""From a stream of bytes to lines, and from a line to its whole sentences."""

import re
import string
from collections.abc import Iterator

import numpy as np

from analysis.nmea import checksum
from analysis.spans import Spans

MAX_LINE_BYTES = 2048
HEX_VALUE = np.array([int(chr(code), 16) if chr(code) in string.hexdigits else -256 for code in range(256)])
_LINE_END = re.compile(rb"[\r\n]+")
_CHECKED_END = re.compile(rb"[$!][^$!]*\*[0-9A-Fa-f]{2}")
HEAD = r"[$!](?:[A-Z]|--)[A-Z0-9]{2,10},"
"""How a sentence begins. Some instruments send the manual's `--` for their talker."""
_PIECE = re.compile(rf"\\([a-zA-Z]:[^\\]*)\\|({HEAD}[^$!\\*]*(?:\*[0-9A-Fa-f]{{0,2}})?)")
is_plain = re.compile(r"[$!][A-Z]{5},[^$!\\*]*\*[0-9A-F]{2}").fullmatch
"""Whether a line is one sentence with a checksum and nothing else, as nearly all are."""


class Overtaken(str):
    """A line that was held up on its way, and came with a newer one of its kind: to record, not to show."""


class Framer:
    """The bounded buffer of one sender. Lines are Latin-1, so that every byte is kept as it came."""

    def __init__(self) -> None:
        self._held = b""

    def feed(self, chunk: bytes) -> list[str]:
        *lines, rest = _LINE_END.split(self._held + chunk)
        # A checksum ends a sentence as surely as the line end that some senders leave out.
        done = 0
        for match in _CHECKED_END.finditer(rest):
            lines.append(rest[done : match.end()])
            done = match.end()
        rest = rest[done:]
        if len(rest) > MAX_LINE_BYTES:
            cut = max(rest.rfind(b"$"), rest.rfind(b"!"))
            cut = cut if len(rest) - cut <= MAX_LINE_BYTES else len(rest)
            lines.append(rest[:cut])
            rest = rest[cut:]
        self._held = rest
        return [line.decode("latin-1") for line in lines if line]


def sentences(line: str) -> Iterator[tuple[dict[str, str], str]]:
    """Each sentence of a line: its tag blocks' fields and its text."""
    tags: dict[str, str] = {}
    for piece in _PIECE.finditer(line):
        if piece[1] is None:
            yield tags, piece[2]
            tags = {}
            continue
        body, _, given = piece[1].partition("*")
        if not given or given.upper() == f"{checksum(body):02X}":
            tags.update((field[0], field[2:]) for field in body.split(",") if field[1:2] == ":")


def tag_time_s(tags: dict[str, str]) -> float | None:
    """A tag block's `c:`, which comes in seconds or in milliseconds."""
    try:
        value = float(tags.get("c", ""))
    except ValueError:
        return None
    value = value / 1000 if value > 1e11 else value
    return value if 0 < value < 1e10 else None


def sound_by_head(lines: Spans) -> Iterator[np.ndarray]:
    """The indexes of the sentences that begin alike and end in a right checksum."""
    letters = lines.letters
    whole = np.flatnonzero((lines.lengths > 10) & (letters[lines.ends - 3] == ord("*")))
    starts, ends = lines.starts[whole], lines.ends[whole]
    given = 16 * HEX_VALUE[letters[ends - 2]] + HEX_VALUE[letters[ends - 1]]
    bodies = np.column_stack([starts + 1, ends - 3]).ravel()
    return _by_head(lines, whole[np.bitwise_xor.reduceat(letters, bodies)[::2] == given])


def unchecked_by_head(lines: Spans) -> Iterator[np.ndarray]:
    """The indexes of the sentences that begin alike and have no checksum, nor padding at their end."""
    letters, stars = lines.letters, np.flatnonzero(lines.letters == ord("*"))
    plain = (lines.lengths > 7) & (stars.searchsorted(lines.starts) == stars.searchsorted(lines.ends))
    plain &= (letters[lines.starts + 6] == ord(",")) & ~np.isin(letters[lines.ends - 1], list(b"; \t"))
    return _by_head(lines, np.flatnonzero(plain))


def _by_head(lines: Spans, among: np.ndarray) -> Iterator[np.ndarray]:
    if len(among):
        heads = lines[among].rows(8).view("<u8").ravel() << np.uint64(8)
        order = np.argsort(heads, kind="stable")
        yield from np.split(among[order], np.flatnonzero(np.diff(heads[order])) + 1)
