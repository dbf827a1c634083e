import re

from hypothesis import given
from hypothesis import strategies as st

from acquisition.shapes import by_shape
from analysis.spans import Spans


@given(st.lists(st.text("07/:A", max_size=3), min_size=1, max_size=80), st.sampled_from(["", "$HEHDT,"]))
def test_texts_are_together_if_they_differ_only_in_their_digits(endings, head):
    texts, expected = [head + each for each in endings], {}
    for index, text in enumerate(texts):
        expected.setdefault(re.sub(r"\d", "0", text), []).append(index)
    letters = Spans.of(texts).rows(20)
    found = list(by_shape(letters))
    assert [members.tolist() for members, _ in found] == list(expected.values())
    assert all((rows == letters[members]).all() for members, rows in found)


def test_there_may_be_any_number_of_shapes():
    texts = ["x" * (index % 40) + str(index % 7) for index in range(120)]
    found = [members.tolist() for members, _ in by_shape(Spans.of(texts).rows(50))]
    assert found == [[first, first + 40, first + 80] for first in range(40)]
