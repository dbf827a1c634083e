"""The standard figures, against the same ship sailed alone in a calm."""

import functools
from dataclasses import replace

import numpy as np
import pytest

from analysis.manoeuvring.measure import measure
from analysis.manoeuvring.readiness import slow_plug_warning, waiting_gain
from analysis.manoeuvring.results import Figure
from analysis.manoeuvring.ship import Conditions
from analysis.manoeuvring.standard.causes import what_the_day_did
from analysis.manoeuvring.trial import conclude
from analysis.manoeuvring.wind import sensed_wind, trial_wind
from analysis.track import Series, Track
from hardware_sim.days import Day
from hardware_sim.instruments import Fit
from hardware_sim.ships import DESIGNS
from hardware_sim.vessel import Weather
from tests.analysis.manoeuvring.voyages import codes
from tests.ordinary_days import DayTally, calm_truths, random_day, sail_day, try_day

MARINER = replace(DESIGNS["mariner"], ship=replace(DESIGNS["mariner"].ship, antenna_from_stern_m=45))
PLUG = Fit("pilot-plug")


@functools.cache
def voyage_on(**day):
    return sail_day(MARINER, Day(**{"fit": PLUG, "rest_s": 60, **day}))


@functools.cache
def truths():
    return calm_truths(voyage_on())


def judged(voyage, ship=None, track=None, **conditions):
    ship = ship or voyage.ship
    measured = measure(track or voyage.track(), ship, voyage.presses(), find=False)
    return conclude(measured, ship, Conditions(**{"wind_beaufort": 1, **conditions}), ())


def true_lead_s(index, rate):
    return 0.7 * truths()[index]["t_hdg_s"](rate) + 0.3 * truths()[index]["t_cog_s"](rate)


def holds(figure, truth):
    return abs(figure.value - truth) <= figure.error


def test_on_ordinary_days_no_test_is_void_no_ok_is_wrong_and_the_uncertainty_holds():
    tally = DayTally()
    for seed in (0, 1, 2):
        try_day(seed, tally)
    assert (tally.no_standard, tally.verdicts["fails"]["ok"], tally.verdicts["passes on lead"]["nok"]) == (
        [],
        0,
        0,
    )
    assert tally.verdicts["passes on drift"]["ok"] > 0
    assert np.mean([abs(row[0]) <= row[1] for rows in tally.errors.values() for row in rows]) >= 0.9


def test_a_slow_start_and_a_late_helm_are_taken_out_and_the_slowness_is_told():
    voyage = voyage_on(rest_s=20, reaction_s=2.0)
    test, truth_s = judged(voyage).tests[2], true_lead_s(2, 30)
    assert (holds(test.lead_s(30, 0.3), truth_s), holds(test.standard.lead_s(30, 0.3), truth_s)) == (
        False,
        True,
    )
    slow_kn = voyage.ship.speed_kn - voyage.truth(voyage.runs[2])["sog_kn"]
    began = what_the_day_did(test, "lead_s", 30, 0.3).en.split("began ")[1]
    assert float(began.split()[0]) == pytest.approx(slow_kn, abs=0.3)


def test_a_late_helm_is_told_as_measured_only_where_the_rudder_shows_it():
    def words(fit):
        test = judged(voyage_on(reaction_s=3.0, fit=fit)).tests[2]
        return what_the_day_did(test, "lead_s", 30, 0.3).en

    assert float(words(Fit("bridge")).split("the helm came ")[1].split()[0]) == pytest.approx(3, abs=1)
    assert "the helm is assumed" in words(PLUG)


def test_an_effect_under_a_yard_is_not_told():
    test = judged(voyage_on()).tests[1]
    cause = test.day[0]

    def told(by_yd):
        alone = replace(cause.alone, drift_m=Figure(10 + 0.9144 * by_yd, 0))
        small = replace(test, standard=replace(test.standard, drift_m=Figure(10, 1)))
        return what_the_day_did(replace(small, day=(replace(cause, alone=alone),)), "drift_m")

    assert (told(-0.4), told(-2).en[-5:]) == ("", "-2 yd")


def test_current_and_gyro_error_are_taken_out():
    voyage = voyage_on(
        weather=Weather(current_kn=1, current_to_deg=10), fit=replace(PLUG, gyro_error_deg=1.5)
    )
    small, turn = judged(voyage).tests[:2]
    assert not holds(small.advance_m, truths()[0]["advance_m"])
    assert small.standard.advance_m.value == pytest.approx(truths()[0]["advance_m"], rel=0.04)
    assert turn.standard.drift_m.value == pytest.approx(truths()[1]["drift_m"], rel=0.08)


def test_weather_helm_widens_the_uncertainty_by_the_wind_that_was_stated():
    voyage, truth_s = voyage_on(weather=Weather(helm_offset_deg=-1.5)), true_lead_s(1, 17)
    calm, windy = (judged(voyage, wind_beaufort=force) for force in (1, 5))
    assert not holds(windy.tests[1].lead_s(17, 0.3), truth_s)
    assert holds(windy.tests[1].standard.lead_s(17, 0.3), truth_s)
    assert windy.tests[1].standard.lead_s(17, 0.3).error > calm.tests[1].standard.lead_s(17, 0.3).error
    assert "19 kn, as stated" in windy.allowances[0].en


def test_the_helm_that_she_carries_tells_the_push_that_one_test_cannot():
    voyage = sail_day(MARINER, Day(Weather(helm_offset_deg=-3), PLUG, rest_s=0), tests=["10-10"])
    unsaid, said = (
        judged(voyage, wind_beaufort=5, carried_helm_deg=deg).tests[0].standard for deg in (None, 1.8)
    )
    truth_m = truths()[0]["advance_m"]
    assert abs(said.advance_m.value - truth_m) < 0.7 * abs(unsaid.advance_m.value - truth_m)


@pytest.mark.parametrize(
    ("fit", "antenna_m", "words"),
    [(replace(PLUG, position_damping_s=9), 45, "damp its positions"), (PLUG, 0, "antenna seems")],
)
def test_an_impossible_drift_names_its_cause_and_the_standard_figure_holds(fit, antenna_m, words):
    voyage = voyage_on(fit=fit)
    turn = judged(voyage, replace(voyage.ship, antenna_from_stern_m=antenna_m)).tests[1]
    assert [(each.level, words in each.text.en) for each in turn.findings if each.code == "instrument"] == [
        ("doubt", True)
    ]
    assert (
        holds(turn.drift_m, truths()[1]["drift_m"]),
        holds(turn.standard.drift_m, truths()[1]["drift_m"]),
    ) == (False, True)


def test_a_pivot_point_beyond_the_bow_is_doubted_with_no_model():
    voyage = voyage_on(fit=replace(PLUG, position_damping_s=9))
    assert codes(measure(voyage.track(), voyage.ship, voyage.presses()).tests[1])["pivot"] == "doubt"


def test_the_plugs_delay_is_measured_against_a_gyro_and_taken_out():
    voyage = voyage_on(fit=replace(PLUG, heading_age_s=2.0))
    t, track = voyage.state["t"], voyage.track()
    half = t < voyage.runs[2].ordered_s - 30
    gyro = Series(t[half], voyage.state["hdg"][half].round(1), "HEHDT")
    outcome = judged(voyage, track=track.with_feeds("hdg_deg", (gyro, *track.feeds["hdg_deg"])))
    [note] = (each.en for each in outcome.notes if "plug's heading" in each.en)
    assert float(note.split()[4]) == pytest.approx(2, abs=0.25)
    turn = outcome.tests[2]
    assert "VDO" in turn.sensors[0]
    assert turn.drift_m.value == pytest.approx(voyage.truth(voyage.runs[2])["drift_m"], rel=0.08)


@pytest.mark.parametrize(("every_s", "level"), [(3, "note"), (10, "doubt")])
def test_a_slow_plug_is_used_with_an_uncertainty_that_holds(every_s, level):
    voyage = voyage_on(fit=replace(PLUG, report_every_s=every_s))
    for test, run, calm in zip(judged(voyage).tests, voyage.runs, truths(), strict=True):
        assert (test.valid, codes(test)["slow-plug"]) == (True, level)
        for name in {"overshoot_deg", "advance_m", "drift_m"} & calm.keys():
            assert holds(getattr(test, name), voyage.truth(run)[name]), name
            assert holds(getattr(test.standard, name), calm[name]), name


def test_a_wrong_rudder_is_doubted_but_a_quick_answer_that_the_day_explains_is_not():
    voyage = sail_day(MARINER, Day(fit=PLUG, rest_s=60), tests=["10-10", "65-20", "65-20", "20-20"])
    voyage.runs[1].procedure = "65-10"
    assert codes(judged(voyage).tests[1])["rudder-angle"] == "doubt"
    pushed = voyage_on(weather=Weather(helm_offset_deg=2.0), reaction_s=0.0)
    assert "rudder-angle" in codes(measure(pushed.track(), pushed.ship, pushed.presses()).tests[0])
    assert [codes(test).get("rudder-angle") for test in judged(pushed, wind_beaufort=5).tests] == [None] * 4


def test_a_ship_that_swings_on_after_midships_is_not_taken_to_hold_her_counter_rudder():
    day, voyage = random_day(75)
    outcome = judged(voyage, wind_beaufort=day.wind_beaufort)
    assert outcome.tests[1].end_s > voyage.runs[1].checked_s + 30
    assert [codes(test).get("rudder-angle") for test in outcome.tests] == [None] * 4


def test_a_test_with_no_standard_figures_says_why():
    voyage = voyage_on()
    track = voyage.track()
    blind = judged(voyage, track=Track({"hdg_deg": track.feeds["hdg_deg"]})).tests[0]
    stormy = judged(voyage, wind_beaufort=7).tests[0]
    assert [(each.standard, each.no_standard.en[:16]) for each in (blind, stormy)] == [
        (None, "There is no COG "),
        (None, "The test is void"),
    ]


def test_the_true_wind_from_an_apparent_one_and_whose_word_counts():
    t = np.arange(60.0)
    given = {"apparent_wind_kn": 12 * 2**0.5, "apparent_wind_deg": 45, "sog_kn": 12, "hdg_deg": 300}
    sensed = sensed_wind(Track({name: (Series(t, value + 0 * t),) for name, value in given.items()}), 0, 60)
    assert (sensed.knots, sensed.from_deg) == pytest.approx((12, 30))
    assert [trial_wind(*pair).source for pair in ((sensed, 4), (sensed, 5), (None, None))] == [
        "sensor",
        "stated",
        "assumed",
    ]


def test_before_a_test_the_pilot_is_told_of_a_slow_plug_and_of_what_waiting_gains():
    ship = MARINER.ship
    assert slow_plug_warning(1, ship) is None
    assert [
        words in slow_plug_warning(s, ship).en for s, words in ((3, "wider"), (10, "MARGINAL"), (30, "void"))
    ] == [True] * 3
    simulator = Day().simulator(MARINER, 0)
    simulator.vessel.u *= 0.8
    while not simulator.up_to_speed():
        simulator.step()
    words = waiting_gain(ship, 12).en.split()
    assert (words[2], float(words[7])) == ("3.0", pytest.approx(simulator.time_s / 60, abs=1.5))
    assert waiting_gain(ship, 14.6) is None
