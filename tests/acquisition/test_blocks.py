import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition import lines
from acquisition.blocks import block_of
from acquisition.collector import taken_apart
from acquisition.stamps import Stamps
from analysis.nmea import sentence, tag_block
from tests.bridge import at

LINE = sentence("HEHDT,1.0,T")
TIMES = st.lists(st.integers(10**12, 4 * 10**12).map(lambda ms: ms / 1000), min_size=1, max_size=8)


@given(
    TIMES,
    st.sampled_from(
        ["%Y-%m-%dT%H:%M:%S.%fZ", "%d/%m/%Y %H:%M:%S,%f;", "%Y:%j:%H:%M:%S.%f", "%Y%m%d%H%M%S.%f"]
    ),
)
def test_stamps_read_all_at_once_are_the_times_written(times_s, spelling):
    block = block_of("\n".join(f"{at(each):{spelling}} {LINE}" for each in times_s), Stamps())
    assert block.stamps_s == pytest.approx(times_s, abs=1e-4, rel=0)


@given(
    TIMES, st.sampled_from(["c:{:.0f}", "s:r{0:.0f},c:{0:.3f}", "n:1,s:AB", "c:1e{:.0f}"]), st.integers(0, 40)
)
def test_tag_blocks_read_all_at_once_are_as_read_one_by_one(times_s, fields, garbled):
    tags = [tag_block(fields.format(each)) for each in times_s]
    tags[0] = tags[0][:garbled] + tags[0][garbled:].replace("1", "2", 1)
    tagged = [tag + LINE for tag in tags]
    one_by_one = [row for line in tagged for row in taken_apart(float("nan"), "", line)]
    for found, expected in zip(block_of("\n".join(tagged), Stamps()).rows(), one_by_one, strict=True):
        assert (found[0], found[1:]) == (
            pytest.approx(expected[0], abs=1e-4, rel=0, nan_ok=True),
            expected[1:],
        )


@given(st.text("0123456789:-+.,T \n\\$!*cAé€", max_size=80))
def test_any_text_gives_a_stamp_and_a_source_for_each_sentence(text):
    block = block_of(f"{text}{LINE}\n{text}\n{LINE}{text}", Stamps())
    assert len(list(block.rows())) == len(block.sentences)


@given(
    st.sampled_from(["{}", "12:00:00 {}", "{},1780315200", "\\s:a*28\\{}", "12:00:00 \\s:a*28\\{} 7"]),
    st.lists(
        st.tuples(
            st.integers(0, 150), st.sampled_from(["", "# $A*00", "$HE", "$HEHDT,1*7,1", LINE * 2, "x"])
        ),
        max_size=3,
    ),
    st.sampled_from([None, -3]),
)
def test_runs_of_regular_lines_are_cut_as_a_search_would_cut_them(form, odd_lines, end):
    rows = [form.format(sentence(f"HEHDT,{n},T", "$!"[n % 2])[:end]) for n in range(150)]
    for place, line in odd_lines:
        rows.insert(place, line)
    assert tuple(map(list, lines.pieces_of("\n".join(rows)))) == lines._searched("\n".join(rows))
