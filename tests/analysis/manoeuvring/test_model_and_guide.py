from dataclasses import replace

import numpy as np
import pytest

from analysis.manoeuvring.conning import Conning
from analysis.manoeuvring.guide import Guide
from analysis.manoeuvring.hull import swept_path
from analysis.manoeuvring.measure import measure
from analysis.manoeuvring.model import Declined
from analysis.manoeuvring.model_fit import fit_model
from analysis.manoeuvring.planner import look_ahead, plan_turn, predict
from analysis.manoeuvring.procedures import Mark
from analysis.track import Reading
from app.manoeuvring.window.player import Player
from hardware_sim.ships import DESIGNS
from hardware_sim.simulator import Simulator
from tests.truth import START_S, checked_turn, sail


def learn(voyage, count=4):
    return fit_model(voyage.ship, measure(voyage.track(), voyage.ship, voyage.presses()).tests[:count])


@pytest.mark.parametrize(
    ("ship", "suite"), [("tanker", "bridge"), *((ship, "pilot-plug") for ship in DESIGNS)]
)
def test_an_unseen_turn_is_predicted(sailed, ship, suite):
    model = learn(sailed(ship, suite))
    for turn in ((15, 40, "starboard"), (15, 40, "port"), (12, 25, "port")):
        overshoot_deg, seconds = checked_turn(DESIGNS[ship], *turn)
        found = predict(model, *turn)
        assert found.overshoot_deg == pytest.approx(overshoot_deg, abs=2)
        assert found.time_to_turn_s == pytest.approx(seconds, rel=0.08)


def test_requests_outside_the_tests_are_declined(sailed):
    model, from_one = learn(sailed("tanker")), learn(sailed("tanker"), 1)
    for found, words in (
        (predict(model, 35, 40, "port"), "of rudder only"),
        (predict(model, 15, 150, "port"), "too little"),
        (predict(model.at_speed(3), 15, 40, "port"), "speed"),
        (predict(from_one, 10, 10, "port"), "that side"),
        (plan_turn(model, 90, "port", 12, 70), "reaches only"),
        (learn(sailed("tanker"), 0), "no valid zigzag"),
    ):
        assert words in found.reason.en


def test_a_poor_fit_is_declined(sailed):
    voyage = sailed("tanker")
    tests = list(measure(voyage.track(), voyage.ship).tests)
    trace = tests[1].trace
    tests[1] = replace(tests[1], trace=replace(trace, change_deg=trace.change_deg + 4 * np.sin(trace.t / 10)))
    found = fit_model(voyage.ship, tests)
    assert isinstance(found, Declined)
    assert "65-10" in found.reason.en


def test_a_planned_turn_steered_on_the_real_ship_ends_on_the_new_track(sailed):
    plan = plan_turn(learn(sailed("tanker")), 90, "starboard", 12, 25)
    simulator = Simulator(DESIGNS["tanker"], 0, hdg_deg=0)
    vessel, helmsman, fastest = simulator.vessel, simulator.helmsman, 0
    while vessel.hdg_deg < 90 - plan.check_before_deg:
        helmsman.order(
            np.clip(
                plan.holding_rudder_deg + 3 * (25 - vessel.rot_deg_min), -plan.rudder_deg, plan.rudder_deg
            )
        )
        simulator.step()
        fastest = max(fastest, vessel.rot_deg_min)
    helmsman.order(-plan.rudder_deg)
    while vessel.r > 0:
        simulator.step()
    assert (vessel.hdg_deg, fastest) == pytest.approx((90, 25), abs=2)
    helmsman.steady(90)
    simulator.advance(120)
    assert vessel.north_m == pytest.approx(plan.wheel_over_m, rel=0.04)


def test_looking_ahead_from_a_steady_course_and_from_a_held_rate(sailed):
    model = learn(sailed("tanker"))
    assert look_ahead(model, 12, 0, None, 100).ahead_m[-1] == pytest.approx(617, abs=3)
    assert look_ahead(model, 12, -20, None, 90).change_deg[-1] == pytest.approx(-30, abs=0.5)
    assert look_ahead(model, 12, 0, 35, 90) is None


def test_a_hull_going_crabwise_sweeps_more_than_her_beam():
    ship, places = DESIGNS["tanker"].ship, np.linspace(0, 2000, 200) + 0j
    assert np.ptp(swept_path(ship, places, 0 * places.real).imag) == pytest.approx(ship.beam_m)
    assert np.ptp(swept_path(ship, places, 0 * places.real + 90).imag) == pytest.approx(ship.loa_m, rel=0.01)


def cues(voyage):
    """Each order of the first test as the pilot would see it, and when it first showed."""
    player, run, seen = Player(voyage.track()), voyage.runs[0], {}
    player.seek(run.ordered_s)
    assert player.view.conning.steady()
    player.view.begin(Mark(run.procedure, run.ordered_s, run.side))
    guide = player.view.guide
    while guide.phase != "done" and player.now_s < player.span_s[1]:
        player.advance(0.2)
        seen.setdefault(guide.update(player.view.conning.motion(player.now_s)).order.en, player.now_s)
    return seen


@pytest.mark.parametrize("suite", ["bridge", "pilot-plug"])
def test_the_guide_counts_down_and_calls_each_order_at_its_moment(suite):
    voyage = sail("tanker", suite, ["65-20"], "port")
    seen, run = cues(voyage), voyage.runs[0]
    orders = [order for order in seen if not order.startswith("Stand by")]
    assert orders == [
        "Port twenty",
        "Starboard twenty",
        "Midships, steady",
        "She has steadied",
        "Done: stop recording",
    ]
    assert seen["Stand by… 3"] == pytest.approx(run.counter_s - 3, abs=1.5)
    assert seen["Starboard twenty"] == pytest.approx(run.counter_s, abs=1.5)
    assert seen["Midships, steady"] == pytest.approx(run.checked_s + 2, abs=3)
    s = voyage.state
    assert abs(np.interp(seen["Done: stop recording"], s["t"], s["hdg"] - s["cog"])) < 3.6


@pytest.mark.parametrize(
    ("name", "first", "then"),
    [
        ("zigzag-10", "Starboard ten", "Port ten"),
        ("turning-circle", "Hard-a-starboard", "Done"),
        ("stopping", "Full astern", "Done"),
        ("rot-15", "Starboard ten", "Midships"),
    ],
)
def test_the_other_tests_are_guided_to_their_end(name, first, then):
    seen = [order for order in cues(sail("coaster", tests=[name])) if not order.startswith("Stand by")]
    assert (seen[0], seen[1][: len(then)], seen[-1]) == (first, then, "Done: stop recording")


def test_readings_go_stale_within_three_seconds_and_the_guide_says_so():
    conning = Conning()
    conning.add(Reading(START_S, "hdg_deg", 10.0, ""))
    assert [conning.motion(START_S + wait).hdg_deg for wait in (2, 2.9)] == [10, None]
    assert (
        "NO HEADING" in Guide(Mark("10-10", START_S), 10, None).update(conning.motion(START_S + 3)).detail.en
    )


def test_a_live_rate_with_its_sign_reversed_is_put_right_and_a_turn_is_not_steady():
    conning = Conning()
    for second in range(40):
        conning.add(Reading(second, "rot_deg_min", -30.0, ""))
        conning.add(Reading(second, "hdg_deg", (350 + second / 2) % 360, ""))
    assert (conning.motion(39).rot_deg_min, conning.steady()) == (30, False)
