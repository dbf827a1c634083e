"""Texts of one shape, which differ only in their digits, as rows of characters to be read all at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.spans import EXACT_DIGITS, ZERO

SHAPE_OF_DIGITS = bytes.maketrans(b"123456789", b"0" * 9)
_POWERS = (10 ** np.arange(EXACT_DIGITS - 1, -1, -1, dtype=np.int64)).astype(float)


def by_shape(
    letters: np.ndarray, shape_of: bytes = SHAPE_OF_DIGITS
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The indexes of the rows of each shape, and those rows."""
    content = letters.tobytes().translate(shape_of)
    if content == content[: letters.shape[1]] * len(letters):
        yield np.arange(len(letters)), letters.copy()
        return
    shapes, which = distinct(np.frombuffer(content, np.uint8).reshape(letters.shape))
    order = np.argsort(which, kind="stable")
    for members in np.split(order, np.searchsorted(which[order], np.arange(1, len(shapes)))):
        yield members, letters[members]


def distinct(letters: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The different rows as text, and which of them each row is."""
    if not letters.shape[1]:
        return [""], np.zeros(len(letters), int)
    width = letters.shape[1]
    rows, changes = np.ascontiguousarray(letters).view(f"S{width}").ravel(), np.zeros(len(letters), bool)
    changes[0] = True
    changes[1 + np.flatnonzero(letters[1:] != letters[:-1]) // width] = True
    starts = np.flatnonzero(changes)
    heads = rows[starts].tolist()
    numbers = {head: number for number, head in enumerate(dict.fromkeys(heads))}
    which = np.fromiter(map(numbers.__getitem__, heads), int, len(heads))
    return [head.decode("latin-1") for head in numbers], np.repeat(which, np.diff(starts, append=len(rows)))


def number_at(letters: np.ndarray, digits: Sequence[int], power: int = 0) -> np.ndarray:
    """The number in those places of each row, whose first digit is worth 10 to the `power`."""
    digits = digits[:EXACT_DIGITS]
    whole = (letters[:, digits] - ZERO).astype(float) @ _POWERS[EXACT_DIGITS - len(digits) :]
    return whole / 10.0 ** (len(digits) - 1 - power)
