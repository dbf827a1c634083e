"""Opening logs of every form: NMEA or tables, alone, in folders or in ZIPs. Commands and windows all come here."""

import hashlib
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from math import inf
from pathlib import Path

import numpy as np

from acquisition.blocks import read_stamps
from acquisition.columns import Columns
from acquisition.log_files import LogFile, log_files
from acquisition.logs import DAY_FIRST, MAX_LOG_BYTES, NotNmea, merge, not_a_log, read_nmea, sentences_between
from acquisition.stamps import Stamps
from acquisition.tabulated import table_feeds, table_sentences
from acquisition.zones import Part
from analysis.failures import unreadable, within
from analysis.notation import is_binary
from analysis.spans import Spans
from analysis.text import InputError, Text, Words
from analysis.track import Track

Line = tuple[float, str, str]
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True, eq=False)
class OpenedLogs:
    track: Track
    shifts_s: Mapping[LogFile, float]
    tables: Mapping[LogFile, list[Columns]]

    def checksums(self) -> list[tuple[Words, str]]:
        """The SHA-256 of each file on the disk that was read."""
        found: list[tuple[Words, str]] = []
        for path in dict.fromkeys(file.path for file in self.shifts_s):
            try:
                with path.open("rb") as stream:
                    found.append((path.name, hashlib.file_digest(stream, "sha256").hexdigest()))
            except OSError as error:
                raise unreadable(str(path), error) from None
        return found

    def lines(self, from_s: float = -inf, to_s: float = inf) -> list[Line]:
        """The (time, source, line) rows to store, which give the same track again.

        Files that follow one another with the same sentences are one source; others are different instruments.
        """
        files = [(rows, file) for file in self.shifts_s if (rows := self._rows(file, from_s, to_s))]
        lines: list[Line] = []
        ends: dict[str, tuple[float, set[str]]] = {}
        for rows, file in sorted(files, key=lambda each: each[0][0][0]):
            kinds = {line[:6] if file not in self.tables else line[:12] for _, _, line in rows}
            ended = [name for name, (end_s, own) in ends.items() if end_s < rows[0][0] + 1 and own & kinds]
            unused = file.name if file.name not in ends else f"{file.name} ({len(ends) + 1})"
            name = max(ended, key=lambda name: len(ends[name][1] & kinds), default=unused)
            ends[name] = rows[-1][0], kinds
            lines += [(time_s, f"{name} {source}".strip(), line) for time_s, source, line in rows]
        return lines

    def _rows(self, file: LogFile, from_s: float, to_s: float) -> list[Line]:
        shift_s = self.shifts_s[file]
        between = (
            partial(table_sentences, self.tables[file])
            if file in self.tables
            else partial(sentences_between, file)
        )
        rows = [
            (time_s + shift_s, source, line)
            for time_s, source, line in between(from_s - shift_s, to_s - shift_s)
        ]
        return sorted(rows, key=lambda row: row[0])


def open_logs(
    paths: Sequence[Path],
    progress: Callable[[float], object] = lambda _: None,
    answers: Mapping[str, str] | None = None,
) -> OpenedLogs:
    """`progress` is told the part done, and may raise to give up.

    Raises `Question` where a table's column or unit is in doubt: call again with its answer among `answers`.
    """
    files, tables, done_bytes = log_files(paths), {}, 0
    total_bytes = max(1, sum(file.size for file in files))

    def count(more: int) -> None:
        nonlocal done_bytes
        done_bytes += more
        progress(min(1.0, done_bytes / total_bytes))

    def read(file: LogFile) -> Part:
        workbook, refusal = file.head() in _WORKBOOKS, not_a_log(file)
        try:
            if not workbook:
                return read_nmea(file, count)
        except NotNmea as error:
            refusal = error
        part = (
            _read_table(file, workbook, answers or {}, count, file.named and not refusal.named)
            if file.path.is_file()
            else None
        )
        if part is None:
            raise refusal
        tables[file] = part.timed
        return part

    merged = merge(files, read)
    return OpenedLogs(merged.track, merged.shifts_s, tables)


def _read_table(
    file: LogFile, workbook: bool, answers: Mapping[str, str], progress: Callable[[int], None], ask: bool
) -> Part | None:
    """None if it is no table of readings. With `ask`, a table of time and unknown columns may be one."""
    from data import spreadsheet
    from data.files import MIXED_ENCODINGS
    from data.log_table import read_log_table
    from data.workbook import sheets as workbook_sheets

    def sheets(notes: list[Text]) -> Generator[Iterator[spreadsheet.Numbered], None, None]:
        if workbook:
            with file.opened() as stream:
                yield from workbook_sheets(stream, MAX_LOG_BYTES, progress)
        else:
            blocks = file.blocks(MAX_LOG_BYTES, progress, notes, ("utf-8", MIXED_ENCODINGS))
            if not is_binary(first := next(blocks)):
                yield spreadsheet.stream_rows(chain([first], blocks))

    for stamps in (Stamps(), Stamps(month_first=True)):
        notes: list[Text] = []

        def times_s(texts: Sequence[str], stamps: Stamps = stamps) -> np.ndarray:
            return read_stamps(Spans.of(texts).replacing(("\n", " ")), stamps)[0]

        try:
            table = read_log_table(sheets(notes), times_s, answers, ask)
        except InputError as error:
            if stamps.order_wrong and not stamps.month_first:
                continue
            raise within(str(file), error) from None
        if table is None:
            return None
        if not stamps.order_wrong:
            break
    assert table is not None
    notes += [*table.notes, *([DAY_FIRST] if stamps.order_in_doubt and not stamps.month_first else [])]
    return Part(file.name, table_feeds(table.times_s, table.values, notes), notes, zoned=stamps.zoned)
