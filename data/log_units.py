"""A table's columns in our units. A unit that the heading leaves out is taken from the figures, or asked."""

import re
from collections.abc import Mapping
from math import degrees

import numpy as np

from analysis.notation import folded
from analysis.question import Question
from analysis.text import InputError, Text, Words
from analysis.units import M_S_PER_KN, metres_per_degree, signed_deg, unwrapped_deg
from data.columns import Column
from data.log_headings import LEAVE_OUT, NAMES, NONE, WHOSE, Answers

Units = Mapping[str, tuple[float, str]]
"""By name: what one is in our unit, and how headings spell it once their signs are dropped."""
_DEG, _RAD = r"o|d|dd|degs?|degrees?|grad|grados?", r"rad|radian(?:s|es)?"
_S, _MIN = r"s|secs?|seconds?|seg|segundos?", r"min|minutes?|minutos?"
_ANGLE: Units = {"deg": (1, _DEG), "rad": (degrees(1), _RAD)}
_SPEED: Units = {
    "kn": (1, r"kn|kts?|knots?|nudos?|nds?"),
    "m/s": (1 / M_S_PER_KN, rf"m (?:{_S})|ms|mps"),
    "km/h": (1 / 1.852, r"km h|kmh|kph"),
    "mph": (1.609344 / 1.852, "mph"),
}
_RATE: Units = {
    "deg/min": (1, rf"(?:(?:{_DEG}) )?(?:{_MIN}|m)|dpm"),
    "deg/s": (60, rf"(?:(?:{_DEG}) )?(?:{_S})|dps"),
    "rad/s": (60 * degrees(1), rf"(?:{_RAD}) (?:{_S})"),
}
_LENGTH: Units = {
    "m": (1, r"m|metres|meters|metros"),
    "km": (1000, "km"),
    "nm": (1852, "nm|mn"),
    "ft": (0.3048, "ft|feet|pies"),
}
_TIME: Units = {
    "s": (1, _S),
    "ms": (0.001, r"ms|msec|millis|milliseconds|milisegundos"),
    "min": (60, _MIN),
    "h": (3600, r"h|hours?|horas?"),
    "days": (86400, r"d|days?|dias?"),
}
UNITS: dict[str, Units] = {
    "time": _TIME,
    **dict.fromkeys(("hdg", "cog", "rudder", "order", "lat", "lon"), _ANGLE),
    **dict.fromkeys(("sog", "stw"), _SPEED),
    **dict.fromkeys(("north", "east", "depth"), _LENGTH),
    "rot": _RATE,
    "rpm": {"rpm": (1, r"rpm|rev min|min")},
}
_REMARKS = re.compile(
    rf"\b(?:{WHOSE}|t|n|e|w|in|en|per|por|to|a|decimal(?:es)?|positiv[eoa]|negativ[eoa]|pos|neg|utc|gmt|local|unix|epoch|wgs84"
    r"|mag|magnetic|magnetico|compass|compas|aguja|angle|order|ordered|orden|ordenad[oa]|cmd|command|commanded|water|agua|log"
    r"|corredera|ground|fondo|cog|sog|stw|hdg|heading|proa|elapsed|transcurrido|simulacion|sur|oeste|ddmm|dddmm|mm+|360|180)\b"
)
_PORT_POSITIVE, _STARBOARD_POSITIVE = (
    re.compile(rf"\b(?:{side})\b[ =:]*(?:\+|pos)|(?:\+|positiv\w)[ =:]*(?:a |to )?(?:{side})\b")
    for side in ("port|bb|babor", "stbd|starboard|eb|estribor")
)
_RADIANS_BELOW = {"hdg": 6.3, "cog": 6.3, "rudder": 0.8, "order": 0.8}
_MISSING_CODES = (511, 999, 999.9, 9999, -999, -999.9, -9999)
_ROWS_AT_ONCE = 20_000
_FITS = 1.2
"""A unit fits if it brings a column within this factor of what the other columns show."""


def stated_unit(key: str, column: Column, answers: Answers) -> str | None:
    """The user's answer, or the heading's unit; empty if it gives none, None if it is not one of ours."""
    units = UNITS[key]
    if (answer := answers.get(f"unit:{key}")) is not None:
        if answer not in (*units, NONE):
            text = Text("The unit of {key} is one of {names}.", "La unidad de {key} es una de {names}.")
            raise InputError(text.format(key=key, names=", ".join(units)))
        return answer
    words = " ".join(_REMARKS.sub(" ", column.unit).split())
    if key in ("lat", "lon", "hdg"):
        words = re.sub(r" ?\b[sm]$", "", words)  # south, magnetic
    if "%" in column.heading:
        return None
    if not words:
        return "deg" if units is _ANGLE and re.search("[°º]", column.heading) else ""
    return next((name for name, (_, spelling) in units.items() if re.fullmatch(spelling, words)), None)


def unit_question(key: str, column: Column) -> Question:
    text = Text("In what unit is '{heading}' ({name})?", "¿En qué unidad está '{heading}' ({name})?")
    choices: list[tuple[str, Words]] = [
        *((name, name) for name in UNITS[key]),
        *([] if key == "time" else [LEAVE_OUT]),
    ]
    return Question(text.format(heading=column.heading[:60], name=NAMES[key]), f"unit:{key}", choices)


def converted(
    key: str, column: Column, values: np.ndarray, answers: Answers, shown: np.ndarray | None
) -> np.ndarray:
    """In our unit, starboard positive. `shown` is what the other columns make of the same quantity, if they can."""
    values = (
        np.where(np.isin(values, _MISSING_CODES), np.nan, values) if key not in ("north", "east") else values
    )
    unit = stated_unit(key, column, answers)
    if unit == NONE or np.isnan(values).all():
        return np.full(len(values), np.nan)
    fitting = _fitting(key, values, shown)
    if unit == "":
        unit = fitting or _usual(key, column, values)
    elif fitting and fitting != unit and f"unit:{key}" not in answers:
        unit = None
    if unit is None:
        if key in ("rpm", "depth"):
            return np.full(len(values), np.nan)
        raise unit_question(key, column)
    heading = folded(column.heading)
    if key in ("lat", "lon"):
        values = _decimal_degrees(values, 90 if key == "lat" else 180) if unit == "deg" else values
        southern = re.search(r"(?:\b|_)(?:s|sur)\b" if key == "lat" else r"(?:\b|_)(?:w|oeste)\b", heading)
        values = -np.abs(values) if southern and not re.search(r"\b[ne]\b", heading) else values
    elif (
        key in ("rudder", "order", "rot")
        and _PORT_POSITIVE.search(heading)
        and not _STARBOARD_POSITIVE.search(heading)
    ):
        values = -values
    return values * UNITS[key][unit][0]


def _usual(key: str, column: Column, values: np.ndarray) -> str | None:
    """The trade's unit, where the figures could be in no other. Small angles with many decimals may be radians."""
    known = values[np.isfinite(values)]
    if key in _RADIANS_BELOW:
        small = np.abs(known).max() < _RADIANS_BELOW[key]
        return (
            None
            if small and not np.allclose(known, known.round(2 if key in ("hdg", "cog") else 1))
            else "deg"
        )
    if key in ("sog", "stw"):
        return "kn" if key in folded(column.heading) else None
    return None if key == "rot" and known.any() else next(iter(UNITS[key]))


def _fitting(key: str, values: np.ndarray, shown: np.ndarray | None) -> str | None:
    if shown is None:
        return None
    clear = np.isfinite(values) & (np.abs(shown) > (5 if key == "rot" else 1))
    if clear.sum() < 3 or not (given := np.abs(values[clear]).sum()):
        return None
    ratio = np.abs(shown[clear]).sum() / given
    errors = {name: abs(np.log(ratio / factor)) for name, (factor, _) in UNITS[key].items() if name != "mph"}
    best = min(errors, key=errors.__getitem__)
    return best if errors[best] < np.log(_FITS if key != "rot" else 2) else None


def _decimal_degrees(values: np.ndarray, most: float) -> np.ndarray:
    """Degrees and minutes run together, as NMEA has them, show by their size."""
    if np.nanmedian(np.abs(values)) <= 2 * most:
        return values
    whole, minutes = np.divmod(np.abs(values), 100)
    return np.where(minutes < 60, np.sign(values) * (whole + minutes / 60), np.nan)


def rate(t: np.ndarray, values: np.ndarray, over_s: float, circular: bool = False) -> np.ndarray:
    """The change in a second, over that many to each side; NaN where a reading is lacking or too far off."""
    rates, known = np.full(len(t), np.nan, values.dtype), np.flatnonzero(np.isfinite(values))
    if len(known) < len(t):
        t, values = t[known], values[known]
    t, places = _onward(t), np.arange(len(t), dtype=float)
    values = unwrapped_deg(values) if circular else values
    for first in range(0, len(t), _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        # Of times that are in order, interp finds the places several times as fast as searchsorted does.
        before = np.interp(t[part] - over_s + 1e-3, t, places).astype(int)
        after = np.ceil(np.interp(t[part] + over_s - 1e-3, t, places)).astype(int)
        span_s = t[after] - t[before]
        span_s[(span_s <= 0) | (span_s >= 2 * over_s + 25)] = np.nan
        rates[known[part]] = (values[after] - values[before]) * (1 / span_s)
    return rates


def _onward(t: np.ndarray) -> np.ndarray:
    """Times in order: where the clock was set back, a long gap opens instead, and mere jitter is flattened."""
    steps_s = np.diff(t, prepend=t[:1])
    if not (steps_s < 0).any():
        return t
    return np.maximum.accumulate(t + np.cumsum(np.where(steps_s < -1, 3600 - steps_s, 0)))


def way_m_s(t: np.ndarray, lat_deg: np.ndarray, lon_deg: np.ndarray, over_s: float) -> np.ndarray:
    """Her velocity from her positions, as north + i east, so that its angle is her course."""
    known, places_m = np.isfinite(lat_deg + lon_deg), np.full(len(t), np.nan, complex)
    north_m, east_m = metres_per_degree(float(np.median(lat_deg[known])) if known.any() else 0.0)
    places_m.real[known] = lat_deg[known] * north_m
    places_m.imag[known] = unwrapped_deg(lon_deg[known]) * east_m
    return rate(t, places_m, over_s)


def placed(
    t: np.ndarray, x_m: np.ndarray, y_m: np.ndarray, hdg_deg: np.ndarray
) -> tuple[np.ndarray, np.ndarray] | None:
    """Plane coordinates as positions near 1°N 1°E, with the axes the way that makes her go where she heads."""
    x_m_s, y_m_s = rate(t, x_m, 2), rate(t, y_m, 2)
    known = np.isfinite(x_m_s + y_m_s + hdg_deg)
    if not known.any():
        return None
    ways = [(x_m, y_m, x_m_s, y_m_s), (y_m, x_m, y_m_s, x_m_s), (x_m, -y_m, x_m_s, -y_m_s)]
    misfits = [
        np.abs(signed_deg(np.degrees(np.arctan2(east, north)) - hdg_deg))[known].mean()
        for *_, north, east in ways
    ]
    if min(misfits) > 25:
        return None
    north, east, *_ = ways[int(np.argmin(misfits))]
    north_m, east_m = metres_per_degree(1.0)
    return 1 + (north - np.nanmean(north)) / north_m, 1 + (east - np.nanmean(east)) / east_m
