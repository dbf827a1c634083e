"""Many pieces of one text, known by their places, so that none need become a string of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

ZERO = ord("0")
EXACT_DIGITS = 15
"""A float holds a whole number of so many digits exactly."""
TENS = (10 ** np.arange(EXACT_DIGITS + 1, dtype=np.int64)).astype(float)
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
            return replace(self, starts=self.starts[index].copy(), ends=self.ends[index].copy())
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
        text = self.text
        for old, new in pairs:
            text = text.replace(old, new)
        return replace(self, text=text, letters=letters_in(text))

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
        """Each piece as a number, with a point or a comma, and NaN if empty. None unless all are that plain."""
        lengths = self.lengths
        if not 0 < (width := int(lengths.max())) <= EXACT_DIGITS:
            return None if width else np.full(len(self), np.nan)
        lengths = lengths.astype(np.uint8)
        letters = self._from_starts(width).T.copy()
        letters *= np.arange(width, dtype=np.uint8)[:, None] < lengths
        digits = letters - np.uint8(ZERO)
        is_digit, is_point, minus = (
            digits < 10,
            (letters == ord(".")) | (letters == ord(",")),
            letters[0] == ord("-"),
        )
        figures, points = (each.sum(axis=0, dtype=np.uint8) for each in (is_digit, is_point))
        if ((figures + points + minus != lengths) | (points > 1) | ((figures == 0) & (lengths > 0))).any():
            return None
        whole, places, past_point = (
            np.zeros(len(self)),
            np.zeros(len(self), np.uint8),
            np.zeros(len(self), bool),
        )
        for digit, figure, point in zip(digits * is_digit, is_digit.view(np.uint8), is_point, strict=True):
            whole *= 1 + 9 * figure
            whole += digit
            past_point |= point
            places += figure & past_point
        whole /= TENS.take(places)
        whole[minus] *= -1
        whole[lengths == 0] = np.nan
        return whole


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
