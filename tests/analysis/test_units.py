import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.units import unwrapped_deg


@given(st.floats(0, 359), st.lists(st.floats(-179, 179), max_size=20))
def test_a_wrapped_heading_unwraps_to_the_turns_that_made_it(first_deg, turns_deg):
    heading_deg = np.cumsum([first_deg, *turns_deg])
    assert unwrapped_deg(heading_deg % 360) == pytest.approx(heading_deg, abs=1e-9)
