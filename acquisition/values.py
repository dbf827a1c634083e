"""The fields of a sentence as numbers. One that is missing, void or impossible is NaN, never zero."""

from datetime import date
from functools import lru_cache
from math import nan

from acquisition.alike import value_of

Values = tuple[float, ...]
_NORTHERLY, _EASTERLY = {"N": 1, "S": -1}, {"E": 1, "W": -1}


def speed_kn(text: str) -> float:
    return number(text, 0, 100)


def number(text: str, low: float, high: float) -> float:
    try:
        value = value_of(text) if text else nan
    except ValueError:
        return nan
    return value if low <= value <= high else nan


def bearing(text: str) -> float:
    return number(text, 0, 360) % 360


def signed(value: float, letter: str, plus: str, minus: str) -> float:
    return value if letter == plus or value == 0 else -value if letter == minus else nan


def easterly(text: str, letter: str) -> float:
    return signed(number(text, 0, 180), letter, "E", "W")


def twins(angles: list[float]) -> Values:
    """The mean of a ship's rudders and, of two, how far the first stands from it."""
    if len(angles) == 2:
        return (angles[0] + angles[1]) / 2, (angles[0] - angles[1]) / 2
    return sum(angles) / len(angles) if angles else nan, nan


def position(lat: str, north: str, lon: str, east: str) -> Values:
    try:
        lat_deg, lat_min = divmod(value_of(lat), 100.0)
        lon_deg, lon_min = divmod(value_of(lon), 100.0)
        lat_deg, lon_deg = lat_deg + lat_min / 60, lon_deg + lon_min / 60
        if (
            lat_min < 60
            and lon_min < 60
            and 0 <= lat_deg <= 90
            and 0 <= lon_deg <= 180
            and (lat_deg or lon_deg)
        ):
            return _NORTHERLY[north] * lat_deg, _EASTERLY[east] * lon_deg
    except (ValueError, KeyError):
        pass
    return nan, nan


def time_of_day_s(text: str) -> float:
    """A receiver with no time may still send the decimals, or a lone zero: neither is midnight."""
    try:
        value = value_of(text) if len(text) > 4 and text[:5].isdigit() else nan
    except ValueError:
        return nan
    hours, minutes, seconds = value // 10000, value // 100 % 100, value % 100
    return hours * 3600 + minutes * 60 + seconds if hours < 24 and minutes < 60 and seconds < 61 else nan


@lru_cache(maxsize=8)
def day_of(ddmmyy: str) -> float:
    return days_since_1970(ddmmyy[:2], ddmmyy[2:4], ddmmyy[4:])


@lru_cache(maxsize=8)
def days_since_1970(day: str, month: str, year: str) -> float:
    try:
        full = int(year)
        full += 0 if len(year) == 4 else 2000 if full < 80 else 1900
        return (
            float((date(full, int(month), int(day)) - date(1970, 1, 1)).days) if 1980 <= full < 2200 else nan
        )
    except (ValueError, OverflowError):
        return nan
