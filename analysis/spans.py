"""Many pieces of one text, known by their places, so that none need become a string of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

ZERO = ord("0")
EXACT_DIGITS = 15
"""A float holds a whole number of so many digits exactly."""
WIDEST = 256
"""No row of characters is taken wider."""


def letters_in(text: str) -> np.ndarray:
    """A byte for each character, and room behind the last for any row."""
    return np.frombuffer(text.encode("latin-1", "replace") + bytes(WIDEST), np.uint8)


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
    def split(cls, text: str, separator: str) -> "Spans":
        letters = letters_in(text)
        cuts = np.flatnonzero(letters == ord(separator))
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
        windows = np.ndarray(len(self.letters) - width + 1, f"V{width}", self.letters, strides=(1,))
        rows = windows[self.starts].view(np.uint8).reshape(-1, width)
        if lengths.min() < width:
            rows *= np.arange(width, dtype=np.int16) < lengths.clip(0, width).astype(np.int16)[:, None]
        return rows

    def decimals(self) -> np.ndarray | None:
        """Each piece as a number, with a point or a comma, and NaN if empty. None unless all are that plain."""
        lengths = self.lengths
        letters = self.rows(EXACT_DIGITS).T.copy()
        digits = letters - np.uint8(ZERO)
        is_digit, is_point, minus = (
            digits < 10,
            (letters == ord(".")) | (letters == ord(",")),
            letters[0] == ord("-"),
        )
        figures, points = (each.sum(axis=0, dtype=np.uint8) for each in (is_digit, is_point))
        if ((figures + points + minus != lengths) | (points > 1) | ((figures == 0) & (lengths > 0))).any():
            return None
        whole, scale, past_point = np.zeros(len(self)), np.ones(len(self)), np.zeros(len(self), bool)
        for digit, tens, point in zip(
            digits * is_digit, 1 + 9 * is_digit.view(np.uint8), is_point, strict=True
        ):
            whole *= tens
            whole += digit
            past_point |= point
            np.multiply(scale, tens, out=scale, where=past_point)
        return np.where(lengths > 0, np.where(minus, -whole, whole) / scale, np.nan)


def any_text(texts: Sequence[str]) -> bool:
    return bool(texts.lengths.any()) if isinstance(texts, Spans) else any(texts)
