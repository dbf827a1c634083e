"""The commands that read logs: analyse, samples and predict. Each loads what it needs only when it runs."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.notation import rounded
from analysis.text import InputError, Text, Words, join, number, say
from app.terminal import (
    JsonOption,
    LangOption,
    PdfOption,
    language,
    option,
    print_blocks,
    print_json,
    tr,
    warn,
    write_pdf,
)

if TYPE_CHECKING:
    from analysis.manoeuvring.measure import Measured
    from analysis.manoeuvring.ship import Ship
    from analysis.manoeuvring.trial import Outcome
    from app.logs import OpenedLogs

commands = typer.Typer()


Logs = Annotated[
    list[Path],
    typer.Argument(
        metavar="LOG...",
        help=tr(
            "NMEA logs or tables, or folders or ZIPs of them, merged by time.",
            "Registros NMEA o tablas, o carpetas o ZIP con ellos, unidos por hora.",
        ),
    ),
]
ShipFile = Annotated[
    Path, option("--ship", "SHIP.toml", "The ship's particulars.", "Las características del buque.")
]
Starts = Annotated[
    list[str] | None, option("--start", "TEST@ISO-TIME", "A Start press.", "Una marca de inicio.")
]
_SIMULATED = Text(
    "TRAINING: the data come from a simulator.", "ENTRENAMIENTO: los datos vienen de un simulador."
)
_NUMBER = Text("NUMBER", "NÚMERO")


Helm = Annotated[
    str,
    option(
        "--helm",
        "DEG",
        "The rudder that she carries on a straight course, starboard positive.",
        "La caña que lleva para mantener el rumbo, positiva a estribor.",
    ),
]
Wind = Annotated[str, option("--wind", "BEAUFORT", "Wind force.", "Fuerza del viento.")]
ColumnFlags = Annotated[
    list[str] | None,
    option(
        "--column",
        "NAME=HEADING",
        "Which column of a table is which.",
        "Qué columna de una tabla trae un dato.",
    ),
]
UnitFlags = Annotated[
    list[str] | None,
    option("--unit", "NAME=UNIT", "The unit of a table's column.", "La unidad de una columna."),
]
Excel = Annotated[
    bool,
    option(
        "--excel",
        None,
        "CSV for Excel in Spanish: semicolons and decimal commas.",
        "CSV para Excel en español: punto y coma, y coma decimal.",
    ),
]


def _measure(
    logs: Sequence[Path],
    ship: "Ship",
    starts: Sequence[str] | None,
    columns: list[str] | None,
    units: list[str] | None,
) -> tuple["Measured", "OpenedLogs"]:
    from analysis.manoeuvring.measure import measure
    from app.manoeuvring.commands.log_input import parse_starts, read_with_progress, within_track

    marks = parse_starts(starts or ())
    opened = read_with_progress(logs, columns, units)
    return measure(opened.track, ship, within_track(marks, opened.track)), opened


def _ship(path: Path) -> "Ship":
    from data.ship_file import read_ship

    ship, warnings = read_ship(path)
    for warning in warnings:
        warn(warning)
    return ship


def _by_channel(
    flag: str, given: Sequence[str] | None, ids: Sequence[str], what: Words = _NUMBER
) -> dict[str, str]:
    from analysis.manoeuvring.channels import channel_id

    values = {}
    for text in given or ():
        name, _, value = text.partition("=")
        if channel_id(name) not in ids or not value.strip():
            raise InputError(
                Text(
                    "{flag} {given}: expected CHANNEL={what}, where CHANNEL is one of {ids}.",
                    "{flag} {given}: se esperaba CANAL={what}, con CANAL uno de {ids}.",
                ).format(flag=flag, given=text, what=what, ids=", ".join(ids))
            )
        values[channel_id(name)] = value
    return values


def print_outcome(outcome: "Outcome", as_json: bool) -> None:
    from app.manoeuvring.sheets import caveats, exports, report

    for block in caveats.warnings(outcome)[1:]:
        warn(getattr(block, "words", ""))
    if as_json:
        print_json(exports.as_json(outcome, language()))
    else:
        print_blocks(report.terminal_blocks(outcome))


@commands.command(
    help=tr(
        "Find the tests in logs, and give the verdicts.",
        "Busca las pruebas en registros y califica los canales.",
    )
)
def analyse(
    logs: Logs,
    ship_file: ShipFile,
    start: Starts = None,
    rot: Annotated[
        list[str] | None, option("--rot", "CHANNEL=DEG_MIN", "A planned rate of turn.", "Un ROT previsto.")
    ] = None,
    radius: Annotated[
        list[str] | None, option("--radius", "CHANNEL=M", "Or a turn radius.", "O un radio de giro.")
    ] = None,
    tide: Annotated[
        list[str] | None, option("--tide", "CHANNEL=M", "The height of tide.", "La altura de marea.")
    ] = None,
    side: Annotated[
        list[str] | None,
        option("--side", "CHANNEL=port|starboard", "The way that a channel turns.", "La banda de la caída."),
    ] = None,
    channels_file: Annotated[
        Path | None,
        option("--channels", "FILE", "Changed or added channels.", "Canales cambiados o agregados."),
    ] = None,
    lead_weight: Annotated[
        str,
        option(
            "--lead-weight", "N", "Weight of COG in the lead (0.3).", "Peso del COG en el adelanto (0,3)."
        ),
    ] = "",
    tripped: Annotated[
        bool,
        option(
            "--protection-tripped",
            None,
            "A machinery protection tripped.",
            "Actuó una protección de la maquinaria.",
        ),
    ] = False,
    depth: Annotated[str, option("--depth", "M", "Depth of water.", "Profundidad.")] = "",
    wind: Wind = "",
    sea_state: Annotated[str, option("--sea-state", "N", "Sea state.", "Estado del mar.")] = "",
    helm: Helm = "",
    place: Annotated[str, option("--place", "TEXT", "For the report.", "Para el informe.")] = "",
    pilot: Annotated[str, option("--pilot", "TEXT", "For the report.", "Para el informe.")] = "",
    as_json: JsonOption = False,
    pdf: PdfOption = None,
    csv: Annotated[
        Path | None,
        option("--csv", "FILE", "Write the figures to this CSV.", "Escribe las cifras en este CSV."),
    ] = None,
    excel: Excel = False,
    column: ColumnFlags = None,
    unit: UnitFlags = None,
    lang: LangOption = None,
) -> None:
    from analysis.manoeuvring.ship import conditions_from
    from analysis.manoeuvring.trial import conclude
    from data.channels import read_channels, shipped_channels
    from data.files import refuse_overwriting, write_bytes

    refuse_overwriting([pdf, csv], [*logs, ship_file, channels_file])
    ship = _ship(ship_file)
    channels = read_channels(channels_file, shipped_channels()) if channels_file else shipped_channels()
    ids = [channel.id for channel in channels]
    conditions = conditions_from(
        {
            "planned_rot_deg_min": _by_channel("--rot", rot, ids),
            "planned_radius_m": _by_channel("--radius", radius, ids),
            "tide_m": _by_channel("--tide", tide, ids),
            "planned_side": _by_channel("--side", side, ids, Text("port|starboard", "babor|estribor")),
            "carried_helm_deg": helm,
            "lead_weight": lead_weight,
            "protection_tripped": tripped,
            "depth_m": depth,
            "wind_beaufort": wind,
            "sea_state": sea_state,
            "place": place,
            "pilot": pilot,
        }
    )
    measured, opened = _measure(logs, ship, start, column, unit)
    refuse_overwriting([pdf, csv], [file.path for file in opened.shifts_s])
    outcome = conclude(measured, ship, conditions, channels)
    if csv:
        from app.manoeuvring.sheets.exports import as_csv

        write_bytes(csv, as_csv(outcome, language(), excel).encode("utf-8-sig"))
    if pdf:
        from app.manoeuvring.sheets.report import report_sheet

        write_pdf(report_sheet(outcome, outcome.model, opened.checksums()), pdf)
    print_outcome(outcome, as_json)


@commands.command(help=tr("Print the decoded track as CSV.", "Imprime la trayectoria decodificada como CSV."))
def samples(
    logs: Logs,
    excel: Excel = False,
    column: ColumnFlags = None,
    unit: UnitFlags = None,
    lang: LangOption = None,
) -> None:
    from analysis.manoeuvring.mending import with_signs_checked
    from app.manoeuvring.commands.log_input import read_with_progress
    from app.manoeuvring.sheets.samples import sample_rows

    track = with_signs_checked(read_with_progress(logs, column, unit).track)
    for note in (*track.notes, *([_SIMULATED] if track.simulated else [])):
        warn(note)
    sys.stdout.writelines(row + "\n" for row in sample_rows(track, excel))


@commands.command(
    help=tr(
        "Predict a turn from the ship's own tests.", "Predice una caída a partir de las pruebas de la nave."
    )
)
def predict(
    logs: Logs,
    ship_file: ShipFile,
    rudder: Annotated[
        str,
        option(
            "--rudder",
            "DEG",
            "The rudder angle, and the counter-rudder.",
            "El ángulo de caña y de contracaña.",
        ),
    ],
    turn: Annotated[
        str,
        option(
            "--turn",
            "DEG",
            "The change of heading at the counter-rudder.",
            "La caída a la que se cambia la caña.",
        ),
    ],
    side: Annotated[str, option("--side", "port|starboard", "The side of the turn.", "La banda de caída.")],
    speed: Annotated[
        str,
        option(
            "--speed", "KN", "The speed; the trial's by default.", "La velocidad; por omisión, la probada."
        ),
    ] = "",
    start: Starts = None,
    wind: Wind = "",
    helm: Helm = "",
    as_json: JsonOption = False,
    column: ColumnFlags = None,
    unit: UnitFlags = None,
    lang: LangOption = None,
) -> None:
    from analysis.fields import NumberField
    from analysis.manoeuvring import planner
    from analysis.manoeuvring.model import Declined
    from analysis.manoeuvring.model_fit import fit_model
    from analysis.manoeuvring.procedures import parse_side
    from analysis.manoeuvring.ship import conditions_from
    from analysis.units import M_S_PER_KN
    from app.manoeuvring.sheets import exports, labels

    given = {"rudder": rudder, "turn": turn, "speed": speed}
    rudder_deg = NumberField("rudder", Text("Rudder", "Caña"), 1, 90).required(given)
    turn_deg = NumberField("turn", Text("Turn", "Caída"), 1, 360).required(given)
    speed_kn = NumberField("speed", Text("Speed", "Velocidad"), 1, 50).optional(given)
    towards, ship = parse_side(side), _ship(ship_file)
    conditions = conditions_from({"wind_beaufort": wind, "carried_helm_deg": helm}) if wind or helm else None
    measured, _ = _measure(logs, ship, start, column, unit)
    model = fit_model(ship, measured.tests, conditions)
    if not isinstance(model, Declined) and speed_kn:
        model = model.at_speed(speed_kn * M_S_PER_KN)
    found = model if isinstance(model, Declined) else planner.predict(model, rudder_deg, turn_deg, towards)
    if isinstance(found, Declined):
        warn(found.reason)
    if as_json:
        figures = {
            name: getattr(found, name, None)
            for name in ("overshoot_deg", "time_to_turn_s", "max_rot_deg_min")
        }
        fitted = None if isinstance(model, Declined) else model
        print_json(
            {
                "schema": exports.SCHEMA,
                "prediction": True,
                "training": measured.training,
                "declined": say(found.reason, language()) if isinstance(found, Declined) else None,
                **{name: rounded(value) for name, value in figures.items()},
                "speed_kn": rounded(fitted.speed_m_s / M_S_PER_KN) if fitted else None,
                "model_rms_deg": rounded(fitted.rms_deg) if fitted else None,
            }
        )
    elif not isinstance(found, Declined):
        lines = (
            (Text("Overshoot", "Overshoot"), number(found.overshoot_deg, 1, "°")),
            (Text("Time to the turn", "Tiempo de caída"), number(found.time_to_turn_s, 0, " s")),
            (Text("Max ROT", "ROT máximo"), number(found.max_rot_deg_min, 1, "°/min")),
        )
        print_blocks(
            [
                *([labels.TRAINING] if measured.training else []),
                labels.PREDICTION,
                *(join(each, ": ") for each in lines),
            ]
        )
