"""A table's cells as numbers: plain, with a decimal comma, with a side, or in degrees and minutes."""

import re
from collections.abc import Sequence
from contextlib import suppress
from math import nan

import numpy as np

from analysis.notation import folded, parse_number
from analysis.spans import Spans

_BLANKS = ("", "-", "--", "---", "—", "nan", "n/a", "na", "#n/a", "#n/d", "null", "none", "s/d", "?", "*")
_SIDES = {
    **dict.fromkeys(("p", "port", "ps", "bb", "b", "babor", "l"), -1),
    **dict.fromkeys(("s", "stbd", "stb", "sb", "starboard", "eb", "e", "estribor", "r"), 1),
}
_HEMISPHERES = {"n": 1, "e": 1, "s": -1, "w": -1, "o": -1}
_FIGURE = re.compile(r"([a-z]*)\.? ?([+-]?[\d.,]+) ?°? ?([a-z/]*)\.?")
_ANGLE = re.compile(
    r"([nsewo]?) ?([+-]?)(\d+(?:[.,]\d+)?)(?:[°d :-]+(\d+(?:[.,]\d+)?)(?:['′’ :-]+(\d+(?:[.,]\d+)?))?)?[°'′’\"” ]*([nsewo]?)"
)
_PAIR = re.compile(
    r"(.+?[ns])[ ,;/]+(.+[ewo])|([ns].+?)[ ,;/]+([ewo].+)|(\S+?)(?:[,;/]? +|[;/])(\S+)", re.IGNORECASE
)


def numbers(cells: Sequence[str], key: str) -> tuple[np.ndarray, list[int]]:
    """The values, NaN where a cell is blank; and the indexes of the cells that are no numbers."""
    if isinstance(cells, Spans) and (values := cells.decimals()) is not None:
        return values, []
    cells = list(cells)
    distinct = set(cells)
    with suppress(ValueError):
        plain = {cell: float(cell.replace(",", ".") or "nan") for cell in distinct}
        values = np.fromiter(map(plain.__getitem__, cells), float, len(cells))
        return np.where(np.isfinite(values), values, nan), []
    read = {
        cell: _number(folded(cell[:60].replace("º", "°").replace("−", "-").replace("´", "'")), key)
        for cell in distinct
    }
    found = [read[cell] for cell in cells]
    return np.array(found, float), [index for index, value in enumerate(found) if value is None]


def _number(text: str, key: str) -> float | None:
    if text in _BLANKS:
        return nan
    if key in ("lat", "lon"):
        return _coordinate(text)
    figure = _FIGURE.fullmatch(text)
    value = parse_number(figure[2] if figure else text)
    word = figure[1] + figure[3] if figure else ""
    if value is None or not word:
        return value
    if key in ("rudder", "order", "rot") and word in _SIDES:
        return _SIDES[word] * abs(value)
    return value if (key, word) in (("hdg", "t"), ("cog", "t")) or word == "deg" else None


def _coordinate(text: str) -> float | None:
    if not (angle := _ANGLE.fullmatch(text)):
        return None
    before, sign, *parts, after = angle.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    if minutes >= 60 or seconds >= 60:
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (
        -1 if sign == "-" else _HEMISPHERES.get(before or after, 1)
    )


def hemispheres(cells: Sequence[str]) -> np.ndarray:
    """−1 for each cell that says south or west."""
    return np.array([_HEMISPHERES.get(cell.strip().lower(), 1) for cell in cells])


def is_hemisphere(cell: str) -> bool:
    return cell.lower() in _HEMISPHERES


def halves(cells: Sequence[str]) -> tuple[list[str], list[str]]:
    """The latitudes and the longitudes of cells that hold both."""
    pairs = [
        [part for part in pair.groups() if part]
        if (pair := _PAIR.fullmatch(cell.strip()[:80]))
        else [cell, cell and "?!"]
        for cell in cells
    ]
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]
