"""Timed columns, from any number of logs, to one track."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import get_args

import numpy as np

from acquisition.changes import changes_of_source, without_stuck
from acquisition.collector import Collector
from acquisition.columns import Columns
from acquisition.timing import GPS_ROLLOVER_S
from analysis.nmea import SIMULATOR_MMSI
from analysis.text import Text
from analysis.track import CIRCULAR, MAGNETIC_HEADING, Quantity, Series, Track
from analysis.units import DAY_S, unwrapped_deg


def track_of_lines(lines: Iterable[tuple[float, str, str]]) -> Track:
    """The track of recorded (time, source, line) rows."""
    collector = Collector()
    collector.add(lines)
    return assemble(collector.finish(), collector.notes)


def assemble(timed: Sequence[Columns], notes: Sequence[Text]) -> Track:
    timed, notes = _in_one_gps_era(timed), list(notes)
    feeds: dict[Quantity, list[Series]] = {quantity: [] for quantity in get_args(Quantity)}
    variation_deg = np.concatenate(
        [
            np.empty(0),
            *(each.column("variation_deg") for each in timed if "variation_deg" in each.feed.columns),
        ]
    )
    variation_deg = variation_deg[np.isfinite(variation_deg)]
    usual_variation_deg = float(np.median(variation_deg)) if len(variation_deg) else 0.0
    for each in sorted(timed, key=lambda each: each.at[0]):
        for name in each.feed.columns:
            values = each.column(name)
            if name == "magnetic_deg":
                name, values = (
                    "hdg_deg",
                    values + np.nan_to_num(each.column("variation_deg"), nan=usual_variation_deg),
                )
            known = np.isfinite(values)
            if name in feeds and known.any():
                t, v = (each.at, values.copy()) if known.all() else (each.at[known], values[known])
                _append(feeds[name], Series(t, v, each.label, each.feed.rank))
    if feeds["hdg_deg"] and all(series.magnetic for series in feeds["hdg_deg"]):
        uncorrected = not len(variation_deg) and any("magnetic_deg" in each.feed.columns for each in timed)
        notes.append(MAGNETIC_HEADING + _NO_VARIATION if uncorrected else MAGNETIC_HEADING)
    ranked = {
        quantity: without_stuck(
            quantity,
            [_unwrapped(each) if quantity in CIRCULAR else each for each in sorted(found, key=_precedence)],
            notes,
        )
        for quantity, found in feeds.items()
        if found
    }
    return Track(
        ranked,
        (*notes, *changes_of_source(ranked)),
        any((each.column("simulated") == 1).any() or each.feed.mmsi == SIMULATOR_MMSI for each in timed),
    )


def _precedence(series: Series) -> tuple[int, int]:
    return series.rank, -len(series)


def _unwrapped(series: Series) -> Series:
    return replace(series, v=unwrapped_deg(series.v))


_NO_VARIATION = Text(" No variation was sent, so none is applied.", " No se recibió variación: no se aplica.")


def _append(found: list[Series], new: Series) -> None:
    """An instrument's next file carries on its series; files that overlap are different instruments."""
    for index, old in enumerate(found):
        if _is_like(old, new) and old.t[-1] < new.t[0] + 1:
            later = new.t > old.t[-1]
            found[index] = replace(old, t=np.append(old.t, new.t[later]), v=np.append(old.v, new.v[later]))
            return
    twins = sum(_is_like(old, new) for old in found)
    found.append(replace(new, source=f"{new.source} ({twins + 1})") if twins else new)


def _is_like(old: Series, new: Series) -> bool:
    return old.source == new.source or old.source.startswith(new.source + " (")


def _in_one_gps_era(timed: Sequence[Columns]) -> list[Columns]:
    """Bring forward a file that an old receiver dated 1024 weeks before the others."""
    latest_s = max((each.at[0] for each in timed), default=0)
    return [
        replace(each, at=each.at + GPS_ROLLOVER_S)
        if abs(latest_s - each.at[0] - GPS_ROLLOVER_S) < 30 * DAY_S
        else each
        for each in timed
    ]
