"""The terminal's arithmetic, run in the browser."""

_RUN = """async ([body, cases]) => {
  const figures = await import("/static/marketdata/figures.js");
  const { readPrice, readWhole, stepPrice, orderValue, scale, unscale, showPrice } = figures;
  const run = { price: (...given) => unscale(readPrice(...given)),
    whole: readWhole, show: showPrice,
    step: (price, up, ticks) => unscale(stepPrice(scale(price), up, ticks)),
    value: (price, qty, par) => unscale(orderValue(scale(price), qty, par)) }[body];
  return cases.map((given) => {
    try { return run(...given); }
    catch (error) { if (error instanceof figures.Unreadable) return null; throw error; }
  });
}"""
# Liquidity band 6, around a price of 50.
TICKS = [["0.00", "0.0001"], ["20.00", "0.005"], ["50.00", "0.01"]]


def results(page, function, cases):
    given = [list(case) if isinstance(case, tuple) else [case] for case in cases]
    return page.evaluate(_RUN, [function, given])


def test_prices_and_quantities_are_read_as_people_type_them_or_not_at_all(visit):
    page = visit("/")
    prices = {
        "60,05": "60.05",
        " 60.0500 ": "60.05",
        "60": "60.00",
        ",5": "0.50",
        "0,035": "0.035",
        "1 250,5": "1250.50",
        "1,250.50": "1250.50",
        "1.250,50": "1250.50",
        ("12,465", "12.46"): "12.465",
        ("12,465", "12500.00"): "12465.00",
        ("12,465", "400.00"): None,
        **dict.fromkeys(["60.00001", "0", "-1", "1e3", "6,0,5", ".", "", "9" * 15]),
    }
    quantities = {
        "1 000": 1_000,
        "1,000,000": 1_000_000,
        **dict.fromkeys(["1.000", "1,5", "0,100", "-1", "1e3", "", "9" * 16]),
    }

    assert results(page, "price", prices) == list(prices.values())
    assert results(page, "whole", quantities) == list(quantities.values())


def test_a_step_takes_the_tick_of_the_range_that_it_enters(visit):
    steps = {
        ("50.00", True): "50.01",
        ("50.00", False): "49.995",
        ("49.995", True): "50.00",
        ("60.013", True): "60.02",
        ("60.013", False): "60.01",
        ("0.01", False): "0.01",
    }

    assert results(visit("/"), "step", [(*step, TICKS) for step in steps]) == list(steps.values())


def test_values_are_exact_beyond_what_a_float_holds(visit):
    page = visit("/")
    values = {
        ("0.10", 3, None): "0.30",
        ("9999999.9999", 9_999_999_999, None): "99999999989000000.0001",
        ("99.35", 20, "1000.00"): "19870.00",
    }

    assert results(page, "value", values) == list(values.values())
    assert results(page, "show", ["99999999989000000.0001"]) == ["99,999,999,989,000,000.0001"]
