"""From a track and its marks to measured tests."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from math import inf

from analysis.manoeuvring import sway, validity
from analysis.manoeuvring.delays import Ages, with_delays_taken_out
from analysis.manoeuvring.detect import SAME_TEST_WITHIN_S, find_tests
from analysis.manoeuvring.events import Outline, outline
from analysis.manoeuvring.mending import with_signs_checked, without_spikes
from analysis.manoeuvring.procedures import PROCEDURES, Mark
from analysis.manoeuvring.reach import measure_reach
from analysis.manoeuvring.results import TestResult
from analysis.manoeuvring.ship import Ship
from analysis.manoeuvring.slow_plug import filled
from analysis.manoeuvring.standard.readings import has_readings, stretch
from analysis.manoeuvring.zigzag import Zigzag, fit_zigzag
from analysis.text import Text
from analysis.track import Track

__all__ = ["SAME_TEST_WITHIN_S", "Measured", "measure"]
_READINGS_KEPT = 16
"""Of so many of the last tests, and of those that count, for the standard figures."""
_NEXT_HELM_TELLS_S = 4.0
"""A test is followed this far into the next, which may have begun the moment that she stopped swinging."""
_NEIGHBOURS = 8
"""So many tests to each side show a test's current."""
_Prepared = Zigzag | Outline | TestResult


@dataclass(frozen=True, eq=False)
class Measured:
    tests: tuple[TestResult, ...]
    notes: tuple[Text, ...]
    training: bool


def measure(track: Track, ship: Ship, marks: Sequence[Mark] = (), *, find: bool = True) -> Measured:
    """Measure the marked tests and, with `find`, any others in the track."""
    sent, ages = with_delays_taken_out(with_signs_checked(without_spikes(track)))
    track = filled(sent)
    found, notes = find_tests(track, ship, [mark.start_s for mark in marks]) if find else ([], [])
    ordered = sorted([*marks, *found], key=lambda mark: mark.start_s)
    limits_s = [mark.start_s + _NEXT_HELM_TELLS_S for mark in ordered[1:]] + [inf]
    prepared = (
        _prepare(track, ship, mark, limit_s, sent, ages)
        for mark, limit_s in zip(ordered, limits_s, strict=False)
    )
    tests: list[TestResult] = []
    for each, flow in _with_currents(track, ship, prepared):
        if isinstance(each, Outline):
            tests.append(measure_reach(track, ship, each, flow))
        elif isinstance(each, Zigzag):
            tests.append(
                each.result(flow, each.start_s - (tests[-1].end_s or tests[-1].start_s) if tests else inf)
            )
        else:
            tests.append(each)
    readable = [index for index, test in enumerate(tests) if has_readings(test)]
    counting = {(tests[index].test, tests[index].side): index for index in readable}
    for index in {*readable[-_READINGS_KEPT:], *counting.values()}:
        tests[index] = replace(tests[index], stretch=stretch(sent, ship, tests[index], tests[:index], ages))
    return Measured(tuple(validity.unlike_rudders(tests)), (*track.notes, *notes), track.simulated)


def _with_currents(
    track: Track, ship: Ship, prepared: Iterator[_Prepared]
) -> Iterator[tuple[_Prepared, sway.Current | None]]:
    """Only the tests within reach are held, since each has all its draws."""
    waiting, approaches = deque[_Prepared](), list[sway.Approach | None]()
    for index in count():
        for each in islice(prepared, _NEIGHBOURS + 1 - len(waiting)):
            smoothed = each.smoothed_heading() if isinstance(each, Zigzag) else None
            approaches.append(sway.approach(track, ship, each.start_s, smoothed))
            waiting.append(each)
        if not waiting:
            return
        nearby = [other for other in approaches[max(0, index - _NEIGHBOURS) :] if other]
        yield waiting.popleft(), sway.current(approaches[index], nearby, track)


def _prepare(track: Track, ship: Ship, mark: Mark, limit_s: float, sent: Track, ages: Ages) -> _Prepared:
    """All that can be done for a test before the current is known, which takes its neighbours' approaches."""
    seen = outline(track, ship, mark, limit_s)
    if seen is None:
        test = PROCEDURES[mark.procedure].test
        return TestResult(mark, test, mark.side or "starboard", mark.start_s, (validity.NO_HEADING,))
    return (
        seen
        if mark.procedure in ("turning-circle", "stopping")
        else fit_zigzag(track, ship, seen, sent, ages)
    )
