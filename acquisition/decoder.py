"""Sentences of one source to values: checksums, and what the source has shown of itself."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import isnan

import numpy as np

from acquisition import ais, proprietary
from acquisition.alike import Unalike, fields_of
from acquisition.sentences import GYRO_RANK, LAYOUTS, Layout
from acquisition.shapes import by_shape
from acquisition.values import Values
from analysis.nmea import checksum
from analysis.spans import Spans
from analysis.track import MAGNETIC_RANK, AisParticulars

OF_NO_USE = ("VDM", "GSV", "GSA", "GST", "GRS", "GBS", "TXT", "ALR", "ALF", "ALC", "HBT", "DTM", "TTM", "TLL")
"""Other ships, satellites and alarms: whatever is missing, it is not in these."""
_PASSED_OVER = frozenset(f"{kind}," for kind in OF_NO_USE)
# Some instruments drop the checksum's leading zero.
_HEX = {format(value, spec): value for value in range(256) for spec in ("02X", "02x", "X", "x")}
_LAYOUTS = {f"{kind},": layout for kind, layout in LAYOUTS.items()}
_COMPASS_TALKERS = ("HC", "HF")  # magnetic, fluxgate
_GNSS_TALKERS = ("GP", "GN", "GL", "GA", "GB", "BD", "GQ", "GI")
_MAX_FEEDS = 2000
_MAX_UNREAD = 100
_MOST_FIELDS = 12
"""No layout looks further."""
_PADDING = [""] * _MOST_FIELDS
_LONGEST, _WORTH_TOGETHER = 128, 12
"""Longer sentences, and fewer of one shape, are decoded one by one."""


@dataclass(frozen=True, eq=False)
class Feed:
    """One kind of sentence from one instrument. Its decoder makes each only once."""

    name: str
    columns: tuple[str, ...]
    rank: int
    checked: bool = True
    mmsi: int | None = None

    @property
    def instrument(self) -> str:
        """The talker. GP, GN and their like are one receiver's names for the satellites that it is using."""
        if self.name[0] == "P":
            return self.name.partition(",")[0]
        return "GP" if self.name[:2] in _GNSS_TALKERS else self.name[:2]


class Decoder:
    def __init__(self) -> None:
        self.understood = 0
        """Whole sentences, of any kind."""
        self.rejected = 0
        self.unread: dict[str, None] = {}
        """The names of the sentences that came and are not read, in order of arrival."""
        self._feeds: dict[tuple[str, bool, int | str], Feed] = {}
        self._talkers_with_checksums: set[str] = set()
        self._own_ship = ais.OwnShip()

    def decode(self, sentence: str) -> tuple[Feed, Values] | None:
        """The values in a sentence; None if it is damaged or of no use. Ask `trusts` before using them."""
        kind = sentence[3:7] if sentence[1:2] != "P" else ""
        if kind in _PASSED_OVER:
            return self._pass_over(sentence[1:6], sentence[-3:-2] == "*")
        body, _, given = sentence[1:].partition("*")
        fields = body.split(",")
        name, layout = fields[0], _LAYOUTS.get(kind)
        if layout is None and kind != "VDO,":
            name, layout = proprietary.layout_of(fields)
            if layout is None:
                return self._pass_over(name, len(given) == 2)
        checked = _HEX.get(given) == checksum(body)
        if len(given) == 2:
            # Sperry's HRC counts its start mark too.
            if not checked and not (name[2:] == "HRC" and _HEX.get(given) == checksum("$" + body)):
                return self._reject()
            checked = True
            self._talkers_with_checksums.add(name[:2])
        if layout is None:
            return self._ais(fields, checked)
        if len(fields) <= layout.least_fields:
            return self._reject() if kind != "XDR," else None
        if layout.instance:
            if (instance := layout.instance(fields)) is None:
                return self._pass_over(name, checked)
            name = f"{name} {instance}"
        values = layout.decode(*layout.pick(fields + _PADDING))
        if not kind and layout.columns[1:2] == ("magnetic_deg",) and not isnan(values[1]):
            name += " M"
        feed = self._feeds.get(key := (name, checked, layout.columns[0]))
        if feed is None:
            if len(self._feeds) > _MAX_FEEDS:
                return self._reject()
            feed = self._feeds[key] = Feed(name, layout.columns, _rank(name, layout), checked)
        self.understood += 1
        return feed, values

    def decode_alike(self, sentences: Spans, checked: bool = True) -> tuple[Feed | None, np.ndarray] | None:
        """As `decode` on each of many sentences that begin alike, and have right checksums or else none.

        There is no feed for a kind of no use. None if they have to be decoded one by one, as a feed's first has.
        """
        name, kind = sentences[0][1:6], sentences[0][3:7]
        if kind in _PASSED_OVER and name in self.unread:
            self.understood += checked * len(sentences)
            return None, np.empty(0)
        layout = _LAYOUTS.get(kind)
        feed = layout and self._feeds.get((name, checked, layout.columns[0]))
        if not (layout and feed) or name[0] == "P":
            return None
        if (rows := _rows(layout, sentences.without_last(checked * len("*00")))) is None:
            return None
        self.understood += len(sentences)
        return feed, rows

    def decode_own_ship(self, sentences: Sequence[str]) -> list[tuple[Feed, Values] | None]:
        """As `decode` on each of many AIVDO of one talker, whose checksums are right."""
        self._talkers_with_checksums.add(sentences[0][1:3])
        return [self._ais(sentence[1:-3].split(","), True) for sentence in sentences]

    def _pass_over(self, name: str, whole: bool) -> tuple[Feed, Values] | None:
        """Count a sentence that is not read. One with no checksum may be noise, and is only listed."""
        self.understood += whole
        if len(self.unread) < _MAX_UNREAD:
            self.unread[name] = None
        return None

    def trusts(self, feed: Feed) -> bool:
        """No checksum is accepted only from a talker that never sends one, and AIVDO from one MMSI."""
        if not feed.checked and feed.name[:2] in self._talkers_with_checksums:
            return False
        return feed.mmsi is None or feed.mmsi == self._own_ship.mmsi

    def particulars(self) -> AisParticulars | None:
        return self._own_ship.particulars()

    def _ais(self, fields: list[str], checked: bool) -> tuple[Feed, Values] | None:
        try:
            report = self._own_ship.decode(fields)
        except ValueError:
            return self._reject()
        self.understood += 1
        if report is None:
            return None
        key = fields[0], checked, report[0]
        if key not in self._feeds:
            if len(self._feeds) > _MAX_FEEDS:
                return self._reject()
            self._feeds[key] = Feed(fields[0], ais.COLUMNS, ais.RANK, checked, report[0])
        return self._feeds[key], report[1]

    def _reject(self) -> tuple[Feed, Values] | None:
        self.rejected += 1
        return None


def _rows(layout: Layout, bodies: Spans) -> np.ndarray | None:
    """The values of each sentence; None if one was cut short."""
    rows, alone = np.empty((len(bodies), len(layout.columns))), np.ones(len(bodies), bool)
    for members, own in by_shape(bodies.rows(_LONGEST)) if bodies.lengths.max() <= _LONGEST else ():
        if len(members) >= _WORTH_TOGETHER and len(fields := fields_of(own)) > layout.least_fields:
            with suppress(Unalike):
                for column, value in enumerate(layout.decode(*layout.pick(fields + _PADDING))):
                    rows[members, column] = value
                alone[members] = False
    rest = [body.split(",") for body in bodies[alone]]
    if any(len(fields) <= layout.least_fields for fields in rest):
        return None
    if rest:
        rows[alone] = [layout.decode(*layout.pick(fields + _PADDING)) for fields in rest]
    return rows


def _rank(name: str, layout: Layout) -> int:
    """A compass that sends "true" heading has only added the variation: it lags and errs as before."""
    of_heading = layout.columns[0] in ("hdg_deg", "rot_deg_min")
    if name.endswith(" M") or (of_heading and name.startswith(_COMPASS_TALKERS)):
        return MAGNETIC_RANK
    return GYRO_RANK if name in ("HEHDT", "HETHS") else layout.rank
