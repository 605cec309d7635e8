from datetime import date
from decimal import Decimal

import pytest

from exchange import rulebook
from exchange.rulebook import money
from exchange.rulebook.ticks import ticks_for


def ticks(band):
    return ticks_for(rulebook.load().rules("main.shares", date.min, band))


@pytest.mark.parametrize(
    ("given", "scaled", "text"),
    [("60", 600_000, "60.00"), ("0.0350", 350, "0.035"), (Decimal("1E+2"), 1_000_000, "100.00")],
)
def test_figures_are_scaled_exactly_and_written_with_two_to_four_places(given, scaled, text):
    assert (money.parse(given), money.to_text(scaled)) == (scaled, text)


@pytest.mark.parametrize("given", ["", "-1", "1e3", "0.00001", "٣", "9" * 15, Decimal("1E+999999")])
def test_a_figure_is_never_rounded_or_guessed(given):
    with pytest.raises(ValueError, match="not a number"):
        money.parse(given)


@pytest.mark.parametrize(
    ("band", "price", "tick"),
    [
        (1, "0.0999", "0.0005"),
        (1, "50000", "500"),
        (3, "19.98", "0.02"),
        (3, "20", "0.05"),
        (6, "99.99", "0.01"),
        (6, "100", "0.02"),
    ],
)
def test_ticks_follow_regulation_2017_588(band, price, tick):
    assert ticks(band).at(money.parse(price)) == money.parse(tick)


@pytest.mark.parametrize(
    ("price", "nearest"),
    [("60.24", "60.00"), ("60.25", "60.50"), ("99.80", "100.00"), ("0.001", "0.01")],
)
def test_a_reference_rounds_half_up_to_the_tick(price, nearest):
    assert money.to_text(ticks(1).nearest(money.parse(price))) == nearest
