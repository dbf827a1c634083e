"""Logs of NMEA 0183, stamped or bare, and any number of them as one track."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress, islice
from math import inf
from pathlib import Path

import numpy as np

from acquisition.assembly import assemble
from acquisition.blocks import Block, block_of
from acquisition.collector import Collector
from acquisition.foreign import foreign
from acquisition.lines import without_other_ships
from acquisition.log_files import MEGABYTE, LogFile, Progress, log_files
from acquisition.missing import listed, missing_note, unread_note
from acquisition.stamps import UNDATED_BELOW_S, Stamps
from acquisition.store import as_sent
from acquisition.timing import GPS_ROLLOVER_S
from acquisition.zones import Part, bring_to_utc
from analysis.failures import within
from analysis.notation import iso_time
from analysis.question import Question
from analysis.text import InputError, Text, join
from analysis.track import Track
from analysis.units import DAY_S

MAX_LOG_BYTES = 2_000_000_000
_BARREN_BYTES_PER_SENTENCE = 20_000


class NotNmea(InputError):
    """A file with no readings in NMEA 0183. It is `named` if the text says what it holds instead."""

    def __init__(self, text: Text, named: bool) -> None:
        super().__init__(text)
        self.named = named


@dataclass(frozen=True, eq=False)
class Merged:
    track: Track
    shifts_s: dict[LogFile, float]
    """The files that were read, and what was added to the times of each."""


def read_logs(paths: Sequence[Path], progress: Progress = lambda _: None) -> Track:
    """The track of the NMEA in files, folders and ZIPs, merged by time."""
    return merge(log_files(paths), lambda file: read_nmea(file, progress)).track


def merge(files: Sequence[LogFile], read: Callable[[LogFile], Part]) -> Merged:
    """A file that the user named must be a log. Others, in a folder or a ZIP, are passed over with a word."""
    parts: dict[LogFile, Part] = {}
    refused: dict[LogFile, InputError] = {}
    unpacked_bytes = 0
    for file in files:
        try:
            parts[file] = read(file)
        except InputError as error:
            if file.named or isinstance(error, Question):
                raise
            refused[file] = error
        else:
            if file.inside and (unpacked_bytes := unpacked_bytes + file.size) > MAX_LOG_BYTES:
                raise replace(file, inside=()).too_large(MAX_LOG_BYTES)
    reasons = [error for error in refused.values() if not isinstance(error, NotNmea) or error.named]
    if refused and not parts:
        none = Text("None of these is a log: {names}.", "Ninguno de estos es un registro: {names}.")
        raise (
            reasons[0] if reasons else InputError(none.format(names=listed([str(file) for file in refused])))
        )
    bring_to_utc(list(parts.values()))
    timed = [
        replace(each, at=each.at + part.shift_s) if part.shift_s else each
        for part in parts.values()
        for each in part.timed
    ]
    notes = [*_notes_by_file(list(parts.values())), *(error.text for error in reasons[:5])]
    if refused:
        skipped = Text("Not read as logs: {names}.", "No se leyeron como registros: {names}.")
        notes.append(skipped.format(names=listed([file.name for file in refused])))
    unread = list(dict.fromkeys(name for part in parts.values() for name in part.unread))
    track = assemble(timed, [*notes, *filter(None, [missing_note(timed, unread)])])
    return Merged(
        Track(track.feeds, track.notes + _date_notes(track), track.simulated),
        {file: part.shift_s for file, part in parts.items()},
    )


def _notes_by_file(parts: Sequence[Part]) -> list[Text]:
    names: dict[Text, list[str]] = {}
    for part in parts:
        for note in part.notes:
            names.setdefault(note, []).append(part.name)
    return [join((listed(own), note), ": ") for note, own in islice(names.items(), 40)]


def read_nmea(file: LogFile, progress: Progress = lambda _: None) -> Part:
    collector, stamps = _collect(file, progress)
    try:
        timed = collector.timed()
    except InputError as error:
        raise within(str(file), error) from None
    return Part(file.name, timed, collector.notes, collector.unread, collector.lead_s, stamps.zoned)


def timed_lines(path: Path) -> Iterator[tuple[float, str, str]]:
    """The (time, source, line) rows of a log, as the database keeps them."""
    files = log_files([path])
    for file, shift_s in merge(files, read_nmea).shifts_s.items():
        for time_s, source, line in sentences_between(file, -inf, inf):
            yield time_s + shift_s, f"{file.name} {source}".strip(), line


def sentences_between(file: LogFile, from_s: float, to_s: float) -> Iterator[tuple[float, str, str]]:
    """Each sentence with its time and the source that the log names. The file is read twice, to spare memory."""
    collector, stamps = _collect(file, lambda _: None, every_line=True)
    times_s, done = collector.times_s(), 0
    for block, real in _blocks(
        file, Stamps(stamps.month_first), Collector(), lambda _: None, every_line=True
    ):
        own_s, done = times_s[done : done + real.sum()], done + real.sum()
        if ((own_s >= from_s) & (own_s <= to_s)).any():
            for time_s, (_, source, line) in zip(own_s.tolist(), compress(block.rows(), real), strict=False):
                if from_s <= time_s <= to_s:
                    yield time_s, source, as_sent(line)


def _collect(file: LogFile, progress: Progress, every_line: bool = False) -> tuple[Collector, Stamps]:
    """Read dates like 03/04/2026 day first, unless the file or its GPS shows that they are not."""
    collector, stamps = Collector(), Stamps()
    for _ in _blocks(file, stamps, collector, progress, every_line):
        if stamps.order_wrong or _against_the_gps(collector, stamps, only_early=True):
            break
    if stamps.order_wrong or _against_the_gps(collector, stamps):
        collector, stamps = Collector(), Stamps(month_first=True)
        for _ in _blocks(file, stamps, collector, progress, every_line):
            pass
    elif stamps.order_in_doubt and not ((anchors := collector.anchors()) and anchors.dated):
        collector.notes.append(DAY_FIRST)
    return collector, stamps


DAY_FIRST = Text("Its dates were read day first.", "Sus fechas se leyeron con el día primero.")


def _against_the_gps(collector: Collector, stamps: Stamps, only_early: bool = False) -> bool:
    """Asked early too, so that a long log is not read twice over."""
    if not stamps.order_in_doubt or (only_early and len(collector) > 10_000):
        return False
    anchors = collector.anchors()
    if anchors is None or not anchors.dated:
        return False
    stamps.order_wrong = bool(
        np.nanmedian(np.abs(collector.stamps_s()[anchors.places] - anchors.times_s)) > 2 * DAY_S
    )
    return stamps.order_wrong


def _blocks(
    file: LogFile, stamps: Stamps, collector: Collector, progress: Progress, every_line: bool
) -> Iterator[tuple[Block, np.ndarray]]:
    """Hand the file to the collector. Yields each block, and which of its lines were sentences."""
    sample, barren_bytes = "", 0
    # Once it has freed so large a piece, glibc keeps each block's memory for the next instead of giving it back.
    np.empty(8 * MEGABYTE, np.uint8)
    for text in file.blocks(MAX_LOG_BYTES, progress, collector.notes):
        sample = sample or text[:20_000]
        text = text if every_line else without_other_ships(text)
        block = block_of(text, stamps)
        real = collector.add_sentences(block.stamps_s, block.sources, block.sentences)
        barren_bytes = barren_bytes + len(text) if real.sum() * _BARREN_BYTES_PER_SENTENCE < len(text) else 0
        if barren_bytes > (32 if collector.understood else 2) * MEGABYTE:
            raise _not_nmea(file, sample, [])
        yield block, real
    if not collector.understood or (not collector.has_feeds and foreign(sample)):
        raise _not_nmea(file, sample, collector.unread if sample.isascii() else [])


def _not_nmea(file: LogFile, sample: str, unread: Sequence[str]) -> NotNmea:
    if advice := foreign(sample):
        other = Text("{path} is not NMEA 0183. {advice}", "{path} no es NMEA 0183. {advice}")
        return NotNmea(other.format(path=str(file), advice=advice), named=True)
    if unread:
        useless = Text(
            "{path} holds no readings of own ship. {note}", "{path} no trae lecturas del buque propio. {note}"
        )
        return NotNmea(useless.format(path=str(file), note=unread_note(unread)), named=True)
    return not_a_log(file)


def not_a_log(file: LogFile) -> NotNmea:
    neither = Text(
        "{path} is not NMEA 0183, nor a table with a column of time and one of heading or position.",
        "{path} no es NMEA 0183, ni una tabla con una columna de tiempo y otra de rumbo o posición.",
    )
    return NotNmea(neither.format(path=str(file)), named=False)


def _date_notes(track: Track) -> tuple[Text, ...]:
    span = track.span_s()
    if span is None:
        return (
            Text("The log holds no readings of own ship.", "El registro no trae lecturas del buque propio."),
        )
    if span[0] < UNDATED_BELOW_S:
        return (
            Text(
                "The log gives no date; times count from 1970-01-01.",
                "El registro no trae fecha; se cuenta desde 1970-01-01.",
            ),
        )
    if span[0] + GPS_ROLLOVER_S < time.time() + DAY_S:
        return (
            Text(
                "The log is dated {given}. If its GPS is 1024 weeks behind, the true date is {later}.",
                "El registro es del {given}. Si su GPS está atrasado 1024 semanas, la fecha real es {later}.",
            ).format(given=iso_time(span[0])[:10], later=iso_time(span[0] + GPS_ROLLOVER_S)[:10]),
        )
    return ()
