"""Workbooks written as XML, the way Excel and other programs spell it."""

import zipfile
from itertools import chain, islice

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n'
DATE, CLOCK, DURATION, BOLD = 1, 2, 3, 4
"""The styles."""
_FIXED = {
    "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    + "".join(
        f'<Override PartName="/xl/{part}.xml" ContentType="{_TYPE}.{kind}+xml"/>'
        for part, kind in [
            ("workbook", "sheet.main"),
            ("worksheets/sheet1", "worksheet"),
            ("sharedStrings", "sharedStrings"),
            ("styles", "styles"),
        ]
    )
    + "</Types>",
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="a" Type="{_OFFICE}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
    "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="a" Type="{_OFFICE}/worksheet" Target="worksheets/sheet1.xml"/>'
    f'<Relationship Id="b" Type="{_OFFICE}/sharedStrings" Target="sharedStrings.xml"/>'
    f'<Relationship Id="c" Type="{_OFFICE}/styles" Target="styles.xml"/></Relationships>',
    "xl/styles.xml": f'<styleSheet xmlns="{MAIN}"><fonts><font/></fonts><fills><fill><patternFill/></fill></fills>'
    "<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs>"
    + "".join(f'<xf numFmtId="{number}"/>' for number in (0, 22, 21, 46, 2))
    + '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0"/></cellStyles></styleSheet>',
}


def write_workbook(path, rows, strings=(), *, from_1904=False, spell=str.encode):
    """`rows` and `strings` are the XML of each, and `spell` makes the bytes of the two long parts."""
    long_parts = {
        "worksheets/sheet1": ("worksheet", chain(["<sheetData>"], rows, ["</sheetData>"])),
        "sharedStrings": ("sst", strings),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _FIXED.items():
            archive.writestr(name, xml)
        archive.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{MAIN}" xmlns:r="{_OFFICE}"><workbookPr date1904="{from_1904:d}"/>'
            '<sheets><sheet name="Log" sheetId="1" r:id="a"/></sheets></workbook>',
        )
        for name, (root, items) in long_parts.items():
            pieces = chain(
                [f'{DECLARATION}<{root} xmlns="{MAIN}" xmlns:x14ac="x14ac">'], items, [f"</{root}>"]
            )
            with archive.open(f"xl/{name}.xml", "w") as part:
                while xml := "".join(islice(pieces, 5000)):
                    part.write(spell(xml))
    return path


def save_as_excel(path, table):
    """Rows of text, as Excel saves them: at its longest, each number to 17 figures, and each text once."""
    numbered, strings = {}, []

    def cell(reference, text):
        try:
            value = float(text)
        except ValueError:
            if text not in numbered:
                numbered[text] = len(strings)
                strings.append(f"<si><t>{text}</t></si>")
            return f'<c r="{reference}" t="s"><v>{numbered[text]}</v></c>'
        digits = f"{value:.16E}".replace("E-0", "E-") if 0 < abs(value) < 0.1 else f"{value:.17g}"
        return f'<c r="{reference}"><v>{digits}</v></c>'

    rows = (
        f'<row r="{line}" spans="1:{len(row)}" x14ac:dyDescent="0.25">'
        + "".join(cell(f"{chr(65 + column)}{line}", text) for column, text in enumerate(row) if text)
        + "</row>"
        for line, row in enumerate(table, 1)
    )
    return write_workbook(path, rows, strings)
