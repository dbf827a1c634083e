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


@given(st.lists(st.tuples(st.integers(1 - 10**15, 10**15 - 1), st.integers(-22, 5)), min_size=1, max_size=6))
def test_a_number_of_15_figures_comes_back_from_the_17_that_a_workbook_stores(numbers):
    expected = [float(f"{whole}e{max(power, -7 - len(str(abs(whole))))}") for whole, power in numbers]
    for form in (".17g", ".16E", ""):
        assert Spans.of([format(each, form) for each in expected]).decimals().tolist() == expected


@given(st.floats(1e-99, 1e99))
def test_any_other_number_is_right_to_15_figures(number):
    assert Spans.of([repr(-number)]).decimals()[0] == pytest.approx(-number, rel=6e-15, abs=0)


@pytest.mark.parametrize(
    "cell",
    [
        *("-", ".", "1.2.3", "1,234.5", "1-", "--1", " 1", "1°", "1\0", "1" * 33, "٣", "1:2", "nan"),
        *("1e", "e3", "-e3", "1e+", "1e3e3", "1e1.5", "1e100", "1e--1", "48.5E", "1e3 "),
    ],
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
