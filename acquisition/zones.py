"""Bringing logs that were stamped in local time to UTC, by the GPS in them or beside them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from acquisition.columns import Columns
from acquisition.stamps import UNDATED_BELOW_S
from acquisition.timing import GPS_ROLLOVER_S
from analysis.text import Text
from analysis.track import Series
from analysis.units import DAY_S, signed_deg, unwrapped_deg

_ZONE_STEP_S, _FURTHEST_ZONE_S = 900, 14 * 3600
_ZONES_S = sorted({*range(-_FURTHEST_ZONE_S, _FURTHEST_ZONE_S + 1, 1800), -20_700, -45_900}, key=abs)
_CLOCK_ERROR_S = 60
"""A logger's clock that is nearer than this to the GPS's, or to a zone's, is left as it is."""
_AGREES_DEG = 20.0
"""Heading and COG of the same moments differ by less, on the mean."""


@dataclass(eq=False)
class Part:
    """What one file gave."""

    name: str
    timed: list[Columns]
    notes: list[Text] = field(default_factory=list)
    unread: Sequence[str] = ()
    lead_s: float | None = None
    """How far its times are ahead of its own GPS, if it has one."""
    zoned: bool = False
    shift_s: float = 0.0
    """What must be added to its times."""

    def span_s(self) -> tuple[float, float]:
        return min(each.at[0] for each in self.timed), max(each.at[-1] for each in self.timed)


def bring_to_utc(parts: Sequence[Part]) -> None:
    """Set each part's `shift_s`, with a note."""
    known, unknown = [], defaultdict(list)
    for part in (part for part in parts if part.timed):
        if part.lead_s is None:
            unknown[frozenset(each.feed.name for each in part.timed)].append(part)
        else:
            _by_its_gps(part, part.lead_s)
            known.append(part)
    for names in [] if known else list(unknown):  # With no GPS date, the dated files are the best there is.
        if all(part.span_s()[0] > UNDATED_BELOW_S for part in unknown[names]):
            known += unknown.pop(names)
    for names, group in unknown.items():
        # The files of one instrument move together; and only beside other instruments', not their own next day's.
        beside = [part for part in known if names.isdisjoint(each.feed.name for each in part.timed)]
        if beside:
            _by_the_others(group, beside)


def _by_its_gps(part: Part, lead_s: float) -> None:
    lead_s = (lead_s + GPS_ROLLOVER_S / 2) % GPS_ROLLOVER_S - GPS_ROLLOVER_S / 2
    zone_s = round(lead_s / _ZONE_STEP_S) * _ZONE_STEP_S
    if abs(lead_s) < _CLOCK_ERROR_S:
        return
    if abs(lead_s - zone_s) < _CLOCK_ERROR_S and abs(zone_s) <= _FURTHEST_ZONE_S:
        part.shift_s = -zone_s
    elif not part.zoned and abs(lead_s) < DAY_S:
        part.shift_s = -round(lead_s)
    note = (
        Text(
            "Its stamps are {lead} from its GPS's time, as local time would be; they were brought to UTC.",
            "Sus marcas de tiempo difieren {lead} de la hora de su GPS, como una hora local; se llevaron a UTC.",
        )
        if part.shift_s
        else Text(
            "Its stamps are {lead} from its GPS's time; the stamps were kept.",
            "Sus marcas de tiempo difieren {lead} de la hora de su GPS; se conservaron las marcas.",
        )
    )
    part.notes.append(note.format(lead=_lapse(-part.shift_s or lead_s)))


def _by_the_others(group: list[Part], beside: list[Part]) -> None:
    """Try every zone. It must lay the files over the GPS's, and bring heading and COG together."""
    spans_s = np.array([part.span_s() for part in group])
    others_s = np.array([np.add(part.span_s(), part.shift_s) for part in beside])
    undated = spans_s.max() < UNDATED_BELOW_S
    own, theirs = _series(group, "hdg_deg"), _series(beside, "cog_deg")
    if not len(own):
        own, theirs = _series(group, "cog_deg"), _series(beside, "hdg_deg")
    every = slice(None, None, 1 + len(theirs) // 5000)
    shorter_s = max(1.0, min(np.ptp(spans_s, axis=1).sum(), np.ptp(others_s)))

    def overlap(shift_s: float) -> float:
        ends = (
            np.minimum(spans_s[:, 1:] + shift_s, others_s[:, 1]),
            np.maximum(spans_s[:, :1] + shift_s, others_s[:, 0]),
        )
        return min(1.0, float((ends[0] - ends[1] + 1).clip(0).max(axis=1).sum() / shorter_s))

    def misfit_deg(shift_s: float) -> float:
        apart_deg = np.abs(signed_deg(own.at(theirs.t[every] - shift_s, 15) - theirs.v[every]))
        return float(np.nanmean(apart_deg)) if np.isfinite(apart_deg).any() else np.nan

    day_s = round((others_s.min() - spans_s.min()) / DAY_S) * DAY_S if undated else 0.0
    if (
        not undated
        and overlap(0) > 0
        and not misfit_deg(0) > _AGREES_DEG
        and not any(p.shift_s for p in beside)
    ):
        return
    fitting = {
        shift_s: np.nan_to_num(misfit_deg(shift_s), nan=_AGREES_DEG)
        for shift_s in dict.fromkeys(
            [*(day_s + part.shift_s for part in beside), *(day_s + zone_s for zone_s in _ZONES_S)]
        )
        if overlap(shift_s) >= 0.5
    }
    best_deg = min(fitting.values(), default=np.inf)
    likely = [s for s, deg in fitting.items() if deg <= min(_AGREES_DEG, 1.5 * best_deg + 0.2)]
    # Of several that fit: no shift for stamps that say UTC, the same logger's zone, or the one that fits the span.
    usual = [*([0.0] if group[0].zoned else []), *(day_s + part.shift_s for part in beside)]
    fullest = [s for s in likely if overlap(s) > max(map(overlap, likely)) - 0.01]
    shift_s = next((s for s in usual if s in likely), fullest[0] if len(fullest) == 1 else None)
    for part in group:
        if shift_s is None and not overlap(0):
            part.notes.append(_APART)
        elif shift_s:
            part.shift_s = shift_s
            part.notes.append(_DATED if shift_s == day_s else _MOVED.format(shift=_lapse(shift_s - day_s)))


_APART = Text(
    "Its times lie outside the other logs'; check the date and the time zone of its stamps.",
    "Sus horas caen fuera de los otros registros; revise la fecha y el huso de sus marcas de tiempo.",
)
_DATED = Text(
    "It has no date, and was given the other logs'.", "No trae fecha; se le dio la de los otros registros."
)
_MOVED = Text(
    "Its times were moved {shift} to match the other logs: one clock was on local time.",
    "Sus horas se corrieron {shift} para calzar con los otros registros: un reloj estaba en hora local.",
)


def _series(parts: list[Part], name: str) -> Series:
    """Of each file, its fullest feed of that angle; a course only while she has way on."""
    times_s, values = [np.empty(0)], [np.empty(0)]
    for part in parts:
        each = max(part.timed, key=lambda each: np.isfinite(each.column(name)).sum())
        known = np.isfinite(each.column(name)) & ~(each.column("sog_kn") < 2)
        times_s.append(each.at[known] + part.shift_s)
        values.append(each.column(name)[known])
    t, first = np.unique(np.concatenate(times_s), return_index=True)
    return Series(t, unwrapped_deg(np.concatenate(values)[first]))


def _lapse(seconds: float) -> str:
    days, minutes = divmod(round(abs(seconds) / 60), 1440)
    counts = ((days, "d"), (minutes // 60, "h"), (minutes % 60, "min"))
    return ("+" if seconds > 0 else "−") + " ".join(f"{count} {unit}" for count, unit in counts if count)
