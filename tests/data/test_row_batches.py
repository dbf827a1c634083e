from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data import row_batches
from data.spreadsheet import stream_rows

ODD = [
    "",
    "7",
    " 1{0}2{0}3",
    "1{0} 2{0}3",
    '1{0}"a\nb{0}c"{0}3',
    "1{0}2{0}3{0}4{0}5",
    "{0}{0}",
    "{0}{0}{0}{0}x",
]


@given(st.sampled_from(",;\t "), st.lists(st.tuples(st.integers(20, 60), st.sampled_from(ODD)), max_size=3))
def test_columns_cut_all_at_once_are_those_of_the_rows(separator, odd_lines):
    lines = [separator.join(map(str, (n, n / 2, -n))) for n in range(60)]
    for place, line in odd_lines:
        lines.insert(place, line.format(separator))
    blocks = ["\n".join(lines[:33]), "\n".join(lines[33:])]
    rows = stream_rows(blocks)
    assert len(list(islice(rows, 5))) == 5
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(row_batches, "_ROWS_AT_ONCE", 7)
        found = [
            (line, [batch.texts(column)[at] for column in range(3)], batch.is_blank(at))
            for batch in row_batches.batches(rows, 3)
            for at, line in enumerate(batch.lines)
        ]
    assert found == [
        (line, [*cells, "", "", ""][:3], not any(cells)) for line, cells in list(stream_rows(blocks))[5:]
    ]
