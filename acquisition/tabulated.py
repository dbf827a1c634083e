"""A table's readings as feeds, and those as sentences, so that they are stored and exported like any others."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from acquisition.collector import in_time
from acquisition.columns import Columns
from acquisition.decoder import Feed
from acquisition.instruments import by_instrument, metres
from acquisition.proprietary import LAYOUTS, TABLE
from analysis.nmea import TABLE_SENTENCE, sentence
from analysis.text import Text
from analysis.track import GAP_S
from analysis.units import M_S_PER_KN

_LONGEST_HOLD_S = 3.0
_DERIVED = Text(
    "{names}: not in the table, so worked out from its positions.",
    "{names}: no viene en la tabla; se calculó de sus posiciones.",
)


def table_feeds(
    times_s: np.ndarray, values: Mapping[str, Sequence[np.ndarray]], notes: list[Text]
) -> list[Columns]:
    feeds, fixes = [], None
    if "lat_deg" in values:
        fixes = _fresh(times_s, values["lat_deg"][0] + 1j * values["lon_deg"][0], 15.0)
    for name, columns in values.items():
        rows = columns[0][:, None] if len(columns) == 1 else np.column_stack(columns)
        names: tuple[str, ...] = (name,)
        if len(columns) == 2:
            mean = np.where(
                np.isnan(columns[0]),
                columns[1],
                np.where(np.isnan(columns[1]), columns[0], rows.mean(axis=1)),
            )
            rows, names = np.column_stack([mean, (columns[0] - columns[1]) / 2]), (name, "twin_deg")
        known = np.isfinite(rows[:, 0])
        held_fixes = fixes is not None and len(fixes) < 0.6 * known.sum() and known[fixes].mean() > 0.9
        if fixes is not None and (
            name in ("lat_deg", "lon_deg")
            or (held_fixes and _changes_at(rows[:, 0], fixes) and name in ("cog_deg", "sog_kn", "hdg_deg"))
        ):
            places = fixes[known[fixes]]
        else:
            places = _fresh(times_s, rows[:, 0], _LONGEST_HOLD_S)
        feeds.append(Columns("", _feed(names), places, rows if len(places) == len(rows) else rows[places]))
    timed = in_time(by_instrument(feeds, notes), times_s, notes)
    return timed + _from_positions({each.feed.columns[0]: each for each in timed}, notes)


def _feed(columns: tuple[str, ...]) -> Feed:
    return Feed(TABLE, columns, LAYOUTS[f"{TABLE_SENTENCE},{columns[0]}"].rank)


def _changes_at(values: np.ndarray, places: np.ndarray) -> bool:
    known = np.flatnonzero(np.isfinite(values))
    changes = known[1:][np.diff(values[known]) != 0]
    return not len(changes) or bool(np.isin(changes, places).mean() > 0.95)


def _fresh(times_s: np.ndarray, values: np.ndarray, longest_s: float) -> np.ndarray:
    """The rows in which a column has a new reading.

    A table repeats a slow instrument's last reading in each row until the next, which would delay it. That shows
    where all its changes come at multiples of one period, longer than the rows'.
    """
    known = np.flatnonzero(np.isfinite(values))
    t, changed = times_s[known], np.append(True, np.diff(values[known]) != 0)
    between_s = np.diff(t[changed][1:])
    if len(between_s) < 20:
        return known
    row_s, period_s = float(np.median(np.diff(t))), float(np.quantile(between_s, 0.1))
    if not 0 < 1.8 * row_s <= period_s <= longest_s:
        return known
    period_s = float(np.median(between_s[between_s < 1.4 * period_s]))
    periods = between_s[between_s < 6.5 * period_s] / period_s
    if np.mean(np.abs(periods - periods.round()) < 0.15) < 0.95:
        return known
    ticks = np.floor((t - np.maximum.accumulate(np.where(changed, t, -np.inf)) + row_s / 2) / period_s)
    next_change_s = np.minimum.accumulate(np.where(changed, t, np.inf)[::-1])[::-1]
    return known[changed | ((np.diff(ticks, prepend=0) > 0) & (next_change_s - t > period_s / 2))]


def _from_positions(feeds: Mapping[str, Columns], notes: list[Text]) -> list[Columns]:
    """COG and SOG over the second or so to each side of a position, and not smoothed, so that their noise shows."""
    lacking = [name for name in ("cog_deg", "sog_kn") if name not in feeds]
    if not lacking or "lat_deg" not in feeds or len(t := feeds["lat_deg"].at) < 3:
        return []
    run_m = np.append(0, np.cumsum(metres(feeds["lat_deg"].rows[:, 0], feeds["lon_deg"].rows[:, 0])))
    period_s = float(np.median(np.diff(t)))
    half = int(np.clip(round(1 / period_s), 1, (len(t) - 1) // 2))
    span_s = t[2 * half :] - t[: -2 * half]
    way_m_s = (run_m[2 * half :] - run_m[: -2 * half]) / span_s
    derived = {"cog_deg": (90 - np.degrees(np.angle(way_m_s))) % 360, "sog_kn": np.abs(way_m_s) / M_S_PER_KN}
    kept = np.flatnonzero((span_s < max(GAP_S, 2.5 * period_s)) & (derived["sog_kn"] < 100))[::half]
    if not len(kept):
        return []
    notes.append(_DERIVED.format(names=", ".join(name[:3].upper() for name in lacking)))
    return [Columns("", _feed((name,)), t[half:-half][kept], derived[name][kept, None]) for name in lacking]


def table_sentences(feeds: Sequence[Columns], from_s: float, to_s: float) -> Iterator[tuple[float, str, str]]:
    for each in feeds:
        part = each.only((each.at >= from_s) & (each.at <= to_s))
        for time_s, value in zip(part.at.tolist(), part.rows[:, 0].tolist(), strict=True):
            yield time_s, each.source, sentence(f"{TABLE_SENTENCE},{each.feed.columns[0]},{value:.12g}")
