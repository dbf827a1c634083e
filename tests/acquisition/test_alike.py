"""Sentences decoded a shape at a time give, to the bit, what each gives alone."""

import random
from dataclasses import astuple, replace

import numpy as np
import pytest

from acquisition import decoder
from acquisition.collector import Collector
from acquisition.decoder import Decoder
from acquisition.sentences import LAYOUTS
from analysis.nmea import sentence
from analysis.spans import Spans

# A `#` is any digit that keeps its field possible.
USUAL = [
    "GPRMC,120#0#.#0,A,480#.####,S,0740#.#####,W,1#.#,2##.#,140326,#.#,E,A",
    "GPGGA,120#0#,480#.####,N,0740#.####,E,1,0#,0.#,2#.0,M,,M,,",
    "GPGLL,480#.##,S,0740#.##,W,120#0#,A,A",
    "GNGNS,120#0#,480#.##,S,0740#.##,W,AA,1#",
    "GPVTG,1##.#,T,,M,,N,2#.#,K,D",
    "GPZDA,120#0#.##,14,03,2026,,",
    "HEHDT,1##.##,T",
    "HETHS,.#,A",
    "HCHDG,2##.#,1.#,W,1#.#,E",
    "TIROT,-#.#,A",
    "AGRSA,+1#.#,A,-#,A",
    "AGHTD,V,1#.#,L,M",
    "RAOSD,1##.#,A,1##.#,P,1#.#,W,,,N",
    "VWVHW,1##,T,,M,1#.,N,,K",
    "WIMWV,1##,R,1#.#,M,A",
    "WIVWR,1#,L,1#.#,N,,M,,K",
    "SDDPT,1##.#,-1.#",
]
ODD = [
    "",
    "#",
    "##",
    "-#.#",
    "9##.#",
    "0.0#",
    "#e#",
    "#_#",
    " #",
    "#.#.#",
    "A#",
    "#²",
    "#" * 18,
    "N",
    "V",
    "S",
]


def lines_like(form, pick, count=40):
    return [
        sentence("".join(pick.choice("0123456789") if each == "#" else each for each in form))
        for _ in range(count)
    ]


def both_ways(lines):
    one = Decoder()
    alone = [one.decode(line) for line in lines]
    together = one.decode_alike(Spans.of(lines))
    if None in alone:
        return together, None
    return together[1].tobytes(), np.array([each[1] for each in alone], float).tobytes()


@pytest.mark.parametrize("form", USUAL)
def test_usual_sentences_go_through_their_decoder_once(form, monkeypatch):
    lines, layout, calls = lines_like(form, random.Random(form)), LAYOUTS[form[2:5]], []
    counted = replace(layout, decode=lambda *fields: calls.append(1) or layout.decode(*fields))
    monkeypatch.setitem(decoder._LAYOUTS, form[2:6], counted)
    together, alone = both_ways(lines)
    assert (together, len(calls)) == (alone, len(lines) + 1)
    assert np.isfinite(np.frombuffer(together)).any()


@pytest.mark.parametrize("form", USUAL)
def test_any_field_may_be_odd_in_all_of_them_or_in_a_few(form):
    pick, fields = random.Random(form), form.split(",")
    for place in range(1, len(fields)):
        for odd in ([*fields[:place], each, *fields[place + 1 :]] for each in ODD):
            lines = lines_like(",".join(odd), pick, pick.choice((2, 14))) + lines_like(form, pick, 14)
            together, alone = both_ways(lines)
            assert together == alone, lines[0]


def test_one_sentence_cut_short_is_not_passed_among_the_whole():
    lines = [*lines_like(USUAL[0], random.Random(1)), sentence("GPRMC,120000,A,4800.0,S")]
    assert both_ways(lines) == (None, None)


@pytest.mark.parametrize("with_checksums", [0, 0.1, 0.9])
def test_a_log_that_lacks_checksums_reads_alike_in_one_block_and_line_by_line(with_checksums):
    pick = random.Random(with_checksums)
    lines = [line for form in (*USUAL, "GPGSV,3,1,1#", "GPRMC,120#0#,A") for line in lines_like(form, pick)]
    pick.shuffle(lines)
    endings = ["", "", "", "", "", ";;", " ", "*", "*0"]
    lines = [line if pick.random() < with_checksums else line[:-3] + pick.choice(endings) for line in lines]

    def read(at_once):
        collector = Collector()
        for first in range(0, len(lines), at_once):
            part = lines[first : first + at_once]
            collector.add_sentences(first + np.arange(len(part), dtype=float), "", part)
        found = {each.feed: (each.at.tolist(), each.rows.tobytes()) for each in collector.timed()}
        return {astuple(feed): rows for feed, rows in found.items()}, collector.notes

    assert read(len(lines)) == read(1)
    assert len(read(1)[0]) >= 10
