"""Whatever way a piece of a sheet is read, its cells are those that openpyxl reads from the whole workbook."""

import io
import random
import re
import zipfile
from itertools import islice
from xml.sax.saxutils import escape

import openpyxl
import pytest
from openpyxl.utils import get_column_letter

from analysis.text import InputError
from data import workbook
from data.cell_texts import as_text
from data.row_batches import batches
from data.spreadsheet import read_rows
from tests.workbooks import BOLD, CLOCK, DATE, DURATION, write_workbook

TEXTS = ["12:00:01", "n/a", " S ", "48° 30,5'", "a<b & c", "1\u00a0234", "ψ", "two\nlines", "x" * 300, ""]
STRINGS = [f'<si><t xml:space="preserve">{escape(text)}</t></si>' for text in TEXTS]
STRINGS += ["<si><r><t>Rum</t></r><r><rPr><b/></rPr><t>bo</t></r></si>", "<si><t/></si>"]
STRINGS += [f"<si><t>{number} Bb</t></si>" for number in range(200)]
PLAIN = [
    lambda r: f"><v>{round(r.uniform(-400, 400), r.randrange(9)):.17g}</v></c>",
    lambda r: f' s="{BOLD}" t="n"><v>{r.randrange(-99, 99) / 1000:.16E}</v></c>',
    lambda r: f' t="n" s="0"><v>{r.randrange(10**6)}</v></c>',
    lambda r: f' t="s"><v>{r.randrange(len(STRINGS))}</v></c>',
    lambda r: f' t="inlineStr"><is><t>{escape(r.choice(TEXTS))}</t></is></c>',
    lambda r: f' t="inlineStr"><is><t xml:space="preserve"> {r.random()}</t></is></c>',
    lambda r: f' s="{DATE}"><v>{46095 + r.randrange(10**6) / 432000:.17g}</v></c>',
    lambda r: f' s="{DATE}"><v>{r.choice([0.5, 1, 59.25, 60, 61, 46095, -1.5])}</v></c>',
    lambda r: f' s="{CLOCK}"><v>{r.randrange(432000) / 432000:.17g}</v></c>',
    lambda r: f' s="{DURATION}"><v>{r.randrange(432000) / 432000:.17g}</v></c>',
    lambda r: f' s="{DURATION}"><v>{r.randrange(10**6) / 86400:.17g}</v></c>',
    lambda r: f"><f>IF(A1&gt;2,B1*60)</f><v>{r.randrange(99)}</v></c>",
    lambda r: f'><f t="shared" si="0"/><v>{r.randrange(99)}</v></c>',
    lambda r: ' t="str"><f>A1&amp;"S"</f><v>1 S</v></c>',
    lambda r: ' t="e"><f>1/0</f><v>#DIV/0!</v></c>',
    lambda r: f' t="b"><v>{r.randrange(2)}</v></c>',
    lambda r: r.choice([f' s="{BOLD}"/>', "></c>", "><v/></c>", "><v></v></c>", "><f>A1</f><v /></c>"]),
]
ODD = [
    lambda r: ' t="inlineStr"><is><r><t>1</t></r><r><t>2</t></r></is></c>',
    lambda r: ' t="d"><v>2026-03-14T12:00:01Z</v></c>',
    lambda r: " t='s'><v>1</v></c>",
    lambda r: f' s="{DATE}"><v>1E+30</v></c>',
    lambda r: "><v >7</v></c>",
    lambda r: "><v>&#55;5</v></c>",
    lambda r: '><v>5</v><!-- </c></row><row r="9"><c r="A9"><v>6</v></c></row> --></c>',
    lambda r: ' t="str"><v><![CDATA[</row>]]></v></c>',
]
SPELLINGS = {
    "plain": str.encode,
    "indented": lambda xml: re.sub(
        r"(<(?:row|c|v|is|si)\b|</(?:row|c)>)(?![^<]*\]\])", r"\n  \1", xml
    ).encode(),
    "prefixed": lambda xml: re.sub(r"<(/?)(?=[a-z])", r"<\1x:", xml).replace("xmlns=", "xmlns:x=").encode(),
    "latin-1": lambda xml: xml.replace("UTF-8", "ISO-8859-1").encode("latin-1", "xmlcharrefreplace"),
    "utf-16": lambda xml: xml.replace("UTF-8", "UTF-16").encode("utf-16"),
    "unnumbered": lambda xml: re.sub(r' r="\w+"', "", xml).encode(),
}


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(workbook, "_PARSED_AT_ONCE", 300)
    monkeypatch.setattr(workbook, "_PLAIN_AT_ONCE", 3000)


def some_rows(seed, spellings, count=60):
    """Each column keeps mostly to one kind of cell. Rows and cells are missing here and there."""
    r = random.Random(seed)
    usual = {column: r.choice(PLAIN) for column in [*r.sample(range(1, 30), 6), 703]}
    for line in sorted(r.sample(range(1, 2 * count), count)):
        cells = "".join(
            f'<c r="{get_column_letter(column)}{line}"'
            + (kind if r.random() < 0.95 else r.choice(spellings))(r)
            for column, kind in sorted(usual.items())
            if r.random() < (0.9 if column < 30 else 0.2)
        )
        yield f'<row r="{line}" ht="15">{cells}</row>' if r.random() < 0.97 else f'<row r="{line}"/>'


def meant(text):
    return float(f"{float(text):.15g}") if re.fullmatch(r"-?[\d.]+([eE][+-]?\d+)?", text) else text


def ours(content, width=28):
    [sheet] = workbook.sheets(io.BytesIO(content), 10**9)
    return {
        line: [meant(batch.texts(column)[at]) for column in range(width)]
        for rows in (islice(sheet, 3), sheet)
        for batch in batches(rows, width)
        for at, line in enumerate(batch.lines)
        if not batch.is_blank(at)
    }


def theirs(content, width=28):
    sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).active
    rows = ([as_text(each) for each in row] for row in sheet.iter_rows(values_only=True))
    return {
        line: [meant(text) for text in [*row, *[""] * width][:width]]
        for line, row in enumerate(rows, 1)
        if "".join(row).strip()
    }


def saved(rows, strings=STRINGS, **how):
    return write_workbook(io.BytesIO(), rows, strings, **how).getvalue()


@pytest.mark.filterwarnings("ignore:Cell .* is marked as a date")
@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("seed", range(6))
def test_cells_are_openpyxls_own(spelling, seed):
    rows = some_rows(f"{spelling}{seed}", PLAIN + ODD * (seed % 2))
    content = saved(rows, spell=SPELLINGS[spelling], from_1904=seed == 4)
    assert ours(content) == theirs(content)


@pytest.mark.parametrize("spelling", ["plain", "indented", "prefixed"])
def test_only_the_ends_of_a_plain_sheet_go_through_the_parser(spelling, monkeypatch):
    content = saved(some_rows(spelling, PLAIN, 400), STRINGS, spell=SPELLINGS[spelling])
    monkeypatch.setattr(workbook, "MAX_PARSED_BYTES", 12_000)
    assert zipfile.ZipFile(io.BytesIO(content)).getinfo("xl/worksheets/sheet1.xml").file_size > 100_000
    assert ours(content) == theirs(content)


def test_a_sheet_too_long_for_the_parser_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_PARSED_BYTES", 12_000)
    with pytest.raises(InputError, match=r"over the limit of 0\.012 MB.*CSV"):
        ours(saved(some_rows(1, PLAIN, 400), spell=SPELLINGS["unnumbered"]))


@pytest.mark.parametrize(
    ("sound", "damaged"),
    [
        ('<c r="A50"><v>50</v></c>', '<c r="A50" t="s"><v>999</v></c>'),
        ('<c r="A50"><v>50</v></c>', '<c r="A50"><v>50</c>'),
        ('<c r="A50"><v>50</v></c>', '<c r="A50" t="str"><v>&nbsp;</v></c>'),
        ("</sheetData></worksheet>", ""),
        ("<worksheet ", '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet '),
    ],
)
def test_a_damaged_sheet_is_refused_and_not_read_in_part(sound, damaged):
    rows = (f'<row r="{line}"><c r="A{line}"><v>{line}</v></c></row>' for line in range(1, 200))
    with pytest.raises(InputError, match="damaged"):
        ours(saved(rows, spell=lambda xml: xml.replace(sound, damaged).encode()))


def test_a_changed_byte_is_caught_by_the_zips_checksum():
    rows = (f'<row r="{line}"><c r="A{line}"><v>{line}</v></c></row>' for line in range(1, 200))
    with (
        zipfile.ZipFile(io.BytesIO(saved(rows))) as packed,
        zipfile.ZipFile(stored := io.BytesIO(), "w") as copy,
    ):
        for name in packed.namelist():
            copy.writestr(name, packed.read(name))
    with pytest.raises(InputError, match="damaged"):
        ours(stored.getvalue().replace(b"<v>150<", b"<v>160<"))


def test_a_digit_written_by_its_code_is_read_in_a_column_of_numbers():
    rows = (f'<row r="{line}"><c r="A{line}"><v>&#55;{line}</v></c></row>' for line in range(1, 200))
    assert ours(saved(rows))[150][0] == 7150


def test_a_value_in_the_last_column_is_refused_as_too_wide(tmp_path):
    write_workbook(path := tmp_path / "t.xlsx", ['<row r="1"><c r="XFD1"><v>1</v></c></row>'])
    with pytest.raises(InputError, match="more than 500 columns"):
        read_rows(path)


def test_a_row_with_only_empty_formulas_beyond_the_wanted_columns_is_blank():
    rows = (
        f'<row r="{line}"><c r="AZ{line}" t="str"><f>A1</f><v>{"x" * (line == 150)}</v></c></row>'
        for line in range(1, 200)
    )
    assert list(ours(saved(rows))) == [150]
