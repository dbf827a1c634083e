"""A sea trial's, a VDR's or a simulator's table of readings, as arrays in our units."""

from array import array
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from analysis.text import InputError, Text
from analysis.units import M_S_PER_KN, signed_deg
from data.columns import Column
from data.log_cells import halves, hemispheres, is_hemisphere, numbers
from data.log_headings import Answers, Layout, is_magnetic, layout_of
from data.log_times import ReadStamps, clock_of, no_time
from data.log_units import converted, placed, rate, way_m_s
from data.row_batches import Batch, batches
from data.spreadsheet import Numbered, Row, tidy_rows

MAX_ROWS = 5_000_000
_HEAD_ROWS = 300
_RANGES = {
    "hdg": ("hdg_deg", 7200),
    "cog": ("cog_deg", 7200),
    "sog": ("sog_kn", 100),
    "rot": ("rot_deg_min", 1200),
    "rudder": ("rudder_deg", 120),
    "order": ("order_deg", 120),
    "lat": ("lat_deg", 90),
    "lon": ("lon_deg", 360),
    "stw": ("stw_kn", 100),
    "rpm": ("rpm", 20000),
    "depth": ("depth_m", 12000),
}
"""Each column's quantity, and the greatest size that is not a code for "missing"."""
_EXPECTED = ("hdg_deg", "cog_deg", "sog_kn", "rudder_deg", "lat_deg")


@dataclass(frozen=True, eq=False)
class LogTable:
    times_s: np.ndarray
    values: dict[str, list[np.ndarray]]
    """By quantity, one column, or two of twin rudders. NaN is missing."""
    notes: list[Text]


Raw = dict[str, list[tuple[Column, np.ndarray]]]


def read_log_table(
    sheets: Generator[Iterator[Numbered], None, None],
    read_stamps: ReadStamps,
    answers: Answers,
    ask_for_heading: bool = True,
) -> LogTable | None:
    """From the first sheet that is a table of readings, if any. Raises `Question` where a column or a unit is in doubt."""
    with closing(sheets):
        found = next(
            filter(None, (_read(rows, read_stamps, answers, ask_for_heading) for rows in sheets)), None
        )
    if found is None:
        return None
    layout, times_s, raw, notes = found
    values = _in_our_units(times_s, raw, answers, notes)
    if layout.unread and not all(name in values for name in _EXPECTED):
        unread = Text("Columns that were not read: {names}.", "Columnas que no se leyeron: {names}.")
        notes.append(unread.format(names="; ".join(name[:30] for name in layout.unread[:20])))
    return LogTable(times_s, values, notes)


def _read(
    rows: Iterator[Numbered], read_stamps: ReadStamps, answers: Answers, ask_for_heading: bool
) -> tuple[Layout, np.ndarray, Raw, list[Text]] | None:
    head = tidy_rows(islice(rows, _HEAD_ROWS))
    layout = layout_of(head, answers, ask_for_heading)
    if layout is None:
        return None
    body, notes = head[layout.first :], list[Text]()
    clock = clock_of(layout.columns["time"], body)
    cells = _Cells(layout, body)
    times, count, taken = [], 0, ((row.line, row.cells) for row in body)
    for batch in chain(batches(taken, cells.width), batches(rows, cells.width)):
        if (count := count + len(batch.lines)) > MAX_ROWS:
            raise InputError(Text("It has more than {n} rows.", "Tiene más de {n} filas.").format(n=MAX_ROWS))
        times.append(clock.read(batch.texts, read_stamps))
        cells.keep(batch, np.isfinite(times[-1]))
    read = np.concatenate(times)
    if not np.isfinite(read).any():
        raise no_time(clock.column, body[0])
    times_s, raw = clock.seconds(read[np.isfinite(read)], answers), cells.gathered(notes)
    if not ((times_s >= 0) & (times_s < 1e10)).all():
        raise no_time(clock.column, body[0])
    if np.count_nonzero(np.diff(times_s) < 0) > np.count_nonzero(np.diff(times_s) > 0):
        times_s, raw = times_s[::-1], {key: [(c, v[::-1]) for c, v in each] for key, each in raw.items()}
    return layout, times_s, raw, notes


class _Cells:
    """Gathers the numbers of the wanted columns, batch by batch, so that the text need not be kept."""

    def __init__(self, layout: Layout, body: Sequence[Row]) -> None:
        found = {key: columns for key, columns in layout.columns.items() if key != "time"}
        position = found.pop("position", [])
        self._paired = bool(position) and "lat" not in found
        if self._paired:
            found["lat"] = found["lon"] = [Column(position[0].index, position[0].heading, "")]
        self._wanted = [(key, column) for key, columns in found.items() for column in columns]
        self._lettered = {
            column.index
            for key, column in self._wanted
            if key in ("lat", "lon") and any(is_hemisphere(row.cell(column.index + 1)) for row in body)
        }
        self.width = 2 + max(column.index for columns in layout.columns.values() for column in columns)
        self._numbers = [array("d") for _ in self._wanted]
        self._bad: dict[int, tuple[int, int, str]] = {}
        self._untimed: list[int] = []

    def keep(self, batch: Batch, timed: np.ndarray) -> None:
        self._untimed += [batch.lines[at] for at in np.flatnonzero(~timed).tolist() if not batch.is_blank(at)]
        for place, (key, column) in enumerate(self._wanted):
            texts = batch.texts(column.index)
            if self._paired and key in ("lat", "lon"):
                texts = halves(texts)[key == "lon"]
            values, bad = numbers(texts, key)
            if column.index in self._lettered:
                values = np.where(hemispheres(batch.texts(column.index + 1)) < 0, -np.abs(values), values)
            if bad := [at for at in bad if timed[at]]:
                count, line, cell = self._bad.get(place, (0, batch.lines[bad[0]], texts[bad[0]]))
                self._bad[place] = count + len(bad), line, cell
            self._numbers[place].frombytes((values if timed.all() else values[timed]).tobytes())

    def gathered(self, notes: list[Text]) -> Raw:
        if self._untimed:
            untimed = Text(
                "Rows with no time were left out: {n}, the first at line {line}.",
                "Se omitieron filas sin hora: {n}, la primera en la línea {line}.",
            )
            notes.append(untimed.format(n=len(self._untimed), line=self._untimed[0]))
        raw: Raw = {}
        for place, (key, column) in enumerate(self._wanted):
            values, self._numbers[place] = np.frombuffer(self._numbers[place]), array("d")
            if place in self._bad:
                count, line, cell = self._bad[place]
                bad = Text(
                    "In '{heading}', cells that are no numbers were left out: {n}, the first at line {line} ('{cell}').",
                    "En '{heading}' se omitieron celdas que no son números: {n}, la primera en la línea {line} ('{cell}').",
                )
                notes.append(bad.format(heading=column.heading[:60], n=count, line=line, cell=cell[:40]))
            if np.isfinite(values).any():
                raw.setdefault(key, []).append((column, values))
        return raw


def _in_our_units(
    t: np.ndarray, raw: Raw, answers: Answers, notes: list[Text]
) -> dict[str, list[np.ndarray]]:
    values: dict[str, list[np.ndarray]] = {}
    nothing = np.full(len(t), np.nan)

    def take(key: str, shown: np.ndarray | None = None) -> np.ndarray:
        name, most = _RANGES.get(key, (key, np.inf))
        columns = [converted(key, column, each, answers, shown) for column, each in raw.pop(key, ())]
        columns = [np.where(np.abs(each) <= most, each, np.nan) for each in columns]
        if columns := [each for each in columns if np.isfinite(each).any()]:
            values[name] = columns
        return columns[0] if columns else nothing

    magnetic = "compass" in raw or ("hdg" in raw and is_magnetic(raw["hdg"][0][0]))
    if "derived" in raw and "rot" in raw:  # In our own samples, the rate may be only the heading's.
        own = raw["rot"][0][1]
        differs = np.isfinite(own) & (own != raw["derived"][0][1])
        raw["rot"] = raw["rot"] if differs.sum() > 0.05 * np.isfinite(own).sum() else []
    hdg_deg, lat_deg, lon_deg = take("hdg"), take("lat"), take("lon")
    if "lat_deg" not in values and "north" in raw and "east" in raw:
        lat_deg, lon_deg = placed(t, take("north"), take("east"), hdg_deg) or (nothing, nothing)
        notes.append(_UNPLACED if lat_deg is nothing else _PLACED)
    fixed = np.isfinite(lat_deg + lon_deg) & ((lat_deg != 0) | (lon_deg != 0))
    for name in ("lat_deg", "lon_deg", "north", "east"):
        values.pop(name, None)
    speed_kn = None
    if fixed.any():
        lat_deg, lon_deg = np.where(fixed, lat_deg, np.nan), np.where(fixed, signed_deg(lon_deg), np.nan)
        values |= {"lat_deg": [lat_deg], "lon_deg": [lon_deg]}
        speed_kn = np.abs(way_m_s(t, lat_deg, lon_deg, 5)) / M_S_PER_KN
    take("sog", speed_kn)
    take("stw")
    take("rot", 60 * rate(t, hdg_deg, 3, circular=True) if raw.get("rot") else None)
    for key in ("cog", "rudder", "order", "rpm", "depth"):
        take(key)
    for name in {"hdg_deg", "cog_deg"}.intersection(values):
        values[name] = [values[name][0] % 360]
    if magnetic and "hdg_deg" in values:
        values["magnetic_deg"] = values.pop("hdg_deg")
    if "training" in raw:
        values["simulated"] = [raw["training"][0][1]]
    return values


_PLACED = Text(
    "Its positions are distances on a plane; they were laid out near 1°N 1°E.",
    "Sus posiciones son distancias en un plano; se ubicaron cerca de 1°N 1°E.",
)
_UNPLACED = Text(
    "Its x and y do not follow the heading, whichever is north; they were left out.",
    "Sus x e y no siguen al rumbo, sea cual sea el norte; se omitieron.",
)
