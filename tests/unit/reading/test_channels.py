"""--channel finds whole parts of a name, and never words from different parts."""

import numpy as np
import pytest

from exports import as_text, population

T, X = population()
CHANNELS = {"W1 Avg": X, "W2 Avg": X[::-1] / 2, "R1": X / 900}
RATIOS = as_text(
    [
        ["time", *(f"R{n + 1} {channel}" for n in range(12) for channel in CHANNELS)],
        *np.c_[T, np.stack(list(CHANNELS.values()), axis=2).reshape(len(T), -1)],
    ]
)


@pytest.mark.parametrize(
    ("wish", "channel"), [("W1", "W1 Avg"), ("w2", "W2 Avg"), ("W2 Avg", "W2 Avg"), ("R1", "R1")]
)
def test_the_number_of_a_region_is_not_that_of_a_channel(read, wish, channel):
    table = read(RATIOS, kind="traces", channel=wish)
    assert table.names == [f"R{n + 1} {channel}" for n in range(12)]
    np.testing.assert_array_equal(table.values, CHANNELS[channel])


@pytest.mark.parametrize("wish", ["1", "Avg"])
def test_a_wish_that_fits_two_channels_is_refused(refusal, wish):
    assert "several channels" in refusal(RATIOS, kind="traces", channel=wish)


def test_the_number_of_a_group_is_not_that_of_a_replicate(read):
    replicates, groups = [1, 2, 3] * 4, ["Line 1"] * 6 + ["Line 2"] * 6
    text = as_text([["Replicate", *replicates], ["Line", *groups], *np.c_[T, X]])
    np.testing.assert_array_equal(read(text, kind="signal", channel="Line 2").values, X[:, 6:])
