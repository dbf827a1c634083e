import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.spans import Labels, Spans, with_line_feeds

PLAIN = st.from_regex(r"(-?([0-9]{1,6}[.,]?|[0-9]{0,5}[.,][0-9]{1,8}))?", fullmatch=True)


@given(st.lists(PLAIN, min_size=1, max_size=6))
def test_decimals_read_all_at_once_are_pythons_own_to_the_bit(cells):
    expected = np.array([float(cell.replace(",", ".") or "nan") for cell in cells])
    assert Spans.split(";".join(cells), ";").decimals().tobytes() == expected.tobytes()


@pytest.mark.parametrize(
    "cell", ["-", ".", "1e3", "1.2.3", "1,234.5", "1-", "--1", " 1", "1°", "1\0", "1" * 16, "٣"]
)
def test_one_cell_that_is_no_plain_decimal_leaves_them_all_unread(cell):
    assert Spans.of(["1.5", cell]).decimals() is None


@given(st.lists(st.text(max_size=6), min_size=1, max_size=6))
def test_any_texts_come_back_as_they_were(texts):
    spans = Spans.of(texts)
    assert (list(spans), spans[0], list(spans[1:])) == (texts, texts[0], texts[1:])


@given(st.lists(st.text("a\r\nñ", max_size=6), max_size=6))
def test_line_ends_are_pythons_own_wherever_the_blocks_are_cut(blocks):
    done = rest = ""
    for block in blocks:
        lines, end, rest = with_line_feeds(rest + block).rpartition("\n")
        done += lines + end
    assert done + rest.replace("\r", "\n") == io.StringIO("".join(blocks), newline=None).read()


def test_labels_give_the_places_of_each_text_in_the_order_that_they_came():
    labels = Labels(["", "COM4", "COM3"], np.array([2, 1, 2]))
    assert list(labels) == ["COM3", "COM4", "COM3"]
    assert [(name, own.tolist()) for name, own in labels.places()] == [("COM3", [0, 2]), ("COM4", [1])]
