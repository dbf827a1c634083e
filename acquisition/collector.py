"""The sentences of one log, gathered into columns and given their times."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import islice
from math import isnan

import numpy as np

from acquisition import timing
from acquisition.anchoring import anchors_of, bare_times_s
from acquisition.columns import Columns
from acquisition.decoder import Decoder, Feed
from acquisition.framing import is_plain, sentences, tag_time_s
from acquisition.instruments import by_instrument
from acquisition.missing import missing_note
from acquisition.stamps import UNDATED_BELOW_S
from acquisition.store import NO_SENTENCE, ROW_BITS, Store
from analysis.spans import Labels, Spans
from analysis.text import InputError, Text
from analysis.units import DAY_S

_MAX_SOURCES = 200
_LINES_AT_ONCE = 10_000
_TOLD_STALL_S = 1.5


class Collector:
    def __init__(self) -> None:
        self.notes: list[Text] = []
        self.lead_s: float | None = None
        """After `times_s`: how far the stamps are ahead of the GPS, if that is steady; 0 where the GPS times the log."""
        self._stamps_s, self._codes = array("d"), array("q")
        self._tables: list[tuple[Store, Feed, array]] = []
        self._stores: dict[str, Store] = {}
        self._gathered: tuple[int, list[Columns], int] | None = None

    def __len__(self) -> int:
        """The sentences so far."""
        return len(self._codes)

    @property
    def understood(self) -> int:
        return sum(decoder.understood for decoder in self._decoders())

    @property
    def has_feeds(self) -> bool:
        return bool(self._tables)

    @property
    def unread(self) -> list[str]:
        return list(dict.fromkeys(name for decoder in self._decoders() for name in decoder.unread))

    def _decoders(self) -> list[Decoder]:
        return [store.decoder for store in self._stores.values()]

    def _store(self, source: str) -> Store:
        if source not in self._stores:
            source = source if len(self._stores) < _MAX_SOURCES else ""
            self._stores.setdefault(source, Store(source, self._tables))
        return self._stores[source]

    def add(self, lines: Iterable[tuple[float, str, str]]) -> None:
        """Take (stamp, source, line) rows. A stamp is NaN if there is none; then a tag block's time serves."""
        lines = iter(lines)
        while batch := list(islice(lines, _LINES_AT_ONCE)):
            rows = []
            for row in batch:
                rows += [row] if is_plain(row[2]) else taken_apart(*row)
            if rows:
                stamps_s, sources, texts = zip(*rows, strict=True)
                self.add_sentences(np.array(stamps_s, float), sources, texts)

    def add_sentences(
        self, stamps_s: np.ndarray, sources: Sequence[str] | str, texts: Sequence[str]
    ) -> np.ndarray:
        """Take single sentences, of one source or each of its own. Returns which of them were sentences."""
        if isinstance(sources, str):
            codes = self._store(sources).codes(texts)
        else:
            codes, spans = np.empty(len(texts), np.int64), Spans.of(texts)
            for name, own in Labels.of(sources).places():
                codes[own] = self._store(name).codes(spans[own])
        real = codes != NO_SENTENCE
        self._codes.frombytes(codes[real].tobytes())
        self._stamps_s.frombytes(stamps_s[real].tobytes())
        return real

    def stamps_s(self) -> np.ndarray:
        return np.array(self._stamps_s)

    def times_s(self) -> np.ndarray:
        """The time of each sentence, NaN before the first that can be told."""
        stamps_s, anchors = self.stamps_s(), self.anchors()
        stamped = np.flatnonzero(np.isfinite(stamps_s))
        stamped = stamped[timing.in_step(stamps_s[stamped])]
        if len(stamped) and (2 * len(stamped) > len(stamps_s) or anchors is None):
            if len(stamped) < len(stamps_s):
                stamps_s = timing.fill_forward(len(stamps_s), stamped, stamps_s[stamped])
            return self._mended(stamps_s, stamped[0], anchors)
        if anchors is None:
            raise InputError(
                Text(
                    "It has no time stamps and no GPS time, so its readings cannot be timed.",
                    "No tiene marcas de tiempo ni hora GPS: no se pueden fechar sus lecturas.",
                )
            )
        self.lead_s = 0.0 if anchors.dated else None
        return bare_times_s(len(stamps_s), anchors, self._trusted())

    def _mended(self, stamps_s: np.ndarray, first: int, anchors: timing.Anchors | None) -> np.ndarray:
        if stamps_s[first] < UNDATED_BELOW_S:
            stamps_s[first:] = np.unwrap(stamps_s[first:], period=DAY_S)
            if anchors and anchors.dated and anchors.places[-1] >= first:
                behind_s = np.nanmedian(anchors.times_s - stamps_s[anchors.places])
                days_s = round(behind_s / DAY_S) * DAY_S
                stamps_s += days_s if abs(behind_s - days_s) < 60 else behind_s
        if anchors and timing.undo_clock_steps(stamps_s, anchors):
            self._note(
                Text(
                    "The logger's clock was set while recording; times run on from before the change.",
                    "El reloj del registrador se ajustó durante la grabación; las horas siguen como antes del ajuste.",
                )
            )
        if anchors and anchors.of_day and anchors.places[-1] >= first and stamps_s[first] >= UNDATED_BELOW_S:
            low_s, lead_s, high_s = np.nanquantile(
                stamps_s[anchors.places] - anchors.times_s, (0.25, 0.5, 0.75)
            )
            if high_s - low_s < 5:
                self.lead_s = float(lead_s if anchors.dated else (lead_s + DAY_S / 2) % DAY_S - DAY_S / 2)
        return stamps_s

    def anchors(self) -> timing.Anchors | None:
        """The times told by the GPS that tells it most, else by the AIS."""
        return anchors_of(self._trusted())

    def finish(self) -> list[Columns]:
        """Each trusted feed in order of time; what was left out or is missing is told in `notes`."""
        timed = self.timed()
        if note := missing_note(timed, self.unread):
            self._note(note)
        return timed

    def timed(self) -> list[Columns]:
        """As `finish`, for a log that may be one of several, so that what it lacks need not be missing."""
        trusted, notes = self._trusted(), list[Text]()
        of_use = any(np.isfinite(each.rows).any() for each in trusted)
        timed = in_time(trusted, self.times_s() if of_use else np.zeros(len(self)), notes)
        for note in notes:
            self._note(note)
        if rejected := self._gather()[2] + sum(decoder.rejected for decoder in self._decoders()):
            self._note(
                Text(
                    "Sentences rejected (bad or missing checksum, cut short, or another MMSI): {count}.",
                    "Sentencias rechazadas (suma de control mala o ausente, cortadas, u otro MMSI): {count}.",
                ).format(count=rejected)
            )
        return timed

    def _note(self, note: Text) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _trusted(self) -> list[Columns]:
        return self._gather()[1]

    def _gather(self) -> tuple[int, list[Columns], int]:
        """How many sentences were gathered, the trusted feeds, and how many rows the others had."""
        if self._gathered is None or self._gathered[0] != len(self):
            codes = np.frombuffer(self._codes, np.int64)
            numbers = (codes >> ROW_BITS).astype(np.int16 if len(self._tables) < 1 << 15 else np.int32)
            order = np.argsort(numbers, kind="stable").astype(np.int32)
            edges = np.searchsorted(numbers[order], np.arange(len(self._tables) + 1))
            trusted, distrusted, notes = [], 0, list[Text]()
            for (source, feed, table), first, last in zip(self._tables, edges, edges[1:], strict=False):
                if source.decoder.trusts(feed):
                    places, rows = order[first:last], np.frombuffer(table).reshape(-1, len(feed.columns))
                    trusted.append(Columns(source.name, feed, places, rows[codes[places] % (1 << ROW_BITS)]))
                else:
                    distrusted += int(last - first)
            trusted.sort(
                key=lambda each: each.at[0]
            )  # Of two equal sources, the first to speak is preferred.
            self._gathered = len(self), by_instrument(trusted, notes), distrusted
            for note in notes:
                self._note(note)
        return self._gathered


def in_time(feeds: Sequence[Columns], times_s: np.ndarray, notes: list[Text]) -> list[Columns]:
    """The feeds with a time in place of each place, in order."""
    timed, overlapped, stalled_s = [], False, 0.0
    for each in feeds:
        own_s = times_s[each.at]
        known = np.flatnonzero(np.isfinite(own_s))
        if len(known):
            spread_s = timing.spread_ties(own_s[known])
            order, twice = timing.in_order(spread_s)
            mended_s, late_s = timing.undo_stalls(spread_s[order])
            overlapped, stalled_s, kept = overlapped or twice, max(stalled_s, late_s), np.isfinite(mended_s)
            rows = known[order][kept]
            whole = len(rows) == len(own_s) and (np.diff(rows) > 0).all()
            timed.append(
                Columns(each.source, each.feed, mended_s[kept], each.rows if whole else each.rows[rows])
            )
    if overlapped:
        notes.append(
            Text(
                "The log's clock goes back and covers a period twice; the second pass was left out.",
                "El reloj del registro retrocede y cubre dos veces un período; se omitió la segunda pasada.",
            )
        )
    if stalled_s > _TOLD_STALL_S:
        notes.append(
            Text(
                "The link held readings up to {s:.1f} s; they were put back in time, or left out if some were lost.",
                "El enlace retuvo lecturas hasta {s:.1f} s; se devolvieron a su hora, o se omitieron si faltaban otras.",
            ).format(s=stalled_s)
        )
    return timed


def taken_apart(stamp_s: float, source: str, line: str) -> list[tuple[float, str, str]]:
    """A row for each whole sentence of a line, with what its tag blocks say of time and source."""
    return [
        (
            tag_time_s(tags) or stamp_s if isnan(stamp_s) else stamp_s,
            f"{source} {tags.get('s', '')}".strip(),
            text,
        )
        for tags, text in sentences(line)
    ]
