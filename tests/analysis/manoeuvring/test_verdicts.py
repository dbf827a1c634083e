"""Grades and verdicts on figures given outright, starting from annex B's example."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.manoeuvring.grades import first_overshoot_limit_deg, grade, second_overshoot_limit_deg
from analysis.manoeuvring.measure import Measured
from analysis.manoeuvring.procedures import Mark
from analysis.manoeuvring.results import Figure, Finding, RateTimes, TestResult
from analysis.manoeuvring.ship import Conditions, Ship
from analysis.manoeuvring.trial import conclude
from analysis.text import Text
from data.channels import shipped_channels

YD = 0.9144
ANNEX_B = Ship("MARITIME VOYAGER", 195, 31.6, 8, 8, 12, 39416, loa_m=203, antenna_from_stern_m=30)
# Annex B's legible rows: rate, T HDG, T COG and its own lead.
ROWS = {
    10: [(5, 14, 48, 24), (17, 42, 76, 53)],
    20: [
        (5, 7, 26, 13),
        (10, 12, 32, 17),
        (15, 15, 44, 23),
        (17, 16, 45, 24),
        (22, 20, 54, 29),
        (40, 40, 74, 47),
    ],
}


def run(name, **figures):
    figures = {
        key: Figure(value, 0) if isinstance(value, int | float) else value for key, value in figures.items()
    }
    return TestResult(Mark(name, 0), name, "port", 0, **figures)


def turn(angle, drift_yd=42, error_s=0, **figures):
    rates, by_hdg, by_cog, _ = np.array(ROWS[angle], float).T
    times = {
        "t_hdg": RateTimes(rates, by_hdg, 0 * rates + error_s),
        "t_cog": RateTimes(rates, by_cog, 0 * rates + error_s),
    }
    return run(f"65-{angle}", **{"drift_m": drift_yd * YD, "skid_m": 40.0, **times, **figures})


def annex_b(**changed):
    tests = {
        "small": run("10-10", advance_m=332 * YD, overshoot_deg=4),
        "ten": turn(10),
        "twenty": turn(20),
        "large": run("20-20", overshoot_deg=9),
    }
    return tuple(test for test in (tests | changed).values() if test)


def outcome(tests=None, ship=ANNEX_B, rot=15.0, **conditions):
    planned = {channel.id: rot for channel in shipped_channels() if rot}
    return conclude(
        Measured(tests or annex_b(), (), False),
        ship,
        Conditions(planned_rot_deg_min=planned, **conditions),
        shipped_channels(),
    )


def channel(name, *arguments, **options):
    return next(each for each in outcome(*arguments, **options).verdicts if each.channel.id == name)


def reasons(verdict):
    return " ".join(reason.en for reason in verdict.reasons)


def test_annex_b():
    found = outcome()
    scores = found.grades.abs
    assert round(ANNEX_B.block_coefficient, 5) == 0.77856
    assert (
        found.grades.imo_ok,
        scores.advance,
        scores.overshoot_10,
        scores.overshoot_20,
        10 * scores.note,
    ) == (True, 5, 4, 4, 90)
    verdicts = {each.channel.id: each.verdict for each in found.verdicts}
    assert [verdicts[name] for name in ("gray", "pulluche", "shoal")] == ["ok", "ok", "open"]
    assert [verdicts[name] for name in ("white-huerta", "white-patria", "kirke")] == ["nok"] * 3


def test_our_lead_fits_annex_bs():
    assert max(
        abs(turn(a).lead_s(rate, 0.3).value - lead) for a, rows in ROWS.items() for rate, _, _, lead in rows
    ) == pytest.approx(3.2)


@pytest.mark.parametrize(
    ("pace_s", "first", "second"),
    [
        (3, 10, 25),
        (9.99, 10, 25),
        (10, 10, 25),
        (10.2, 10.1, 25.15),
        (20, 15, 32.5),
        (29.8, 19.9, 39.85),
        (30, 20, 40),
        (60, 20, 40),
    ],
)
def test_the_imo_limits_at_each_break(pace_s, first, second):
    assert (first_overshoot_limit_deg(pace_s), second_overshoot_limit_deg(pace_s)) == pytest.approx(
        (first, second)
    )


CB = ANNEX_B.block_coefficient
EDGES = [
    (key, test, figure, edge, 5 - index)
    for key, test, figure, edges in (
        ("advance", "10-10", "advance_m", [195 * x for x in (1.63, 1.89, 2.07, 2.24, 2.5)]),
        ("overshoot_10", "10-10", "overshoot_deg", [x + 2.22 * CB for x in (1.29, 3.92, 7.42, 10.04)] + [20]),
        (
            "overshoot_20",
            "20-20",
            "overshoot_deg",
            [x + 4.22 * CB for x in (2.59, 7.84, 14.84, 20.09)] + [25],
        ),
    )
    for index, edge in enumerate(edges)
]


@pytest.mark.parametrize(("key", "test", "figure", "edge", "score"), EDGES)
def test_each_band_edge_belongs_to_the_better_score(key, test, figure, edge, score):
    on, over = (grade(ANNEX_B, [run(test, **{figure: value})]) for value in (edge, edge + 0.001))
    assert (getattr(on.abs, key), getattr(over.abs, key)) == (score, score - 1)
    assert (on.imo_ok, over.imo_ok) == (None, False if score == 1 else None)


def test_the_imo_limit_comes_first_and_follows_the_measured_speed():
    fast = replace(run("10-10", overshoot_deg=10.5), sog_kn=40)
    assert grade(ANNEX_B, [fast]).abs.overshoot_10 == 0


def test_a_second_overshoot_counts_when_it_was_measured():
    assert (
        outcome(
            annex_b(small=run("10-10", advance_m=300, overshoot_deg=4, second_overshoot_deg=41))
        ).grades.imo_ok
        is False
    )


def test_ten_degrees_is_preferred_and_twenty_serves_when_it_must():
    assert [channel("gray", rot=rot).rudder_deg for rot in (15.0, 30.0)] == [10, 20]


def test_with_no_planned_rate_it_is_open_and_says_how_far_it_is_good():
    gray = channel("gray", rot=None)
    assert (gray.verdict, gray.max_rot_deg_min, gray.min_radius_m) == (
        "open",
        40,
        pytest.approx(530.6, abs=0.1),
    )
    assert "OK up to 40.0°/min" in reasons(gray)


def test_a_radius_stands_for_a_rate():
    assert channel("gray", rot=None, planned_radius_m={"gray": 1852}).planned_rot_deg_min == pytest.approx(
        11.46, abs=0.01
    )


@pytest.mark.parametrize(
    ("options", "verdict", "words"),
    [
        ({"rot": 40.0}, "nok", "50.2 s, limit 45.0 s"),
        ({"rot": 41.0}, "nok", "never reaches"),
        ({"tests": annex_b(ten=turn(10, 200), twenty=turn(20, 200))}, "nok", "200 yd (183 m), limit 200 yd"),
        ({"tests": annex_b(large=run("20-20", overshoot_deg=25.1))}, "nok", "25.1°, limit 25.0°"),
        (
            {"tests": annex_b(small=run("10-10", advance_m=450, overshoot_deg=8))},
            "nok",
            "ABS note: 4.5, limit 5.0",
        ),
        ({"tests": annex_b(large=None)}, "open", "20-20: not run"),
        (
            {"tests": annex_b(ten=turn(10, findings=(Finding("gap", "void", Text("", "")),)))},
            "open",
            "65-10: void",
        ),
        ({"depth_m": 32.0}, "open", "void"),
        ({"wind_beaufort": 6.0}, "open", "void"),
        ({"sea_state": 5.0}, "open", "void"),
        ({"rot": 30.0, "tests": annex_b(twenty=turn(20, error_s=7))}, "marginal", "uncertainty"),
        ({"rot": 34.0}, "marginal", "weight of 0.4"),
        ({"tests": annex_b(ten=turn(10, skid_m=190), twenty=turn(20, skid_m=190))}, "marginal", "skid"),
        ({"tests": annex_b(large=run("20-20", overshoot_deg=Figure(24.5, 1)))}, "marginal", "uncertainty"),
        ({"ship": replace(ANNEX_B, antenna_from_stern_m=None)}, "marginal", "antenna"),
        ({"protection_tripped": True}, "marginal", "protection"),
        ({"depth_m": 33.0, "wind_beaufort": 5.0, "sea_state": 4.0}, "ok", "no limit is known"),
    ],
)
def test_each_way_to_a_verdict_with_its_reason(options, verdict, words):
    shoal = channel("shoal", **options)
    assert shoal.manoeuvrability == verdict
    assert words in reasons(shoal)


def test_size_takes_length_overall_the_deeper_draught_and_the_tide():
    trimmed = replace(ANNEX_B, draught_aft_m=12.5)
    assert [channel("gray", ship=trimmed, tide_m={"gray": tide}).size for tide in (0.49, 0.5, 0.8)] == [
        "nok",
        "marginal",
        "ok",
    ]
    assert channel("kirke", ship=Ship("x", 100, 15, 6.4, 6, 12, 7000, 105), tide_m={"kirke": 2}).size == "nok"
    assert [channel("gray", ship=replace(ANNEX_B, loa_m=loa)).size for loa in (230, 230.1, None)] == [
        "ok",
        "nok",
        "open",
    ]
    assert "west of Bajo Roepke" in reasons(channel("pulluche"))


def test_a_becker_ship_gets_what_her_one_test_yields_and_no_more():
    found = outcome(annex_b(ten=None, twenty=None, large=None), replace(ANNEX_B, special_case="becker"))
    assert (found.grades.abs.advance, found.grades.abs.note, found.grades.imo_ok) == (5, None, None)
    assert {each.manoeuvrability for each in found.verdicts} == {"open"}
    assert any("Becker" in text.en for text in found.advice)


def test_the_circulars_advice_comes_only_where_it_applies():
    def advice(**options):
        return " ".join(text.en for text in outcome(**options).advice)

    assert [text.en[:19] for text in outcome().advice] == ["Ask the engine room"]
    assert "does not reach" in advice(rot=44.0)
    assert "overshoot is high" in advice(tests=annex_b(large=run("20-20", overshoot_deg=23)))
    assert "part by up to 31°" in advice(tests=annex_b(twenty=turn(20, max_hdg_cog_deg=31)))
    assert "over 60 s" in advice(rot=17.0, lead_weight=0.9, tests=annex_b(twenty=None))


def large(as_run, standard, **more):
    return run(
        "20-20", overshoot_deg=as_run, standard=standard and run("20-20", overshoot_deg=standard), **more
    )


@pytest.mark.parametrize(
    ("test", "verdict", "words"),
    [
        (large(9, Figure(12, 2)), "ok", "pass at"),
        (large(9, Figure(24, 2)), "marginal", "flattered her: standard, 24.0 ± 2.0°"),
        (large(9, Figure(30, 2)), "marginal", "flattered"),
        (large(9, None, no_standard=Text("Why.", "")), "marginal", "could not be told. Why."),
        (large(Figure(24.5, 1), Figure(12, 2)), "marginal", "within the uncertainty"),
        (large(26, Figure(12, 2)), "open", "failed as run"),
        (large(26, Figure(26, 2)), "open", "Repeat the 20-20"),
        (large(26, Figure(28, 2)), "nok", "Standard, 28.0 ± 2.0°"),
        (large(26, None, no_standard=Text("Why.", "")), "nok", "26.0°, limit 25.0°"),
    ],
)
def test_the_standard_figure_can_take_an_ok_away_but_never_give_one(test, verdict, words):
    gray = channel("gray", annex_b(large=test))
    assert gray.verdict == verdict
    assert words in reasons(gray)


def test_a_rate_that_she_missed_as_run_but_reaches_on_a_calm_day_is_open():
    slow = replace(turn(20), t_hdg=turn(10).t_hdg, t_cog=turn(10).t_cog, standard=turn(20))
    assert [channel("gray", annex_b(twenty=slow), rot=rot).verdict for rot in (30.0, 41.0)] == ["open", "nok"]


def test_failing_as_run_on_one_criterion_and_as_standard_on_another_is_nok():
    small = run(
        "10-10", advance_m=300, overshoot_deg=4, standard=run("10-10", advance_m=300, overshoot_deg=22)
    )
    assert channel("gray", annex_b(small=small, large=large(26, Figure(12, 2)))).verdict == "nok"


def test_ok_up_to_a_rate_stops_where_the_standard_lead_does():
    tests = annex_b(ten=turn(10, standard=turn(10)), twenty=turn(20, standard=turn(20, error_s=25)))
    assert "OK up to 22.0°/min" in reasons(channel("gray", tests, rot=None))


def test_a_verdict_that_rests_on_the_other_side_says_so():
    assert [channel("gray", planned_side={"gray": side}).other_side for side in ("port", "starboard")] == [
        False,
        True,
    ]
    assert "run to the other side" in reasons(channel("gray", planned_side={"gray": "starboard"}))


def test_ten_degrees_to_one_side_does_not_pass_where_twenty_failed_to_the_channels_own():
    quick = replace(turn(10), t_hdg=turn(20).t_hdg, t_cog=turn(20).t_cog)
    slow = replace(turn(20), side="starboard", t_hdg=turn(10).t_hdg, t_cog=turn(10).t_cog)
    tests = annex_b(ten=quick, twenty=slow)
    assert [
        channel("gray", tests, rot=30.0, planned_side=s).verdict for s in ({}, {"gray": "starboard"})
    ] == ["ok", "nok"]


def test_a_size_that_nobody_knows_is_open_or_named():
    shoal, gray = channel("shoal", ship=replace(ANNEX_B, draught_aft_m=18)), channel("gray")
    assert (shoal.verdict, list(shoal.unchecked)) == ("open", ["length_m", "draught_m", "beam_m"])
    assert (gray.verdict, "Not checked: beam, heel." in reasons(gray)) == ("ok", True)


@pytest.mark.parametrize(
    ("draught_m", "size"), [(8.82, "ok"), (8.83, "marginal"), (9, "marginal"), (9.01, "nok")]
)
def test_within_two_per_cent_of_a_dagger_is_marginal(draught_m, size):
    pulluche = channel("pulluche", ship=replace(ANNEX_B, draught_aft_m=draught_m))
    assert (pulluche.size, "limit 9.00 m †" in reasons(pulluche)) == (size, True)


def test_over_the_limit_once_heeled_is_marginal():
    # 12 kn at 15°/min, KG 12, GM 1, mean draught 10: tan φ = 6.173 × 0.004363 × 7 / 9.81, so 0.30 m more.
    def size(aft_m):
        ship = replace(ANNEX_B, loa_m=180, draught_aft_m=aft_m, draught_fore_m=20 - aft_m, gm_m=1, kg_m=12)
        return channel("angostura-inglesa", ship=ship).size

    assert [size(10.39), size(10.41)] == ["ok", "marginal"]


@pytest.mark.parametrize(("noise_s", "error_s"), [(None, 5.0), (5.0, 5 / 2**0.5), (4.0, 17**0.5)])
def test_the_noise_of_gyro_and_gps_adds_as_squares_and_what_they_share_adds_whole(noise_s, error_s):
    rates, both = np.array([10.0, 20.0]), np.ones(2)
    times = RateTimes(rates, 2 * rates, 5 * both, noise_s=noise_s and noise_s * both)
    lead = run("65-10", t_hdg=times, t_cog=times).lead_s(15, 0.5)
    assert (lead.value, lead.error) == pytest.approx((30, error_s))
