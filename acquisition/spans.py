"""Many pieces of one text, known by their places, so that none need become a string of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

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

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: Any) -> Any:
        """One piece by its number, or several by a slice or an array."""
        if isinstance(index, slice | np.ndarray):
            return replace(self, starts=self.starts[index], ends=self.ends[index])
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


def any_text(texts: Sequence[str]) -> bool:
    return bool(texts.lengths.any()) if isinstance(texts, Spans) else any(texts)
