"""A logger's time stamp, in any usual spelling."""

import re
from datetime import UTC, datetime
from functools import lru_cache
from math import nan
from typing import NamedTuple

from analysis.units import DAY_S

_MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "ene feb mar abr may jun jul ago sep oct nov dic",
    )
    for number, name in enumerate(names.split(), 1)
}
_CLOCK = re.compile(
    r"(?<![\d:+])(\d{1,2}):(\d\d):(\d\d)(?:[.,:](\d+))?\s*(?:([ap])\.?\s?m\b\.?)?\s*(?:utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?"
)
_ORDINAL = re.compile(
    r"(?<![\d.:-])((?:19|20)\d\d[-:,/ +.]|\d\d\+)([0-3]\d\d)[-:,/ t](?=\d\d[: ,]\d\d[: ,]\d\d)"
)
"""A year and a day of the year, as research ships' loggers write them."""
_SPACED = re.compile(
    r"((?:19|20)\d\d[-/., _]\d\d?[-/., _]\d\d?[-, _t]+|^)(\d\d?)([-., _])(\d\d)\3(\d\d)(?:(?:\.|\3)(\d+))?"
)
"""A time whose parts are not set apart by colons."""
_YEAR_FIRST = re.compile(r"(?<!\d)((?:19|20)\d\d)[-/., _]?(\d\d?)[-/., _]?(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_NAMED_MONTH = re.compile(rf"\b({'|'.join(_MONTHS)})[a-z]*")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)[ t_-]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)(?!\d)")
_COUNT = re.compile(r"(?:(?<![\w.])(\d{9,13}(?:[.,]\d+)?)|^\W*(\d+\.\d+))(?![\d:e/.-])")
_ZONE = re.compile(r"\d\s*(?:z|utc|gmt)\b")
_IP = r"\d{1,3}(?:\.\d{1,3}){3}(?::\d{2,5})?"
_NAME = re.compile(
    rf"(?<![\w.:/-])(?:[A-Za-z/][\w./-]*\w(?::[A-Za-z/][\w./-]*|:{_IP}|:\d{{4,5}}| #?\d)?|{_IP})(?=[\s,;:>|\])])(?!:\d\d:)"
)
"""As `COM3`, `gyro_1`, `Gyro 2`, `Serial:/dev/ttyUSB0` or `10.0.0.1:4001`."""
_NO_NAME = re.compile(
    rf"(?i:(?:{'|'.join(_MONTHS)}|mon|tue|wed|thu|fri|sat|sun|lun|mie|jue|vie|sab|dom)[a-z]*(?: \d)?|[ap]\.?m|utc|gmt|t\d.*"
    r"|nmea[-_]?(?:0?183)?|info|debug|rx|in|data|ais)|[A-Z]{3,7}|[A-Z]{2}HRC\d+"
)
"""Parts of a date, the protocol, and the name of the sentence."""
_EXCEL_DAYS = (30_000, 80_000)
_EXCEL_1970 = 25569
UNDATED_BELOW_S = 1e8
"""A stamp under this has no date: it is a time of day, or counts from the start of the log."""


LONGEST = 200
"""A stamp is looked for in so many characters."""


class Spelled(NamedTuple):
    """A time, and where its last digits stand: they add to it in proportion, the first of them `worth_s` each."""

    time_s: float
    start: int = 0
    end: int = 0
    worth_s: float = 0


@lru_cache(maxsize=1024)
def source_in(text: str) -> str:
    """What a logger wrote beside its stamp to name the port or the instrument."""
    if "*" in text or not text.isascii():
        return ""
    return " ".join([name for name in _NAME.findall(text[:LONGEST]) if not _NO_NAME.fullmatch(name)][:3])[:40]


class Stamps:
    """Reads the stamps of one file. A time with no zone is UTC."""

    def __init__(self, month_first: bool = False) -> None:
        self.month_first = month_first
        self.order_in_doubt: bool | None = None
        """Whether every date so far could be read day first or month first; None before any such date."""
        self.order_wrong = False
        self.zoned = False
        """Whether any stamp has said that it is UTC, or how far from it."""

    def read(self, text: str) -> float:
        """Seconds, or NaN if the text holds no time that is good to the second."""
        return self.spelled(text).time_s

    def spelled(self, text: str) -> Spelled:
        try:
            return self._spelled(text[:LONGEST].lower())
        except (ValueError, OverflowError):
            return Spelled(nan)

    def _spelled(self, text: str) -> Spelled:
        self.zoned = self.zoned or bool(_ZONE.search(text))
        midnight_s = None
        if ordinal := _ORDINAL.search(text):
            year = int(ordinal[1][:-1])
            midnight_s = (
                datetime(year + 2000 * (year < 100), 1, 1, tzinfo=UTC).timestamp()
                + (int(ordinal[2]) - 1) * DAY_S
            )
            text = " " * ordinal.end() + text[ordinal.end() :]
        if clock := _CLOCK.search(text):
            hour, minute, second, fraction, half, sign, zone_h, zone_min = clock.groups()
            hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
            zone_s = (
                (3600 * int(zone_h) + 60 * int(zone_min or 0)) * (-1 if sign == "-" else 1) if sign else 0
            )
            self.zoned = self.zoned or bool(sign)
            if midnight_s is None:
                midnight_s = self._midnight(text[: clock.start()], text[clock.end() :])
            seconds = 3600 * hours + 60 * int(minute) + float(f"{second}.{fraction or 0}")
            return Spelled(midnight_s + seconds - zone_s, clock.start(3), max(clock.end(3), clock.end(4)), 10)
        if compact := _COMPACT.search(text):
            year, month, day, hours, minutes = map(int, compact.groups()[:5])
            minute_s = datetime(year, month, day, hours, minutes, tzinfo=UTC).timestamp()
            return Spelled(minute_s + float(compact[6]), *compact.span(6), 10)
        start = ordinal.end() if ordinal else 0
        if (spaced := _SPACED.search(text[start:])) and (spaced[1] or ordinal):
            seconds = 3600 * int(spaced[2]) + 60 * int(spaced[4]) + float(f"{spaced[5]}.{spaced[6] or 0}")
            midnight_s = self._midnight(spaced[1], "") if midnight_s is None else midnight_s
            return Spelled(midnight_s + seconds, start + spaced.start(5), start + spaced.end(), 10)
        return self._counted(text)

    def _counted(self, text: str) -> Spelled:
        if not (count := _COUNT.search(text)):
            return Spelled(nan)
        group = count.lastindex or 1
        digits, (start, end) = count[group].replace(",", "."), count.span(group)
        value, point = float(digits), start + len(digits.partition(".")[0])
        if _EXCEL_DAYS[0] < value < _EXCEL_DAYS[1] and len(digits) > 12:
            return Spelled((value - _EXCEL_1970) * DAY_S, point + 3, end, DAY_S / 1000)
        self.zoned = self.zoned or value > UNDATED_BELOW_S
        if value > 1e11:
            return Spelled(value / 1000, point - 7, end, 1000)
        fine = max(start, point - (4 if value > UNDATED_BELOW_S else 2))
        return Spelled(value if value < 1e10 else nan, fine, end, 10 ** (point - fine - 1))

    def _midnight(self, before: str, after: str) -> float:
        if named := _NAMED_MONTH.search(before):
            numbers = sorted(map(int, re.findall(r"\d+", before) + re.findall(r"^\s*(\d{4})\b", after)))
            if len(numbers) != 2 or numbers[1] < 1000:
                return 0.0
            year, month, day = numbers[1], _MONTHS[named[1]], numbers[0]
        elif found := _YEAR_FIRST.search(before):
            year, month, day = map(int, found.groups())
        elif found := _YEAR_LAST.search(before):
            day, month, year = map(int, found.groups())
            day, month = (month, day) if self.month_first else (day, month)
            self.order_wrong |= month > 12 >= day
            self.order_in_doubt = self.order_in_doubt is not False and day <= 12 and day != month
            year += 2000 if year < 100 else 0
        else:
            return 0.0
        return datetime(year, month, day, tzinfo=UTC).timestamp()
