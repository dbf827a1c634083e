"""Many numbers read from their letters at once."""

import numpy as np

ZERO = ord("0")
EXACT_DIGITS = 15
"""A float holds a whole number of so many digits exactly."""
LONGEST_DECIMAL = 32
_POWERS = np.array([float(10**power) for power in range(100 + LONGEST_DECIMAL)])
TENS = _POWERS[: EXACT_DIGITS + 1]


def read_decimals(letters: np.ndarray, lengths: np.ndarray) -> np.ndarray | None:
    """With a point or a comma, and NaN if empty. None unless all are that plain.

    Each number is a column of `letters`, filled out with zero bytes: NumPy is quick only along a long row. It keeps
    15 figures, as in a spreadsheet, whose files spell 0.05 as 5.0000000000000003E-2.
    """
    places, powers = np.arange(len(letters), dtype=np.uint8)[:, None], np.zeros(len(lengths), int)
    if letters.max() > ord("9"):
        is_e = letters | np.uint8(32) == ord("e")
        [raised] = is_e.any(axis=0).nonzero()
        marks = is_e[:, raised].argmax(axis=0)
        if (
            not marks.all()
            or (exponents := _exponents(letters[:, raised], marks + 1, lengths[raised])) is None
        ):
            return None
        powers[raised], lengths[raised] = exponents, marks
        letters *= places < lengths
    digits, minus = letters - np.uint8(ZERO), letters[0] == ord("-")
    is_digit, is_point = digits < 10, (letters == ord(".")) | (letters == ord(","))
    figures, points = (each.view(np.uint8).sum(axis=0, dtype=np.uint8) for each in (is_digit, is_point))
    if ((figures + points + minus != lengths) | (points > 1) | ((figures == 0) & (lengths > 0))).any():
        return None
    powers -= points * (lengths - 1 - (places * is_point).sum(axis=0, dtype=np.uint8))
    whole = _whole(digits, is_digit.view(np.uint8))
    if (most := figures.max()) > EXACT_DIGITS:
        spare = (whole >= _POWERS[EXACT_DIGITS:most, None]).sum(axis=0)
        whole, powers = np.rint(whole / _POWERS.take(spare)), powers + spare
    whole /= _POWERS.take(-powers, mode="clip")
    if powers.max() > 0:
        whole *= _POWERS.take(powers, mode="clip")
    np.negative(whole, out=whole, where=minus)
    whole[lengths == 0] = np.nan
    return whole


def _exponents(letters: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray | None:
    """None unless each is one or two digits, perhaps behind a sign."""
    if not len(starts) or (starts >= ends).any():
        return None
    each = np.arange(len(starts))
    first = letters[starts, each]
    count = ends - starts - ((first == ord("-")) | (first == ord("+")))
    units, tens = (letters[ends - back, each] - np.uint8(ZERO) for back in (1, 2))
    tens *= count == 2
    if ((count < 1) | (count > 2) | (units > 9) | (tens > 9)).any():
        return None
    return np.where(first == ord("-"), -1, 1) * (10 * tens + units)


def _whole(digits: np.ndarray, counted: np.ndarray) -> np.ndarray:
    """The number that each column's counted digits make. Neighbours are joined in the smallest type that holds them."""
    values, scales = digits * counted, 1 + 9 * counted
    for kind in (np.uint8, np.uint16, np.uint32, float, float):
        if pairs := len(values) // 2:
            joined, scaled = values[::2].astype(kind), scales[::2].astype(kind)
            joined[:pairs] *= scales[1::2]
            joined[:pairs] += values[1::2]
            scaled[:pairs] *= scales[1::2]
            values, scales = joined, scaled
    return values[0].astype(float)
