"""What a workbook stores in its cells, as text: one value, or a column's all at once."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from xml.etree.ElementTree import fromstring

import numpy as np

from analysis.notation import may_be_thousands
from analysis.spans import Spans, letters_in
from analysis.units import DAY_S
from data.sheet_cells import Cells, NotPlain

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

    def column(self, kinds: Iterable[Cells], count: int) -> Sequence[str]:
        """The texts in `count` rows. A column of numbers alone keeps them as they are written."""
        kinds = [_filled(each) for each in kinds]
        if kinds and all(each.type == "n" and each.style not in self.dates for each in kinds):
            return _laid_out([(each.rows, each.values) for each in kinds], count)
        found = [(each.rows, self._texts(each)) for each in kinds if len(each.rows)]
        if len(found) == 1:
            return _laid_out(found, count)
        texts = [""] * count
        for rows, own in found:
            for row, text in zip(rows.tolist(), own, strict=True):
                texts[row] = text
        return Spans.of(texts)

    def _texts(self, cells: Cells) -> Spans:
        values = cells.values
        if cells.type in ("inlineStr", "str", "e"):
            return _unescaped(values)
        if cells.type not in ("n", "s", "b") or (numbers := values.decimals()) is None:
            raise NotPlain
        if cells.type == "s":
            return self.strings[numbers.astype(int)]
        if cells.type == "n" and cells.style in self.dates:
            return self._times(numbers, cells.style in self.durations)
        distinct, which = np.unique(numbers != 0 if cells.type == "b" else numbers, return_inverse=True)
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


def _filled(cells: Cells) -> Cells:
    filled = cells.values.lengths > 0
    return cells if filled.all() else replace(cells, rows=cells.rows[filled], values=cells.values[filled])


def _unescaped(values: Spans) -> Spans:
    letters = values.rows(longest := int(values.lengths.max()))
    if letters.shape[1] == longest and not ((letters > 127) | (letters == ord("&")) | (letters == 13)).any():
        return values
    read = {each: as_text(fromstring(f"<t>{each}</t>".encode("latin-1")).text) for each in set(values)}
    return Spans.of([read[each] for each in values])


def _laid_out(found: Sequence[tuple[np.ndarray, Spans]], count: int) -> Spans:
    """Pieces of one text, each in its row, with nothing in the other rows."""
    rows, first = found[0]
    starts, ends = np.full((2, count), first.starts[0] if len(first) else 0)
    for rows, values in found:
        starts[rows], ends[rows] = values.starts, values.ends
    return replace(first, starts=starts, ends=ends)
