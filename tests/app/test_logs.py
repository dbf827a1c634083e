"""Tables, folders and ZIPs as logs."""

import gzip
import hashlib
import json
import zipfile
from datetime import timedelta

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

from acquisition.assembly import track_of_lines
from analysis.nmea import sentence
from analysis.question import Question
from analysis.text import InputError
from app.cli import build
from app.logs import open_logs
from data import workbook
from data.ship_file import write_ship
from tests.bridge import EAST_M, M_S, NOON, NORTH_M, at, hdt, heading_deg, place, rmc, said, stamped, write
from tests.workbooks import save_as_excel

S = np.arange(80, 140)
HDG = heading_deg(S)


@pytest.fixture
def table(tmp_path):
    """A log of columns given as {heading: the cell at each second}."""

    def read(columns, separator=",", title=(), **answers):
        rows = (separator.join(str(cell(s)) for cell in columns.values()) for s in S)
        path = write(tmp_path / "t.csv", [*title, separator.join(columns), *rows])
        return open_logs(
            [path], answers={key.replace("_", ":"): value for key, value in answers.items()}
        ).track

    return read


def hdg(s):
    return f"{heading_deg(s) % 360:.1f}"


def comma(value):
    return str(value).replace(".", ",")


def minutes(degrees):
    return f"{int(-degrees)}° {-degrees % 1 * 60:.5f}'"


@pytest.mark.parametrize(
    ("columns", "first_s"),
    [
        ({"Time (s)": lambda s: s}, 80),
        ({"t": lambda s: s - 100}, 0),
        ({"Tiempo [min]": lambda s: s / 60}, 80),
        ({"time_ms": lambda s: s * 1000}, 80),
        ({"Elapsed": lambda s: f"{s // 60:02}:{s % 60:02}.0"}, 80),
        ({"Hora": lambda s: f"{at(NOON + s):%H:%M:%S}"}, 43280),
        ({"UTC": lambda s: f"{at(NOON + s):%H%M%S}"}, 43280),
        ({"Fecha": lambda s: 46174, "Hora": lambda s: f"{at(NOON + s):%H:%M:%S}"}, NOON + 80),
        ({"Timestamp": lambda s: int(1000 * (NOON + s))}, NOON + 80),
        ({"DateTime": lambda s: f"{(NOON + s) / 86400 + 25569:.10f}"}, NOON + 80),
        (
            {"Fecha": lambda s: "01-06-2026", "Hora (UTC-4)": lambda s: f"{at(NOON + s - 14400):%H:%M:%S}"},
            NOON + 80,
        ),
        (
            {"Date": lambda s: "06/13/2026", "Time": lambda s: f"{at(NOON + s):%I:%M:%S %p}"},
            NOON + 80 + 12 * 86400,
        ),
        ({"Time": lambda s: f"{at(NOON + s):%d/%m/%Y %H:%M}", "Seconds": lambda s: s}, 80),
    ],
    ids=lambda each: " ".join(each) if isinstance(each, dict) else "",
)
def test_every_way_of_telling_the_time(table, columns, first_s):
    heading = table(columns | {"Heading": hdg}).merged("hdg_deg")
    assert (heading.t - first_s, heading.v) == (pytest.approx(S - 80, abs=1e-3), pytest.approx(HDG))


@pytest.mark.parametrize(
    ("heading", "cell", "quantity", "value"),
    [
        ("SOG", 12, "sog_kn", 12),
        ("Speed (m/s)", M_S, "sog_kn", 12),
        ("Velocidad sobre el fondo [km/h]", 22.224, "sog_kn", 12),
        ("Andar (nudos)", '"12,5"', "sog_kn", 12.5),
        ("Speed through water (kts)", 11, "stw_kn", 11),
        ("Rumbo sobre el fondo (°)", 7, "cog_deg", 7),
        ("Course", 7, "cog_deg", 7),
        ("ROT (°/s)", 0.5, "rot_deg_min", 30),
        ("ROT", 30, "rot_deg_min", 30),
        ("Yaw rate", 0.00872665, "rot_deg_min", 30),
        ("Razón de caída (°/min)", 30, "rot_deg_min", 30),
        ("Ángulo de timón", "10 Bb", "rudder_deg", -10),
        ("RudderAngle", "S10", "rudder_deg", 10),
        ("Caña (° Bb +)", 10, "rudder_deg", -10),
        ("Rudder [rad]", 0.1, "rudder_deg", 5.729578),
        ("Rudder (ordered)", 10, "order_deg", 10),
        ("Orden de caña", 10, "order_deg", 10),
    ],
)
def test_headings_and_units_in_both_languages(table, heading, cell, quantity, value):
    track = table({"time": lambda s: s, "HDG": hdg, heading: lambda s: cell, "Wind speed": lambda s: 30})
    assert track.merged(quantity).v == pytest.approx(np.full(60, value), rel=1e-5)


@pytest.mark.parametrize(
    "columns",
    [
        {"Latitud": lambda s: comma(place(s)[0]), "Longitud": lambda s: comma(place(s)[1])},
        {"Lat": lambda s: minutes(place(s)[0]) + " S", "Long": lambda s: "W " + minutes(place(s)[1])},
        {"Lat (S)": lambda s: -place(s)[0], "Lon (W)": lambda s: -place(s)[1]},
        {"Posición": lambda s: f"{minutes(place(s)[0])}S {minutes(place(s)[1])}W"},
        {
            "lat": lambda s: 4800 + -place(s)[0] % 1 * 60,
            "N/S": lambda s: "S",
            "lon": lambda s: 7400 + -place(s)[1] % 1 * 60,
            "E/W": lambda s: "W",
        },
    ],
    ids=" ".join,
)
def test_positions_as_people_write_them_give_cog_and_sog(table, columns):
    track = table(
        {"Tiempo": lambda s: s, "Rumbo": lambda s: comma(hdg(s))} | columns,
        ";",
        ["Prueba de mar (NMEA 2000);;", ""],
    )
    assert np.column_stack([track.merged(name).v for name in ("lat_deg", "lon_deg")]) == pytest.approx(
        np.array([place(s) for s in S]), abs=1e-6
    )
    assert track.merged("sog_kn").v == pytest.approx(12, abs=0.03)
    assert track.merged("cog_deg").v == pytest.approx(HDG[1:-1], abs=0.2)


@pytest.mark.parametrize("axes", ["xy", "yx"])
def test_a_simulators_plane_is_laid_the_way_she_heads(table, axes):
    metres = (lambda s: (place(s)[0] + 48.5) * NORTH_M, lambda s: (place(s)[1] + 74.25) * EAST_M)
    columns = {f"{axis} (m)": cell for axis, cell in zip(axes, metres, strict=True)}
    track = table({"t (s)": lambda s: s, "psi (rad)": lambda s: np.radians(heading_deg(s))} | columns, " ")
    assert track.merged("cog_deg").v == pytest.approx(HDG[1:-1], abs=0.2)


@pytest.mark.parametrize(
    ("columns", "key", "answer", "quantity", "value"),
    [
        ({"HDG": hdg, "Speed": lambda s: M_S}, "unit_sog", "m/s", "sog_kn", 12),
        ({"HDG": hdg, "SOG (ft/s)": lambda s: 12}, "unit_sog", "kn", "sog_kn", 12),
        ({"HDG": lambda s: 0.7854}, "unit_hdg", "rad", "hdg_deg", 45),
        ({"Heading 1": hdg, "Heading 2": lambda s: 9}, "column_hdg", "Heading 2", "hdg_deg", 9),
        ({"Course": lambda s: 9}, "column_hdg", "none", "cog_deg", 9),
        ({"Kurs": lambda s: 9}, "column_hdg", "Kurs", "hdg_deg", 9),
    ],
)
def test_a_doubt_is_asked_and_the_answer_is_taken(table, columns, key, answer, quantity, value):
    columns = {"time": lambda s: s} | columns
    with pytest.raises(Question, match=r"t\.csv") as asked:
        table(columns)
    assert (asked.value.key, answer in dict(asked.value.choices)) == (key.replace("_", ":"), True)
    assert table(columns, **{key: answer}).merged(quantity).v == pytest.approx(value, abs=0.001)


def test_the_positions_settle_the_unit_of_speed_and_catch_a_wrong_one(table):
    columns = {"time": lambda s: s, "lat": lambda s: place(s)[0], "lon": lambda s: place(s)[1]}
    assert table(columns | {"SOG": lambda s: M_S}).merged("sog_kn").v == pytest.approx(12)
    with pytest.raises(Question):
        table(columns | {"SOG (kn)": lambda s: M_S})


def test_what_a_table_lacks_or_garbles_is_missing_and_told(table):
    cells = {90: "", 91: "511", 92: "#VALUE!"}
    twins = {"Rudder port": lambda s: 0, "Rudder stbd": lambda s: 20}
    track = table(
        {"time": lambda s: s, "Magnetic heading": lambda s: cells.get(s, hdg(s)), "Zeta": lambda s: 1} | twins
    )
    assert (len(track.merged("hdg_deg")), set(track.merged("rudder_deg").v)) == (57, {20})
    for words in ("line 14 ('#VALUE!')", "not read: Zeta", "magnetic compass", "does not follow"):
        assert words in said(track)


def test_times_that_a_spreadsheet_cut_to_minutes_are_refused(table):
    with pytest.raises(InputError, match="no time to the second"):
        table({"Hora": lambda s: f"{at(NOON + s):%H:%M}", "Rumbo": hdg})


def test_a_workbook_with_a_cover_sheet_and_a_row_of_units(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Sea trial", "Hull 12"])
    sheet = book.create_sheet("Data")
    for row in (["Date", "Time", "Gyro", "Speed"], [None, None, "deg", "m/s"]):
        sheet.append(row)
    for s in S:
        moment = at(NOON).replace(tzinfo=None) + timedelta(seconds=int(s))
        sheet.append([moment.date(), moment.time(), float(hdg(s)), M_S])
    book.save(tmp_path / "t.xlsx")
    track = open_logs([tmp_path / "t.xlsx"]).track
    assert (track.merged("hdg_deg").t - NOON).tolist() == S.tolist()
    assert track.merged("sog_kn").v == pytest.approx(12)


@pytest.fixture
def long_table(tmp_path, monkeypatch):
    """The same rows as CSV and as Excel saves them, with a remark among the figures and a row with no time."""
    monkeypatch.setattr(workbook, "_PLAIN_AT_ONCE", 20_000)
    rows = [["Hora", "Rumbo", "ROT (°/min)", "Latitud", "Longitud"]]
    rows += [
        [f"{at(NOON + s):%d/%m/%Y %H:%M:%S}", hdg(s), f"{s % 9 / 100}", *(f"{each:.7f}" for each in place(s))]
        for s in range(1500)
    ]
    rows[900][1], rows[1200][0] = "falla", ""
    return write(tmp_path / "t.csv", map(";".join, rows)), save_as_excel(tmp_path / "t.xlsx", rows)


def test_a_long_workbook_reads_as_its_csv_does(long_table):
    text, book = (open_logs([path], answers={"unit:rot": "deg/min"}).track for path in long_table)
    for name in ("hdg_deg", "rot_deg_min", "lat_deg", "lon_deg"):
        assert len(book.merged(name)) >= 1498
        assert book.merged(name).t.tolist() == text.merged(name).t.tolist()
        assert book.merged(name).v.tolist() == text.merged(name).v.tolist()
    assert "line 901 ('falla')" in said(book) and "line 1201" in said(book)


def test_a_workbook_cut_short_is_named_as_a_workbook_and_not_as_a_zip(long_table):
    long_table[1].write_bytes(long_table[1].read_bytes()[:9000])
    with pytest.raises(InputError, match=r"t\.xlsx: The workbook is damaged"):
        open_logs([long_table[1]])


def test_a_long_workbook_tells_its_progress_and_can_be_given_up(long_table):
    told = []

    def progress(part):
        told.append(part)
        if part > 0.5:
            raise TimeoutError("given up")

    with pytest.raises(TimeoutError, match="given up"):
        open_logs([long_table[1]], progress)
    assert told == sorted(told) and len(set(told)) > 5


@pytest.fixture
def vdr(tmp_path):
    """A bare GPS, a gyro in local time in two files, the rudder as a table, and what is no log."""
    folder = tmp_path / "vdr"
    (folder / "gyro").mkdir(parents=True)
    gps = write(folder / "gps.gz", map(rmc, S.tolist()))
    gps.write_bytes(gzip.compress(gps.read_bytes()))
    for name, part in (("a", S[:30]), ("b", S[30:])):
        write(folder / "gyro" / name, (stamped(s - 3 * 3600, hdt(s), "") for s in part))
    write(folder / "helm.csv", ["Hora;Caña", *(f"{at(NOON + s):%H:%M:%S};{s // 100 * 10}" for s in S)])
    write(folder / "readme.txt", ["Extracted from the VDR."])
    write(folder / "engine.csv", ["time,oil", "1,2", "2,2"])
    (folder / "audio.wav").write_bytes(np.random.default_rng(1).bytes(50_000))
    return folder


@pytest.mark.parametrize("zipped", [False, True])
def test_a_folder_or_a_zip_is_one_track_and_its_stored_lines_give_it_again(vdr, tmp_path, zipped):
    if zipped:
        with zipfile.ZipFile(tmp_path / "vdr.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in vdr.rglob("*"):
                archive.write(path, path.relative_to(tmp_path))
    opened = open_logs([tmp_path / "vdr.zip" if zipped else vdr])
    for track in (opened.track, track_of_lines(opened.lines())):
        for quantity in ("hdg_deg", "lat_deg", "rudder_deg"):
            assert [(each.t - NOON).tolist() for each in track.feeds[quantity]] == [S.tolist()]
        assert track.merged("rudder_deg").v.tolist() == (S // 100 * 10).tolist()
    assert {row[0] - NOON for row in opened.lines(NOON + 100, NOON + 101)} == {100, 101}
    assert all(name in said(opened.track) for name in ("audio.wav", "engine.csv", "readme.txt"))
    first = tmp_path / "vdr.zip" if zipped else vdr / "gps.gz"
    assert opened.checksums()[0] == (first.name, hashlib.sha256(first.read_bytes()).hexdigest())


def test_a_zip_within_a_zip(tmp_path):
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as inner:
        inner.writestr("gps", "\n".join(map(rmc, S.tolist())))
    with zipfile.ZipFile(tmp_path / "out.zip", "w", zipfile.ZIP_DEFLATED) as outer:
        outer.write(tmp_path / "in.zip", "day/in.zip")
    assert len(open_logs([tmp_path / "out.zip"]).lines()) == 60


def test_an_empty_folder_and_a_broken_zip_are_refused(tmp_path):
    with pytest.raises(InputError, match="holds no files"):
        open_logs([tmp_path])
    (tmp_path / "a.zip").write_bytes(b"PK\x03\x04 cut short")
    with pytest.raises(InputError, match=r"a\.zip.*damaged"):
        open_logs([tmp_path / "a.zip"])


def run(*arguments):
    return CliRunner().invoke(build(), list(map(str, arguments)), catch_exceptions=False).stdout


def test_our_own_samples_give_the_same_figures_and_stay_training(sailed, tmp_path):
    voyage, ship = sailed("tanker"), tmp_path / "ship.toml"
    write_ship(ship, voyage.ship)
    log = voyage.write(tmp_path / "log.nmea")
    simulator = write(tmp_path / "ths", [log.read_text()[:25] + sentence("GPTHS,,S")])
    (tmp_path / "samples.csv").write_text(run("samples", log, simulator, "--excel"))
    first, again = (
        json.loads(run("analyse", each, "--ship", ship, "--json")) for each in (log, tmp_path / "samples.csv")
    )
    assert (again["training"], len(again["tests"])) == (True, 4)
    for one, other in zip(first["tests"], again["tests"], strict=True):
        assert (other["test"], other["valid"]) == (one["test"], one["valid"])
        for name in ("overshoot_deg", "max_rot_deg_min", "advance_m", "drift_m"):
            assert (other[name] or 0) == pytest.approx(one[name] or 0, rel=0.005)


def test_a_command_names_the_flags_that_answer_its_question(tmp_path):
    path = write(tmp_path / "t.csv", ["time,Heading,Speed", "0,45,5", "1,45,5"])
    with pytest.raises(InputError, match="--unit sog=kn, --unit sog=m/s"):
        run("samples", path)
    assert run("samples", path, "--unit", "SOG=m/s").splitlines()[1].split(",")[3] == "9.72"


@pytest.mark.parametrize("filled", [0, 1])
def test_a_wrong_unit_is_asked_in_a_long_table_whichever_rows_hold_the_column(tmp_path, filled):
    """She runs twelve minutes of latitude an hour, so her SOG of 12 is in knots."""
    rows = (f"{n / 2},0,{'12' * (n % 2 == filled)},{-48 + n / 36_000:.8f},-74\n" for n in range(60_000))
    (path := tmp_path / "long.csv").write_text("time (s),HDG,SOG (m/s),lat,lon\n" + "".join(rows))
    with pytest.raises(Question) as asked:
        open_logs([path])
    assert asked.value.key == "unit:sog"


@pytest.mark.parametrize(("row", "time_s"), [(0, 5000), (300, 5000), (599, 0.5)])
def test_a_wrong_unit_is_asked_though_one_row_is_out_of_time(tmp_path, row, time_s):
    rows = (f"{time_s if n == row else n},0,12,{-48 + n / 18_000:.8f},-74\n" for n in range(600))
    (path := tmp_path / "t.csv").write_text("time (s),HDG,SOG (m/s),lat,lon\n" + "".join(rows))
    with pytest.raises(Question) as asked:
        open_logs([path])
    assert asked.value.key == "unit:sog"


@pytest.mark.parametrize("second_s", [0, 200.5])
def test_a_wrong_unit_is_asked_in_two_runs_whose_clock_starts_again(tmp_path, second_s):
    times_s = [*range(600), *(second_s + n for n in range(300))]
    rows = (f"{time_s},0,12,{-48 + n / 18_000:.8f},-74\n" for n, time_s in enumerate(times_s))
    (path := tmp_path / "t.csv").write_text("time (s),HDG,SOG (m/s),lat,lon\n" + "".join(rows))
    with pytest.raises(Question) as asked:
        open_logs([path])
    assert asked.value.key == "unit:sog"
