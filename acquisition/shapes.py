"""Texts of one shape, which differ only in their digits, as rows of characters to be read all at once."""

from collections.abc import Iterator, Sequence

import numpy as np

ZERO = ord("0")
SHAPE_OF_DIGITS = bytes.maketrans(b"123456789", b"0" * 9)
EXACT_DIGITS = 15
"""A float holds a whole number of so many digits exactly."""


def letters_of(texts: Sequence[str], longest: int) -> np.ndarray:
    """A row for each text, cut at `longest` and filled out with zero bytes."""
    joined = ("\n".join(texts) + "\n").encode("latin-1", "replace")
    width = len(texts[0]) + 1
    if width <= longest and len(joined) == width * len(texts) and not joined[width - 1 :: width].strip(b"\n"):
        return np.frombuffer(joined, np.uint8).reshape(-1, width)[:, :-1]
    lines = joined.split(b"\n")[:-1]
    width = min(longest, max(map(len, lines)))
    return np.array(lines, f"S{width}").view(np.uint8).reshape(-1, width)


def by_shape(
    letters: np.ndarray, shape_of: bytes = SHAPE_OF_DIGITS
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The indexes of the rows of each shape, and those rows."""
    shapes, which = distinct(
        np.frombuffer(letters.tobytes().translate(shape_of), np.uint8).reshape(letters.shape)
    )
    order = np.argsort(which, kind="stable")
    for members in np.split(order, np.searchsorted(which[order], np.arange(1, len(shapes)))):
        yield members, letters[members]


def distinct(letters: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The different rows as text, and which of them each row is."""
    if not letters.shape[1]:
        return [""], np.zeros(len(letters), int)
    rows = np.ascontiguousarray(letters).view(f"S{letters.shape[1]}").ravel()
    starts = np.flatnonzero(np.append(True, rows[1:] != rows[:-1]))
    heads = rows[starts].tolist()
    numbers = {head: number for number, head in enumerate(dict.fromkeys(heads))}
    which = np.fromiter(map(numbers.__getitem__, heads), int, len(heads))
    return [head.decode("latin-1") for head in numbers], np.repeat(which, np.diff(starts, append=len(rows)))


def number_at(letters: np.ndarray, digits: Sequence[int], power: int = 0) -> np.ndarray:
    """The number in those places of each row, whose first digit is worth 10 to the `power`."""
    digits = digits[:EXACT_DIGITS]
    whole = (letters[:, digits] - ZERO) @ 10 ** np.arange(len(digits) - 1, -1, -1, dtype=np.int64)
    return whole / 10.0 ** (len(digits) - 1 - power)
