"""Many sentences of one shape, passed through their decoder as if they were one.

A field that differs among them is handed over as `Digits`, and its numbers as `Numbers`. The decoder's arithmetic
then runs on all of them at once, and each of its questions has one answer as long as they all agree. Where they
do not, or where it wants such a field as text, `Unalike` is raised, and they are decoded one by one.
"""

import re
from itertools import accumulate
from typing import Any, NoReturn

import numpy as np

from acquisition.shapes import number_at
from analysis.decimals import EXACT_DIGITS

_DECIMAL = re.compile(r"[+-]?[0-9]*\.?[0-9]*")


class Unalike(Exception):
    """These sentences would not all take the same way through the decoder."""


def _refuse(*_: Any) -> NoReturn:
    raise Unalike


class Numbers(np.ndarray):
    def __bool__(self) -> bool:
        count = np.count_nonzero(self)
        if 0 < count < self.size:
            raise Unalike
        return bool(count)

    __float__ = __int__ = _refuse


class Digits:
    """A field of every sentence. It tells only what their common shape does, and its value."""

    def __init__(self, example: str, letters: np.ndarray) -> None:
        self._example, self._letters = example, letters

    def __len__(self) -> int:
        return len(self._example)

    def __getitem__(self, part: slice) -> "Digits":
        return Digits(self._example[part], self._letters[:, part])

    def isdigit(self) -> bool:
        return self._example.isdigit()

    def numbers(self) -> Numbers:
        example = self._example
        places = [place for place, letter in enumerate(example) if "0" <= letter <= "9"]
        if not (_DECIMAL.fullmatch(example) and 0 < len(places) <= EXACT_DIGITS):
            raise Unalike
        decimals = len(example.partition(".")[2])
        values = number_at(self._letters, places, len(places) - decimals - 1)
        return (-values if example[0] == "-" else values).view(Numbers)

    __eq__ = __hash__ = __iter__ = __int__ = __float__ = __str__ = _refuse


def fields_of(letters: np.ndarray) -> list[Any]:
    """The fields of sentences of one shape, with no checksum: as text where they all say the same."""
    texts = letters[0].tobytes().decode("latin-1").rstrip("\0").split(",")
    differs = (letters != letters[0]).any(axis=0).tobytes()
    starts = accumulate((len(text) + 1 for text in texts), initial=0)
    return [
        Digits(text, letters[:, start : start + len(text)])
        if 1 in differs[start : start + len(text)]
        else text
        for text, start in zip(texts, starts, strict=False)
    ]


def value_of(field: str) -> Any:
    """As `float`, for a field of one sentence or of many."""
    return field.numbers() if isinstance(field, Digits) else float(field)


def is_nan(value: float) -> bool:
    """Likewise, as `math.isnan`."""
    return bool(value != value)
