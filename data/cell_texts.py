"""What a workbook stores in its cells, as text: one value, or a column's all at once."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from itertools import chain
from xml.etree.ElementTree import fromstring

import numpy as np

from analysis.notation import may_be_thousands
from analysis.spans import Spans, letters_in
from analysis.units import DAY_S
from data.sheet_cells import NotPlain, PlainRows

_SOUND_DAYS = (61, 2_900_000)
"""Excel counts a 29 February 1900, and Python's dates end with the year 9999."""
_STAMP, _WHOLE_STAMP, _DAY = map(len, ("2026-03-14T12:00:00.200000", "2026-03-14T12:00:00", "2026-03-14T"))


def as_text(value: object) -> str:
    """A stored number with three decimals gets a fourth, so as not to pass for thousands."""
    if isinstance(value, float):
        digits = f"{value:.15g}"
        return digits + "0" if may_be_thousands(digits) else digits
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else str(value).replace("\u00a0", " ")


@dataclass(frozen=True, eq=False)
class CellTexts:
    """A workbook's shared strings, its day 0, and the styles that show a number as a date or as a duration."""

    strings: Spans
    epoch: datetime
    dates: Collection[int]
    durations: Collection[int]

    def columns(self, rows: PlainRows) -> list[Sequence[str]]:
        """A column of numbers alone keeps them as they are written."""
        others = [
            kind for kind, (type_, style) in enumerate(rows.formats) if type_ != "n" or style in self.dates
        ]
        worded = np.any(np.isin(rows.kinds, others, kind="sort"), axis=1)
        return [
            self._column(values, kinds, rows.formats) if other else values
            for values, kinds, other in zip(rows.columns, rows.kinds, worded, strict=True)
        ]

    def _column(self, values: Spans, kinds: np.ndarray, formats: Sequence[tuple[str, int]]) -> Spans:
        present = np.flatnonzero(np.bincount(kinds + 1)[1:]).tolist()
        places = [np.flatnonzero(kinds == kind) for kind in present]
        found = [self._texts(values[own], *formats[kind]) for kind, own in zip(present, places, strict=True)]
        texts = found[0] if len(found) == 1 else Spans.of(list(chain.from_iterable(found)))
        starts, ends = np.full((2, len(values)), texts.starts[0])
        filled = np.concatenate(places)
        starts[filled], ends[filled] = texts.starts, texts.ends
        return replace(texts, starts=starts, ends=ends)

    def _texts(self, values: Spans, type_: str, style: int) -> Spans:
        if type_ in ("inlineStr", "str", "e"):
            return _unescaped(values)
        if type_ not in ("n", "s", "b") or (numbers := values.decimals()) is None:
            raise NotPlain
        if type_ == "s":
            return self.strings[numbers.astype(int)]
        if type_ == "n" and style in self.dates:
            return self._times(numbers, style in self.durations)
        distinct, which = np.unique(numbers != 0 if type_ == "b" else numbers, return_inverse=True)
        return Spans.of([as_text(each) for each in distinct.tolist()])[which]

    def _times(self, days: np.ndarray, duration: bool) -> Spans:
        """To the millisecond, and a clock alone where there is no day."""
        whole, part = np.divmod(days, 1)
        ms = np.rint(part * DAY_S * 1000).astype(np.int64)
        clock = not whole.any() and ms.max() < DAY_S * 1000
        if not clock and (duration or days.min() < _SOUND_DAYS[0] or days.max() > _SOUND_DAYS[1]):
            from openpyxl.utils.datetime import from_excel

            return Spans.of([as_text(from_excel(each, self.epoch, duration)) for each in days.tolist()])
        moments = np.datetime64(self.epoch, "us") + whole.astype("m8[D]") + ms.astype("m8[ms]")
        text, starts = moments.astype(f"S{_STAMP}").tobytes().decode(), _STAMP * np.arange(len(days))
        ends = starts + np.where(ms % 1000, _STAMP, _WHOLE_STAMP)
        if clock:
            starts += _DAY + (duration & (ms < 10 * 3_600_000))
        return Spans(text, letters_in(text), starts, ends)


def _unescaped(values: Spans) -> Spans:
    letters = values.rows(longest := int(values.lengths.max()))
    if letters.shape[1] == longest and not ((letters > 127) | (letters == ord("&")) | (letters == 13)).any():
        return values
    read = {each: as_text(fromstring(f"<t>{each}</t>".encode("latin-1")).text) for each in set(values)}
    return Spans.of([read[each] for each in values])
