"""Many pieces of one text, known by their places, so that none need become a string of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from analysis.decimals import LONGEST_DECIMAL, read_decimals

_KEPT = {
    count: (255 * np.tri(8 * count + 1, 8 * count, -1, np.uint8)).view(np.uint64)
    for count in range(1, LONGEST_DECIMAL // 8 + 1)
}
"""For so many words of eight letters, the mask that keeps each length of text."""
WIDEST = 256
"""No row of characters is taken wider."""


def letters_in(text: str) -> np.ndarray:
    """A byte for each character, and room behind the last for any row."""
    return np.frombuffer(text.encode("latin-1", "replace") + bytes(WIDEST), np.uint8)


def without(text: str, letter: str) -> str:
    """Bytes lose a letter several times faster than a string does."""
    if letter not in text:
        return text
    return (
        text.encode().replace(letter.encode(), b"").decode() if text.isascii() else text.replace(letter, "")
    )


def with_line_feeds(text: str) -> str:
    """Each CRLF or CR as an LF; but a CR at the very end stays, since its LF may follow."""
    if "\r" not in text:
        return text
    letters, last = letters_in(text)[: len(text)], "\r" * text.endswith("\r")
    if ((letters[:-1] == ord("\r")) & (letters[1:] != ord("\n"))).any():
        return text.removesuffix("\r").replace("\r\n", "\n").replace("\r", "\n") + last
    return without(text, "\r") + last


@dataclass(frozen=True, eq=False)
class Spans(Sequence[str]):
    text: str
    letters: np.ndarray
    starts: np.ndarray
    ends: np.ndarray

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Spans":
        if isinstance(texts, Spans):
            return texts
        text, lengths = "\n".join(texts), np.fromiter(map(len, texts), int, len(texts))
        ends = np.cumsum(lengths + 1) - 1
        return cls(text, letters_in(text), ends - lengths, ends)

    @classmethod
    def split(cls, text: str, *separators: str) -> "Spans":
        letters = letters_in(text)
        cuts = np.flatnonzero(reduce(np.logical_or, (letters == ord(each) for each in separators)))
        return cls(text, letters, np.append(0, cuts + 1), np.append(cuts, len(text)))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: Any) -> Any:
        """One piece by its number, or several by a slice or an array."""
        if isinstance(index, slice | np.ndarray):
            starts, ends = (np.ascontiguousarray(each[index]) for each in (self.starts, self.ends))
            return Spans(self.text, self.letters, starts, ends)
        return self.text[self.starts[index] : self.ends[index]]

    def __iter__(self) -> Iterator[str]:
        text = self.text
        return iter(
            [text[start:end] for start, end in zip(self.starts.tolist(), self.ends.tolist(), strict=True)]
        )

    @property
    def lengths(self) -> np.ndarray:
        return self.ends - self.starts

    def without_last(self, count: int) -> "Spans":
        return replace(self, ends=self.ends - count)

    def replacing(self, *pairs: tuple[str, str]) -> "Spans":
        """One character for another, each pair in turn."""
        first, last = (int(self.starts.min()), int(self.ends.max())) if len(self) else (0, 0)
        text = before = self.text[first:last]
        for old, new in pairs:
            text = text.replace(old, new)
        return (
            self if text is before else Spans(text, letters_in(text), self.starts - first, self.ends - first)
        )

    def rows(self, longest: int) -> np.ndarray:
        """The characters of each piece, cut at `longest` and filled out with zero bytes."""
        lengths = self.lengths
        width = max(1, min(longest, WIDEST, int(lengths.max())))
        rows = self._from_starts(width)
        if lengths.min() < width:
            rows *= np.arange(width, dtype=np.int16) < lengths.clip(0, width).astype(np.int16)[:, None]
        return rows

    def _from_starts(self, width: int) -> np.ndarray:
        windows = np.ndarray(len(self.letters) - width + 1, f"V{width}", self.letters, strides=(1,))
        return windows[self.starts].view(np.uint8).reshape(-1, width)

    def decimals(self) -> np.ndarray | None:
        """Each piece as a number, or None, as `read_decimals` has it."""
        lengths = self.lengths
        if not 0 < (width := int(lengths.max())) <= LONGEST_DECIMAL:
            return None if width else np.full(len(self), np.nan)
        # A table repeats a slow instrument's reading in row after row, so each run is read once.
        count = (width + 7) // 8
        words = self._from_starts(8 * count).view(np.uint64) & _KEPT[count].take(lengths, axis=0)
        changes = np.ones(len(self) + 1, bool)
        changes[1:-1] = lengths[1:] != lengths[:-1]
        for word in words.T:
            changes[1:-1] |= word[1:] != word[:-1]
        [runs] = changes.nonzero()
        letters = words.take(runs[:-1], axis=0).view(np.uint8).T[:width].copy()
        values = read_decimals(letters, lengths.take(runs[:-1]).astype(np.uint8))
        return None if values is None else values.repeat(runs[1:] - runs[:-1])


@dataclass(frozen=True, eq=False)
class Labels(Sequence[str]):
    """A long list of a few texts."""

    names: Sequence[str]
    which: np.ndarray

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Labels":
        if isinstance(texts, Labels):
            return texts
        numbers = {name: number for number, name in enumerate(dict.fromkeys(texts))}
        return cls(list(numbers), np.fromiter(map(numbers.__getitem__, texts), int, len(texts)))

    @classmethod
    def of_rows(cls, letters: np.ndarray) -> "Labels":
        """Of rows of characters, most of which repeat the one before."""
        if not (width := letters.shape[1]):
            return cls([""], np.zeros(len(letters), int))
        rows, changes = np.ascontiguousarray(letters).view(f"S{width}").ravel(), np.zeros(len(letters), bool)
        changes[0] = True
        changes[1 + np.flatnonzero(letters[1:] != letters[:-1]) // width] = True
        starts = np.flatnonzero(changes)
        heads = cls.of(rows[starts].tolist())
        names: Sequence[Any] = heads.names
        which = np.repeat(heads.which, np.diff(starts, append=len(rows)))
        return cls([name.decode("latin-1") for name in names], which)

    def __len__(self) -> int:
        return len(self.which)

    def __getitem__(self, index: Any) -> Any:
        return self.names[self.which[index]]

    def __iter__(self) -> Iterator[str]:
        return map(self.names.__getitem__, self.which.tolist())

    def places(self) -> list[tuple[str, np.ndarray]]:
        """Each text that is in the list, in order of its first place, with all its places."""
        found = [(name, np.flatnonzero(self.which == number)) for number, name in enumerate(self.names)]
        return sorted((each for each in found if len(each[1])), key=lambda each: each[1][0])


def any_text(texts: Sequence[str]) -> bool:
    return bool(texts.lengths.any()) if isinstance(texts, Spans) else any(texts)
