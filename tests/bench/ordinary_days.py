"""The verdicts and the standard figures on ordinary days: python -m tests.bench.ordinary_days"""

import argparse
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from tests.ordinary_days import DayTally, try_day


def report(tally):
    print(f"{tally.days} days; the four tests take {np.median(tally.trials_s or [0]) / 60:.0f} min")
    for title, verdicts in (("Maniobra", tally.verdicts), ("flawless instruments", tally.flawless)):
        both = verdicts["passes on lead"] + verdicts["passes on drift"]
        for kind, counts in {**verdicts, "passes on lead or on drift": both}.items():
            if total := counts.total():
                print(f"{title}: she {kind}: {total} verdicts, {dict(counts)}, ok {counts['ok'] / total:.1%}")
    print("what kept a pass from ok:", tally.not_ok.most_common())
    print("findings:", tally.findings.most_common())
    print("no standard figures:", tally.no_standard)
    print("figure: values; standard: bias, 95 % within, usual ±, ± holds; as run: the same")
    every = [row for each in tally.errors.values() for row in each]
    for name, rows in {**tally.errors, "all": every}.items():
        table = np.array([row[:5] for row in rows]).T
        scale = 1 if name == "overshoot_deg" else 100 / table[4]
        cells = [
            f"{np.median(error * scale):+5.1f} {np.quantile(np.abs(error * scale).clip(0, 999), 0.95):5.1f} "
            f"{np.median(spread * scale):5.1f} {np.mean(np.abs(error) <= spread):6.1%}"
            for error, spread in (table[:2], table[2:4])
        ]
        print(f"{name + (' °' if name == 'overshoot_deg' else ' %'):16}{len(rows):5}", *cells, sep="   ")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", type=int, nargs="?", default=240)
    parser.add_argument("first_seed", type=int, nargs="?", default=20_000)
    parser.add_argument("--wait", action="store_true", help="each test waits for her speed")
    asked, found = parser.parse_args(), DayTally()
    for seed in range(asked.first_seed, asked.first_seed + asked.days):
        try_day(seed, found, waits=asked.wait, flawless=True)
    report(found)
