"""`maniobra analyse` on a day's log in each form, against gpsdecode: python -m tests.bench.logs_speed

gpsdecode (Debian's gpsd-clients) is given the bare sentences: behind stamps it is three times slower. The two run
in turn. The ratio is of the least CPU times, with the median of the pairs' ratios beside it, and the memory is the
highest peak. An ordinary day has one set of tests; a day of drills runs them over and over, some 150 in all.
"""

import argparse
import csv
import gzip
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from datetime import UTC, datetime
from itertools import chain, count, cycle
from pathlib import Path

import numpy as np
import pyais

from analysis.manoeuvring.procedures import CIRCULAR_SET
from analysis.nmea import tag_block
from analysis.notation import iso_time
from data.ship_file import write_ship
from hardware_sim.instruments import Fit
from hardware_sim.ships import DESIGNS
from hardware_sim.simulator import Simulator
from tests.truth import START_S
from tests.workbooks import save_as_excel

DAY_LINES = 860_000
FORMS = {
    "iso": lambda t, line: f"{iso_time(t)} {line}",
    "bare": lambda t, line: line,
    "semicolon": lambda t, line: f"{datetime.fromtimestamp(t, UTC):%d-%m-%Y %H:%M:%S.%f};{line}",
    "month-first": lambda t, line: f"{datetime.fromtimestamp(t, UTC):%m/%d/%Y,%H:%M:%S.%f},{line}",
    "opencpn": lambda t, line: f'{t * 1000:.0f},NMEA0183,COM{3 + (line[1] == "G")},{line[1:6]},"{line}"',
    "tag-block": lambda t, line: tag_block(f"s:GP0001,c:{t * 1000:.0f}") + line,
    "stamp-behind": lambda t, line: f"{line},{t:.3f}",
    "no-checksums": lambda t, line: f"{iso_time(t)} {line[:-3]}",
    "excel-split": lambda t, line: line.replace(",", ";") + ";;",
}
CASES = [
    *(
        f"{kind}/{form}"
        for kind in ("ordinary", "drills")
        for form in (*FORMS, "gzip", "zip", "table", "workbook")
    ),
    "plug/iso",
    "plug/bare",
]


def voyage(kind):
    """Timed sentences without end. A pilot plug's are nine in ten of other ships."""
    simulator = Simulator(
        DESIGNS["kvlcc2"], START_S, hdg_deg=270, fit=Fit("pilot-plug" if kind == "plug" else "bridge")
    )
    trial = simulator.trial(cycle(CIRCULAR_SET) if kind == "drills" else CIRCULAR_SET, "starboard")
    chance = random.Random(1)
    others = [
        pyais.encode_dict(
            {"type": 1, "mmsi": 725000000 + n % 80, "lat": chance.uniform(-49, -48), "lon": -74}, "AI", "VDM"
        )[0]
        for n in range(5000)
    ]
    for step in chain(trial, (simulator.step() for _ in count())):
        for time_s, line in step:
            yield time_s, line
            if kind == "plug" and "VDO" in line:
                yield from ((time_s + n / 10, chance.choice(others)) for n in range(1, 10))


def log_of(folder, kind, form, lines=DAY_LINES):
    """Written once, and kept in the folder."""
    path = folder / f"{kind}-{form}-{lines}"
    if path.exists():
        return path
    if form == "timed":
        with path.open("w") as file:
            file.writelines(
                f"{t:.3f} {line}\n" for _, (t, line) in zip(range(lines), voyage(kind), strict=False)
            )
    elif form == "gzip":
        path.write_bytes(gzip.compress(log_of(folder, kind, "iso").read_bytes(), 3))
    elif form == "zip":
        rows = log_of(folder, kind, "iso").read_bytes().splitlines(keepends=True)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for hour in range(24):
                archive.writestr(
                    f"{hour:02}.nmea", b"".join(rows[hour * lines // 24 : (hour + 1) * lines // 24])
                )
    elif form == "table":
        with path.open("w") as file:
            subprocess.run(
                maniobra("samples", log_of(folder, kind, "iso")),
                stdout=file,
                stderr=subprocess.DEVNULL,
                check=True,
            )
    elif form == "workbook":
        with log_of(folder, kind, "table").open(newline="") as file:
            save_as_excel(path, csv.reader(file))
    else:
        with log_of(folder, kind, "timed", lines).open() as timed, path.open("w", newline="\r\n") as file:
            file.writelines(FORMS[form](float(t), line) + "\n" for t, line in map(str.split, timed))
    return path


def maniobra(*arguments):
    return [sys.executable, "-m", "app", *map(str, arguments)]


def run(command, given=os.devnull, status=0):
    """CPU seconds, wall seconds and peak MB. A small process starts it, or it would inherit this one's peak."""
    parent = "import os,sys;p=os.spawnvp(os.P_NOWAIT,sys.argv[1],sys.argv[1:]);_,s,u=os.wait4(p,0)"
    report = (
        ";print('\\n',u.ru_utime+u.ru_stime,u.ru_maxrss/1024,os.waitstatus_to_exitcode(s),file=sys.stderr)"
    )
    began = time.perf_counter()
    with open(given) as stdin:
        done = subprocess.run(
            [sys.executable, "-S", "-c", parent + report, *command],
            stdin=stdin,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        )
    cpu_s, mb, code = map(float, done.stderr.split()[-3:])
    assert code == status, done.stderr
    return cpu_s, time.perf_counter() - began, mb


def main(folder, cases, times, ten):
    write_ship(ship := folder / "ship.toml", DESIGNS["kvlcc2"].ship)

    # As an installed copy does, it runs from compiled code, which the first run makes.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")

    def analyse(log):
        return maniobra("analyse", log, "--ship", ship, "--json")

    run(analyse(log_of(folder, "ordinary", "iso", 30_000)))
    for case in cases:
        if case == "refusals":
            for name, block in (
                ("no line ends", lambda: b"$HEHDT,1" * 131072),
                ("random bytes", lambda: os.urandom(1 << 20)),
            ):
                with (folder / "odd").open("wb") as file:
                    file.writelines(block() for _ in range(500))
                print(
                    "500 MB of {}: {:.2f} s CPU, {:.2f} s wall, {:.0f} MB".format(
                        name, *run(analyse(folder / "odd"), status=2)
                    )
                )
            (folder / "odd").unlink()
            continue
        kind, form = case.split("/")
        log, bare = log_of(folder, kind, form), log_of(folder, kind, "bare")
        pairs = np.array([(run(analyse(log)), run(["gpsdecode"], bare)) for _ in range(times)])
        (ours, theirs), middle = pairs.min(axis=0), np.median(pairs[:, 0, 0] / pairs[:, 1, 0])
        print(
            f"{case:22} {ours[0]:4.1f} s CPU, {ours[1]:4.1f} s wall, {pairs[:, 0, 2].max():3.0f} MB; "
            f"gpsdecode {theirs[0]:4.1f} s CPU, {theirs[1]:4.1f} s wall; "
            f"ratio {ours[0] / theirs[0]:.2f}, median {middle:.2f}",
            flush=True,
        )
    if ten:
        one, many = (run(analyse(log_of(folder, "drills", "iso", days * DAY_LINES))) for days in (1, 10))
        print(f"ten days of drills: {many[0] / one[0]:.1f} times one, {many[2]:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=[*CASES, "refusals"], metavar="DAY/FORM")
    parser.add_argument("--times", type=int, default=9)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the logs there, for the next run")
    parser.add_argument("--ten", action="store_true", help="also ten days against one")
    asked = parser.parse_args()
    if not shutil.which("gpsdecode"):
        sys.exit("gpsdecode is needed: it is in Debian's gpsd-clients.")
    with tempfile.TemporaryDirectory() as scratch:
        main(asked.keep or Path(scratch), asked.cases, asked.times, asked.ten)
