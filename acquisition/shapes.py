"""Texts of one shape, which differ only in their digits, as rows of characters to be read all at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.decimals import EXACT_DIGITS, TENS, ZERO
from analysis.spans import Labels

_FEW_KINDS = 12


def by_shape(letters: np.ndarray, shape_of: bytes | None = None) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The indexes of the rows of each shape, and those rows. `shape_of` translates more than digits."""
    content = letters.tobytes().translate(shape_of) if shape_of else _zeroed(letters).tobytes()
    if content == content[: letters.shape[1]] * len(letters):
        yield np.arange(len(letters)), letters.copy()
        return
    for members in _equal_rows(np.frombuffer(content, np.uint8).reshape(letters.shape)):
        yield members, letters.take(members, axis=0)


def _zeroed(letters: np.ndarray) -> np.ndarray:
    digits = letters - np.uint8(ZERO)
    digits *= (digits < 10).view(np.uint8)
    return letters - digits


def _equal_rows(letters: np.ndarray) -> Iterator[np.ndarray]:
    """The first few kinds are picked out one by one, eight letters at a time, and any others are sorted."""
    padded = np.zeros((len(letters), (letters.shape[1] + 7) // 8), np.uint64)
    padded.view(np.uint8)[:, : letters.shape[1]] = letters
    words, left = padded.T.copy(), np.ones(len(letters), bool)
    for _ in range(_FEW_KINDS):
        same = (words == words[:, left.argmax(), None]).all(axis=0)
        yield np.flatnonzero(same)
        left &= ~same
        if not left.any():
            return
    kinds = Labels.of_rows(letters[left])
    order = np.argsort(kinds.which, kind="stable")
    cuts = np.searchsorted(kinds.which[order], np.arange(1, len(kinds.names)))
    yield from np.split(np.flatnonzero(left)[order], cuts)


def number_at(letters: np.ndarray, digits: Sequence[int], power: int = 0) -> np.ndarray:
    """The number in those places of each row, whose first digit is worth 10 to the `power`."""
    digits = digits[:EXACT_DIGITS]
    whole = (letters[:, digits] - ZERO).astype(float) @ TENS[: len(digits)][::-1].copy()
    return whole / 10.0 ** (len(digits) - 1 - power)
